"""Ruin and recreate under simulated annealing, noting the schedules that it passes."""

import math
from typing import NamedTuple

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.hgs.kernels.moves import Guide, insert_best, recreate, ruin
from ssp.solvers.hgs.kernels.rng import Rng, uniform
from ssp.solvers.hgs.kernels.working_plan import (
    NOBODY,
    REMOVED,
    TOUCHED,
    WorkingPlan,
    keep,
    remove_calls,
    set_schedule,
    undo,
)
from ssp.solvers.jit.column_pool import ColumnPool, close_column
from ssp.solvers.jit.decorators import inline, kernel, routine, whole
from ssp.solvers.jit.tables import Tables

_NOISE = 1e-6


class Best(NamedTuple):
    """The best plan of a search, and a lossy memory of the schedules pooled."""

    rows: Ints  # [V, position]: the length of each schedule, then its nodes
    cost: Floats  # [1]
    seen_keys: Ints
    seen_costs: Floats


@kernel
def repair(
    tables: Tables, plan: WorkingPlan, guide: Guide, rng: Rng, best: Best, order: Ints
) -> None:
    """Take up `best.rows`, then insert cargoes in that order until none can be at a profit."""
    for cargo in range(len(plan.carrier)):
        plan.carrier[cargo] = NOBODY
    for vessel in range(len(plan.length)):
        if not set_schedule(tables, plan, vessel, best.rows[vessel]):
            plan.counts[REMOVED] = 0
            remove_calls(tables, plan, vessel, whole(1), plan.length[vessel])
    inserted = True
    while inserted:
        inserted = False
        for cargo in order:
            if plan.carrier[cargo] == NOBODY:
                vessels = guide.vessels[cargo, 1 : 1 + guide.vessels[cargo, 0]]
                limit = tables.leave_cost[cargo] - _NOISE
                inserted |= insert_best(tables, plan, rng, cargo, vessels, limit, 0.0)
    keep(plan)
    _note_best(tables, plan, best)


@kernel
def anneal(
    tables: Tables,
    plan: WorkingPlan,
    guide: Guide,
    rng: Rng,
    best: Best,
    pool: ColumnPool,
    moves: int,
    temperature: float,
    reach: float,
) -> None:
    """Make that many moves at one temperature; pool plans within `reach` of the one at hand."""
    for _ in range(moves):
        before = plan.total[0]
        recreate(tables, plan, guide, rng, ruin(tables, plan, guide, rng))
        if plan.total[0] < min(before + reach, best.cost[0] + 10 * reach):
            for index in range(plan.counts[TOUCHED]):
                _add_to_pool(tables, plan, plan.touched[index], best, pool)
        if plan.total[0] >= before - temperature * math.log(1 - uniform(rng)):
            undo(tables, plan, before)
            continue
        keep(plan)
        if plan.total[0] < best.cost[0] - _NOISE:
            _note_best(tables, plan, best)


@routine
def _note_best(tables: Tables, plan: WorkingPlan, best: Best) -> None:
    total = 0.0  # summed anew, since rounding errors gather in the running total
    for cargo in range(len(plan.carrier)):
        total += tables.leave_cost[cargo] if plan.carrier[cargo] == NOBODY else 0.0
    for vessel in range(len(plan.length)):
        total += plan.cost[vessel]
        best.rows[vessel, 0] = plan.length[vessel]
        for position in range(1, plan.length[vessel] + 1):
            best.rows[vessel, position] = plan.calls[vessel, position]["node"]
    plan.total[0] = best.cost[0] = total


@inline
def _add_to_pool(
    tables: Tables, plan: WorkingPlan, vessel: int, best: Best, pool: ColumnPool
) -> None:
    calls, length, column = plan.calls[vessel], plan.length[vessel], pool.filled[0]
    begin = pool.offsets[column]
    if not length or column == len(pool.vessel) or begin + length > len(pool.calls):
        return
    key = tables.hashes[len(tables.hashes) - 1 - vessel]
    for position in range(1, length + 1):
        key ^= tables.hashes[calls[position]["node"]]
        pool.calls[begin + position - 1] = calls[position]["node"]
    slot = key & (len(best.seen_keys) - 1)
    if best.seen_keys[slot] != key or plan.cost[vessel] < best.seen_costs[slot] - _NOISE:
        best.seen_keys[slot], best.seen_costs[slot] = key, plan.cost[vessel]
        close_column(pool, vessel, plan.cost[vessel], begin + length)
