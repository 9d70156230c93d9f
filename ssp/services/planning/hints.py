"""Options that a desk would gain by, each mentioned once for a database."""

from contextlib import suppress

from ssp.domain.book import YEAR, is_enough, past_year
from ssp.domain.errors import StorageError
from ssp.domain.snapshot import Snapshot
from ssp.services.context import Context

_VALUES = "time and position"


def hints(context: Context, snapshot: Snapshot) -> list[str]:
    """The plan is stored by now, so a database that fails here costs only the hint."""
    if _has_values(snapshot):
        return []
    with suppress(StorageError):
        with context.read() as uow:
            if uow.was_hinted(_VALUES):
                return []
            end = snapshot.settings.end
            book = past_year(uow.cargoes_opening(end - YEAR, end), snapshot.settings)
        if is_enough([cargo for cargo in book if cargo.laycan_start < snapshot.settings.start]):
            with context.write() as uow:
                uow.note_hint(_VALUES)
            return [
                "this plan puts no value on a ship's time or on where she ends. Your book has "
                f"{len(book):,} cargoes to learn that from: try `time_value=auto` with "
                "`end_values=auto`, and see what they would have earned with `ssp backtest`"
            ]
    return []


def _has_values(snapshot: Snapshot) -> bool:
    times = (snapshot.time_value(vessel) for vessel in snapshot.vessels.values())
    ends = (port.end_value for port in snapshot.ports.values())
    return snapshot.settings.learns or any(value is not None for value in (*times, *ends))
