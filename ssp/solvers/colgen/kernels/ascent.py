"""Steps of the volume algorithm, over a columns of schedules."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ssp.solvers.arrays import Flags, Floats, Ints
from ssp.solvers.jit.decorators import inline, kernel

_LEAST_BLEND, _MOST_BLEND = 0.008, 0.04
_SHORTEN = 0.97


class Columns(NamedTuple):
    """The columns, each vessel's together."""

    starts: Ints  # [V + 1], into the columns
    cost: Floats  # [N]
    offsets: NDArray[np.uint32]  # [N + 1], into `loads`
    loads: NDArray[np.uint32]
    shares: Floats  # [N]: how often each was its vessel's best lately, which nears the LP's answer
    unused_cost: Floats  # [V]
    ceiling: Floats  # [C], on the duals
    free: Flags  # [C]


class Ascent(NamedTuple):
    centre: Floats  # [C]: the best duals yet
    direction: Floats  # [C]: a running average of `uncarried`
    duals: Floats  # [C]
    uncarried: Floats  # [C]: 1 less the number of vessels that want the cargo
    picks: Ints  # [V]


@kernel
def ascend(columns: Columns, ascent: Ascent, steps: int, stride: float) -> None:
    """Move the centre uphill. The stride is in money, for each cargo on average."""
    best, length = -np.inf, 0.0
    for _ in range(steps):
        for cargo in range(len(ascent.centre)):
            dual = ascent.centre[cargo] + length * ascent.direction[cargo]
            ascent.duals[cargo] = min(dual, columns.ceiling[cargo])
        bound = _pick(columns, ascent)
        if bound > best:
            best = bound
            for cargo in range(len(ascent.centre)):
                ascent.centre[cargo] = ascent.duals[cargo]
        else:
            stride *= _SHORTEN
        length = stride / _blend(columns, ascent)


@inline
def _pick(columns: Columns, ascent: Ascent) -> float:
    """Each vessel's best column, and the bound that they give."""
    bound = 0.0
    for cargo in range(len(columns.free)):
        ascent.uncarried[cargo] = columns.free[cargo]
        bound += ascent.duals[cargo] * columns.free[cargo]
    for vessel in range(len(ascent.picks)):
        least, pick = columns.unused_cost[vessel], -1
        for column in range(columns.starts[vessel], columns.starts[vessel + 1]):
            value = columns.cost[np.uint32(column)]
            for entry in range(columns.offsets[column], columns.offsets[column + 1]):
                value -= ascent.duals[columns.loads[np.uint32(entry)]]
            if value < least:
                least, pick = value, column
        bound += least
        ascent.picks[vessel] = pick
        if pick >= 0:
            for entry in range(columns.offsets[pick], columns.offsets[pick + 1]):
                ascent.uncarried[columns.loads[entry]] -= 1
    return bound


@inline
def _blend(columns: Columns, ascent: Ascent) -> float:
    """Mix the latest step into the averages, for the shortest direction; returns its length."""
    along, across = 0.0, 1e-9
    for cargo in range(len(columns.free)):
        change = ascent.uncarried[cargo] - ascent.direction[cargo]
        along -= ascent.direction[cargo] * change
        across += change * change
    weight = min(max(along / across, _LEAST_BLEND), _MOST_BLEND)
    for column in range(len(columns.shares)):
        columns.shares[column] *= 1 - weight
    for pick in ascent.picks:
        if pick >= 0:
            columns.shares[pick] += weight
    square, count = 1e-12, 1
    for cargo in range(len(columns.free)):
        ascent.direction[cargo] += weight * (ascent.uncarried[cargo] - ascent.direction[cargo])
        if ascent.direction[cargo] < 0 or ascent.centre[cargo] < columns.ceiling[cargo]:
            square += ascent.direction[cargo] ** 2
        count += columns.free[cargo]
    return float(np.sqrt(square / count))
