import pytest

from ssp import Desk, SspError
from tests.factories import START, CargoFactory, PortFactory, VesselFactory, day
from tests.planning.desk import carriers, store


@pytest.fixture
def desk(ssp):
    """V is to reach B on day 1, load `first` until day 2, and discharge it at C until day 4."""
    stays = {"load_days": 1, "discharge_days": 1}
    store(
        VesselFactory(code="V"),
        VesselFactory(code="W", daily_cost=9000, open_port="C"),
        CargoFactory(code="first", load_port="B", discharge_port="C", laycan_end=day(3), **stays),
        CargoFactory(code="second", load_port="C", laycan_start=day(4), laycan_end=day(5), **stays),
    )
    desk = Desk("ssp.db")
    assert carriers(roll(desk, 0)) == {"first": "V", "second": "V"}
    return desk


def roll(desk, start):
    plan = desk.plan(start=day(start), from_approved=start > 0)
    verdict = desk.plans.verify(plan["id"])
    assert (verdict["holds"], verdict["profit_change"]) == (True, pytest.approx(0, abs=1))
    desk.plans.approve(plan["id"])
    return plan


def times(call):
    return [call[name][8:13] for name in ("arrival", "start", "departure")]


def test_an_eta_holds_through_later_replans(desk):
    desk.events.add("V", day(0.5), kind="eta", port="B", eta=day(3))
    assert not desk.plans.verify("approved")["holds"]
    for start in (0.5, 1, 2):
        plan = roll(desk, start)
        assert times(plan["kept"][0]["calls"][0]) == ["07T00", "07T00", "08T00"]
        assert [p["vessel"] for p in plan["kept"] + plan["schedules"]] == ["V", "W"]


def test_an_eta_past_the_laycan_gives_the_cargo_to_another_ship(desk):
    desk.events.add("V", day(0.5), kind="eta", cargo="FIRST", eta=day(3.5))
    assert carriers(roll(desk, 1))["first"] == "W"
    assert [part["costs"]["total"] for part in roll(desk, 1.5)["spent"]][:1] == [3500]


def test_a_late_arrival_and_a_long_stay_are_kept_as_reported(desk):
    desk.events.add("V", day(1.5), kind="arrived", port="B")
    desk.events.add("V", day(4), kind="loaded", cargo="first", quantity_t=48_000)
    load, discharge = roll(desk, 4)["kept"][0]["calls"]
    assert (times(load), times(discharge)) == (
        ["05T12", "05T12", "08T00"],
        ["09T00", "09T00", "10T00"],
    )
    assert discharge["quantity_t"] == 48_000


def test_a_late_report_corrects_a_voyage_that_was_taken_to_be_over(desk):
    roll(desk, 4.5)
    desk.events.add("V", day(4.25), kind="discharged", cargo="first")
    first, second = roll(desk, 4.75)["kept"]
    assert first["ends"] == second["begins"] == "2027-01-08T06:00:00Z"


def test_a_cargo_stays_with_the_ship_that_really_loaded_it(desk):
    desk.events.add("W", day(2), kind="loaded", cargo="first")
    plan = roll(desk, 2)
    assert [(voyage["vessel"], voyage["cargoes"]) for voyage in plan["kept"]] == [("W", ["first"])]
    assert [(part["vessel"], part["to_port"]) for part in plan["spent"]] == [("V", "B")]


def test_a_plan_made_afresh_starts_from_the_reports_too(desk):
    desk.events.add("V", day(2), kind="loaded", cargo="first")
    plan = desk.plan(start=day(2))
    assert (plan["kept"][0]["cargoes"], carriers(plan)) == (["first"], {"second": "V"})


@pytest.mark.parametrize(
    ("events", "fault"),
    [
        ([("V", 2, "loaded", "first"), ("W", 3, "loaded", "first")], "V loaded first on"),
        ([("V", 4, "discharged", "first"), ("V", 6, "loaded", "first")], "V discharged first on"),
        ([("V", 2, "loaded", "first"), ("V", 2.1, "discharged", "first")], "impossible speed"),
        ([("V", 2, "loaded", "third")], "third, which is not in master data"),
        (
            [
                ("V", 2, "loaded", "first"),
                ("V", 4, "loaded", "second"),
                ("V", 5, "discharged", "first"),
            ],
            "load second before V discharged first",
        ),
    ],
)
def test_reports_that_cannot_be_true_are_refused(desk, events, fault):
    for vessel, at, kind, cargo in events:
        desk.events.add(vessel, day(at), kind=kind, cargo=cargo)
    with pytest.raises(SspError, match=f"^event .*{fault}"):
        roll(desk, 6)


@pytest.fixture
def atlantic(ssp):
    """V sails 1,200 nm east along the equator, in five days, to load."""
    store(
        PortFactory(code="WEST", lat=0, lon=-30),
        PortFactory(code="EAST", lat=0, lon=-10),
        VesselFactory(code="V", open_port="WEST"),
        CargoFactory(code="C", load_port="EAST", discharge_port="WEST", laycan_end=day(30)),
        ports="",
    )
    desk = Desk("ssp.db")
    roll(desk, 0)
    return desk


@pytest.mark.parametrize("from_approved", [True, False])
def test_a_ship_at_sea_is_routed_from_her_position(atlantic, from_approved):
    atlantic.events.add("V", day(6), kind="position", lat=0, lon=-20)
    plan = atlantic.plan(start=day(6), from_approved=from_approved)
    load = (plan["kept"] or plan["schedules"])[0]["calls"][0]
    assert load["arrival"][:10] == "2027-01-12"  # 600 nm more


def test_a_position_out_of_her_reach_is_refused(atlantic):
    atlantic.events.add("V", day(1), kind="position", lat=0, lon=-12)
    with pytest.raises(SspError, match="impossible speed"):
        atlantic.plan(start=START, from_approved=True)
