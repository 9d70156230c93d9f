"""The rows of a reference table that could not be used: counted, and written to a file."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from ssp.adapters.sheets.sheet import ABSENT
from ssp.adapters.sheets.writing import Table, write_tables
from ssp.services.importing.drafts import Draft
from ssp.services.importing.report import Concern, Finding, Reason, counted
from ssp.services.values.printing import some


def settle_rejects(draft: Draft, *, whole: bool) -> None:
    """One warning for each reason. They are faults if it must be `whole`, or has no sound row."""
    report = draft.report
    if whole or draft.rejects.keys() >= draft.rows.keys():
        report.errors += [reject.finding for reject in draft.rejects.values()]
        return
    report.rejected += [draft.rejects[number].finding for number in sorted(draft.rejects)]
    by_reason = defaultdict(list)
    for number in sorted(draft.rejects):
        by_reason[draft.rejects[number].reason].append(draft.rejects[number])
    for reason, rejects in by_reason.items():
        first = rejects[0].finding
        what = f"{'such as ' if rejects[1:] else ''}row {first.row}: {first.message}"
        if reason is Reason.UNKNOWN_PORT:
            names = list(dict.fromkeys(repr(reject.port) for reject in rejects))
            what = f"{counted(len(names), 'name')} to add to ports or to spell out: {some(names)}"
        message = f"left out {counted(len(rejects), 'row')} {reason}; {what}"
        if len(rejects) > 1:
            message += "; an import with `rejects` writes them to a file"
        report.warnings.append(Finding(draft.source, message, concern=Concern.LEFT_OUT))


def write_rejects(target: Path, drafts: Sequence[Draft]) -> None:
    """Under their own headers, so that the file can be mended and imported."""
    rows: dict[str, list[dict[str, object]]] = defaultdict(list)
    for draft in drafts:
        for number, reject in sorted(draft.rejects.items()):
            cells = (None if cell is ABSENT else cell for cell in draft.cells[number])
            rows[draft.kind.TABLE].append(
                dict(zip(draft.headers, map(_text, cells), strict=False))
                | {"Why left out": str(reject.finding)}
            )
    tables = []
    for name, found in (rows or {"rejects": []}).items():
        header = list(dict.fromkeys(key for row in found for key in row)) or ["Why left out"]
        tables.append(Table(name, header, [list(map(row.get, header)) for row in found]))
    write_tables(target, tables)


def _text(cell: object) -> object:
    return cell if cell is None or isinstance(cell, int | float) else str(cell)
