"""Dates, times and laycans as desks write them."""

import calendar
import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple

from ssp.domain.fields import YEARS
from ssp.services.values.days import NUMERIC_DAY, Day, full_year, month_named, parse_day, with_year
from ssp.services.values.style import BadValueError, DateOrder, Style, fixed_offset, shown

SPOT_DAYS = {"spot": 3, "prompt": 3, "ppt": 3, "spot/prompt": 3, "today": 0}
LONGEST_LAYCAN_OVER_MONTH_END = timedelta(days=15)
_EXCEL_EPOCH = datetime(1899, 12, 30, tzinfo=UTC).replace(tzinfo=None)
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[t ][0-9]{2}:[0-9]{2}[0-9:.+z-]*)?")
_CLOCK = re.compile(
    r"(?P<day>.+?)(?:,? (?:at )?|t)(?:(?P<noon>오전|오후) )?"
    r"(?P<hour>[0-9]{1,2})(?:[:h]|(?=[0-9]{2} ?h))(?P<minute>[0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|hrs?|h)? ?(?P<zone>.*)"
)
_PART_OF_MONTH = re.compile(r"(?:(.+?)[ -])??([^\W0-9]+)\.?(?:[ ,'-]+([0-9]{4}|[0-9]{2}))?")
_PARTS = {
    "": (1, 31),
    "1h|fh|1st half|first half": (1, 15),
    "2h|sh|lh|2nd half|second half": (16, 31),
    "early|ely|beg": (1, 10),
    "mid": (11, 20),
    "end|late": (21, 31),
}
_DECORATION = re.compile(
    r"(?<=[0-9])(?:st|nd|rd|th)\b(?! half)|\bof\b"
    r"|\b(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b[.,]?|\([월화수목금토일]\)"
)
# A ship is open from that day on, and a broker's dates are never quite sure.
_HEDGES = re.compile(
    r"^(?:(?:abt|about|around|arnd|approx|ca|circa|from|fm|open|eta|etd|etr|ets|o/a)\b[.:]? ?)+"
    r"|(?:[ ,/-]*\(?(?<![a-z])(?:onw(?:ards?|d?s?)|o/w|or later|agw|wp|wog|iagw|uce)\b\.?\)?)+$"
)


class Span(NamedTuple):
    """One date or time, or the first and last of several."""

    first: date
    last: date | None = None
    remark: str = ""


def parse_span(text: str, style: Style) -> Span:
    """`text` is in lower case, with single spaces."""
    readings = readings_of(text, style.today)
    allowed = {span for order, span in readings.items() if order in style.date_orders}
    if len(style.date_orders) == len(DateOrder) and len(allowed) > 1:
        allowed = {readings[order] for order in likely_orders(text, readings, style.today)}
    if len(allowed) == 1:
        return allowed.pop()
    if allowed:
        days = " or ".join(sorted(f"{span.first:%d %b %Y}" for span in allowed))
        options = " or ".join(f"`date_order={order}`" for order in readings)
        raise BadValueError(
            f"{shown(text)} could be {days}; write it as YYYY-MM-DD, or import with {options}"
        )
    order = f" in the order {'/'.join(sorted(style.date_orders))}" if readings else ""
    raise BadValueError(
        f"{shown(text)} is not a date{order}; write it like 2027-01-04, 2027-01-04 14:30 or 4 Jan"
    )


def readings_of(text: str, today: date) -> dict[DateOrder, Span]:
    """What the text means in each order of day, month and year in which it means anything."""
    if not depends_on_order(text):
        with suppress(ValueError, OverflowError):
            return dict.fromkeys(DateOrder, _span(text, DateOrder.DMY, today))
        return {}
    readings = {}
    for order in DateOrder:
        with suppress(ValueError, OverflowError):
            readings[order] = _span(text, order, today)
    return readings


def depends_on_order(text: str) -> bool:
    return not _ISO.fullmatch(_HEDGES.sub("", text)) and bool(NUMERIC_DAY.search(text))


def likely_orders(text: str, readings: dict[DateOrder, Span], today: date) -> set[DateOrder]:
    """Without the readings nobody means: 15/01/27 as 2015, or 03.04.2027 as in March."""
    orders = set(readings)
    if re.match(r"[0-9]{1,2}\. ?[0-9]{1,2}\.", text) and DateOrder.DMY in orders:
        orders.discard(DateOrder.MDY)
    return {order for order in orders if -1 <= readings[order].first.year - today.year <= 2} or (
        orders - {DateOrder.YMD} or orders
    )


