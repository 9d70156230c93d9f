"""Where kernels write the schedules that they find."""

from typing import NamedTuple

import numpy as np

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.columns import Candidates
from ssp.solvers.jit.decorators import inline


class ColumnPool(NamedTuple):
    """The layout of Candidates, with room to spare."""

    vessel: Ints
    cost: Floats
    offsets: Ints
    calls: Ints
    filled: Ints  # [1]


def empty_pool(room: int) -> ColumnPool:
    vessel, offsets, calls, filled = (np.zeros(n, np.int64) for n in (room, room + 1, 24 * room, 1))
    return ColumnPool(vessel, np.zeros(room), offsets, calls, filled)


def gather(pool: ColumnPool) -> Candidates:
    """Take the schedules out."""
    count, pool.filled[0] = pool.filled[0], 0
    return Candidates(
        pool.vessel[:count].copy(),
        pool.cost[:count].copy(),
        pool.offsets[: count + 1].copy(),
        pool.calls[: pool.offsets[count]].copy(),
    )


@inline
def close_column(pool: ColumnPool, vessel: int, cost: float, end: int) -> None:
    """The calls written up to `end` are a schedule."""
    column = pool.filled[0]
    pool.vessel[column], pool.cost[column], pool.offsets[column + 1] = vessel, cost, end
    pool.filled[0] += 1
