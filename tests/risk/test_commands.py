"""V ballasts a day from B to load C, whose laycan closes an hour after service speed gets there."""

from datetime import timedelta

import pytest

from ssp import Desk
from ssp.services.results import shapes
from tests.api.test_desk import check
from tests.factories import START, CargoFactory, OffHireFactory, VesselFactory, day
from tests.planning.desk import FROM_START, store


def desk_with(*records, vessel=None, **terms):
    store(
        VesselFactory(code="V", open_port="B", fuel_ballast_tpd=20, **vessel or {}),
        CargoFactory(code="C", laycan_end=day(1) + timedelta(hours=1), **terms),
        *records,
    )
    return Desk()


def test_both_skins_give_the_same_risk(ssp):
    desk = desk_with()
    desk.plan(start=START)
    found = ssp("plans", "risk", 1, "--sea-sigma", "10%", "--runs", 500, "--seed", 3, "--json").json
    assert found == desk.plans.risk(1, sea_sigma=0.1, runs=500, seed=3)
    check(found, shapes.Risk)
    [window] = found["cargoes"][0]["windows"]
    assert (window["hours_in_hand"], window["kept"]) == (1, pytest.approx(0.677, abs=0.003))
    assert "Every window is kept in 80.0% of the runs" in ssp("plans", "risk").stdout


def test_a_plan_shows_its_time_in_hand(ssp):
    [own] = desk_with().plan(start=START)["schedules"]
    assert [call["hours_in_hand"] for call in own["calls"]] == [1, None]
    assert ssp("plans", "show", "--legs").stdout.count(" 1h ") == 2


def test_a_reliable_plan_keeps_its_terms_and_verifies(ssp):
    desk = desk_with(vessel={"speed_max_kn": 13})
    made = ssp("plan", *FROM_START, "--reliability", "95%", "--sea-sigma", "10%")
    assert "with a chance of at least 95%" in made.stdout
    assert desk.plans.get()["settings"]["reliability"] == 0.95
    risk = desk.plans.risk()
    assert (risk["sea_sigma"], risk["all_kept"]) == (0.1, pytest.approx(0.965, abs=0.015))
    verified = desk.plans.verify()
    assert verified["holds"]
    assert verified["profit_change"] == 0


def test_a_contract_that_is_too_risky_is_not_lost_in_silence(ssp):
    desk_with(mandatory=True)
    made = ssp("plan", *FROM_START, "--reliability", "95%")
    assert made.code == 3
    assert "too risky" in made.stdout
    assert "--reliability holds for contracts too" in made.stderr


@pytest.mark.parametrize(
    "words",
    [
        "plan --reliability 95",
        "plan --reliability 100%",
        "plan --reliability 0",
        "plan --reliability 95% --alternatives 1",
        "plans risk --sea-sigma 5",
        "plans risk --runs 0",
        "tradeoff --buffers soon",
        "tradeoff --buffers none --reliabilities none",
    ],
)
def test_nonsense_is_wrong_usage(ssp, words):
    assert ssp(*words.split()).code == 2


def test_the_tradeoff_prices_each_setting_and_stores_nothing(ssp, workplace):
    desk = desk_with(vessel={"speed_min_kn": 8, "speed_max_kn": 11})
    found = desk.tradeoff(start=START, buffers=[0, "1d"], reliabilities=["95%"], output="s.html")
    check(found, shapes.Tradeoff)
    profits, chances = ([each[key] for each in found["settings"]] for key in ("profit", "all_kept"))
    assert profits[0] > profits[1] > profits[2]
    assert chances == pytest.approx([0.51, 0.8, 0.96], abs=0.015)
    assert (workplace / "s.html").read_text("utf-8").count("<circle") == 3
    assert "reliability 99%, buffer 24h" in ssp("tradeoff", *FROM_START).stdout
    assert desk.plans.list() == []


def test_a_setting_that_a_pin_rules_out_does_not_spoil_the_tradeoff(ssp):
    found = desk_with().tradeoff(start=START, pin={"C": "V"}, reliabilities=[0.95], output="s.html")
    check(found, shapes.Tradeoff)
    assert [bool(each["error"]) for each in found["settings"]] == [False, False, False, True]
    assert "no plan" in ssp("tradeoff", *FROM_START, "--pin", "C=V").stdout


def test_passages_to_a_yard_are_shown_and_add_up(ssp):
    idle = VesselFactory(code="W", open_port="C", capacity_t=1)
    plan = desk_with(idle, OffHireFactory(), OffHireFactory(vessel="W")).plan(start=START)
    check(plan, shapes.Plan)
    schedules = plan["schedules"] + plan["idle"]
    passages = [passage for own in schedules for passage in own["yard_passages"]]
    assert [(each["leg"]["from_port"], each["port"]) for each in passages] == [
        ("B", "A"),
        ("C", "A"),
    ]
    assert sum(own["profit"] for own in schedules) == plan["profit"]
    assert ssp("plans", "show", "--legs").stdout.count("to yard") == 4
    page = Desk().plans.report().read_text("utf-8")
    assert (page.count("To the yard"), page.count("to go off hire")) == (4, 2)
