"""What the approved plans add up to, with each piece of business counted once."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Literal

from ssp.domain.units import ZERO


@dataclass(frozen=True)
class Entry:
    kind: Literal["voyage", "relet", "yard", "spent"]
    """`yard` is a passage to one. `spent` is sailing or waiting, now past, that is in no voyage."""
    status: Literal["done", "under way", "planned"]
    """At the start of the approved plan."""
    vessel: str | None
    cargoes: tuple[str, ...]
    begins: datetime
    ends: datetime
    first_profit: Decimal | None
    """In the first approved plan that carried or relet its first cargo."""
    profit: Decimal
    plan: int
    """The one that the dates and the profit come from."""


def profit_of(entries: Iterable[Entry]) -> Decimal:
    return sum((entry.profit for entry in entries), ZERO)


def profit_to_date(entries: Iterable[Entry]) -> Decimal:
    return profit_of(entry for entry in entries if entry.status != "planned")
