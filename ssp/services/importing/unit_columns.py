"""A column that gives, row by row, the unit or the currency of a figure in another."""

import re
from collections.abc import Iterator, Sequence

from ssp.services.importing.columns import Column
from ssp.services.importing.evidence import is_blank
from ssp.services.importing.vocabulary import spaced
from ssp.services.values.cells import FREIGHTS, NUMERIC, field_for_unit, unit_of
from ssp.services.values.units import MONEY_MEASURES, bare, currency_in, is_worldscale, measure_of
from ssp.services.values.words import NOTHING, plain

_OF_UNITS = re.compile(
    r"(?<![a-z])(?:units?|uom|measure(?:ment)?|basis|bss|per|currency|curr?|ccy)(?![a-z])|단위|통화"
)
# Such a header may well stand over something else, so only its cells can tell.
_PERHAPS_OF_UNITS = re.compile(r"type|terms?|kind|mode|method|^#")
_OF_CURRENCY = re.compile(r"currency|curr?|ccy|통화")
_SUBJECTS = {
    r"freight|frt|운임|^(?:rate|price|pricing)\b": FREIGHTS,
    r"quantity|qty|weight|수량": ("quantity_t",),
    r"hire": ("daily_cost",),
}


def units_by_field(columns: Sequence[Column]) -> dict[str, list[str]]:
    """Each row's unit, for the fields that have such a column; that column then counts as used."""
    found: dict[str, list[str]] = {}
    for index, column in enumerate(columns):
        if column.match or column.clash or not _is_headed_as_units(column):
            continue
        units = ["" if is_blank(cell) else plain(str(cell)) for cell in column.cells]
        units = ["" if unit in NOTHING else unit for unit in units]
        for figures in _described(
            column, set(units) - {""}, columns[:index][::-1], columns[index:]
        ):
            assert figures.match
            name = figures.match.field.name
            earlier = found.get(name, [""] * len(units))
            found[name] = [
                " ".join(filter(None, both)) for both in zip(earlier, units, strict=True)
            ]
            column.report.field = column.report.field or name
            column.report.note(f"the unit of {figures.header}")
    return found


def _is_headed_as_units(column: Column) -> bool:
    header = _words(column)
    return bool(_OF_UNITS.search(header) or _PERHAPS_OF_UNITS.search(header))


def _described(
    column: Column, units: set[str], before: Sequence[Column], after: Sequence[Column]
) -> Iterator[Column]:
    """The column that its header names, else the nearest that the units fit, looking left first."""
    if not units or any(re.match(r"[-+]?[0-9.,]+$", unit) for unit in units):
        return
    header = _words(column)
    fields = [
        (each, each.match.field)
        for each in (*before, *after)
        if each.match and each.match.field.kind in NUMERIC
    ]
    subject = next((names for words, names in _SUBJECTS.items() if re.search(words, header)), ())
    named = [(each, field) for each, field in fields if field.name in subject]
    if all(currency_in(unit) and not bare(unit) for unit in units):
        money = [each for each, field in named or fields if measure_of(field) in MONEY_MEASURES]
        yield from money if _OF_CURRENCY.search(header) else money[:1]
        return
    for each, field in named or fields:
        worldscale = field.name in FREIGHTS and any(map(is_worldscale, units))
        fitting = (field_for_unit(field, unit_of(field, unit)) for unit in units if bare(unit))
        if worldscale or any(fitting):
            yield each
            return
    if named and re.search(r"\b(?:units?|uom)\b", header):  # to be refused, not passed over
        yield named[0][0]


def _words(column: Column) -> str:
    return spaced(column.header).replace("_", " ")
