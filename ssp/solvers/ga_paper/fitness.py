"""Penalties for cargoes that are carried more than once, and the fitness that follows.

`coverage` is [individuals, cargoes]. Every penalty is 0 when feasible, and otherwise at least 1.
"""

import numpy as np

from ssp.solvers.arrays import Floats, Ints


def paper_penalty(coverage: Ints) -> Floats:
    """The violated cargo rows, plus a tenth of the schedules that cover them."""
    violated = coverage > 1
    return np.asarray(violated.sum(axis=1) + (coverage * violated).sum(axis=1) / 10)


def count_penalty(coverage: Ints, weights: Floats) -> Floats:
    """Each violated row's weight, however far it is violated."""
    return np.asarray(((coverage > 1) * weights).sum(axis=1))


def linear_penalty(coverage: Ints, weights: Floats) -> Floats:
    """Each row's weight for every vessel too many."""
    return np.asarray((np.maximum(coverage - 1, 0) * weights).sum(axis=1))


def smith_tate_penalty(coverage: Ints, best_feasible: float, best_of_all: float) -> Floats:
    """For each violated row, half of what breaking the rules has been seen to earn."""
    return np.asarray((coverage > 1).sum(axis=1) * max(1.0, (best_of_all - best_feasible) / 2))


def fitness(penalty: Floats, profit: Floats) -> Floats:
    """The profit when feasible, else 1 / penalty. A feasible loss still ranks with the former."""
    return np.where(penalty > 0, 1 / np.maximum(penalty, 1), np.maximum(profit, 1))
