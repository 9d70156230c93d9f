"""The programme is read from its SQL view, so that ssp and a BI tool cannot disagree."""

from decimal import Decimal

from sqlalchemy import Connection, column, select, table

from ssp.adapters.db.column_types import UtcTime
from ssp.domain.programme import Entry
from ssp.domain.units import cents

_VIEW = table(
    "ssp_view_programme",
    *map(column, ("kind", "status", "vessel", "cargoes", "first_profit", "profit", "plan_id")),
    column("begins_at", UtcTime()),
    column("ends_at", UtcTime()),
)


def read_programme(connection: Connection) -> list[Entry]:
    """In order of time."""
    entries = [
        Entry(
            kind=row.kind,
            status=row.status,
            vessel=row.vessel,
            cargoes=tuple(row.cargoes.split("|")) if row.cargoes else (),
            begins=row.begins_at,
            ends=row.ends_at,
            first_profit=None if row.first_profit is None else _money(row.first_profit),
            profit=_money(row.profit),
            plan=row.plan_id,
        )
        for row in connection.execute(select(_VIEW))
    ]
    return sorted(entries, key=lambda e: (e.begins, e.vessel or "", e.ends, e.cargoes))


def _money(amount: float | Decimal) -> Decimal:
    """SQLite's views give floating point."""
    return cents(Decimal(str(amount)))
