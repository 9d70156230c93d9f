"""Workbooks, with each cell as its author saw it."""

import io
from datetime import datetime, time, timedelta
from typing import Any
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from ssp.adapters.sheets.sheet import (
    MAX_CELLS,
    MAX_UNPACKED_MB,
    Sheet,
    UnreadableError,
    within_limits,
)
from ssp.adapters.sheets.surveys.ods import survey_ods
from ssp.adapters.sheets.surveys.survey import Position, Survey
from ssp.adapters.sheets.surveys.xls import survey_xls
from ssp.adapters.sheets.surveys.xlsx import survey_xlsx

_LARGEST_EXACT = 2**53


def read_workbook(data: bytes, source: str) -> list[Sheet]:
    try:
        surveys = _surveys(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for each in book.sheets_metadata:
            if each.typ == SheetTypeEnum.WorkSheet:
                hidden = each.visible != SheetVisibleEnum.Visible
                sheets.append(
                    sheet := Sheet(f"{source} [{each.name}]", each.name, [], hidden=hidden)
                )
                if not hidden:
                    _read(sheet, book, surveys[each.name])
        return sheets
    except (UnreadableError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # damage shows in any way, even as a panic of calamine's
        raise UnreadableError(
            "is damaged, has a password, or is not an xlsx, xls or ods workbook; "
            "save it as xlsx or CSV"
        ) from error


def _surveys(data: bytes) -> dict[str, Survey]:
    """By the sheet's name. They come first, as calamine sets no limit to the memory it takes."""
    if not data.startswith(b"PK"):
        return survey_xls(data)
    with ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 10**6:
            raise UnreadableError(
                f"unpacks to more than {MAX_UNPACKED_MB} MB; save the sheets you need as CSV"
            )
        return (survey_ods if "content.xml" in archive.namelist() else survey_xlsx)(archive)


def _read(sheet: Sheet, book: CalamineWorkbook, survey: Survey) -> None:
    if survey.height * survey.width > MAX_CELLS:
        raise UnreadableError(
            f"has more than {MAX_CELLS:,} cells, as the sheet {sheet.name} reaches "
            f"{_reference((survey.height - 1, survey.width - 1))}; drop unused rows and columns"
        )
    values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
    rows = [_row(cells) for cells in values]
    for (row, column), shown_as in survey.formats.items():
        if type(number := _at(rows, (row, column))) in (int, float):
            rows[row][column] = shown_as.shown(number)
    for (row, column), fault in survey.broken.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        _fill(rows[row], range(column, column + 1), fault)
    width = max(map(len, rows), default=0)
    for first, last in survey.merged:
        sheet.warnings += _spread(rows, first, last, width)
    sheet.rows = within_limits(rows)


def _at(rows: list[list[Any]], position: Position) -> Any:
    row, column = position
    return rows[row][column] if row < len(rows) and column < len(rows[row]) else None


def _spread(rows: list[list[Any]], first: Position, last: Position, width: int) -> list[str]:
    """A merged cell holds for each row and column that it covers. Gives any warning."""
    (top, left), (bottom, right), value = first, last, _at(rows, first)
    if value is not None:
        for row in rows[top : bottom + 1]:
            _fill(row, range(left, min(right + 1, width)), value)
    if bottom > top and isinstance(value, int | float):
        cells = f"{_reference(first)}:{_reference(last)}"
        return [f"the merged cells {cells} give {value} to each of their rows"]
    return []


def _fill(row: list[Any], columns: range, value: object) -> None:
    row += [None] * (columns.stop - len(row))
    row[columns.start : columns.stop] = [value] * len(columns)


def _reference(position: Position) -> str:
    from openpyxl.utils.cell import get_column_letter  # slow to load, and seldom needed

    return f"{get_column_letter(position[1] + 1)}{position[0] + 1}"


def _row(cells: list[Any]) -> list[Any]:
    while cells and cells[-1] == "":
        cells.pop()
    return [(cell or None) if type(cell) is str else _value(cell) for cell in cells]


def _value(cell: object) -> object:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < _LARGEST_EXACT:
        return int(cell)
    if isinstance(cell, datetime):
        moment = cell + timedelta(seconds=0.5)  # day fractions fall just short of the minute
        # Excel has no bare dates: a date is midnight, whatever the cell's format shows.
        return moment.date() if moment.time() < time(0, 0, 1) else moment
    return cell
