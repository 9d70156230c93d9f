"""A solver's figures are worked out again, and a difference either way is an error."""

from dataclasses import replace

import pytest

from ssp.domain.settings import Search
from ssp.services.planning.planner import price_solution
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.run import DisagreementError, Run
from ssp.solvers.solve import solve
from tests.factories import case_snapshot


@pytest.fixture(scope="module")
def solved():
    fleet = Fleet(case_snapshot("paper-01"))
    return fleet, solve(fleet.problem, Search())


@pytest.mark.parametrize("error", [-5, 5])
def test_the_domain_refuses_a_misstated_profit(solved, error):
    fleet, solution = solved
    with pytest.raises(DisagreementError, match="the solver claims"):
        price_solution(fleet, Search(), replace(solution, profit=solution.profit + error))


@pytest.mark.parametrize("error", [-1, 1])
def test_a_kernels_misstated_cost_is_refused(solved, error):
    fleet, solution = solved
    cost = fleet.problem.revenue - solution.profit
    assert Run(fleet.problem, Search()).offer(solution.schedules, cost)
    with pytest.raises(DisagreementError, match="a search claims"):
        Run(fleet.problem, Search()).offer(solution.schedules, cost + error)


def test_a_bound_that_a_plan_beats_is_refused_rather_than_called_a_proof(solved):
    fleet, solution = solved
    run = Run(fleet.problem, Search())
    run.offer(solution.schedules)
    run.raise_bound(run.cost + 1)
    with pytest.raises(DisagreementError, match="below its bound"):
        run.solution()
