"""What schedules cost at their best speeds and routes, for many schedules at once.

For one choice of routes the cost is convex in the legs' times. Its dual gives each leg a worth of
time, which changes from one leg to the next only where a call is at the edge of its window. One
pass each way tells, for all legs together, whether that worth is above a guess, so bisection finds
it. The cost is then taken from the dual, so no continuous speeds can cost less.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.timing import LADEN, NEVER, load_after
from ssp.solvers.ways import NO_YARD, Way, Ways, best_steaming, leg_cost, way_of

if TYPE_CHECKING:
    from ssp.solvers.problem import Problem

_AT_ONCE = 2048
_HALVINGS = 18  # the error in money goes with the square of the error in worth


class _Stages(NamedTuple):
    """Legs, and the calls at their ends. Each array is [position, schedule]."""

    way: Way
    opens: Floats
    due: Floats
    stay: Floats


def best_costs(
    problem: "Problem", ways: Ways, vessels: Ints, begins: Ints, ends: Ints, calls: Ints
) -> Floats:
    """Of schedules that can be sailed, each a stretch of `calls` that is not empty."""
    costs = np.full(len(vessels), np.inf)
    order = np.argsort(ends - begins, kind="stable")
    for first in range(0, len(order), _AT_ONCE):
        rows = order[first : first + _AT_ONCE]
        places = begins[rows] + np.arange((ends - begins)[rows[-1]])[:, None]
        nodes = np.where(places < ends[rows], calls[np.minimum(places, len(calls) - 1)], -1)
        stays = np.where(nodes >= 0, problem.stay_cost[vessels[rows], nodes], 0).sum(axis=0)
        fixed = stays + ways.end_cost[vessels[rows], problem.port[calls[ends[rows] - 1]]]
        owner, stages = _by_every_route(problem, ways, vessels[rows], nodes)
        sailing = _cheapest(problem, ways, vessels[rows[owner]], stages)
        np.minimum.at(costs, rows[owner], sailing + fixed[owner])
    return costs


def _by_every_route(
    problem: "Problem", ways: Ways, vessels: Ints, nodes: Ints
) -> tuple[Ints, _Stages]:
    """Each choice of routes that can keep the windows, and the schedule that it is for.

    After her last call comes the passage to any yard, and then legs of no length.
    """
    if (ways.yard[vessels] != NO_YARD).any():
        nodes = np.vstack([nodes, np.full(len(vessels), -1)])
    owner, origin = np.arange(len(vessels)), problem.start_port[vessels]
    load = np.zeros(len(vessels), np.int64)
    soonest = usual = problem.start_time[vessels].astype(np.float64)
    figures = np.zeros((0, len(Way._fields) + 3, len(vessels)))
    for position in nodes:
        vessel, node = vessels[owner], position[owner]
        calling, docks = node >= 0, ways.yard[vessel] != NO_YARD
        port = np.where(calling, problem.port[node], np.where(docks, ways.yard[vessel], origin))
        laden = np.minimum(load, LADEN)
        usable = ways.usable[vessel, laden, origin, port]
        rows, route = np.nonzero(usable[:, None] >> np.arange(len(ways.nm)) & 1)
        way = way_of(ways, vessel[rows], laden[rows], route, origin[rows], port[rows])
        latest = np.where(calling, problem.latest[vessel, node], ways.yard_by[vessel])
        in_time = soonest[rows] + way.fastest + way.delay <= latest[rows]
        rows, way = rows[in_time], Way._make(part[in_time] for part in way)

        vessel, node, calling = vessel[rows], node[rows], calling[rows]
        soonest, usual = (
            soonest[rows] + way.fastest + way.delay,
            usual[rows] + way.service + way.delay,
        )
        # The buffer only limits slowing down: it never asks for more than service speed.
        due = np.minimum(
            latest[rows], np.where(calling, np.maximum(ways.buffered[node], usual), NEVER)
        )
        opens, stay = problem.earliest[node] * calling, problem.stay_time[vessel, node] * calling
        early = np.maximum(opens - due, 0)  # if due before the window opens, she waits the rest
        figures = np.concatenate([figures[..., rows], [[*way, opens - early, due, stay + early]]])
        soonest, usual = np.maximum(soonest, opens) + stay, np.maximum(usual, opens) + stay
        load = load_after(problem, vessel, load[rows], node) * calling
        owner, origin = owner[rows], port[rows]
    *of_way, opens, due, stay = np.ascontiguousarray(figures.swapaxes(0, 1))
    return owner, _Stages(Way._make(of_way), opens, due, stay)


def _cheapest(problem: "Problem", ways: Ways, vessels: Ints, stages: _Stages) -> Floats:
    way, start, idle = stages.way, problem.start_time[vessels], problem.time_cost[vessels]
    if (way.fastest == way.slowest).all():
        clock = start
        for sailing, opens, stay in zip(
            way.fastest + way.delay, stages.opens, stages.stay, strict=True
        ):
            clock = np.maximum(clock + sailing, opens) + stay
        legs = leg_cost(ways, vessels, way, way.fastest).sum(axis=0)
        return np.asarray(legs + (clock - start) * idle)
    worth = _worth_of_time(ways, vessels, stages, start, idle)
    steaming = best_steaming(ways, vessels, way, worth)
    after = np.vstack([worth[1:], idle])
    edges = (after - worth) * np.where(after > worth, stages.opens, stages.due)
    legs = leg_cost(ways, vessels, way, steaming) + worth * (steaming + way.delay)
    return np.asarray((legs + after * stages.stay + edges).sum(axis=0) + (worth[0] - idle) * start)


def _worth_of_time(ways: Ways, vessels: Ints, stages: _Stages, start: Ints, idle: Floats) -> Floats:
    """On each leg. It is exactly 0 before a wait, and `idle` where nothing hurries her."""
    way, exponent = stages.way, ways.exponent[vessels]
    hurried = (exponent - 1) * way.fuel * (way.service / np.maximum(way.fastest, 1)) ** exponent
    most = np.maximum(hurried.max(axis=0) - ways.hire[vessels], idle) * 1.001 + 1e-9
    low, high, guess = np.zeros_like(way.fuel), np.tile(most, (len(hurried), 1)), idle
    opens, due = stages.opens, stages.due
    arrival = np.empty_like(low)
    above = np.empty((len(low) + 1, len(vessels)), np.bool_)
    for _ in range(_HALVINGS):
        guess = np.broadcast_to(guess, low.shape)
        sailing, clock = best_steaming(ways, vessels, way, guess) + way.delay, start
        for leg in range(len(low)):
            arrival[leg] = clock + sailing[leg]
            clock = np.minimum(np.maximum(arrival[leg], opens[leg]), due[leg]) + stages.stay[leg]
        late, bound_to_next = arrival > due, arrival > opens
        above[-1] = idle > guess[-1]
        for leg in reversed(range(len(low))):
            above[leg] = late[leg] | (bound_to_next[leg] & above[leg + 1])
        # Where two legs part, the call between them is at an edge from now on.
        opens, due = (
            np.where(above[:-1] > above[1:], due, opens),
            np.where(above[:-1] < above[1:], opens, due),
        )
        low, high = np.where(above[:-1], guess, low), np.where(above[:-1], high, guess)
        guess = (low + high) / 2
    return np.where(low == 0, 0, np.where((low == idle) | (high == idle), idle, guess))
