"""The cost of a schedule so far as a function of time, for kernels that choose speeds.

A curve holds, for each worth of time on the grid, the least of cost + worth × clock over all the
speeds that she may have sailed. Those are the function's tangents, so it bounds the cost from
below, with an error of the second order. A leg adds to each entry, and a window's edge bends them.

The last entry serves the buffer. It is the least cost of being no later than service speed would
have brought her, which is when she may arrive with less than the buffer in hand.
"""

import numpy as np

from ssp.solvers.arrays import Floats
from ssp.solvers.jit.decorators import inline, whole
from ssp.solvers.jit.grid import Grid
from ssp.solvers.jit.tables import Tables
from ssp.solvers.timing import BALLAST, LADEN, NEVER, Call, Leg, work
from ssp.solvers.ways import NO_YARD, way_of

AT_SERVICE = -1


@inline
def begin(tables: Tables, grid: Grid, vessel: int, curve: Floats) -> None:
    for k in range(len(curve) - 1):
        curve[k] = grid.worth[vessel, k] * tables.start_time[vessel]
    curve[AT_SERVICE] = 0.0


@inline
def least(curve: Floats) -> float:
    return float(min(curve[0], curve[AT_SERVICE]))


@inline
def cost_at(grid: Grid, vessel: int, curve: Floats, clock: int) -> float:
    """Of being ready by then, in every respect."""
    cost: float = curve[AT_SERVICE]
    for k in range(len(curve) - 1):
        cost = max(cost, curve[k] - grid.worth[vessel, k] * clock)
    return cost


@inline
def soonest(grid: Grid, vessel: int, load: int, route: int, origin: int, port: int) -> int:
    """How long the route takes at her top speed; past NEVER if it is of no use to her."""
    laden = min(load, LADEN)
    if not grid.ways.usable[vessel, laden, origin, port] >> route & 1:
        return 2 * NEVER
    way = way_of(grid.ways, vessel, laden, route, origin, port)
    return int(way.fastest + way.delay)


@inline
def add_leg(
    grid: Grid, vessel: int, load: int, route: int, origin: int, port: int, old: Floats, new: Floats
) -> None:
    ways, laden = grid.ways, min(load, LADEN)
    way, kind = way_of(ways, vessel, laden, route, origin, port), ways.fuel_class[origin, port]
    fixed, sails = way.tolls + ways.hire[vessel] * way.delay, min(way.service, 1.0)
    for k in range(len(old) - 1):
        steaming = way.service * grid.rate[vessel, laden, kind, k]
        steaming -= sails * grid.rounding[vessel, laden, kind, k]
        new[k] = old[k] + steaming + fixed + grid.worth[vessel, k] * way.delay
    k = grid.service[vessel]
    leg = new[k] - old[k] - grid.worth[vessel, k] * (way.service + way.delay)
    new[AT_SERVICE] = old[AT_SERVICE] + leg


@inline
def arrive_by(grid: Grid, vessel: int, curve: Floats, due: float) -> None:
    for k in range(len(curve) - 3, -1, -1):
        rise = grid.worth[vessel, k + 1] - grid.worth[vessel, k]
        curve[k] = max(curve[k], curve[k + 1] - rise * due)


@inline
def add_call(
    tables: Tables, grid: Grid, vessel: int, node: int, call: Call, old: Floats, new: Floats
) -> None:
    """`call` is timed for her soonest arrival."""
    worth, last = grid.worth[vessel], len(old) - 2
    latest, buffered = tables.latest[vessel, node], grid.ways.buffered[node]
    in_time = in_hand = -np.inf
    for k in range(last, -1, -1):
        rise = worth[min(k + 1, last)] - worth[k]
        in_time = max(old[k], in_time - rise * latest)
        in_hand = max(old[k], in_hand - rise * buffered)
        cost = old[AT_SERVICE] + worth[k] * max(call.arrival, buffered)
        new[k] = max(in_time, min(cost, in_hand) if call.arrival <= buffered else cost)
    opens, k = tables.earliest[node], grid.service[vessel]
    if call.arrival < opens:
        for later in range(1, last + 1):
            waited = new[later - 1] + (worth[later] - worth[later - 1]) * opens
            new[later] = max(new[later], waited)
    new[AT_SERVICE] = min(old[AT_SERVICE], new[k] - worth[k] * opens) + call.stay_cost
    for k in range(last + 1):
        new[k] += call.stay_cost + worth[k] * (call.leaves - call.start)


@inline
def extend(
    tables: Tables,
    grid: Grid,
    vessel: int,
    load: int,
    route: int,
    origin: int,
    clock: int,
    node: int,
    old: Floats,
    new: Floats,
) -> Call:
    """`timing.step` by that route, with the curve that follows if she is in time."""
    port = tables.port[node]
    call = work(
        tables, vessel, node, Leg(clock + soonest(grid, vessel, load, route, origin, port), 0.0)
    )
    if call.in_time:
        add_leg(grid, vessel, load, route, origin, port, old, new)
        add_call(tables, grid, vessel, node, call, new, new)
    return call


@inline
def final_cost(
    tables: Tables, grid: Grid, vessel: int, port: int, clock: int, curve: Floats, spare: Floats
) -> float:
    """Of the schedule, if it ends here: `timing.finish`, with her best way to any yard."""
    ways, idle = grid.ways, grid.idle[vessel]
    yard, due, best = ways.yard[vessel], ways.yard_by[vessel], curve[idle]
    if yard != NO_YARD:
        best = np.inf
        for route in range(len(ways.nm)):
            if clock + soonest(grid, vessel, whole(BALLAST), route, port, yard) <= due:
                add_leg(grid, vessel, whole(BALLAST), route, port, yard, curve, spare)
                arrive_by(grid, vessel, spare, float(due))
                best = min(best, spare[idle])
    return float(
        best - tables.time_cost[vessel] * tables.start_time[vessel] + ways.end_cost[vessel, port]
    )
