"""Small cases whose right answer is worked out by hand, through the command.

Unless a test says otherwise, V1 makes 300 nm a day, and a day costs 20,000 at sea and 10,000 in
port. Where she may slow down, it is from 12.5 to 10 knots, and a day at 10 costs 12,680.
"""

import pytest

from ssp.adapters.db.database import Database
from ssp.services.context import Context
from ssp.services.plans.stored import get_plan
from tests import oracle
from tests.factories import CASES
from tests.planning.desk import FROM_START, carriers


@pytest.fixture
def case(ssp):
    def load(name):
        assert ssp("import", CASES / "economics" / name).code == 0

    return load


@pytest.fixture
def plan(ssp):
    return lambda *options: ssp("plan", *FROM_START, *options, "--json").json


@pytest.fixture
def quote(ssp):
    return lambda *options: ssp("quote", *options, *FROM_START, "--json").json


@pytest.mark.parametrize("closed", [(), ("--avoid", "good-hope")])
def test_a_dearer_canal_is_taken_to_make_a_laycan(case, plan, closed):
    case("canal-to-make-laycan")
    found = plan("--horizon", "45d", *closed)
    assert found["profit"] == pytest.approx(2_000_000 - 284_292 - 334_292 - 400_000, abs=1)
    assert "suez" in found["schedules"][0]["calls"][0]["leg"]["passages"]


def test_the_passage_to_a_dry_dock_is_paid_for(case, plan):
    case("dry-dock-passage-free")
    best = plan()
    assert (carriers(best), best["profit"]) == ({"TOWARD": "V1"}, 260_000 - 220_000)
    assert plan("--pin", "AWAY=V1")["profit"] == 80_000 - 12 * 20_000


def test_a_ship_that_cannot_reach_the_yard_in_time_is_named_everywhere(ssp, case, plan, quote):
    case("dry-dock-passage-unchecked")
    found, verified = plan(), ssp("plans", "verify", "--json").json
    checked = [each["message"] for each in ssp("check", *FROM_START, "--json").json]
    [warning] = found["warnings"]
    assert warning.startswith("V1 is 15.0 days late for her off-hire at YARD")
    assert "from 2027-01-24 to 2027-01-29" in warning
    assert carriers(found) == {}
    assert verified["warnings"] == quote("C1")["warnings"] == [warning]
    assert ssp("estimate", "V1", "C1", *FROM_START, "--json").json["warnings"] == [warning]
    assert warning in checked


def test_a_plan_names_the_contract_that_its_horizon_hides(case, plan):
    case("horizon-hides-contract")
    [warning] = plan()["warnings"]
    assert "COA" in warning
    assert "33d" in warning
    mended = plan("--horizon", "33d")
    assert (carriers(mended), mended["profit"], mended["warnings"]) == ({"COA": "V1"}, 320_000, [])


@pytest.mark.parametrize("solver", ["auto", "ga"])
def test_parcels_that_pay_only_together_are_carried(case, plan, solver):
    case("parcels-pay-together")
    found = plan("--solver", solver, "--iterations", 20)
    assert found["profit"] == 3 * 130_000 - 15 * 20_000 - 6 * 10_000


@pytest.mark.parametrize("horizon", ["30d", "60d"])
def test_a_quote_past_the_horizon_counts_the_cargo_between(case, quote, horizon):
    case("quote-beyond-horizon")
    found = quote("ASK", "--horizon", horizon)
    assert (found["freight"], found["displaced"]) == (80_000 + 380_000, ["MID"])


@pytest.mark.parametrize("order", [(), ("--exclude", "SHORT"), ("--pin", "LONG=V1")])
def test_a_cargo_that_pays_only_at_a_lower_speed_is_chosen(case, plan, order):
    case("slow-steaming-choice")
    found = plan(*order)
    assert (carriers(found), found["status"]) == ({"LONG": "V1"}, "optimal")
    assert found["profit"] == found["bound"] == 380_000 - 25 * 12_680


@pytest.mark.parametrize(("buffer", "day"), [((), 14), (("--buffer", "0"), 15)])
def test_slowing_down_keeps_a_day_in_hand_by_default(case, plan, buffer, day):
    case("slow-steaming-no-margin")
    assert plan(*buffer)["schedules"][0]["calls"][0]["arrival"] == f"2027-01-{day}T23:59:00Z"


def test_quote_explain_and_estimate_count_slow_steaming(ssp, case, plan, quote):
    case("slow-steaming-quote")
    assert plan()["profit"] == 63_000
    assert ssp("explain", "C1", "--json").json["vessels"][0]["profit"] == 63_000
    estimate = ssp("estimate", "V1", "C1", *FROM_START, "--json").json
    assert quote("C1")["freight"] == estimate["break_even_freight"] == 25 * 12_680
    ssp("cargo", "update", "C1", "--freight", 317_000)
    assert plan("--pin", "C1=V1")["profit"] == 0
    ssp("cargo", "update", "C1", "--freight", 300_000)
    assert plan()["unassigned"][0]["reason"].startswith("loses money: 17,000")
    assert ssp("explain", "C1", "--json").json["forcing"]["cost"] == 17_000


@pytest.mark.parametrize(
    ("name", "horizon", "known"),
    [
        ("slow-coastal", "30d", 1_048_674.18),
        ("slow-world", "90d", 4_814_973.32),
        ("slow-world-hired", "60d", 5_740_449.64),
    ],
)
def test_a_fleet_that_may_slow_down_is_proven_at_its_known_profit(ssp, plan, name, horizon, known):
    assert ssp("import", CASES / name).code == 0
    found = plan("--horizon", horizon, "--fuel-price", 600, "--buffer", 0)
    assert found["status"] == "optimal"
    assert known <= found["profit"] <= found["bound"]
    stored = get_plan(Context(Database("ssp.db")))
    by_the_manual = oracle.judge(stored.snapshot, stored.stops)
    assert found["profit"] == pytest.approx(by_the_manual.profit, abs=1)
