"""Columns that no field takes. Those that look as if they bear on the money are told apart."""

import re
from collections.abc import Iterator, Sequence

from ssp.domain.cargo import Cargo
from ssp.domain.fields import Record
from ssp.domain.vessel import Vessel
from ssp.services.importing.columns import Column
from ssp.services.importing.evidence import is_blank
from ssp.services.importing.layout import Layout
from ssp.services.importing.report import Concern, Finding
from ssp.services.importing.vocabulary import folded
from ssp.services.values.style import shown
from ssp.services.values.units import currency_in

MOST_SINGLED_OUT = 6
_SAMPLE = 200
_FIGURE = re.compile(r"[^0-9]{0,8}[0-9][0-9.,' ]*(?:[-/][0-9., ]+)?[^0-9]{0,24}")
# Results and particulars, from which no plan is made.
_OF_NO_ACCOUNT = re.compile(
    r"\b(?:tce|profit|pnl|p&l|result|imo|mmsi|built|year|yob|age|phone|tel|fax|id|no|ref|code"
    r"|grt?|nrt?|gt|loa|teu|gross tonnage|net tonnage|updated|created)\b"
)
# By the header's words: what the plan will miss, and the field that could take the column.
# The first that fits counts, and those that cost most come first.
_MISSES: tuple[tuple[str, str, dict[type[Record], str]], ...] = (
    (r"demurrage|dem|despatch|dispatch", "counts no demurrage or despatch", {}),
    (
        r"comm\w*|brokerage|add?com\w*|rebate|수수료",
        "will not take this commission off the freight",
        {Cargo: "commission_pct"},
    ),
    (
        r"hire|opex|t/?c rate|용선료",
        "will not count this cost of a ship's time",
        {Vessel: "daily_cost"},
    ),
    (r"bonus|bb|revenue|income|freight|frt|운임", "will miss these earnings", {}),
    (
        r"costs?|fees?|dues|charges?|expenses?|exp|tolls?|tax\w*|premium|insurance|d/?as?|pda"
        r"|disbursements?|cve|ilohc|prices?|penalty|비용",
        "will miss this cost",
        {},
    ),
    (
        r"cons\w*(?<!constant)(?<!constants)|burn\w*|fuel|bunkers?|[vuh]?l?sfo|ifo|(?:ls)?m[gd]o|연료",
        "will not count this fuel",
        {},
    ),
    (
        r"(?:load|dis|l/?d)\w* ?(?:rates?|terms)|laytime|days?|hours?|hrs?|time|waiting|delay"
        r"|congestion|tp[dh]|일수",
        "will not count this time",
        {},
    ),
    (r"speed|spd|knots|kts?|kn|속력", "will not sail at this speed", {}),
    (
        r"quantity|qty|tolerance|tonnes|tons|mts?|dwt|dwcc|deadweight|capacity|intake|volume|cbm"
        r"|m3|cubic|stowage|draft|draught|weight|수량",
        "will not heed this in what a ship loads",
        {},
    ),
    (r"rates?|amount|lump ?sum|pmt", "will miss this money", {}),
)
_MONEY = len(_MISSES) - 1


def unused_columns(source: str, layout: Layout, columns: Sequence[Column]) -> Iterator[Finding]:
    """A warning for each of the few that matter most, and one for all the others."""
    unused = {
        index: column
        for index, column in enumerate(columns)
        if not (column.report.field or column.match or column.clash or index in layout.mapped)
        and not (column.empty and column.header.startswith("#"))
    }
    misses = {index: miss for index in unused if (miss := _miss(unused[index])) is not None}
    ranked = sorted(misses, key=misses.__getitem__)
    for index in ranked[:MOST_SINGLED_OUT]:
        column, (_, effect, fields) = unused[index], _MISSES[misses[index]]
        example = shown(next(cell for cell in column.cells if not is_blank(cell)))
        if rival := _displaced_by(layout, columns, index):
            message = f"is not used, as {rival.header!r} gives {rival.report.field}"
            yield Finding(source, message, column=column.header)
            continue
        yield Finding(
            source,
            f"is not used, so a plan {effect} (such as {example}); name its field with "
            f'`columns "{column.header}={fields.get(layout.kind, "FIELD")}"`, or no field to '
            "leave it out",
            column=column.header,
            concern=Concern.MONEY,
        )
    if more := [repr(unused[index].header) for index in ranked[MOST_SINGLED_OUT:]]:
        message = f"more columns of money, time, fuel or quantity are not used: {', '.join(more)}"
        yield Finding(source, message, concern=Concern.MONEY)
    if rest := [repr(column.header) for index, column in unused.items() if index not in misses]:
        message = f"columns not used: {', '.join(rest)}; map them if they matter"
        yield Finding(source, message, concern=Concern.ASIDE)


def _miss(column: Column) -> int | None:
    """Its place in `_MISSES`, if it holds figures other than zero and looks like one of those."""
    cells = [str(cell) for cell in column.cells if not is_blank(cell)][:_SAMPLE]
    figures = [cell for cell in cells if _FIGURE.fullmatch(cell)]
    if 2 * len(figures) < len(cells) or not re.search("[1-9]", "".join(figures)):
        return None
    header = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", column.header))
    if _OF_NO_ACCOUNT.search(header):
        return None
    for place, (words, _, _) in enumerate(_MISSES):
        if re.search(rf"\b(?:{words})\b", header):
            return place
    return _MONEY if any(map(currency_in, (*header.split(), figures[0]))) else None


def _displaced_by(layout: Layout, columns: Sequence[Column], index: int) -> Column | None:
    """The column that took the field which this one names, as DWCC does from DWT."""
    wanted = {match.field.name for found in layout.candidates[index : index + 1] for match in found}
    return next((each for each in columns if each.match and each.match.field.name in wanted), None)