def instant(moment: date, style: Style, *, closing: bool) -> datetime:
    """The moment with its zone; a bare date opens or closes its local day."""
    if moment.year not in YEARS:
        raise BadValueError(
            f"the year {moment.year} is out of range; give {YEARS[0]} to {YEARS[-1]}"
        )
    if not isinstance(moment, datetime):
        return datetime.combine(moment, time(23, 59) if closing else time(), style.zone)
    if moment.tzinfo:
        return moment
    local = moment.replace(tzinfo=style.zone)
    if local.utcoffset() != local.replace(fold=1).utcoffset():
        raise BadValueError(
            f"{moment:%Y-%m-%d %H:%M} falls in a clock change in {style.zone}; add its offset"
        )
    return local


def _span(text: str, order: DateOrder, today: date) -> Span:
    text = _HEDGES.sub("", text)
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return Span((date if len(text) == 10 else datetime).fromisoformat(text.upper()))
    if re.fullmatch(r"[2-7][0-9]{4}(?:[.,][0-9]+)?", text):
        minutes = round(float(text.replace(",", ".")) * 1440)
        moment = _EXCEL_EPOCH + timedelta(minutes=minutes)
        return Span(moment if minutes % 1440 else moment.date(), None, "an Excel day number")
    if text in SPOT_DAYS:
        return Span(today, today + timedelta(days=SPOT_DAYS[text]), "counted from today")
    text = " ".join(_DECORATION.sub("", text).split())
    with suppress(ValueError):
        day, clock = _side(text, order)
        return Span(_at(with_year(day, today), clock), None, _remark(day))
    with suppress(ValueError):
        return _part_of_month(text, today)
    for between in re.finditer(r" ?(?:[-/~]| to | thru | until ) ?", text):
        if text.count(between[0]) == 1:  # so that 13/01/27 is never 13 to 01/27
            with suppress(ValueError):
                return _range(text[: between.start()], text[between.end() :], order, today)
    raise ValueError(text)


def _side(text: str, order: DateOrder) -> tuple[Day, time | None]:
    found = _CLOCK.fullmatch(text)
    if not found:
        return parse_day(text, order), None
    hour, minute = int(found["hour"]), int(found["minute"])
    half, zone = found["half"] or found["noon"], fixed_offset(found["zone"])
    if (found["zone"] and not zone) or (half and hour > 12):
        raise ValueError(text)
    if half:
        hour = hour % 12 + (12 if half in ("p", "오후") else 0)
    if (hour, minute) == (24, 0):
        hour, minute = 23, 59
    return parse_day(found["day"], order), time(hour, minute, tzinfo=zone)


def _at(day: date, clock: time | None) -> date:
    return day if clock is None else datetime.combine(day, clock)


def _remark(*days: Day) -> str:
    return "" if any(day.year for day in days) else "no year given"


def _part_of_month(text: str, today: date) -> Span:
    if found := _PART_OF_MONTH.fullmatch(text):
        for names, (first, last) in _PARTS.items():
            if (found[1] or "") in names.split("|"):
                day = Day(first, month_named(found[2]), full_year(found[3]))
                start = with_year(day, today)
                last_day = min(last, calendar.monthrange(start.year, start.month)[1])
                return Span(start, start.replace(day=last_day), _remark(day))
    raise ValueError(text)


def _range(left: str, right: str, order: DateOrder, today: date) -> Span:
    """Each side takes the month and year that it lacks from the other."""
    (first, opens), (last, closes) = _side(left, order), _side(right, order)
    if last.year and not last.month:  # Jan 10-15, 2028
        first, last = first._replace(year=last.year), Day(last.day)
    if first.year and last.year:
        start, end = with_year(first, today), with_year(last, today)
    elif last.month and not first.year:
        end = with_year(last, today)
        start = _next_to(end, first, -1)
    else:
        start = with_year(first, today)
        end = _next_to(start, last, 1)
    return Span(_at(start, opens), _at(end, closes), _remark(first, last))


def _next_to(known: date, day: Day, direction: int) -> date:
    """The nearest such day on one side of a known date."""
    reach = 182 if day.month else 31
    for distance in range(reach):
        found = known + timedelta(days=direction * distance)
        if found.day == day.day and day.month in (None, found.month):
            # 28-3 Jan starts in December, but 16-13 Jan is a slip of the pen.
            near = abs(found - known) <= LONGEST_LAYCAN_OVER_MONTH_END
            if day.month or found.month == known.month or near:
                return found
    raise ValueError(day)
