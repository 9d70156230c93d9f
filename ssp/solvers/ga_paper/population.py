"""A population, and the order in which the operators make one generation from another."""

import numpy as np

from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.ga_paper import fitness, operators
from ssp.solvers.ga_paper.genome import Genes, Genome
from ssp.solvers.ga_paper.parameters import PaperParameters


class Population:
    def __init__(self, genome: Genome, parameters: PaperParameters, seed: int) -> None:
        self.genome = genome
        self.parameters = parameters
        self.rng = np.random.default_rng(seed % 2**64)  # NumPy takes no negative seed
        self.generation = 0
        self.size = int(parameters.population)
        # With no vessel idle, the short schedules at the end of each list are the ones that fit.
        share = operators.top_share_for(len(genome.counts)) if genome.may_idle.all() else 1
        self.top = operators.top_ranks(genome, parameters.top_share or share)
        self.best: Ints | None = None
        """The best feasible individual yet, even if it found no place in the population."""
        self._best_gain = -np.inf
        self._best_profit = self._best_profit_of_all = 0.0
        self.genes = operators.initial_population(genome, self.size, self.top, self.rng)
        self.coverage = self._assess(self.genes)
        self.penalty = self._penalty(self.coverage)

    @property
    def feasible(self) -> int:
        return int((self.penalty == 0).sum())

    @property
    def settled(self) -> bool:
        """Whether nobody is left to replace."""
        return self.feasible == self.size

    def breed(self) -> None:
        offspring = operators.improve(self.genome, self._mutate(self._cross()))
        genes = np.concatenate([self.genes, offspring])
        coverage = np.concatenate([self.coverage, self._assess(offspring)])
        penalty = self._penalty(coverage)
        kept = operators.survivors(penalty, self.size)
        self.genes, self.coverage, self.penalty = genes[kept], coverage[kept], penalty[kept]
        self.generation += 1

    def _cross(self) -> Genes:
        scores = fitness.fitness(self.penalty, self.genome.total(self.genome.gain, self.genes))
        parents = operators.select_parents(scores, self.rng)
        mothers, fathers = self.genes[parents]
        if self.parameters.crossover == "fusion":
            return operators.fusion_crossover(mothers, fathers, scores[parents], self.rng)
        return operators.uniform_crossover(mothers, fathers, self.rng)

    def _mutate(self, genes: Genes) -> Genes:
        given = self.parameters
        shares = given.mutation_start, given.mutation_end
        count = operators.mutation_count(
            len(self.top), self.generation, *shares, given.mutation_ramp
        )
        return operators.mutate(self.genome, genes, count, self.top, given.idle_share, self.rng)

    def _assess(self, genes: Genes) -> Ints:
        """The coverage of new individuals, noting the records that they break."""
        genome = self.genome
        coverage, profit = genome.coverage(genes), genome.total(genome.profit, genes)
        gain = np.where(coverage.max(axis=1) > 1, -np.inf, genome.total(genome.gain, genes))
        if gain[leader := gain.argmax()] > self._best_gain:
            self.best, self._best_gain = genes[leader], gain[leader]
            self._best_profit = profit[leader]
        self._best_profit_of_all = max(self._best_profit_of_all, profit.max())
        return coverage

    def _penalty(self, coverage: Ints) -> Floats:
        match self.parameters.penalty:
            case "count":
                return fitness.count_penalty(coverage, self.genome.cargo_weights)
            case "linear":
                return fitness.linear_penalty(coverage, self.genome.cargo_weights)
            case "smith-tate":
                records = self._best_profit, self._best_profit_of_all
                return fitness.smith_tate_penalty(coverage, *records)
            case _:
                return fitness.paper_penalty(coverage)
