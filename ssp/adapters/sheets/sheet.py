"""A grid of cells as its source holds it, and the limits on its size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ssp.domain.errors import SspError

MAX_FILE_MB = 100
MAX_UNPACKED_MB = 250
MAX_ROWS = 500_000
MAX_CELLS = 20_000_000

Row = Sequence[object]
ABSENT = object()  # a key that this JSON object lacks, though others have it


class UnreadableError(SspError):
    """A source that cannot be read at all. The message does not name it; the caller does."""


@dataclass(frozen=True)
class BrokenCell:
    """A cell that holds no value although it is not empty."""

    cause: str


class Measure(float):
    """A number whose cell's format shows a unit or a currency beside it."""

    __slots__ = ("unit",)
    unit: str

    @classmethod
    def of(cls, number: float, unit: str) -> "Measure":
        measure = cls(number)
        measure.unit = unit
        return measure


@dataclass
class Sheet:
    source: str  # as messages name it
    name: str  # which may tell the table
    rows: list[Row]
    keyed: bool = False  # the first row is the header, and the rest count from 1
    row_numbers: Sequence[int] = ()  # of a keyed sheet that was made from another
    delimiter: str | None = None
    hidden: bool = False
    warnings: list[str] = field(default_factory=list)


def within_limits(rows: Iterable[Row]) -> list[Row]:
    """The rows, refused as soon as there are too many. Empty ones do not count."""
    kept: list[Row] = []
    filled = cells = 0
    for row in rows:
        blank = all(cell is None or cell == "" for cell in row)
        kept.append(() if blank else row)
        filled += not blank
        cells += 1 if blank else len(row)
        check_size(filled, cells)
    return kept


def check_size(rows: int, cells: int = 0) -> None:
    if rows > MAX_ROWS + 1:  # and a header
        raise UnreadableError(f"has more than {MAX_ROWS:,} rows; import it in parts")
    if cells > MAX_CELLS:
        raise UnreadableError(f"has more than {MAX_CELLS:,} cells; drop unused rows and columns")
