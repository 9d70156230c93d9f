"""Good duals without an LP, by the volume algorithm of Barahona and Anbil.

It follows a running average of subgradients. Between two pricings it takes many cheap steps over
the columns found so far, so a few dozen pricings come within a hair of the LP's bound.
"""

import numpy as np

from ssp.solvers.arrays import Floats
from ssp.solvers.colgen.kernels.ascent import Ascent, Columns, ascend
from ssp.solvers.colgen.pricer import Pricer
from ssp.solvers.columns import Candidates
from ssp.solvers.mip.duals import Duals
from ssp.solvers.nodes import Nodes, cargoes_of
from ssp.solvers.run import Run

_NEW_COLUMNS, _KEPT_COLUMNS = 5, 60  # for each vessel
_STEPS = 150
_STRIDE = 0.004  # of the problem's scale of money
_SHORTEN, _SETBACKS = 0.7, 6
_SWEEPS, _BATCHES, _BATCH_STEPS = 6, 30, 20
_PRIORITY_DUAL = 5  # times that scale; the full weight is too far to climb


class Volume:
    """Once columns are fixed, it goes on with the vessels and cargoes that are still free."""

    def __init__(self, run: Run, pricer: Pricer, columns: Candidates, cargo_duals: Floats) -> None:
        problem = run.problem
        self.run = run
        self.pricer = pricer
        self.columns = columns
        self.shares = np.zeros(len(columns))
        self.fixed: list[Nodes] = [()] * problem.vessels
        self.free_vessels = np.ones(problem.vessels, np.bool_)
        self.free_cargoes = np.ones(problem.cargoes, np.bool_)
        self._fixed_cost = 0.0
        extra = min(_PRIORITY_DUAL * problem.scale, problem.priority_weight)
        self._ceiling = problem.spot_cost + extra * problem.priority
        direction, trial, uncarried = np.zeros((3, problem.cargoes))
        picks = np.zeros(problem.vessels, np.int64)
        self._ascent = Ascent(
            np.minimum(cargo_duals, self._ceiling), direction, trial, uncarried, picks
        )
        self._hashes = np.random.default_rng(0).random(problem.cargoes) / problem.cargoes

    def spread(self) -> None:
        """From poor duals all vessels want the same cargoes, so price a few at a time."""
        batches = min(_BATCHES, 1 + len(self.fixed) // 4)
        for turn in range(_SWEEPS * batches):
            batch = np.arange(len(self.fixed)) % batches == turn % batches
            if self.run.over or not (priced := self.pricer.best(self._open(), batch, _NEW_COLUMNS)):
                return
            columns = Candidates.join([self.columns, priced.columns])
            self.columns = columns.take(np.argsort(columns.vessel, kind="stable"))
            self.shares = np.zeros(len(columns))
            self._ascend(_BATCH_STEPS, 2.5 * _STRIDE)

    def climb(self, rounds: int) -> Duals | None:
        """The best duals of that many pricings, or of fewer if several bring no gain."""
        best, failed = None, 0
        for _ in range(rounds):
            if failed == _SETBACKS or self.run.over or (duals := self._price()) is None:
                break
            if best is None or duals.bound > best.bound:
                best = duals
            else:
                failed += 1
            self._ascend(_STEPS, _STRIDE * _SHORTEN**failed)
        return best

    def fix(self, column: int) -> bool:
        """Put the column in the plan, unless it clashes with one that is."""
        vessel, nodes = self.columns.vessel[column], self.columns.nodes(column)
        cargoes = cargoes_of(nodes)
        if not (self.free_vessels[vessel] and self.free_cargoes[cargoes].all()):
            return False
        self.free_vessels[vessel] = self.free_cargoes[cargoes] = False
        self._ascent.direction[cargoes] = 0
        self.fixed[vessel] = nodes
        self._fixed_cost += self.columns.cost[column]
        return True

    def _open(self) -> Floats:
        return np.where(self.free_cargoes, self._ascent.centre, -np.inf)

    def _price(self) -> Duals | None:
        if (priced := self.pricer.best(self._open(), self.free_vessels, _NEW_COLUMNS)) is None:
            return None
        cargo_duals = self._ascent.centre.copy()
        bound = cargo_duals[self.free_cargoes].sum() + priced.least[self.free_vessels].sum()
        duals = Duals(cargo_duals, priced.least, float(bound + self._fixed_cost), priced.exact)
        if priced.exact and self.free_vessels.all():
            self.run.raise_bound(duals.bound)
        self._renew(priced.columns, duals)
        return duals

    def _renew(self, new: Candidates, duals: Duals) -> None:
        """Of the columns still free, keep those in use and those of the least reduced cost."""
        columns = Candidates.join([self.columns, new])
        shares = np.concatenate([self.shares, np.zeros(len(new))])
        demerit = duals.reduced_costs(columns) - 10 * self.run.problem.scale * shares
        free = columns.within(self.free_vessels, self.free_cargoes)
        order = free[np.argsort(demerit[free], kind="stable")]
        order = order[: _KEPT_COLUMNS * self.free_vessels.sum()]
        # Sorting by this key also brings each vessel's columns together.
        keys = columns.vessel + columns.sums(self._hashes)
        kept = order[np.unique(keys[order], return_index=True)[1]]
        self.columns, self.shares = columns.take(kept), shares[kept]

    def _ascend(self, steps: int, stride: float) -> None:
        problem, columns = self.run.problem, self.columns
        pool = Columns(
            starts=np.searchsorted(columns.vessel, np.arange(problem.vessels + 1)),
            cost=columns.cost,
            offsets=columns.load_offsets.astype(np.uint32),
            loads=columns.loads.astype(np.uint32),
            shares=self.shares,
            unused_cost=problem.unused_cost,
            ceiling=self._ceiling,
            free=self.free_cargoes,
        )
        ascend(pool, self._ascent, steps, stride * problem.scale)
