"""Some of the vessels and cargoes as a problem of their own, and the way back to the whole."""

from collections.abc import Sequence

import numpy as np

from ssp.solvers.arrays import Flags
from ssp.solvers.columns import Candidates
from ssp.solvers.nodes import Nodes, cargo_of, nodes_of, renumbered
from ssp.solvers.run import Run


class Subproblem:
    def __init__(self, whole: Run, vessels: Flags, cargoes: Flags) -> None:
        self._has_vessel = vessels
        self._has_cargo = cargoes & whole.problem.fits[vessels].any(axis=0)
        self.vessels, self.cargoes = np.flatnonzero(vessels), np.flatnonzero(self._has_cargo)
        self.run = whole.branch(whole.graph.part(self.vessels, self.cargoes))

    def select(self, columns: Candidates) -> Candidates:
        """Those columns of the whole that lie within the part, in its numbers."""
        own = columns.take(columns.within(self._has_vessel, self._has_cargo))
        calls = renumbered(own.calls, np.searchsorted(self.cargoes, cargo_of(own.calls)))
        return Candidates(np.searchsorted(self.vessels, own.vessel), own.cost, own.offsets, calls)

    def merged(self, schedules: Sequence[Nodes]) -> list[Nodes]:
        """The whole plan, with the part's best schedules in place of its vessels' own."""
        merged, in_whole = list(schedules), nodes_of(self.cargoes).tolist()
        for vessel, nodes in zip(self.vessels.tolist(), self.run.schedules, strict=True):
            merged[vessel] = tuple(in_whole[node] for node in nodes)
        return merged
