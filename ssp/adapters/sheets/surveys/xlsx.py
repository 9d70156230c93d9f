"""Excel's xlsx, transitional or strict. They differ in namespaces, so those are disregarded."""

import posixpath
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

from ssp.adapters.sheets.number_formats import NumberFormat, number_format
from ssp.adapters.sheets.sheet import check_size
from ssp.adapters.sheets.surveys.survey import UNCALCULATED, Position, Survey

_BUILT_IN = {"9": "0%", "10": "0.00%"}  # the others show nothing that is the same everywhere
_DIGITS = "0123456789"


def survey_xlsx(archive: ZipFile) -> dict[str, Survey]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.attrib["Target"] for link in links}
    parts = {
        sheet.attrib["name"]: posixpath.normpath(posixpath.join("/xl", targets[value])).lstrip("/")
        for sheet in book.iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value and sheet.get("state", "visible") == "visible"
    }
    # A program that cannot calculate saves 0 for each result, and asks Excel to work them out.
    stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    formats = _formats(archive)
    return {
        name: _Surveyor(formats, stale).survey(archive.read(part)) for name, part in parts.items()
    }


def _formats(archive: ZipFile) -> dict[str, NumberFormat]:
    """By the number of the style."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN | {
        each.attrib["numFmtId"]: each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        str(number): found
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (found := number_format(codes.get(style.get("numFmtId", ""), "")))
    }


class _Surveyor:
    """Follows a sheet's XML by its opening tags alone, as anything more would double the time."""

    def __init__(self, formats: dict[str, NumberFormat], stale: bool) -> None:
        self._formats, self._stale = formats, stale
        self._found, self._parser = Survey(), expat.ParserCreate()
        self._row = self._column = -1
        self._cell: dict[str, str] = {}
        self._in_formula = False
        self._prefix: str | None = None

    def survey(self, xml: bytes) -> Survey:
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._open
        self._parser.Parse(xml, True)
        return self._found

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        if self._prefix is None:
            self._prefix = tag[: tag.find(":") + 1]
        if self._prefix:  # extensions have an `f` and a `row` too, under other prefixes
            tag = tag.removeprefix(self._prefix)
        if tag == "c":
            place = attributes.get("r")
            self._column = _column(place.rstrip(_DIGITS)) if place else self._column + 1
            self._cell, self._in_formula = attributes, False
        elif tag == "v":
            self._note_filled()
            self._note_value()
        elif tag == "is":
            self._note_filled()
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "f":
            self._note_filled()
            self._in_formula = True
            if self._cell.get("t") != "str":  # whose result may well be empty
                self._found.broken[self._row, self._column] = UNCALCULATED
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self._found.merged.append((_position(first), _position(last or first)))

    def _note_filled(self) -> None:
        found = self._found
        if self._row >= found.height:
            found.height, found.filled_rows = self._row + 1, found.filled_rows + 1
            check_size(found.filled_rows)
        if self._column >= found.width:
            found.width = self._column + 1

    def _note_value(self) -> None:
        kind = self._cell.get("t", "n")
        if kind == "n" and (shown_as := self._formats.get(self._cell.get("s", "0"))):
            self._found.formats[self._row, self._column] = shown_as
        if kind == "e" or self._in_formula:
            self._parser.CharacterDataHandler = self._note_result
            self._parser.EndElementHandler = self._stop_listening

    def _note_result(self, text: str) -> None:
        if self._cell.get("t") == "e":
            self._found.note_error((self._row, self._column), text)
        elif not (self._stale and text in ("0", "0.0")):
            self._found.broken.pop((self._row, self._column), None)

    def _stop_listening(self, _tag: str) -> None:
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None


@cache
def _column(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def _position(reference: str) -> Position:
    letters = reference.rstrip(_DIGITS)
    return int(reference[len(letters) :]) - 1, _column(letters)
