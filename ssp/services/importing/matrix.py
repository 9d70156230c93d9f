"""A table of distances with ports down the side and along the top."""

import re
from dataclasses import replace
from itertools import islice

from ssp.adapters.sheets.sheet import Row, Sheet
from ssp.domain.passages import Distance
from ssp.domain.records import RECORDS
from ssp.services.importing.evidence import bears_out, is_blank, sample
from ssp.services.importing.headers import matches
from ssp.services.importing.layout import HEADER_WITHIN_ROWS
from ssp.services.importing.vocabulary import folded
from ssp.services.values.words import NOTHING, plain

_OF_DISTANCES = re.compile(r"distance|mile|거리|(?<![a-z])(?:nm|kms?|dist)(?![a-z])")


def as_pairs(sheet: Sheet) -> Sheet | None:
    """The matrix with a row for each pair of ports; None if the sheet is no matrix."""
    if sheet.keyed:
        return None
    margin = min((_first_filled(row) for row in sheet.rows[:HEADER_WITHIN_ROWS] if row), default=0)
    grid = [row[margin:] for row in sheet.rows] if margin else sheet.rows
    for top, header in enumerate(islice(grid, HEADER_WITHIN_ROWS)):
        below = grid[top + 1 : top + 1 + len(header)]
        if _is_square(header, below) or _is_oblong(sheet.name, grid[:top], header, below):
            pairs = [
                (number, (row[0], destination, cell))
                for number, row in enumerate(grid[top + 1 :], top + 2)
                for destination, cell in zip(header[1:], row[1:], strict=False)
                if not is_blank(cell) and plain(str(cell)) not in NOTHING and row[0] != destination
            ]
            titles = " ".join(str(row[0]) for row in grid[: top + 1] if row)
            columns = "from_port", "to_port", f"distance {_unit(f'{sheet.name} {titles}')}".strip()
            rows: list[Row] = [columns, *(pair for _, pair in pairs)]
            numbers = [number for number, _ in pairs]
            return replace(sheet, name="distances", rows=rows, keyed=True, row_numbers=numbers)
    return None


def _first_filled(row: Row) -> int:
    return next((index for index, cell in enumerate(row) if not is_blank(cell)), len(row))


def _is_square(header: Row, below: list[Row]) -> bool:
    along = {folded(cell) for cell in header[1:] if isinstance(cell, str)} - {""}
    down = {folded(row[0]) for row in below if row and isinstance(row[0], str)}
    return len(along & down) >= max(2, len(along) / 2)


def _is_oblong(name: str, above: list[Row], header: Row, below: list[Row]) -> bool:
    """Other ports along the top than down the side. Freights are laid out so too, so the sheet's
    name, a title or the corner must speak of distances."""
    titles = [str(cell) for row in (*above, header[:1]) for cell in row if not is_blank(cell)]
    if not _OF_DISTANCES.search(folded(" ".join([name, *titles]))):
        return False
    along, rows = sample(header[1:]), [row for row in below if row]
    figures = sample(cell for row in rows for cell in row[1:])
    port, miles = Distance.field("from_port"), Distance.field("nm")
    return (
        bool(along and figures)
        and all(len(set(map(str, sample(row)))) <= 2 for row in above)  # titles only
        and not any(matches(kind, str(cell)) for cell in along for kind in RECORDS)
        and bears_out(port, along)
        and bears_out(port, (row[0] for row in rows))
        and all(bears_out(miles, [cell]) for cell in sample(rows[0][1:]))
    )


def _unit(titles: str) -> str:
    found = re.search(r"(?<![a-z])(?:kms?|kilomet(?:er|re)s)(?![a-z])", titles.lower())
    return "(km)" if found else ""
