"""The set-packing model over a list of columns, in reduced costs.

Sums of reduced costs stay small however large the money is.
"""

import numpy as np
from scipy import sparse

from ssp.solvers.arrays import Ints
from ssp.solvers.columns import Candidates
from ssp.solvers.mip.duals import Duals
from ssp.solvers.run import Run


class Packing:
    """Rows are the cargoes, then the vessels. Each sums to 1, with a column of its own for slack.

    It holds the run's best plan, and no other column that could not be in a better one.
    """

    def __init__(self, run: Run, columns: Candidates, duals: Duals) -> None:
        problem = run.problem
        self.run = run
        self.floor = duals.bound
        """What a plan costs beyond the sum of `costs`."""
        incumbent = Candidates.of(problem, run.schedules)
        self._columns = Candidates.join([incumbent, columns])
        owners = sparse.eye_array(problem.vessels, format="csr")[self._columns.vessel]
        uses = sparse.hstack([self._columns.incidence(problem.cargoes), owners], "csr")
        matrix = sparse.vstack([uses, sparse.eye_array(uses.shape[1], format="csr")], "csr")
        slack = problem.leave_cost - duals.cargoes, problem.unused_cost - duals.vessels
        costs = np.concatenate([duals.reduced_costs(self._columns), *slack])
        chosen = np.zeros(len(costs))
        chosen[: len(incumbent)] = 1
        chosen[len(self._columns) :] = 1 - chosen @ matrix
        self._kept = np.flatnonzero((costs <= self.gap + run.tolerance) | (chosen > 0))
        self.matrix = matrix[self._kept].sorted_indices()
        """[columns, rows]"""
        self.costs = costs[self._kept]
        self.incumbent = chosen[self._kept]

    @property
    def gap(self) -> float:
        return self.run.cost - self.floor

    def offer(self, chosen: Ints) -> None:
        columns = self._kept[chosen]
        columns = columns[columns < len(self._columns)].tolist()
        self.run.offer(self._columns.schedules(columns, self.run.problem.vessels))
