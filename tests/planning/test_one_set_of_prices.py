"""Every command prices the same voyage alike, with its speeds and her passage to the yard."""

import json

import pytest

from ssp.adapters.db.database import Database
from tests.factories import CargoFactory, OffHireFactory, VesselFactory, day
from tests.planning.desk import FROM_START, store
from tests.stored import sql

# A leg at her slowest takes 1.25 days, each at 1,000 of hire and 10 t x 0.8^3 x 600 of fuel.
LEG = 5090


@pytest.fixture
def run(ssp):
    """C takes V from her yard at A to B. W can carry nothing, and must sail from B to C."""
    ship = {"fuel_laden_tpd": 10, "fuel_ballast_tpd": 10, "speed_min_kn": 8}
    store(
        VesselFactory(code="V", **ship),
        VesselFactory(code="W", open_port="B", capacity_t=1, **ship),
        OffHireFactory(vessel="V", port="A"),
        OffHireFactory(vessel="W", port="C"),
        CargoFactory(code="C"),
    )
    return lambda *command: ssp(*command, "--json").json


def test_a_plan_and_each_question_about_it_agree(run, workplace):
    gain = 100_000 - 2 * LEG
    plan = run("plan", *FROM_START, "--alternatives", 1)
    assert [plan["profit"], plan["alternatives"][0]["profit"]] == [gain - LEG, -LEG]
    assert run("explain", "C")["vessels"][0]["profit"] == gain
    assert run("graph", "V", *FROM_START)["candidates"][0]["profit"] == gain
    verified = run("plans", "verify")
    assert (verified["holds"], verified["profit_change"]) == (True, 0)
    (workplace / "own.csv").write_text("vessel,cargo\nV,C\n")
    evaluated = run("plans", "evaluate", "own.csv", *FROM_START)
    assert (evaluated["profit"], evaluated["gain"]) == (plan["profit"], 0)


def test_the_break_even_is_the_same_wherever_it_is_given(ssp, run):
    quote, estimate = run("quote", "C", *FROM_START), run("estimate", "V", "C", *FROM_START)
    assert quote["freight"] == quote["stand_alone"]["freight"] == 2 * LEG
    assert (estimate["break_even_freight"], estimate["yard_cost"]) == (2 * LEG, LEG)
    ssp("cargo", "update", "C", "--freight", 2 * LEG - 500)
    assert run("plan", *FROM_START)["unassigned"][0]["reason"].startswith("loses money: 500 ")
    assert run("explain", "C")["forcing"]["cost"] == 500


def test_a_diff_says_what_the_passages_cost(ssp, run):
    run("plan", *FROM_START)
    run("plan", *FROM_START, "--exclude", "C")
    assert "yard cost 10,180.00 -> 5,090.00" in ssp("plans", "diff", 1, 2).stdout


def test_the_voyages_and_passages_add_up_to_the_profit(ssp, run, workplace):
    profit = run("plan", *FROM_START)["profit"]
    ssp("plans", "export", "-o", "plan.json")
    tables = json.loads((workplace / "plan.json").read_text())
    assert sum(row["profit"] for row in tables["voyages"] + tables["yard_passages"]) == profit
    query = "SELECT vessel, to_port, speed_kn, profit FROM ssp_view_yard_passages ORDER BY 1"
    assert sql(Database("ssp.db"), query) == [("V", "A", 8, -LEG), ("W", "C", 8, -LEG)]


def test_a_scenario_changes_the_buffer_and_the_top_speed(ssp, run, workplace):
    store(
        CargoFactory(code="C", laycan_end=day(0), discharge_by=day(2)),
        CargoFactory(code="RUSH", laycan_end=day(0), discharge_by=day(0.9), freight=200_000),
    )
    (workplace / "if.toml").write_text(
        '[[scenario]]\nname = "tight"\nsweep.buffer = [0, "12h"]\n'
        '[[scenario]]\nname = "fast"\nvessels.V.speed_max_kn = 12\n'
    )
    *tight, fast = run("scenario", "run", "if.toml", *FROM_START, "--workers", 1)["variants"]
    assert [variant["profit_change"] for variant in tight] == [7000 - LEG] * 2
    assert fast["totals"]["cargoes"] == ["RUSH"]
    (workplace / "if.toml").write_text('[[scenario]]\nname = "x"\nbuffer = "soon"')
    assert "scenario 'x', buffer:" in ssp("scenario", "run", "if.toml").stderr


@pytest.mark.parametrize("header", ["Max Speed (kn)", "Top speed", "speed_max_kn", "최대 속력"])
def test_a_top_speed_is_imported_and_exported(ssp, workplace, header):
    sheet = f"Vessel code,Open port,Open date,Speed,{header}\nV,Busan,2027-01-04,12,14.5\n"
    (workplace / "vessels.csv").write_text(sheet, "utf-8")
    ssp("import", "vessels.csv")
    ssp("export", "out.xlsx")
    ssp("--db", "copy.db", "import", "out.xlsx")
    [vessel] = ssp("--db", "copy.db", "vessel", "list", "--json").json
    assert (vessel["speed_laden_kn"], vessel["speed_max_kn"]) == (12, 14.5)
