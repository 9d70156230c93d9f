from dataclasses import replace

import pytest

from ssp.adapters.db.database import Database
from ssp.domain.vessel import OffHire
from ssp.services.context import Context
from ssp.services.planning.runs import save_plans
from ssp.services.plans.stored import get_plan
from tests.factories import CargoFactory, VesselFactory, day
from tests.planning.desk import FROM_START, store


@pytest.fixture
def plan(ssp):
    """V1 slow-steams with C1 and then C2; C3 is relet, and C4 declined."""
    store(
        VesselFactory(code="V1", fuel_laden_tpd=30, fuel_ballast_tpd=20, speed_min_kn=8),
        CargoFactory(code="C1"),
        CargoFactory(code="C2", laycan_start=day(5)),
        CargoFactory(code="C3", quantity_t=90_000, relet_cost=99_000),
        CargoFactory(code="C4", quantity_t=90_000),
    )
    return ssp("plan", *FROM_START, "--json").json


def verdict(ssp, *plan):
    result = ssp("plans", "verify", *plan, "--json")
    assert result.code == ssp("plans", "verify", *plan).code == (0 if result.json["holds"] else 1)
    return result.json


def breaches(ssp):
    found = verdict(ssp)
    assert found["reproduced"]
    assert found["holds"] == (not found["today"]["breaches"])
    return [(each["rule"], each["vessel"], each["cargo"]) for each in found["today"]["breaches"]]


def test_an_untouched_plan_is_reproduced_to_the_cent_with_its_slow_steaming(ssp, plan):
    found = verdict(ssp)
    assert plan["slow_steaming"]["money"] > 0
    assert found["repriced"]["profit"] == found["today"]["profit"] == plan["profit"]
    assert (found["holds"], found["inputs"]) == (True, [])


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("vessel update V1 --open-at 2027-01-06", ("laycan", "V1", "C1")),
        ("vessel update V1 --available-until 2027-01-08", ("availability", "V1", "C2")),
        ("vessel remove V1", ("removed", "V1", None)),
        ("cargo remove C1", ("removed", "V1", "C1")),
        ("cargo update C2 --status cancelled", ("cancelled", "V1", "C2")),
        ("cargo update C2 --quantity-t 70000", ("fit", "V1", "C2")),
        ("cargo update C2 --laycan-start 2026-12-01", ("laycan", "V1", "C2")),
        ("cargo update C4 --fixed-vessel V1", ("fixed_vessel", None, "C4")),
    ],
)
def test_what_todays_master_data_forbid_is_named(ssp, plan, change, named):
    assert ssp(*change.split()).code == 0
    assert breaches(ssp) == [named]


def test_a_new_contract_breaks_the_plan_and_a_new_offer_does_not(ssp, plan):
    store(CargoFactory(code="C5"))
    assert [(each["key"], each["action"]) for each in verdict(ssp)["inputs"]] == [(["C5"], "added")]
    assert breaches(ssp) == []
    store(CargoFactory(code="C6", mandatory=True))
    assert breaches(ssp) == [("mandatory", None, "C6")]


@pytest.mark.parametrize(
    ("change", "amount"),
    [
        ("C1 --freight 90000", -10_000),
        ("C3 --relet-cost 98000", 1000),
        ("C3 --status cancelled", -1000),
    ],
)
def test_a_changed_profit_is_named_but_the_plan_holds(ssp, plan, change, amount):
    ssp("cargo", "update", *change.split())
    found = verdict(ssp)
    assert (found["holds"], found["profit_change"]) == (True, amount)
    assert f"({amount:+,.2f})" in ssp("plans", "verify").stdout


def test_a_new_off_hire_period_breaks_only_the_voyages_that_it_meets(ssp, plan):
    store(OffHire(vessel="V1", start=day(2), end=day(3), port="B"))
    assert breaches(ssp) == []
    store(OffHire(vessel="V1", start=day(2), end=day(9), port="B"))
    assert [cargo for _, _, cargo in breaches(ssp)] == ["C2"]


@pytest.mark.parametrize("position", [(), ("--open-port", "B", "--open-at", "2027-01-06")])
def test_a_completed_voyage_is_not_sailed_again(ssp, plan, position):
    ssp("cargo", "update", "C1", "--status", "completed")
    ssp("vessel", "update", "V1", *position)
    found = verdict(ssp)
    assert (found["holds"], found["profit_change"]) == (True, 0)


def test_a_replan_is_verified_from_where_its_kept_voyages_end(ssp, plan):
    ssp("plans", "approve", 1)
    assert ssp("plan", "--from-approved", "--start", "2027-01-04 06:00", "--json").json["kept"]
    found = verdict(ssp)
    assert (found["holds"], found["profit_change"], found["inputs"]) == (True, 0, [])


def test_the_plans_own_orders_and_shortfalls_are_no_breaches(ssp, plan):
    store(
        VesselFactory(code="V2"),
        CargoFactory(code="C2", laycan_start=day(5), fixed_vessel="V1"),
        CargoFactory(code="C5", mandatory=True),
        CargoFactory(code="C6", mandatory=True, quantity_t=90_000),
    )
    assert ssp("plan", *FROM_START, "--pin", "C2=V2", "--exclude", "C5,C4").code == 3
    ssp("cargo", "remove", "C4")
    assert breaches(ssp) == []


def test_a_plan_that_its_snapshot_does_not_bear_out_fails(ssp, plan):
    database = Database("ssp.db")
    stored = get_plan(Context(database))
    dearer = replace(stored.snapshot.settings, fuel_price=900)
    save_plans(
        Context(database), [replace(stored, snapshot=replace(stored.snapshot, settings=dearer))]
    )
    found = verdict(ssp)
    assert (found["holds"], found["reproduced"]) == (False, False)
    assert found["repriced"]["profit"] < found["profit"]
