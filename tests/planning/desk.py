"""A small desk to plan for: ports A, B and C are a day apart, and a day costs 1,000."""

from itertools import combinations

from ssp.adapters.db.database import Database
from ssp.domain.passages import Distance
from ssp.domain.settings import Search
from ssp.services.planning.planner import make_plan
from tests.factories import PortFactory, snapshot_of

FROM_START = "--start", "2027-01-04"
EXACT = Search("exact")


def planned(vessels, cargoes, **more):
    return make_plan(snapshot_of(vessels, cargoes, **more), EXACT)


def store(*records, database="ssp.db", ports="ABC"):
    chart = [PortFactory(code=code, name=code, lat=0, lon=0) for code in ports]
    chart += [Distance(from_port=a, to_port=b, nm=240) for a, b in combinations(ports, 2)]
    with (Database(database) if isinstance(database, str) else database).write() as uow:
        for record in [*chart, *records]:
            uow.records(type(record)).upsert([record])


def carriers(plan_json):
    return {cargo: own["vessel"] for own in plan_json["schedules"] for cargo in own["cargoes"]}
