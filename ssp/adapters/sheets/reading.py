"""From a file or a folder to sheets. A file's content tells its format; its name may lie."""

from pathlib import Path

from ssp.adapters.sheets.decoding import decode
from ssp.adapters.sheets.delimited import read_delimited
from ssp.adapters.sheets.json_tables import read_json
from ssp.adapters.sheets.sheet import MAX_FILE_MB, Sheet, UnreadableError

_JSON = (".json", ".jsonl", ".ndjson")
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_OTHER_SPREADSHEETS = (".xlsb", ".numbers")
_TABLES = (".csv", ".tsv", ".tab", ".txt", *_JSON, *_WORKBOOKS, *_OTHER_SPREADSHEETS)
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def tables_in(folder: Path) -> list[Path]:
    """The files that may hold tables: not hidden ones, nor those by which Excel locks a file."""
    found = sorted(
        path
        for path in folder.iterdir()
        if path.suffix.lower() in _TABLES
        and not path.name.startswith(("~$", "."))
        and path.is_file()
    )
    # An xls or ods beside an xlsx or CSV of the same name is what that was saved from.
    converted = {path.stem for path in found if path.suffix.lower() in (".xlsx", ".csv")}
    return [
        path
        for path in found
        if path.suffix.lower() not in (".xls", ".ods") or path.stem not in converted
    ]


def read_file(path: Path, encoding: str | None = None) -> list[Sheet]:
    data, suffix, source = _contents(path), path.suffix.lower(), str(path)
    if suffix in _OTHER_SPREADSHEETS:
        raise UnreadableError("is in a format that ssp does not read; save it as xlsx or CSV")
    if data.startswith((_ZIP, _OLD_OFFICE)):
        from ssp.adapters.sheets.workbook import read_workbook

        return read_workbook(data, source)
    text, warnings = decode(data, encoding)
    if suffix in _WORKBOOKS and text.lstrip().startswith("<"):
        raise UnreadableError(
            "is a web page or XML under a workbook's name; save it as xlsx or CSV"
        )
    if (suffix in _JSON and text.strip()) or "".join(text[:100].split()).startswith(("[{", '{"')):
        sheets = read_json(text, source, path.stem)
    else:
        rows, delimiter = read_delimited(text)
        sheets = [Sheet(source, path.stem, rows, delimiter=delimiter)]
    for sheet in sheets[:1]:
        sheet.warnings += warnings
    return sheets


def _contents(path: Path) -> bytes:
    limit = MAX_FILE_MB * 10**6
    try:
        with path.open("rb") as file:
            # A pipe has no size to ask for, so the read is bounded as well.
            if path.stat().st_size <= limit and len(data := file.read(limit + 1)) <= limit:
                return data
    except OSError as error:
        raise UnreadableError(f"cannot be opened: {error.strerror}") from None
    raise UnreadableError(f"is larger than {MAX_FILE_MB} MB; import it in parts")
