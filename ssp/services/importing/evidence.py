"""Whether the cells of a column are such as a field holds."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from ssp.adapters.sheets.sheet import ABSENT
from ssp.domain.fields import Field, Kind
from ssp.services.values import BadValueError, DateOrder, Style
from ssp.services.values.cells import MOMENTS, NUMERIC, read_cell
from ssp.services.values.words import NOTHING, plain

SAMPLE = 20
# Which of these a sheet uses is settled later; here any will do.
_STYLES = (
    Style(decimal=".", decimal_stated=True, date_orders=frozenset([DateOrder.DMY])),
    Style(decimal=",", decimal_stated=True, date_orders=frozenset([DateOrder.MDY])),
)


def is_blank(cell: object) -> bool:
    return cell is None or cell is ABSENT or (isinstance(cell, str) and not cell.strip())


def sample(cells: Iterable[object]) -> list[object]:
    """The first that say something."""
    filled = (cell for cell in cells if not is_blank(cell) and plain(str(cell)) not in NOTHING)
    return list(islice(filled, SAMPLE))


def bears_out(field: Field, cells: Iterable[object], unit: str = "") -> bool:
    """At least half of them do, so that a slip in one is still reported as a fault."""
    verdicts = [_could_be(field, cell, unit) for cell in sample(cells)]
    return 2 * sum(verdicts) >= len(verdicts)


def mostly_above(field: Field, cells: Iterable[object], others: Iterable[object]) -> bool:
    """Whether the figures of one column exceed those beside them in another."""
    verdicts = []
    for pair in islice(zip(cells, others, strict=True), SAMPLE):
        with suppress(BadValueError):
            one, other = (read_cell(field, c, _STYLES[0]).values.get(field.name) for c in pair)
            if one and other:
                verdicts.append(one > other)
    return 2 * sum(verdicts) > len(verdicts)


def _could_be(field: Field, cell: object, unit: str) -> bool:
    if field.kind is Kind.PORT:
        worded = isinstance(cell, str) and any(map(str.isalpha, cell))
        return worded and not _reads(replace(field, kind=MOMENTS[0]), cell, "")
    return _reads(field, cell, unit if field.kind in NUMERIC else "")


def _reads(field: Field, cell: object, unit: str) -> bool:
    for style in _STYLES:
        try:
            read_cell(field, cell, replace(style, unit=unit))
        except BadValueError:
            continue
        return True
    return False
