"""A table of distances with ports down the side and along the top."""

import re
from dataclasses import replace
from itertools import islice

from ssp.adapters.sheets.sheet import Row, Sheet
from ssp.services.importing.body import is_blank
from ssp.services.importing.headers import folded
from ssp.services.importing.layout import HEADER_WITHIN_ROWS
from ssp.services.values.words import NOTHING, plain


def as_pairs(sheet: Sheet) -> Sheet | None:
    """The matrix with a row for each pair of ports; None if the sheet is no matrix."""
    if sheet.keyed:
        return None
    for top, header in enumerate(islice(sheet.rows, HEADER_WITHIN_ROWS)):
        if _heads_a_matrix(header, sheet.rows[top + 1 : top + 1 + len(header)]):
            pairs = [
                (number, (row[0], destination, cell))
                for number, row in enumerate(sheet.rows[top + 1 :], top + 2)
                for destination, cell in zip(header[1:], row[1:], strict=False)
                if not is_blank(cell) and plain(str(cell)) not in NOTHING and row[0] != destination
            ]
            titles = " ".join(str(row[0]) for row in sheet.rows[: top + 1] if row)
            columns = "from_port", "to_port", f"distance {_unit(f'{sheet.name} {titles}')}".strip()
            rows: list[Row] = [columns, *(pair for _, pair in pairs)]
            numbers = [number for number, _ in pairs]
            return replace(sheet, name="distances", rows=rows, keyed=True, row_numbers=numbers)
    return None


def _heads_a_matrix(header: Row, below: list[Row]) -> bool:
    along = {folded(cell) for cell in header[1:] if isinstance(cell, str)} - {""}
    down = {folded(row[0]) for row in below if row and isinstance(row[0], str)}
    return len(along & down) >= max(2, len(along) / 2)


def _unit(titles: str) -> str:
    found = re.search(r"(?<![a-z])(?:kms?|kilomet(?:er|re)s)(?![a-z])", titles.lower())
    return "(km)" if found else ""
