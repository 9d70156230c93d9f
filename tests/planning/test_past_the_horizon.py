"""V is at A. SPOT takes her to B by day 36, and a cargo that opens at A on day 32 is then lost."""

import pytest

from tests.factories import CargoFactory, VesselFactory, day
from tests.planning.desk import FROM_START, store


@pytest.fixture(autouse=True)
def _spot(workplace):
    store(VesselFactory(code="V"), CargoFactory(code="SPOT", laycan_start=day(25), load_days=10))


def later(code="COA", **terms):
    return CargoFactory(**{"code": code, "laycan_start": day(32), "mandatory": True} | terms)


def warnings(ssp, *command):
    return ssp(*command, *FROM_START, "--json").json["warnings"]


@pytest.mark.parametrize("terms", [{}, {"mandatory": False, "fixed_vessel": "V"}])
def test_a_contract_that_the_plan_rules_out_is_named_with_the_horizon_that_mends_it(ssp, terms):
    store(later(**terms))
    result = ssp("plan", *FROM_START)
    assert result.code == 0
    assert "COA (from 2027-02-05); give --horizon 33d" in result.stderr.replace("`", "")
    assert warnings(ssp, "plan", "--horizon", "33d") == []


@pytest.mark.parametrize(
    "records",
    [
        [later(mandatory=False)],
        [later(relet_cost=50_000)],
        [later(status="cancelled")],
        [later(laycan_end=day(37))],
        [later(quantity_t=90_000)],
        [later(), VesselFactory(code="W", open_at=day(30))],
    ],
    ids=["optional", "relet", "cancelled", "in time", "lost anyway", "another ship"],
)
def test_nothing_is_said_unless_the_plan_costs_a_contract(ssp, records):
    store(*records)
    assert warnings(ssp, "plan") == []


def test_an_excluded_contract_is_not_missed(ssp):
    store(later())
    assert warnings(ssp, "plan", "--exclude", "COA") == []


def test_two_contracts_cannot_both_count_on_the_one_ship_that_is_left(ssp):
    store(later("ONE"), later("TWO"), VesselFactory(code="W", open_at=day(30)))
    [warning] = warnings(ssp, "plan")
    assert ("ONE" in warning) != ("TWO" in warning)


@pytest.mark.parametrize("mandatory", [True, False])
def test_a_quote_names_what_the_cargo_would_rule_out(ssp, mandatory):
    store(later(mandatory=mandatory), later("POOR", mandatory=False, freight=1))
    [warning] = warnings(ssp, "quote", "SPOT")
    assert "COA" in warning
    assert "POOR" not in warning


def test_a_quote_past_the_horizon_sees_what_opens_during_its_voyage(ssp):
    store(later(mandatory=False))
    found = ssp("quote", "SPOT", *FROM_START, "--horizon", "5d", "--json").json
    assert (found["freight"], found["displaced"]) == (11_000 + 99_000, ["COA"])
    assert "37d" in found["warnings"][0]


def test_an_evaluation_names_the_contract_and_the_cargo_that_the_optimiser_lacks(ssp, workplace):
    store(later(), later("FAR", laycan_start=day(50), mandatory=False))
    (workplace / "own.csv").write_text("vessel,cargo\nV,SPOT\nV,FAR\n")
    found = warnings(ssp, "plans", "evaluate", "own.csv")
    assert [warning.split()[:3] for warning in found] == [
        ["your", "schedule", "leaves"],
        ["the", "optimiser", "leaves"],
        ["your", "schedule", "runs"],
    ]
    assert all("COA" in warning for warning in found)


def test_a_scenario_is_judged_with_its_own_fleet(ssp, workplace):
    store(later(), VesselFactory(code="W", open_at=day(30)))
    (workplace / "if.toml").write_text('[[scenario]]\nname = "late"\nvessels.W.delay_days = 9')
    [warning] = warnings(ssp, "scenario", "run", "if.toml", "--workers", 1)
    assert warning.startswith("late: this plan leaves no vessel for a contract")
