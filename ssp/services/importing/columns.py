"""Gives each column one field, and each field one column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ssp.adapters.sheets.sheet import Row
from ssp.domain.fields import Field, Kind
from ssp.services.importing.body import is_blank
from ssp.services.importing.headers import Match, folded
from ssp.services.importing.layout import Layout
from ssp.services.importing.report import ColumnReport


@dataclass
class Column:
    cells: Sequence[object]
    report: ColumnReport
    match: Match | None = None
    clash: str | None = None  # why it cannot be told from another

    @property
    def header(self) -> str:
        return self.report.header

    @property
    def empty(self) -> bool:
        return all(map(is_blank, self.cells))


def columns_of(layout: Layout, rows: Sequence[Row]) -> list[Column]:
    width = max(map(len, [layout.headers, *rows]))
    headers = [*layout.headers, *[""] * (width - len(layout.headers))]
    columns = [
        Column(
            [row[index] if index < len(row) else None for row in rows],
            ColumnReport(header or f"#{index + 1}", None),
        )
        for index, header in enumerate(headers)
    ]
    claims = [
        (match, index, len(found))
        for index, found in enumerate(layout.candidates)
        for match in found
    ]

    def strength(claim: tuple[Match, int, int]) -> tuple[bool, bool, bool, int]:
        """A plain header before one with two meanings: `Cargo` is a code or a commodity."""
        match, index, meanings = claim
        odd = meanings > 1 and _unlike(match.field, columns[index].cells)
        return match.rank >= 0, meanings > 1, odd, match.rank

    owners: dict[str, int] = {}
    for match, index, _ in sorted(claims, key=strength):
        column, name = columns[index], match.field.name
        if column.match is None and name not in owners:
            owners[name] = index
            column.match, column.report.field = match, name
        elif column.match is None and _rivals(columns[owners[name]], column, match):
            column.clash = (
                f"columns {owners[name] + 1} and {index + 1} both give {name}; remove one, or "
                f'use `columns "#{index + 1}=FIELD"` (no FIELD to leave it out)'
            )
    return columns


def _unlike(field: Field, cells: Sequence[object]) -> bool:
    """Codes, figures and dates mostly have digits in them; commodities, grades and ports do not."""
    digits = [bool(re.search("[0-9]", str(cell))) for cell in cells if not is_blank(cell)]
    mostly = 2 * sum(digits) > len(digits)
    return bool(digits) and mostly != (field.kind in (Kind.CODE, Kind.NUMBER, Kind.OPENS))


def _rivals(owner: Column, other: Column, match: Match) -> bool:
    """Equally good names over different values."""
    assert owner.match
    alike = owner.match.rank == match.rank or folded(owner.header) == folded(other.header)
    chosen = owner.match.rank < 0 <= match.rank
    return alike and not chosen and not other.empty and owner.cells != other.cells
