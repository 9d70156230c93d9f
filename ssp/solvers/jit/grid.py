"""A few worths of time for each vessel, at which kernels know the best cost of any leg."""

from typing import NamedTuple

import numpy as np

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.problem import Problem
from ssp.solvers.timing import NEVER
from ssp.solvers.ways import FASTEST, SERVICE, SLOWEST, Way, Ways, best_steaming, leg_cost

_SPEEDS = 9  # the error goes with the inverse square of their number
_LONG_LEG = 1e6


class Grid(NamedTuple):
    ways: Ways
    worth: Floats  # [V, K], rising from 0
    rate: Floats  # [V, ballast or laden, fuel class, K]: cost and worth, by time at service speed
    rounding: Floats  # the same shape: the most that whole minutes can take off a leg
    idle: Ints  # [V]: which worth is her idle cost
    service: Ints  # [V]: which worth has her at service speed, or just below it
    lead: Ints  # [V]: with this much time in hand, the buffer cannot hinder her
    money: float  # a small sum


def grid_of(problem: Problem, ways: Ways) -> Grid:
    vessels = np.arange(problem.vessels)[:, None, None, None]
    exponent, hire = ways.exponent[vessels], ways.hire[vessels]
    stretch = (ways.pace / ways.pace[..., SERVICE, None])[:, :, None]
    # What one more minute saves, at each of her three speeds.
    saving = (exponent - 1) * ways.fuel[..., None] / stretch**exponent
    speeds_up = np.asarray((stretch[..., FASTEST] < 1).any(axis=(1, 2)))
    worths = [np.zeros(problem.vessels), problem.time_cost]
    service = problem.time_cost
    if (stretch != 1).any():
        top = np.maximum(saving[..., FASTEST].max(axis=(1, 2)), 1e-9)
        least = saving[..., SLOWEST].min(axis=(1, 2), where=ways.fuel > 0, initial=np.inf)
        prices = np.geomspace(np.minimum(np.maximum(least, ways.hire), top), top, _SPEEDS)
        usual = np.where(speeds_up, saving[..., SERVICE].min(axis=(1, 2)), top)
        *along, service = np.maximum(np.vstack([prices, usual]) - ways.hire, 0)
        worths += [*along, service] if speeds_up.any() else along
    worth = np.sort(np.column_stack(worths), axis=1)

    fastest, usual, slowest = np.moveaxis(_LONG_LEG * stretch[..., None], -2, 0)
    way, each = Way(fastest, usual, slowest, 0.0, ways.fuel[..., None], 0.0), worth[:, None, None]
    steaming = best_steaming(ways, vessels, way, each)
    hurry = np.maximum(each + hire - saving[..., FASTEST, None], 0)
    return Grid(
        Ways._make(np.ascontiguousarray(part) if np.ndim(part) else part for part in ways),
        worth,
        rate=(leg_cost(ways, vessels, way, steaming) + each * steaming) / _LONG_LEG,
        rounding=hurry * speeds_up[vessels],
        idle=(worth == problem.time_cost[:, None]).argmax(axis=1),
        service=(worth == service[:, None]).argmax(axis=1),
        lead=np.where(speeds_up, NEVER, ways.buffer),
        money=problem.scale / 1000,
    )
