"""OpenDocument's ods, which saves each cell's text as it is shown beside its value."""

import math
import re
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from ssp.adapters.sheets.number_formats import NumberFormat
from ssp.adapters.sheets.sheet import check_size
from ssp.adapters.sheets.surveys.survey import UNCALCULATED, Survey

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_SHOWN = re.compile(r"(\D*)(\d(?:[\d.,'\s]*\d)?)(.*)")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|Err:\d+")


def survey_ods(archive: ZipFile) -> dict[str, Survey]:
    surveys, found, row = {}, Survey(), 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                rows = range(row, row := row + _count(element, "rows-repeated"))
                _note_row(found, rows, element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                surveys[element.attrib[f"{_TABLE}name"]], found, row = found, Survey(), 0
    return surveys


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _note_row(found: Survey, rows: range, cells: Element) -> None:
    column = 0
    for cell in cells:
        columns = range(column, column := column + _count(cell, "columns-repeated"))
        if f"{_OFFICE}value-type" in cell.attrib or f"{_TABLE}formula" in cell.attrib:
            found.filled_rows += len(rows) if found.height < rows.stop else 0
            found.height, found.width = rows.stop, max(found.width, columns.stop)
            check_size(found.filled_rows, found.height * found.width)
            _note_cell(found, rows, columns, cell)


def _note_cell(found: Survey, rows: range, columns: range, cell: Element) -> None:
    paragraph = cell.find("{*}p")
    text = "" if paragraph is None else "".join(paragraph.itertext())
    formula = f"{_TABLE}formula" in cell.attrib
    down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
    for row, column in product(rows, columns):
        if cell.get(f"{_CALC}value-type") == "error" or (formula and _ERROR.fullmatch(text)):
            found.note_error((row, column), text)
        elif f"{_OFFICE}value-type" not in cell.attrib and paragraph is None:
            found.broken[row, column] = UNCALCULATED
        elif any(shown_as := _format(cell, text)):
            found.formats[row, column] = shown_as
        if down or across:
            found.merged.append(((row, column), (row + down, column + across)))


def _format(cell: Element, text: str) -> NumberFormat:
    if cell.get(f"{_OFFICE}value-type") == "percentage":
        return NumberFormat(percent=True)
    value, shown = cell.get(f"{_OFFICE}value"), _SHOWN.fullmatch(text)
    if re.fullmatch(r"0\d+", text):
        return NumberFormat(padded_to=len(text))
    unit = f"{shown[1]} {shown[3]}".strip(" -()\xa0") if shown else ""
    if value and shown and unit and _is_unscaled(shown[2], abs(float(value))):
        return NumberFormat(unit=unit)
    return NumberFormat(unit=cell.get(f"{_OFFICE}currency", ""))


def _is_unscaled(digits: str, value: float) -> bool:
    """60 kt may be how 60,000 is shown, and then the number itself is in tonnes."""
    *whole, last = re.split(r"\D", digits)
    readings = [float("".join([*whole, last])), float(f"{''.join(whole)}.{last}")]
    return any(math.isclose(reading, value, abs_tol=0.5) for reading in readings)
