"""What is found out about one sheet, in any format."""

from dataclasses import dataclass, field

from ssp.adapters.sheets.number_formats import NumberFormat
from ssp.adapters.sheets.sheet import BrokenCell

Position = tuple[int, int]  # row and column, from 0

UNCALCULATED = BrokenCell(
    "holds a formula with no saved result; open the workbook, recalculate it and save it again"
)


@dataclass
class Survey:
    formats: dict[Position, NumberFormat] = field(default_factory=dict)  # only those that matter
    broken: dict[Position, BrokenCell] = field(default_factory=dict)
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    filled_rows: int = 0
    height: int = 0  # as far as cells are filled
    width: int = 0

    def note_error(self, position: Position, error: str) -> None:
        self.broken[position] = BrokenCell(f"holds the error {error}; mend its formula")
