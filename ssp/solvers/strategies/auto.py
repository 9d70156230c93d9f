"""`auto`: the exact method where it can finish, and the genetic search where it cannot."""

from ssp.solvers.run import Run
from ssp.solvers.strategies import exact


def solve(run: Run) -> None:
    exact.search(run, insist=False)
    # Only the genetic search takes samples of its population.
    run.solver = "ga" if run.samples and not run.proven else "exact"
