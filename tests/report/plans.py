"""Plans to look at."""

from ssp.domain.plan import Plan, Status
from ssp.domain.scheduling import best_schedule
from ssp.domain.settings import Search
from ssp.domain.voyage import one_by_one
from ssp.services.geography.ports import PortBook
from ssp.services.geography.routes import route_table
from tests.factories import CargoFactory, VesselFactory, day, snapshot_of


def sailed(snapshot, stops, **fields):
    """The plan in which each vessel makes the stops given for its code."""
    timed = [best_schedule(snapshot, snapshot.vessels[code], own) for code, own in stops.items()]
    usual = {
        "id": 1,
        "snapshot": snapshot,
        "search": Search(),
        "schedules": tuple(schedule for schedule, _ in timed),
        "left_over": (),
        "solver": "exact",
        "status": Status.FEASIBLE,
        "bound": None,
        "solve_seconds": 0.5,
        "version": "0.1.0",
    }
    return Plan(**usual | fields)


def trading(*trades, distances=None, ports=()):
    """A vessel for each pair of real ports, on computed routes unless `distances` are given."""
    book = PortBook(ports)
    ports = [book.get(code) for trade in trades for code in trade]
    if distances is None:
        table = route_table(ports, (), trades)
        distances = {(a, b): table[a][b] for a, b in trades}
    vessels = [VesselFactory(open_port=origin) for origin, _ in trades]
    cargoes = [CargoFactory(load_port=a, discharge_port=b) for a, b in trades]
    stops = {v.code: one_by_one([c.code]) for v, c in zip(vessels, cargoes, strict=True)}
    return sailed(snapshot_of(vessels, cargoes, ports=ports, distances=distances), stops)


def busy_fleet(size):
    """Each vessel makes five voyages in 120 days."""
    work = {
        VesselFactory(name=f"Bulker {number}"): [
            CargoFactory(laycan_start=day(5 + 24 * turn), load_days=3) for turn in range(5)
        ]
        for number in range(size)
    }
    snapshot = snapshot_of(work, [cargo for own in work.values() for cargo in own], nm=2400)
    return sailed(snapshot, {v.code: one_by_one(c.code for c in own) for v, own in work.items()})
