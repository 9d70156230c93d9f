"""The partition-based chromosome: one gene per vessel, the rank of its schedule by profit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ssp.solvers.arrays import Bits, Flags, Floats, Ints
from ssp.solvers.columns import Candidates
from ssp.solvers.nodes import Nodes
from ssp.solvers.problem import Problem

IDLE = 0

Genes = Ints
"""[individuals, vessels]: IDLE, or 1 for the vessel's most profitable candidate, and so on."""


@dataclass(frozen=True, eq=False)
class Genome:
    """What genes mean. Tables have a row for each value of each gene, vessel after vessel."""

    problem: Problem
    candidates: Candidates
    """By vessel, then best first."""
    counts: Ints  # [V], candidates of each vessel
    cargoes: Bits  # [rows, words]
    profit: Floats  # [rows], over leaving the cargoes behind
    gain: Floats  # [rows], the profit with priorities weighed in

    @classmethod
    def of(cls, problem: Problem, candidates: Candidates) -> "Genome":
        gain = candidates.incidence(problem.cargoes) @ problem.leave_cost - candidates.cost
        gain += problem.unused_cost[candidates.vessel]
        order = np.lexsort([-gain, candidates.vessel])
        ranked = candidates.take(order)
        counts = np.bincount(ranked.vessel, minlength=problem.vessels)
        idle_rows = np.cumsum(counts) - counts
        return cls(
            problem,
            ranked,
            counts,
            cargoes=np.insert(ranked.bitsets(problem.cargoes), idle_rows, 0, axis=0),
            profit=np.insert(ranked.profit(problem), idle_rows, 0),
            gain=np.insert(gain[order], idle_rows, 0),
        )

    @cached_property
    def first_row(self) -> Ints:
        """[V]: add a gene to get its row."""
        return np.cumsum(self.counts + 1) - (self.counts + 1)

    @cached_property
    def may_idle(self) -> Flags:
        """[V]. Forbidding the idle gene turns set packing into set partitioning."""
        return np.asarray((self.problem.sail_priority == 0) | (self.counts == 0))

    @cached_property
    def gainful(self) -> Ints:
        """[V]: how many of the vessel's candidates are better than lying idle."""
        return np.add.reduceat(self.gain > 0, self.first_row, dtype=np.int64)

    @cached_property
    def cargo_weights(self) -> Floats:
        """[C]: the highest profit of a candidate that carries the cargo, and at least 1."""
        weights = np.ones(self.problem.cargoes)
        loads_each = self.candidates.load_counts
        profits = np.repeat(self.candidates.profit(self.problem), loads_each)
        np.maximum.at(weights, self.candidates.loads, profits)
        return weights

    def carried(self, genes: Genes) -> Bits:
        """[individuals, vessels, words]: each vessel's cargoes."""
        return self.cargoes.take(genes + self.first_row, axis=0)

    def coverage(self, genes: Genes) -> Ints:
        """[individuals, cargoes]: how many vessels carry each cargo."""
        octets = self.carried(genes).astype("<u8", copy=False).view(np.uint8)
        flags = np.unpackbits(octets, axis=2, count=self.problem.cargoes, bitorder="little")
        return np.asarray(flags.sum(axis=1, dtype=np.int32), np.int64)

    def conflicts(self, genes: Genes) -> Ints:
        """[individuals, vessels]: how many of the vessel's cargoes another vessel carries too."""
        carried = self.carried(genes)
        so_far = np.bitwise_or.accumulate(carried, axis=1)
        twice = np.bitwise_or.reduce(so_far[:, :-1] & carried[:, 1:], axis=1, keepdims=True)
        return np.asarray(np.bitwise_count(carried & twice).sum(axis=2, dtype=np.int64))

    def total(self, table: Floats, genes: Genes) -> Floats:
        """[individuals]: the sum of `profit` or `gain`."""
        return np.asarray(table[genes + self.first_row].sum(axis=1))

    def schedules(self, individual: Ints) -> tuple[Nodes, ...]:
        columns = np.cumsum(self.counts) - self.counts + individual - 1
        return tuple(
            () if gene == IDLE else self.candidates.nodes(column)
            for gene, column in zip(individual.tolist(), columns.tolist(), strict=True)
        )
