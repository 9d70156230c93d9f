"""`exact`: a proven plan, or else the best one found and a valid bound."""

import numpy as np

from ssp.solvers.problem import Problem
from ssp.solvers.run import Run
from ssp.solvers.strategies.listing import solve_by_listing
from ssp.solvers.strategies.warm_up import warm_up


def solve(run: Run) -> None:
    run.raise_bound(_floor(run.problem))
    search(run, insist=True)


def search(run: Run, *, insist: bool) -> None:
    if not run.problem.fits.any():
        run.raise_bound(run.cost)
    if not run.over:
        solve_by_listing(run)
    if not run.over and warm_up(run):
        from ssp.solvers.strategies.large_fleet import search_large_fleet  # loads Numba

        search_large_fleet(run, insist=insist)
    else:
        run.mark(0)


def _floor(problem: Problem) -> float:
    """A bound that needs no search: each cargo costs its two stays, or is left over."""
    cheapest = np.where(problem.fits, problem.working_cost, np.inf).min(axis=0, initial=np.inf)
    ends = (problem.ways or problem).end_cost.min(axis=1, initial=0).sum()
    return float(np.minimum(cheapest, problem.leave_cost).sum() + ends)
