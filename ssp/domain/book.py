"""The desk's book: the cargoes, taken or not, that `auto` values are learned from."""

from collections.abc import Iterable, Sequence
from datetime import timedelta

from ssp.domain.cargo import Cargo
from ssp.domain.settings import Settings

YEAR = timedelta(days=365)
LEAST_CARGOES, LEAST_DAYS = 60, 90


def past_year(cargoes: Iterable[Cargo], settings: Settings) -> list[Cargo]:
    """By date. Nothing past the horizon is among them."""
    since = settings.end - YEAR
    known = (cargo for cargo in cargoes if since <= cargo.laycan_start < settings.end)
    kept = (cargo for cargo in known if cargo.status != "cancelled")
    return sorted(kept, key=lambda cargo: (cargo.laycan_start, cargo.code))


def is_enough(book: Sequence[Cargo]) -> bool:
    return (
        len(book) >= LEAST_CARGOES
        and (book[-1].laycan_start - book[0].laycan_start).days >= LEAST_DAYS
    )
