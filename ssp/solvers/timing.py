"""The timing rule and the money of a port call, once for all solvers.

These functions have no branches, so the same code times one call or an array of them, and Numba
compiles it into the kernels.

A schedule pays `time_cost` for its whole length, in `finish`, and each leg and stay costs only
what comes on top. Waiting is then free within a schedule, so arriving earlier is never worse.

Where she has a choice of speeds or routes, a leg takes its least time and its least cost here. That
settles which schedules can be sailed, and `speeds.py` then prices them.
"""

from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from ssp.solvers.nodes import cargo_of, is_load

if TYPE_CHECKING:
    from ssp.solvers.jit.tables import Tables
    from ssp.solvers.problem import Problem

Model: TypeAlias = "Problem | Tables"
Each: TypeAlias = Any
"""One number, or an array of them."""

BALLAST, LADEN = 0, 1
NO_ROUTE = -1
NEVER = 2**40
"""Closes a window that has no end."""


class Leg(NamedTuple):
    arrival: Each
    """Past NEVER where there is no route."""
    cost: Each


class Call(NamedTuple):
    arrival: Each
    start: Each
    leaves: Each
    port: Each
    leg_cost: Each
    stay_cost: Each
    in_time: Each


def sail(model: Model, vessel: Each, load: Each, origin: Each, port: Each, clock: Each) -> Leg:
    leg = vessel, np.minimum(load, LADEN), origin, port
    time = model.sail_time[leg]
    return Leg(clock + time + (time == NO_ROUTE) * 2 * NEVER, model.sail_cost[leg])


def work(model: Model, vessel: Each, node: Each, leg: Leg) -> Call:
    """She must arrive before the window closes, and waits for it to open."""
    start = np.maximum(leg.arrival, model.earliest[node])
    return Call(
        leg.arrival,
        start,
        start + model.stay_time[vessel, node],
        model.port[node],
        leg.cost,
        model.stay_cost[vessel, node],
        leg.arrival <= model.latest[vessel, node],
    )


def step(model: Model, vessel: Each, load: Each, origin: Each, clock: Each, node: Each) -> Call:
    """The next call of a vessel that leaves `origin` at `clock`, with that load aboard."""
    return work(model, vessel, node, sail(model, vessel, load, origin, model.port[node], clock))


def latest_arrival(model: Model, vessel: Each, node: Each, leave_by: Each) -> Each:
    """`work` backwards: when she must arrive, for her to leave by then."""
    return np.minimum(model.latest[vessel, node], leave_by - model.stay_time[vessel, node])


def load_after(model: Model, vessel: Each, load: Each, node: Each) -> Each:
    return load + model.size[vessel, cargo_of(node)] * (2 * is_load(node) - 1)


def finish(model: Model, vessel: Each, port: Each, clock: Each) -> Each:
    """What a schedule that ends there and then pays beyond its legs and stays."""
    length = clock - model.start_time[vessel]
    return length * model.time_cost[vessel] + model.end_cost[vessel, port]
