"""Prices a trial schedule, at its best speeds on the grid and by its best routes."""

from typing import NamedTuple

import numpy as np

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.jit.curves import begin, extend, final_cost
from ssp.solvers.jit.decorators import routine
from ssp.solvers.jit.grid import Grid
from ssp.solvers.jit.tables import Tables
from ssp.solvers.timing import load_after

NODE, ROUTE, PORT, CLOCK, LOAD = range(5)
_MOST_ROUTINGS = 64


class Trial(NamedTuple):
    """Each goes by position, and position 0 is her start."""

    calls: Ints  # by NODE to LOAD
    curves: Floats


def empty_trial(positions: int, width: int) -> Trial:
    return Trial(np.zeros((positions + 1, 5), np.int64), np.zeros((positions + 1, width)))


@routine
def trial_cost(tables: Tables, grid: Grid, trial: Trial, vessel: int, length: int) -> float:
    """Of the nodes written in `trial`, by a depth-first search over the routes of its legs."""
    calls, curves = trial
    calls[0, PORT], calls[0, CLOCK] = tables.start_port[vessel], tables.start_time[vessel]
    begin(tables, grid, vessel, curves[0])
    best, routings, position, calls[1, ROUTE] = np.inf, 0, 1, 0
    while position and routings < _MOST_ROUTINGS:
        before, own = calls[position - 1], calls[position]
        port, clock, load, route = before[PORT], before[CLOCK], before[LOAD], own[ROUTE]
        old, new = curves[position - 1], curves[position]
        if position > length:
            best = min(best, final_cost(tables, grid, vessel, port, clock, old, new))
            routings, position = routings + 1, position - 1
        elif route == len(grid.ways.nm):
            position -= 1
        else:
            own[ROUTE] += 1
            call = extend(tables, grid, vessel, load, route, port, clock, own[NODE], old, new)
            if call.in_time:
                own[PORT], own[CLOCK] = call.port, call.leaves
                own[LOAD] = load_after(tables, vessel, load, own[NODE])
                position += 1
                calls[position, ROUTE] = 0
    return best
