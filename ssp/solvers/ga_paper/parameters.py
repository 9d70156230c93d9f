"""The solvers' own options. Light enough to import for `--help`."""

from collections.abc import Iterator, Mapping
from typing import Self

from ssp.domain.errors import Fault, SspError
from ssp.domain.fields import Kind, Record, column

_WHOLE_NUMBERS = ("population", "mutation_ramp")


class PaperParameters(Record):
    """Of the paper's genetic algorithm. Its generation limit is `Search.iterations`."""

    population: float = column(
        Kind.NUMBER, "Individuals in each generation", default=100, low=2, high=2000
    )
    top_share: float | None = column(
        Kind.NUMBER,
        "Share of each vessel's best candidates to draw genes from; empty: by the fleet's size",
        default=None,
        low=0.0001,
        high=1,
    )
    penalty: str = column(
        Kind.CHOICE,
        "How cargoes that are carried twice count",
        default="paper",
        choices=("paper", "count", "linear", "smith-tate"),
    )
    crossover: str = column(
        Kind.CHOICE, "How two parents mix", default="uniform", choices=("uniform", "fusion")
    )
    mutation_start: float = column(
        Kind.NUMBER, "Share of the genes mutated at first", default=0.1, high=1
    )
    mutation_end: float = column(
        Kind.NUMBER, "Share of the genes mutated in the end", default=0.5, high=1
    )
    mutation_ramp: float = column(
        Kind.NUMBER, "Generations from the first share to the last", default=500, low=1, high=1e9
    )
    idle_share: float = column(
        Kind.NUMBER, "Share of the mutations that leave a vessel idle", default=0.1, high=1
    )

    @classmethod
    def of(cls, given: Mapping[str, float | str]) -> Self:
        """From `Search.parameters`, with defaults for what is not given."""
        names = [field.name for field in cls.fields]
        if unknown := sorted(given.keys() - names):
            raise SspError(f"ga-paper has no parameter {unknown[0]}; it has {', '.join(names)}")
        return cls(**given)  # type: ignore[arg-type]

    def as_mapping(self) -> dict[str, float | str]:
        """For `Search.parameters`: every parameter that has a value."""
        values = {field.name: getattr(self, field.name) for field in self.fields}
        return {name: value for name, value in values.items() if value is not None}

    def contradictions(self) -> Iterator[Fault]:
        for name in _WHOLE_NUMBERS:
            if getattr(self, name) % 1:
                yield Fault(name, "has a fraction; give a whole number")
        if self.mutation_end < self.mutation_start:
            yield Fault("mutation_end", "is below mutation_start; give at least as much")
