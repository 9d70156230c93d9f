"""Without other data, a ship ballasts ten days at 10 knots from B to load at A."""

import threading
from dataclasses import replace

import pytest

from ssp.domain.cargo import Action
from ssp.domain.plan import Outcome, Status
from ssp.domain.risk import Trial
from ssp.domain.settings import Steering
from ssp.domain.snapshot import Margin
from ssp.services.planning.planner import make_plan
from ssp.services.planning.risk import reliable as rounds
from ssp.services.planning.risk.assessment import assess
from ssp.services.planning.risk.reliable import UnreliableOrdersError, make_reliable_plan
from tests.factories import CargoFactory, VesselFactory, case_snapshot, day, snapshot_of
from tests.fleets import EVERYTHING, random_snapshot
from tests.planning.desk import EXACT
from tests.risk.fleets import without_orders

FRESH = Trial(0.05, 0.25, runs=20_000, seed=7)


def ship(code="V", **particulars):
    return VesselFactory(**{"code": code, "open_port": "B"} | particulars)


def tight(**terms):
    """At service speed, its laycan is kept two times in three."""
    return CargoFactory(**{"code": "C", "laycan_end": day(10.2), "freight": 900_000} | terms)


def reliable(vessels, cargoes, reliability=0.95, **more):
    snapshot = snapshot_of(vessels, cargoes, nm=2400, settings={"reliability": reliability}, **more)
    return make_reliable_plan(snapshot, EXACT)


def at(snapshot, reliability):
    return replace(snapshot, settings=replace(snapshot.settings, reliability=reliability))


@pytest.mark.parametrize("reliability", [0.8, 0.95, 0.99])
@pytest.mark.parametrize("opens", [0, 10.1], ids=["wide laycan", "narrower than the margin"])
def test_she_speeds_up_no_more_than_the_chance_needs(reliability, opens):
    vessel = ship(speed_max_kn=13, fuel_ballast_tpd=20)
    plan = reliable([vessel], [tight(laycan_start=day(opens))], reliability)
    assert plan.carriers == {"C": "V"}
    assert reliability <= assess(plan, FRESH).all_kept <= reliability + 0.015


def test_a_cargos_two_windows_are_kept_together():
    vessel = ship(speed_max_kn=14, fuel_ballast_tpd=20, fuel_laden_tpd=20)
    plan = reliable([vessel], [tight(load_days=2, discharge_by=day(22.2))])
    assert 0.95 <= assess(plan, FRESH).all_kept <= 0.97


def test_a_dearer_ship_takes_over_and_the_bound_is_the_riskier_plans():
    fleet = [ship(), ship("near", open_port="A", daily_cost=5000)]
    plan, free = reliable(fleet, [tight()]), reliable(fleet, [tight()], None)
    assert (plan.carriers, free.carriers) == ({"C": "near"}, {"C": "V"})
    assert (plan.status, plan.bound) == (Status.FEASIBLE, free.profit)


def test_a_plan_that_is_safe_anyway_stays_optimal():
    plan = reliable([ship()], [tight(laycan_end=day(12))])
    assert (plan.status, plan.gap, plan.snapshot.margins) == (Status.OPTIMAL, 0, ())


@pytest.mark.parametrize(
    ("terms", "outcome"),
    [
        ({}, Outcome.DECLINED),
        ({"mandatory": True, "relet_cost": 950_000}, Outcome.RELET),
        ({"mandatory": True}, Outcome.UNCOVERED),
    ],
)
def test_a_cargo_that_cannot_be_made_safe_is_left_with_its_best_chance(terms, outcome):
    plan = reliable([ship()], [tight(**terms)])
    [left] = plan.left_over
    assert left.outcome is outcome
    assert left.reason.startswith("too risky")
    assert left.reason.endswith("66.3%, on V")
    assert (plan.bound is None) == (outcome is Outcome.UNCOVERED)


def test_a_contract_is_made_safe_by_giving_up_the_cargo_before_it():
    spot = CargoFactory(load_port="B", discharge_port="A", load_days=2)
    plan = reliable([ship()], [spot, tight(laycan_end=day(12.1), mandatory=True)])
    assert plan.carriers == {"C": "V"}


def test_a_pin_that_cannot_be_made_safe_is_refused():
    with pytest.raises(UnreliableOrdersError, match=r"C: the best chance .* 66.3%, on V"):
        reliable([ship()], [tight()], steering=Steering(pins={"C": "V"}))


@pytest.mark.parametrize("seed", range(25))
def test_random_fleets_keep_their_windows_in_fresh_runs(seed):
    snapshot = without_orders(random_snapshot(seed, **EVERYTHING))
    plan = make_reliable_plan(at(snapshot, 0.95), EXACT)
    assert assess(plan, FRESH).least_kept >= 0.945
    assert plan.bound is None or plan.objective <= plan.bound


def test_an_interrupted_search_still_gives_a_reliable_plan():
    snapshot, stop = case_snapshot("paper-03"), threading.Event()
    free = make_plan(snapshot, EXACT)
    assert assess(free, FRESH).least_kept < 0.94
    stop.set()
    plan = make_reliable_plan(at(snapshot, 0.95), EXACT, None, stop, free.stops)
    assert plan.status is Status.INTERRUPTED
    assert plan.carriers
    assert assess(plan, FRESH).least_kept >= 0.945


def test_a_fleet_planned_by_neighbourhoods_is_reliable_and_earns_nearly_as_much(monkeypatch):
    snapshot = at(case_snapshot("paper-03"), 0.99)
    in_rounds = make_reliable_plan(snapshot, EXACT)
    monkeypatch.setattr(rounds, "_LARGE_FLEET", 5)
    monkeypatch.setattr(rounds, "_NEIGHBOURHOOD", 5)
    plan = make_reliable_plan(snapshot, replace(EXACT, iterations=10))
    assert assess(plan, FRESH).least_kept >= 0.988
    assert plan.profit / in_rounds.profit > 0.98


def test_a_margin_for_no_vessel_in_particular_binds_them_all():
    margins = (Margin(None, "C", Action.LOAD, 24 * 60),)
    fleet = [ship(), ship("fast", speed_max_kn=12, fuel_ballast_tpd=20)]
    plan = make_plan(snapshot_of(fleet, [tight()], nm=2400, margins=margins), EXACT)
    assert plan.carriers == {"C": "fast"}
    assert plan.totals.calls[0].arrival == day(9.2)
