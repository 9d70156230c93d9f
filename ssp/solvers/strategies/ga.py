"""`ga`: the hybrid genetic search alone. It proves nothing."""

from ssp.solvers.run import Run
from ssp.solvers.strategies.warm_up import warm_up


def solve(run: Run) -> None:
    if run.problem.fits.any() and warm_up(run):
        from ssp.solvers.hgs.evolution import evolve  # loads Numba

        evolve(run)
