"""Excel's xls, from before 2007."""

import io

import xlrd

from ssp.adapters.sheets.number_formats import number_format
from ssp.adapters.sheets.surveys.survey import Survey

# Built-in formats that show the reader's own currency, which xlrd takes to be the dollar.
_LOCAL_MONEY = (5, 6, 7, 8, 42, 44)


def survey_xls(data: bytes) -> dict[str, Survey]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return {sheet.name: _survey(book, sheet) for sheet in book.sheets()}


def _survey(book: xlrd.Book, sheet: xlrd.sheet.Sheet) -> Survey:
    found = Survey()
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                found.note_error((row, column), xlrd.error_text_from_code[cell.value])
            elif cell.ctype == xlrd.XL_CELL_NUMBER:
                key = book.xf_list[cell.xf_index].format_key
                code = "" if key in _LOCAL_MONEY else book.format_map[key].format_str
                if shown_as := number_format(code or ""):
                    found.formats[row, column] = shown_as
    for top, below, left, beyond in sheet.merged_cells:
        found.merged.append(((top, left), (below - 1, beyond - 1)))
    return found
