"""Which legs a plan could sail, so that no other route is computed or compared."""

from collections.abc import Collection, Iterator
from datetime import datetime
from itertools import product

from ssp.domain.cargo import Cargo
from ssp.domain.snapshot import Snapshot

Pair = tuple[str, str]


def usable_legs(snapshot: Snapshot) -> set[Pair]:
    """The pairs of ports that some schedule could sail between."""
    cargoes = snapshot.cargoes.values()
    periods = [
        period
        for vessel in snapshot.vessels.values()
        for period in snapshot.trading_periods(vessel)
    ]
    yards = {period.until.port for period in periods if period.until}
    parcels = [cargo for cargo in cargoes if cargo.part_cargo]
    parcel_loads = {cargo.load_port for cargo in parcels}
    parcel_ports = parcel_loads | {cargo.discharge_port for cargo in parcels}
    pairs = {
        *product({period.port for period in periods}, {cargo.load_port for cargo in cargoes}),
        *((cargo.load_port, cargo.discharge_port) for cargo in cargoes),
        *_ballast_legs(cargoes),
        *product({cargo.discharge_port for cargo in cargoes}, yards),
        *((period.port, period.until.port) for period in periods if period.until),
        *product(parcel_ports, repeat=2),
    }
    return {(origin, destination) for origin, destination in pairs if origin != destination}


def _ballast_legs(cargoes: Collection[Cargo]) -> Iterator[Pair]:
    """From a discharge port to each load port whose last laycan has not closed by then."""
    first_free: dict[str, datetime] = {}
    last_call: dict[str, datetime] = {}
    for cargo in sorted(cargoes, key=lambda cargo: cargo.laycan_start):
        first_free.setdefault(cargo.discharge_port, cargo.laycan_start)
    for cargo in sorted(cargoes, key=lambda cargo: cargo.cancelling):
        last_call[cargo.load_port] = cargo.cancelling
    for (origin, free), (destination, closes) in product(first_free.items(), last_call.items()):
        if free <= closes:
            yield origin, destination
