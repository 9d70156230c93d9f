"""A number whose unit is in its cell's format: Excel shows 60 kt, and holds 60."""

from dataclasses import replace

from ssp.adapters.sheets.sheet import Measure
from ssp.domain.fields import Field
from ssp.services.values import Style
from ssp.services.values.cells import NUMERIC, Reading, field_for_unit, read_cell, read_in_unit
from ssp.services.values.units import bare, factor, is_worldscale


def read_measure(field: Field, cell: Measure, style: Style) -> Reading:
    """A format that only repeats the field's unit leaves the header's, such as '000, in force."""
    unit = cell.unit.lower()
    if field.kind not in NUMERIC or not bare(unit) or factor(field, unit) == 1:
        return read_cell(field, cell, style)
    if field_for_unit(field, unit) or is_worldscale(unit):
        reading = read_in_unit(field, cell, style, unit)
        return replace(reading, remark=f"its format shows it in {cell.unit}")
    remark = f"its format shows {cell.unit!r}, which is not a unit for {field.name}"
    return replace(read_cell(field, cell, style), remark=remark)
