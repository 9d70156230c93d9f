"""Rebuild tables 1 and 3 of Lee and Kim on our cases, and compare the operators they review.

python -m benchmarks.paper [--seeds 100] [--variant-seeds 10] [--workers 2]
"""

import argparse
import functools
import os
from concurrent.futures import ProcessPoolExecutor
from statistics import mean
from typing import NamedTuple

import numpy as np
from scipy import optimize, sparse

from benchmarks.markdown import print_table
from ssp.domain.settings import Search
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.ga_paper.genome import IDLE, Genome
from ssp.solvers.ga_paper.operators import improve
from ssp.solvers.graph.candidates import list_candidates
from ssp.solvers.graph.voyage_graph import VoyageGraph
from ssp.solvers.solve import solve
from tests.factories import case_snapshot

# The paper's table 3: its optimum and its GA's mean. Row 6 is printed there as 4344635.
PUBLISHED = {
    "paper-01": (153496, 148874),
    "paper-02": (359187, 297058),
    "paper-03": (581259, 398555),
    "paper-04": (409869, 322564),
    "paper-05": (583459, 406735),
    "paper-06": (670816, 434463.5),
    "paper-07": (741568.31, 479596),
    "paper-08": (675991, 499350),
    "paper-09": (748445.19, 503330),
    "paper-10": (750738, 599880),
}
VARIANTS = {
    "fusion crossover": {"crossover": "fusion"},
    "count penalty": {"penalty": "count"},
    "linear penalty": {"penalty": "linear"},
    "Smith-Tate penalty": {"penalty": "smith-tate"},
    "mutation held at 10%": {"mutation_end": 0.1},
}


class Trial(NamedTuple):
    profit: float
    seconds: float
    first_profit: float
    """The best in the first generation that had a feasible individual."""
    last_gain: int
    """The generation that found the best plan."""
    repaired: bool


@functools.cache
def problem_of(case):
    return Fleet(case_snapshot(case)).problem


@functools.cache
def optimum_of(case):
    solution = solve(problem_of(case), Search(solver="exact"))
    if solution.status != "optimal":
        raise SystemExit(f"the optimum of {case} was not proven")
    return solution


def trial(case, parameters, seed):
    solution = solve(problem_of(case), Search(solver="ga-paper", seed=seed, parameters=parameters))
    points = solution.trace.points
    last_gain = next(point.generation for point in points if point.profit == solution.profit)
    first = next((point for point in points if point.feasible), points[-1])
    return Trial(
        solution.profit, solution.seconds, first.profit, last_gain, not points[-1].feasible
    )


def trials(pool, parameters, seeds):
    pending = {
        case: pool.map(functools.partial(trial, case, parameters), range(seeds))
        for case in PUBLISHED
    }
    return {case: list(results) for case, results in pending.items()}


def share(case, results):
    return mean(result.profit for result in results) / optimum_of(case).profit


def idle_profit(problem):
    return problem.revenue - problem.spot_cost.sum()


def model_row(case):
    problem = problem_of(case)
    columns = list_candidates(VoyageGraph.of(problem))
    owners = sparse.eye_array(problem.vessels, format="csr")[columns.vessel]
    matrix = sparse.hstack([owners, columns.incidence(problem.cargoes)]).T
    rows = matrix.shape[0]
    relaxed = optimize.linprog(-columns.profit(problem), A_ub=matrix, b_ub=np.ones(rows))
    return {
        "Case": case,
        "Ships": problem.vessels,
        "Cargoes": problem.cargoes,
        "Columns": f"{len(columns):,}",
        "Rows": rows,
        "Density": f"{matrix.nnz / (rows * len(columns)):.3f}",
        "LP bound": f"{idle_profit(problem) - relaxed.fun:,.2f}",
        "LP integral": "yes" if np.allclose(relaxed.x, relaxed.x.round(), atol=1e-6) else "no",
    }


def greedy_share(case):
    """What the improve operator makes of an idle fleet, with no evolution at all."""
    problem = problem_of(case)
    genome = Genome.of(problem, list_candidates(VoyageGraph.of(problem)))
    [profit] = genome.total(genome.profit, improve(genome, np.full((1, problem.vessels), IDLE)))
    return (idle_profit(problem) + profit) / optimum_of(case).profit


def best_first_share(case):
    """The same greedy filling, but by profit across the fleet instead of vessel by vessel."""
    problem = problem_of(case)
    columns = list_candidates(VoyageGraph.of(problem))
    profits, taken, total = columns.profit(problem), set(), idle_profit(problem)
    for column in np.argsort(-profits)[: np.count_nonzero(profits > 0)]:
        needs = {problem.vessel_codes[columns.vessel[column]], *columns.nodes(column)}
        if taken.isdisjoint(needs):
            taken |= needs
            total += profits[column]
    return total / optimum_of(case).profit


def published_share(case):
    optimum, reached = PUBLISHED[case]
    return reached / optimum


def performance_row(case, results):
    return {
        "Case": case,
        "Optimum": f"{optimum_of(case).profit:,.2f}",
        "Exact s": f"{optimum_of(case).seconds:.2f}",
        "GA mean": f"{mean(result.profit for result in results):,.0f}",
        "GA s": f"{mean(result.seconds for result in results):.2f}",
        "GA share": f"{share(case, results):.1%}",
        "Paper's share": f"{published_share(case):.1%}",
    }


def diagnosis_row(case, results):
    first_share = mean(result.first_profit for result in results) / optimum_of(case).profit
    return {
        "Case": case,
        "First feasible": f"{first_share:.1%}",
        "Final": f"{share(case, results):.1%}",
        "Found in generation": f"{mean(result.last_gain for result in results):.0f}",
        "Greedy by vessel": f"{greedy_share(case):.1%}",
        "Greedy by profit": f"{best_first_share(case):.1%}",
    }


def variant_row(name, by_case):
    shares = [share(case, results) for case, results in by_case.items()]
    everything = [result for results in by_case.values() for result in results]
    return {
        "Operators": name,
        "Mean share": f"{mean(shares):.1%}",
        "Worst case": f"{min(shares):.1%}",
        "Mean s": f"{mean(result.seconds for result in everything):.2f}",
        "Runs repaired": f"{sum(result.repaired for result in everything)} of {len(everything)}",
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--variant-seeds", type=int, default=10)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    options = parser.parse_args()
    few = min(options.variant_seeds, options.seeds)

    with ProcessPoolExecutor(options.workers) as pool:
        standard = trials(pool, {}, options.seeds)
        variants = {"the paper's": {case: results[:few] for case, results in standard.items()}}
        variants |= {name: trials(pool, given, few) for name, given in VARIANTS.items()}

    print_table("Table 1: the models", [model_row(case) for case in PUBLISHED])
    print_table(
        f"Table 3: the optimum, and the GA's mean over {options.seeds} seeds",
        [performance_row(case, results) for case, results in standard.items()],
    )
    overall = variant_row("", standard)
    print(
        f"Mean share of the optimum: {overall['Mean share']} "
        f"(the paper's: {mean(map(published_share, PUBLISHED)):.1%}). "
        f"Runs repaired: {overall['Runs repaired']}.\n"
    )
    print_table(
        "Where the GA's profit comes from, as shares of the optimum",
        [diagnosis_row(case, results) for case, results in standard.items()],
    )
    print_table(
        f"Operator alternatives, {few} seeds on each case",
        [variant_row(name, by_case) for name, by_case in variants.items()],
    )


if __name__ == "__main__":
    main()
