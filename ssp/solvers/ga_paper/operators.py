"""The genetic operators. Each works on a whole generation at once."""

import numpy as np
from numpy.random import Generator

from ssp.solvers.arrays import Bits, Floats, Ints
from ssp.solvers.ga_paper.genome import IDLE, Genes, Genome

_CANDIDATES_AT_ONCE = 1024


def top_share_for(vessels: int) -> float:
    """The paper's r: 0.2 up to 20 vessels, then 0.01 more for every five."""
    return min(1.0, 0.2 + max(0, vessels - 20) / 500)


def top_ranks(genome: Genome, share: float) -> Ints:
    """[V]: the last rank within the top share of each vessel's candidates."""
    return np.minimum(genome.counts, np.maximum(1, (genome.counts * share).astype(np.int64)))


def initial_population(genome: Genome, size: int, top: Ints, rng: Generator) -> Genes:
    lowest = np.where(genome.may_idle, IDLE, 1)
    return rng.integers(lowest, top, (size, len(top)), endpoint=True)


def select_parents(fitness: Floats, rng: Generator) -> Ints:
    """[2, individuals]: the parents of each child, drawn in proportion to their fitness."""
    return rng.choice(len(fitness), (2, len(fitness)), p=fitness / fitness.sum())


def uniform_crossover(mothers: Genes, fathers: Genes, rng: Generator) -> Genes:
    return np.where(rng.random(mothers.shape) < 0.5, mothers, fathers)


def fusion_crossover(mothers: Genes, fathers: Genes, fitness: Floats, rng: Generator) -> Genes:
    """Each gene comes from a parent in proportion to `fitness`, which is [2, children]."""
    from_mother = fitness[0] / fitness.sum(axis=0)
    return np.where(rng.random(mothers.shape) < from_mother[:, None], mothers, fathers)


def mutation_count(vessels: int, generation: int, start: float, end: float, ramp: float) -> int:
    """How many genes mutate: the share `start` at first, and `end` after `ramp` generations."""
    share = start + (end - start) * min(1, generation / ramp)
    return max(1, round(share * vessels)) if share else 0


def mutate(
    genome: Genome, genes: Genes, count: int, top: Ints, idle_share: float, rng: Generator
) -> Genes:
    """Redraw the genes of the `count` vessels most in conflict from their `top` ranks."""
    urgency = np.where(top > 0, genome.conflicts(genes) + rng.random(genes.shape), -1)
    vessels = np.argsort(-urgency, axis=1)[:, : min(count, np.count_nonzero(top))]
    idle = (rng.random(vessels.shape) < idle_share) & genome.may_idle[vessels]
    redrawn = np.where(idle, IDLE, rng.integers(1, top[vessels], endpoint=True))
    mutated = genes.copy()
    np.put_along_axis(mutated, vessels, redrawn, axis=1)
    return mutated


def improve(genome: Genome, genes: Genes) -> Genes:
    """In feasible individuals, give each idle vessel in turn its best candidate that is free."""
    improved = genes.copy()
    feasible = np.flatnonzero(~genome.conflicts(genes).any(axis=1))
    if not len(feasible):
        return improved
    taken = np.bitwise_or.reduce(genome.carried(genes[feasible]), axis=1)
    for vessel, first_row in enumerate(genome.first_row):
        idle = np.flatnonzero(genes[feasible, vessel] == IDLE)
        ranks = _best_free_ranks(genome, vessel, taken[idle])
        improved[feasible[idle], vessel] = ranks
        taken[idle] |= genome.cargoes[first_row + ranks]
    return improved


def _best_free_ranks(genome: Genome, vessel: int, taken: Bits) -> Ints:
    """For each set of taken cargoes, the best gainful candidate that needs none; else IDLE."""
    ranks = np.full(len(taken), IDLE)
    options = genome.cargoes[genome.first_row[vessel] + 1 :][: genome.gainful[vessel]]
    for skipped in range(0, len(options), _CANDIDATES_AT_ONCE):
        if not len(waiting := np.flatnonzero(ranks == IDLE)):
            break
        block = options[skipped : skipped + _CANDIDATES_AT_ONCE]
        free = np.bitwise_or.reduce(taken[waiting, None] & block, axis=2) == 0
        ranks[waiting] = np.where(free.any(axis=1), 1 + skipped + free.argmax(axis=1), IDLE)
    return ranks


def survivors(penalty: Floats, size: int) -> Ints:
    """Of `size` individuals followed by their offspring, those that make the next generation.

    Offspring replace the most infeasible first. Ties go to the older, so the feasible all stay.
    """
    return np.argsort(penalty, kind="stable")[:size]


def repair(genome: Genome, individual: Ints) -> Ints:
    """Not in the paper: the last resort of a run that ends with no feasible individual."""
    genes = individual[None].copy()
    while (conflicts := genome.conflicts(genes)).any():
        genes[0, conflicts.argmax()] = IDLE
    return np.asarray(improve(genome, genes)[0])
