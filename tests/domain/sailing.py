"""Shorthand for timing one vessel. Without other data, each leg takes a day and costs 1,000."""

from ssp.domain.cargo import Action
from ssp.domain.scheduling import best_schedule
from ssp.domain.voyage import Stop, one_by_one
from tests.factories import VesselFactory, snapshot_of


def sail(*cargoes, vessel=None, stops=None, **world):
    """The cargoes one by one, unless `stops` are given; `world` goes to `snapshot_of`."""
    vessel = vessel or VesselFactory(code="V")
    snapshot = snapshot_of([vessel], cargoes, **world)
    return best_schedule(snapshot, vessel, stops or one_by_one(cargo.code for cargo in cargoes))


def together(*cargoes, **world):
    """Load them all, then discharge them all."""
    stops = [Stop(cargo.code, action) for action in Action for cargo in cargoes]
    return sail(*cargoes, stops=stops, **world)


def broken(timed):
    return [breach.rule for breach in timed.breaches]
