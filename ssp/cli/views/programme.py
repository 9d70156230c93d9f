"""The programme as a planner reads it."""

from typing import TYPE_CHECKING

from ssp.cli.output import money, show, table
from ssp.cli.views.layout import section, signed
from ssp.domain.programme import Entry

if TYPE_CHECKING:
    from ssp.services.plans.programme import Programme

_HEADERS = ("Status", "Vessel", "Cargo", "Begins", "Ends", ">First", ">Latest", ">Change")
_WITHOUT_CARGO = {"spent": "no cargo", "yard": "to yard"}


def show_programme(programme: "Programme") -> None:
    show(f"Programme at {programme.as_of:%Y-%m-%d %H:%M} UTC, as of plan {programme.plan}", "bold")
    if programme.entries:
        section(table(_HEADERS, map(_row, programme.entries)))
    else:
        show("\nThere is no voyage or relet in this period.")
    to_date, planned = money(programme.profit_to_date, 2), money(programme.profit_planned, 2)
    show(f"\nProfit to date {to_date}; still planned {planned}", "bold")


def _row(entry: Entry) -> list[object]:
    first = entry.first_profit
    return [
        entry.status,
        entry.vessel or "relet",
        _WITHOUT_CARGO.get(entry.kind) or " + ".join(entry.cargoes),
        f"{entry.begins:%Y-%m-%d}",
        f"{entry.ends:%Y-%m-%d}",
        money(first),
        money(entry.profit),
        None if first is None else signed(entry.profit - first),
    ]
