import pytest

from ssp.domain.breaches import Rule
from ssp.domain.cargo import Action
from ssp.domain.errors import SspError
from ssp.domain.vessel import OffHire
from ssp.domain.voyage import Stop, one_by_one
from ssp.solvers.build.fleet import Fleet
from tests.domain.sailing import broken, sail
from tests.factories import CargoFactory, PortFactory, VesselFactory, day, snapshot_of

YARDS = [PortFactory(code="Y"), PortFactory(code="Z")]


def docking(start, end, port="Y", vessel="V"):
    return OffHire(vessel=vessel, start=day(start), end=day(end), port=port)


@pytest.mark.parametrize(
    ("off_hires", "periods"),
    [
        ([docking(5, 8, vessel="other")], [("A", 0)]),
        ([docking(20, 25, "Z"), docking(5, 8)], [("A", 0), ("Y", 8), ("Z", 25)]),
        ([docking(-1, 3)], [("Y", 3)]),
        ([docking(-30, -20)], [("A", 0)]),
        ([docking(-5, -2)], [("Y", 0)]),
        ([docking(5, 9), docking(7, 12, "Z")], [("A", 0), ("Z", 12)]),
        ([docking(5, 12), docking(7, 9, "Z")], [("A", 0), ("Y", 12)]),
    ],
    ids=["another's", "two", "under way", "before she opened", "just over", "overlap", "nested"],
)
def test_off_hire_parts_her_time_into_periods_that_open_at_the_yard(off_hires, periods):
    vessel = VesselFactory(code="V", open_at=day(-10))
    found = snapshot_of([vessel], [], off_hires=tuple(off_hires)).trading_periods(vessel)
    assert [period[:2] for period in found] == [(port, day(opens)) for port, opens in periods]


@pytest.mark.parametrize(("start", "rules"), [(2, []), (1.999, [Rule.AVAILABILITY])])
def test_she_discharges_in_time_to_reach_the_yard(start, rules):
    assert broken(sail(CargoFactory(), ports=YARDS, off_hires=(docking(start, 9),))) == rules


def test_she_does_not_end_a_period_where_no_route_leads_to_the_yard():
    world = {"ports": YARDS, "distances": {("A", "B"): 240}, "off_hires": (docking(50, 60),)}
    assert broken(sail(CargoFactory(), **world)) == [Rule.AVAILABILITY]


def test_off_hire_after_redelivery_is_not_our_concern():
    vessel = VesselFactory(code="V", available_until=day(1))
    assert (
        broken(sail(CargoFactory(), vessel=vessel, ports=YARDS, off_hires=(docking(1.5, 9),))) == []
    )


def test_she_trades_on_from_the_yard_and_pays_for_the_way_but_not_the_time_there():
    cargoes = CargoFactory(code="before"), CargoFactory(code="after", laycan_start=day(10))
    stops = one_by_one(["before"]) + one_by_one(["after"], period=1)
    vessel = VesselFactory(code="V", idle_cost=500)
    world = {"ports": YARDS, "off_hires": (docking(3, 9),)}
    schedule, breaches = sail(*cargoes, vessel=vessel, stops=stops, **world)
    leg = schedule.calls[2].leg
    assert (leg.from_port, leg.departure, breaches) == ("Y", day(9), ())
    assert (schedule.costs.total, schedule.stops) == (4000, stops)
    assert [passage.costs.total for passage in schedule.yard_passages] == [1000]


def test_she_goes_off_hire_empty():
    stops = [Stop("C", Action.LOAD), Stop("C", Action.DISCHARGE, period=1)]
    with pytest.raises(SspError, match="cannot go off hire"):
        sail(CargoFactory(code="C"), stops=stops, ports=YARDS, off_hires=(docking(3, 9),))


def test_a_docking_after_every_laycan_does_not_excuse_her_from_using_all_vessels():
    world = {"ports": YARDS, "off_hires": (docking(200, 210),)}
    settings = {"use_all_vessels": True}
    snapshot = snapshot_of([VesselFactory(code="V")], [CargoFactory()], settings=settings, **world)
    assert Fleet(snapshot).problem.sail_priority.tolist() == [1, 0]
