"""One column that holds two values, and one value that is spread over several columns."""

import re
from collections.abc import Mapping, Sequence

from ssp.domain.fields import Kind
from ssp.services.importing.evidence import is_blank
from ssp.services.importing.headers import Match

_BETWEEN_FIGURES = re.compile(r"(?:/|;|&|\bon\b)\s*(?=(?:abt\.?|about|usd|\$)?\s*-?\d)", re.I)
_BETWEEN_PORTS = re.compile(r"/|→|-?>| [-–] | to ")


def part_of(match: Match, cell: object) -> object:
    """The field's share of a cell such as `20000/15000`; all of one that is not divided."""
    parts = _parts(match, cell)
    return parts[match.part] if match.part is not None and len(parts) == 2 else cell


def divides(match: Match, cell: object) -> bool:
    """One rate or speed may hold for both; one cost may as well be the sum of the two."""
    return len(_parts(match, cell)) == 2 or match.shared


def _parts(match: Match, cell: object) -> Sequence[object]:
    if match.part is None or not isinstance(cell, str):
        return [cell]
    return (_BETWEEN_PORTS if match.field.kind is Kind.PORT else _BETWEEN_FIGURES).split(cell)


def angle(degrees: object, rest: Mapping[str, object]) -> object:
    """`23`, with the `min`, `second` and `hemisphere` of other columns, as `23°57'S`."""
    if is_blank(degrees):
        return degrees
    marks = {"min": "'", "second": '"', "hemisphere": ""}
    given = (f"{rest[name]}{mark}" for name, mark in marks.items() if not is_blank(rest.get(name)))
    return f"{degrees}°{''.join(given)}"
