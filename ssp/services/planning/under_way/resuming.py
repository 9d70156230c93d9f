"""A ship that goes on to the cargo that she had set out for makes one voyage, which is kept."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ssp.domain.plan import Plan, Savings
from ssp.domain.scheduling import at_service_speed
from ssp.domain.snapshot import Snapshot
from ssp.domain.voyage import Schedule, Totals, Voyage
from ssp.services.planning.reasons import left_over
from ssp.services.planning.under_way.reckoning import Approach
from ssp.solvers.build.fleet import Fleet


def with_voyages_resumed(plans: Sequence[Plan], approaches: Mapping[str, Approach]) -> list[Plan]:
    """Only those that all the plans share, so that their profits still compare."""
    shared = set.intersection(*(set(_resumed(plan, approaches)) for plan in plans))
    return [_keeping(plan, shared, approaches) if shared else plan for plan in plans]


def _resumed(plan: Plan, approaches: Mapping[str, Approach]) -> Iterator[Voyage]:
    for own in plan.schedules:
        if (approach := approaches.get(own.vessel)) and resumes(own.voyages[0], approach):
            yield own.voyages[0]


def resumes(voyage: Voyage, approach: Approach) -> bool:
    first, behind = voyage.calls[0], approach.behind
    follows_on = (first.leg.from_port, voyage.begins) == (behind.leg.to_port, behind.ends)
    return follows_on and approach.cargo in voyage.cargoes


def whole_voyage(voyage: Voyage, approach: Approach) -> Voyage:
    """With the ballast that she has already sailed for it."""
    first = voyage.calls[0].after(approach.behind)
    if first.same_times(approach.unbroken):  # priced in one piece, it is free of rounding
        first = approach.unbroken
    return replace(voyage, calls=(first, *voyage.calls[1:]))


def _keeping(plan: Plan, voyages: set[Voyage], approaches: Mapping[str, Approach]) -> Plan:
    ordered = sorted(voyages, key=lambda voyage: voyage.vessel)
    used = [approaches[voyage.vessel].behind for voyage in ordered]
    rest = [
        replace(s, voyages=tuple(v for v in s.voyages if v not in voyages)) for s in plan.schedules
    ]
    snapshot = _after(plan.snapshot, ordered)
    idle = [own for own in rest if not own.voyages and own.yard_passages]
    smaller = replace(
        plan,
        snapshot=snapshot,
        left_over=left_over(Fleet(snapshot), set(Totals(rest).cargoes)),
        schedules=tuple(own for own in rest if own.voyages),
        idle=tuple(sorted([*plan.idle, *idle], key=lambda own: own.vessel)),
        kept=(*plan.kept, *(whole_voyage(v, approaches[v.vessel]) for v in ordered)),
        spent=tuple(part for part in plan.spent if part not in used),
    )
    bound = None if plan.bound is None else plan.bound + smaller.objective - plan.objective
    return replace(
        smaller, bound=bound, savings=_savings(snapshot, smaller.schedules + smaller.idle)
    )


def _after(snapshot: Snapshot, voyages: Sequence[Voyage]) -> Snapshot:
    """Without their cargoes, and with their vessels open where they end."""
    gone, orders = set(Totals(voyages).cargoes), snapshot.steering
    reopened = {
        v.vessel: snapshot.vessels[v.vessel].reopened(v.calls[-1].port, v.ends) for v in voyages
    }
    return replace(
        snapshot,
        vessels={**snapshot.vessels, **reopened},
        cargoes={code: cargo for code, cargo in snapshot.cargoes.items() if code not in gone},
        steering=replace(
            orders,
            pins={cargo: to for cargo, to in orders.pins.items() if cargo not in gone},
            forbids=tuple(pair for pair in orders.forbids if pair[0] not in gone),
            forced=tuple(cargo for cargo in orders.forced if cargo not in gone),
        ),
    )


def _savings(snapshot: Snapshot, schedules: Sequence[Schedule]) -> Savings:
    chosen, usual = Totals(schedules), Totals(at_service_speed(snapshot, s) for s in schedules)
    return Savings(usual.fuel_t - chosen.fuel_t, chosen.profit - usual.profit)
