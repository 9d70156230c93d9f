"""Labels vessel after vessel, and writes out each one's best schedules."""

from typing import NamedTuple

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.colgen.kernels.labelling import label_vessel
from ssp.solvers.colgen.kernels.labels import NONE, WORK, Labels
from ssp.solvers.colgen.kernels.paths import WITHIN
from ssp.solvers.colgen.kernels.speed_labelling import label_with_speeds
from ssp.solvers.jit.column_pool import ColumnPool, close_column
from ssp.solvers.jit.curves import final_cost
from ssp.solvers.jit.decorators import inline, kernel, whole
from ssp.solvers.jit.grid import Grid
from ssp.solvers.jit.tables import Tables
from ssp.solvers.nodes import cargo_of, discharge_node, is_load
from ssp.solvers.timing import finish


class Query(NamedTuple):
    order: Ints  # the cargoes by load port, then cancelling time
    duals: Floats  # [C]
    mode: int
    margin: float
    parcels: int  # the most cargoes aboard at once
    most: int  # schedules to pool for each vessel, unless all WITHIN the margin are wanted
    least: Floats  # [V], set to the cost less duals of its best schedule, or of staying unused


@kernel
def price(
    tables: Tables, labels: Labels, pool: ColumnPool, vessels: Ints, query: Query, work: int
) -> tuple[int, bool]:
    """How many of the vessels are done, and whether the next ran out of room.

    Returns early once that much work is spent, so that the caller can watch the clock.
    """
    labels.counts[WORK] = 0
    for done in range(len(vessels)):
        vessel = vessels[done]
        if labels.counts[WORK] > work:
            return done, False
        count = _label(tables, tables.grid, labels, vessel, query)
        if count == NONE:
            return done, True
        least = tables.unused_cost[vessel]
        for position in range(count):
            least = min(least, labels.items[labels.finished[position]]["cost"])
        query.least[vessel] = least
        for position in range(count if query.mode == WITHIN else min(count, query.most)):
            if query.mode != WITHIN:
                _bring_forward(labels, position, count)
            at = labels.finished[position]
            wanted = query.mode != WITHIN or labels.items[at]["cost"] <= least + query.margin
            if wanted and not _write(labels, pool, vessel, at, query.duals):
                return done, True
    return len(vessels), False


@inline
def _label(tables: Tables, grid: Grid | None, labels: Labels, vessel: int, query: Query) -> int:
    """Leaves the whole schedule's cost on each label that is `finished`."""
    order, duals, mode, margin, parcels, _, _ = query
    if grid is None:
        count = label_vessel(tables, labels, vessel, order, duals, mode, margin, parcels)
        for at in labels.finished[: max(count, 0)]:
            label = labels.items[at]
            label["cost"] += finish(tables, vessel, label["port"], label["clock"])
    else:
        count = label_with_speeds(tables, grid, labels, vessel, order, duals, mode, margin, parcels)
        for at in labels.finished[: max(count, 0)]:
            label, curve, spare = labels.items[at], labels.curves[at], labels.spare_curves[0]
            port = whole(label["port"])
            label["cost"] = final_cost(tables, grid, vessel, port, label["clock"], curve, spare)
    return count


@inline
def _bring_forward(labels: Labels, position: int, count: int) -> None:
    finished = labels.finished
    for other in range(position + 1, count):
        if labels.items[finished[other]]["cost"] < labels.items[finished[position]]["cost"]:
            finished[position], finished[other] = finished[other], finished[position]


@inline
def _write(labels: Labels, pool: ColumnPool, vessel: int, last: int, duals: Floats) -> bool:
    """False where there is no room."""
    column = pool.filled[0]
    begin = end = pool.offsets[column]
    cost, at = labels.items[last]["cost"], last
    while at:
        label = labels.items[at]
        if column == len(pool.vessel) or end + 2 > len(pool.calls):
            return False
        if is_load(label["node"]):
            cost += duals[cargo_of(label["node"])]
            if not label["load"]:
                pool.calls[end] = discharge_node(cargo_of(label["node"]))
                end += 1
        pool.calls[end] = label["node"]
        end += 1
        at = label["parent"]
    for offset in range((end - begin) // 2):
        left, right = begin + offset, end - 1 - offset
        pool.calls[left], pool.calls[right] = pool.calls[right], pool.calls[left]
    close_column(pool, vessel, cost, end)
    return True
