"""Time and position, wherever a planner meets them."""

from dataclasses import replace
from pathlib import Path

import pytest

from ssp.domain.settings import Search
from ssp.services.planning.planner import make_plan
from tests import oracle
from tests.factories import CargoFactory, PortFactory, VesselFactory
from tests.fleets import random_snapshot
from tests.planning.desk import EXACT, FROM_START, carriers, planned, store

VALUED = *FROM_START, "--time-value", 4000


@pytest.fixture
def desk(workplace):
    """RICH earns more, but GOOD leaves her at the better port."""
    store(
        VesselFactory(code="V"),
        PortFactory(code="C", name="<b>C</b>", lat=5, lon=5, end_value=50_000),
        CargoFactory(code="RICH", freight=120_000),
        CargoFactory(code="GOOD", discharge_port="C"),
    )


def test_a_plan_shows_its_objective_and_its_values(ssp, desk):
    shown = ssp("plan", *VALUED).stdout
    assert "Profit 99,000.00; objective 146,000.00: optimal" in shown
    assert "Time values: 4,000 a day, for 1 vessel\nEnd values: C 50,000, A 0, B 0" in shown
    plan = ssp("plans", "show", "latest", "--json").json
    assert plan["values"]["time_values"] == {"V": 4000}
    assert plan["values"]["end_values"] == {"V": {"A": 0, "B": 0, "C": 50_000}}
    assert plan["unassigned"][0]["reason"].endswith("counting time and position")
    assert "146,000" in ssp("plans", "list").stdout
    ssp("plan", *FROM_START)
    assert "Objective 146,000.00 -> 149,000.00" in ssp("plans", "diff", 1, 2).stdout


def test_a_plan_without_values_speaks_of_none(ssp):
    store(VesselFactory(), CargoFactory())
    shown = (ssp("plan", *FROM_START).stdout + ssp("plans", "list").stdout).lower()
    assert not any(word in shown for word in ("objective", "values", "position"))


def test_position_is_a_line_of_its_own(ssp, desk):
    ssp("plan", *VALUED)
    line = "Position, by where the vessels end: "
    assert f"{line}-50,000.00" in ssp("explain", "RICH").stdout
    assert f"{line}+50,000.00" in ssp("quote", "GOOD", *VALUED).stdout
    assert f"{line}+50,000.00" in ssp("estimate", "V", "GOOD", *FROM_START).stdout


def test_candidates_and_a_hand_made_schedule_are_judged_by_the_objective(ssp, desk):
    best = ssp("graph", "V", *VALUED, "--json").json["candidates"][0]
    assert (best["cargoes"], best["objective"]) == (["GOOD"], 146_000)
    Path("mine.csv").write_text("vessel,cargo\nV,RICH\n")
    found = ssp("plans", "evaluate", "mine.csv", *VALUED, "--json").json
    assert (found["gain"], found["objective_gain"]) == (-20_000, 30_000)


def test_scenarios_change_the_values(ssp, desk):
    Path("what-if.toml").write_text(
        '[[scenario]]\nname = "flat"\nports.C.end_value = 0\ntime_value = "none"\n'
        '[[scenario]]\nname = "dear"\ntime_value = 9000\nend_values = "none"\n'
    )
    found = ssp("scenario", "run", "what-if.toml", *VALUED, "--workers", 1, "--json").json
    assert [each["objective"] for each in found["variants"]] == [119_000, 141_000]


def test_exported_values_import_as_master_data(ssp, desk):
    before = ssp("plan", *VALUED, "--json").json
    ssp("plans", "export", "--output", "values", "--table", "vessels", "--table", "ports")
    assert ssp("import", "values").code == 0
    after = ssp("plan", *FROM_START, "--json").json
    assert (after["values"], carriers(after)) == (before["values"], {"GOOD": "V"})


def test_the_report_has_the_values_in_a_table_and_on_the_map(ssp, desk):
    ssp("plan", *VALUED)
    ssp("plans", "report", "--output", "plan.html")
    page = Path("plan.html").read_text("utf-8")
    assert all(words in page for words in ('id="values"', "end value 50,000", "objective 146,000"))
    assert "<b>C</b>" not in page


def test_a_dear_day_means_a_faster_ship():
    def knots(time_value):
        speeds = {"speed_min_kn": 6, "speed_max_kn": 15}
        vessel = VesselFactory(time_value=time_value, fuel_laden_tpd=20, **speeds)
        return planned([vessel], [CargoFactory()]).totals.legs[-1].speed_kn

    assert knots(8000) < 10 < knots(60_000)


def test_only_differences_between_end_values_count():
    for seed in range(10):
        snapshot = random_snapshot(seed, speed_ranges=True, dockings=True)
        ports = {code: replace(port, end_value=70_000) for code, port in snapshot.ports.items()}
        plain, level = make_plan(snapshot, EXACT), make_plan(replace(snapshot, ports=ports), EXACT)
        assert plain.objective == plain.profit == level.objective


def test_the_papers_ga_reaches_the_brute_forces_objective():
    for seed in range(8):
        snapshot = random_snapshot(seed, values=True, vessels=2, cargoes=4)
        found = make_plan(snapshot, Search("ga-paper", iterations=20))
        assert float(found.objective) == pytest.approx(oracle.best_plan(snapshot).profit, abs=0.5)
