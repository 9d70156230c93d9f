"""From a snapshot to a plan, with no database. The domain has the last word."""

import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from ssp.domain.plan import Plan, Savings
from ssp.domain.settings import Search
from ssp.domain.snapshot import Snapshot
from ssp.domain.steaming import slow_steam
from ssp.domain.timing import time_schedule
from ssp.domain.units import ZERO, cents
from ssp.domain.voyage import Schedule, Stop, Totals
from ssp.services.planning.orders import check_orders, refuse_hopeless_orders
from ssp.services.planning.reasons import left_over
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.nodes import Nodes, cargo_of, cargoes_of
from ssp.solvers.problem import Problem
from ssp.solvers.run import DisagreementError, OnProgress, Solution
from ssp.solvers.solve import solve
from ssp.version import __version__

Stops = Mapping[str, Sequence[Stop]]
"""By vessel."""

# The domain rounds each cost of a call to the cent; the solvers do not round.
_ROUNDING_PER_CALL = 0.03
_FLOAT_ERROR = 1e-12


def make_plan(
    snapshot: Snapshot,
    search: Search,
    progress: OnProgress | None = None,
    interrupt: threading.Event | None = None,
    start_from: Stops | None = None,
) -> Plan:
    """Setting `interrupt` ends the search. Of `start_from`, what still holds is used."""
    began = time.perf_counter()
    fleet = Fleet(snapshot)
    refuse_hopeless_orders(fleet)
    start = None
    if start_from is not None:
        start = still_feasible(fleet.problem, fleet.schedules(dict(start_from)))
    compiling = time.perf_counter() - began
    solution = solve(fleet.problem, search.after(compiling), progress, interrupt, start)
    return price_solution(fleet, search, replace(solution, seconds=compiling + solution.seconds))


def still_feasible(problem: Problem, schedules: Sequence[Nodes]) -> tuple[Nodes, ...]:
    """The schedules without the cargoes that no longer fit in, taken in order of loading."""
    return tuple(_pruned(problem, vessel, nodes) for vessel, nodes in enumerate(schedules))


def _pruned(problem: Problem, vessel: int, nodes: Nodes) -> Nodes:
    if problem.schedule_cost(vessel, nodes) is not None:
        return nodes
    kept: Nodes = ()
    for cargo in cargoes_of(nodes):
        longer = tuple(node for node in nodes if node in kept or cargo_of(node) == cargo)
        if problem.schedule_cost(vessel, longer) is not None:
            kept = longer
    return kept


def price_solution(fleet: Fleet, search: Search, solution: Solution) -> Plan:
    snapshot, stops = fleet.snapshot, fleet.stops(solution.schedules)
    check_orders(snapshot, stops, proven=solution.bound is not None)
    plan = Plan(
        snapshot=snapshot,
        search=search,
        schedules=tuple(_timed(snapshot, vessel, own) for vessel, own in stops.items()),
        left_over=left_over(fleet, {stop.cargo for own in stops.values() for stop in own}),
        solver=solution.solver,
        status=solution.status,
        bound=None,
        solve_seconds=round(solution.seconds, 4),
        version=__version__,
        trace=solution.trace,
    )
    _check_profit(plan, solution.profit)
    if solution.bound is not None:
        plan = replace(plan, bound=plan.profit + cents(max(0, solution.bound - solution.profit)))
    schedules, savings = at_best_speeds(snapshot, plan.schedules)
    return replace(plan, schedules=schedules, savings=savings)


def at_best_speeds(
    snapshot: Snapshot, schedules: tuple[Schedule, ...]
) -> tuple[tuple[Schedule, ...], Savings]:
    """Slows schedules that were timed at service speeds, if the settings allow."""
    if not snapshot.settings.slow_steaming:
        return schedules, Savings()
    slowed = tuple(
        slow_steam(snapshot, snapshot.vessels[own.vessel], own.stops) for own in schedules
    )
    before, after = Totals(schedules), Totals(slowed)
    return slowed, Savings(before.fuel_t - after.fuel_t, after.profit - before.profit)


def _timed(snapshot: Snapshot, vessel: str, stops: Sequence[Stop]) -> Schedule:
    schedule, breaches = time_schedule(snapshot, snapshot.vessels[vessel], stops)
    if breaches:
        raise DisagreementError(
            f"the solver gave {breaches[0].cargo} to {vessel}: {breaches[0].message}"
        )
    return schedule


def _check_profit(plan: Plan, claimed: float) -> None:
    penalties = plan.snapshot.settings.change_penalty * len(plan.changed)
    totals = plan.totals
    turnover = totals.freight + totals.costs.total + _freight_left(plan) + penalties
    slack = _ROUNDING_PER_CALL * (len(totals.calls) + 1) + _FLOAT_ERROR * float(turnover)
    if abs(float(plan.profit - penalties) - claimed) > slack:
        raise DisagreementError(
            f"the solver claims {claimed:,.2f} for a plan worth {plan.profit - penalties:,.2f}"
        )


def _freight_left(plan: Plan) -> Decimal:
    cargoes = (plan.snapshot.cargoes[left.cargo] for left in plan.left_over)
    return sum((c.gross_freight(c.quantity_t or 0) + (c.relet_cost or 0) for c in cargoes), ZERO)
