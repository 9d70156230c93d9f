"""Without other data, a leg takes ten days at 10 knots and a day costs 1,000."""

import math
from datetime import timedelta
from statistics import NormalDist

import pytest

from ssp.domain.passages import Route
from ssp.domain.risk import Trial
from ssp.services.planning.planner import make_plan
from ssp.services.planning.risk.assessment import assess
from tests.factories import (
    CanalFactory,
    CargoFactory,
    OffHireFactory,
    VesselFactory,
    day,
)
from tests.fleets import EVERYTHING, random_snapshot
from tests.planning.desk import EXACT, planned
from tests.risk.fleets import without_orders

RUNS = 20_000


def below(factor, sigma):
    """The chance that a lognormal factor of mean 1 is no more than that."""
    return NormalDist().cdf(math.log(factor) / sigma + sigma / 2)


def quantile(share, sigma):
    return math.exp(sigma * NormalDist().inv_cdf(share) - sigma**2 / 2)


def one_leg(closes, vessels=1, **particulars):
    """Each ship ballasts from B to load and discharge at A."""
    fleet = VesselFactory.build_batch(vessels, open_port="B", **particulars)
    cargoes = CargoFactory.build_batch(
        vessels, discharge_port="A", laycan_end=day(closes), load_days=5, freight=500_000
    )
    return planned(fleet, cargoes, nm=2400)


@pytest.mark.parametrize(("closes", "sigma"), [(10, 0.05), (10.5, 0.05), (11, 0.05), (13, 0.3)])
def test_one_leg_matches_the_closed_form(closes, sigma):
    risk = assess(one_leg(closes), Trial(sigma, 0.25))
    assert risk.all_kept == pytest.approx(below(closes / 10, sigma), abs=0.001)
    assert float(risk.freight_at_risk) == pytest.approx(500_000 * (1 - risk.all_kept))


def test_profit_follows_the_fuel_and_hire_of_a_passage():
    profit = assess(one_leg(20, fuel_ballast_tpd=20), Trial(0.1, 0, RUNS)).profit
    passage = 10 * (1000 + 20 * 600)
    for found, share in (profit.p10, 0.9), (profit.p50, 0.5), (profit.p90, 0.1):
        extra = passage * (quantile(share, 0.1) - 1)
        assert float(profit.planned - found) == pytest.approx(extra, abs=5)
    assert profit.mean == pytest.approx(profit.planned, abs=1)


def test_ships_meet_their_luck_independently():
    risk = assess(one_leg(10.25, vessels=3), Trial(0.05, 0, RUNS))
    assert risk.all_kept == pytest.approx(below(1.025, 0.05) ** 3, abs=0.01)
    assert risk.expected_misses == pytest.approx(3 * (1 - below(1.025, 0.05)), abs=0.001)


def laden_leg(settings=None, **particulars):
    """Four days' loading, then ten at sea with half a day in hand. Service speed is cheapest."""
    vessel = VesselFactory(fuel_laden_tpd=20, **particulars)
    cargo = CargoFactory(load_days=4, discharge_by=day(14.5), freight=500_000)
    return planned([vessel], [cargo], nm=2400, settings=settings)


@pytest.mark.parametrize("settings", [{}, {"slow_steaming": False}])
@pytest.mark.parametrize(("top_speed", "days_regained"), [(None, 0), (12.5, 2)])
def test_a_late_ship_regains_what_her_top_speed_allows(top_speed, days_regained, settings):
    risk = assess(laden_leg(settings, speed_max_kn=top_speed), Trial(0, 0.3))
    [cargo] = risk.cargoes
    expected = below((4.5 + days_regained) / 4, 0.3)
    assert [window.kept for window in cargo.windows] == pytest.approx([1, expected], abs=0.001)
    assert cargo.windows[1].in_hand == timedelta(hours=12)
    assert risk.freight_at_risk == 0


def test_she_pays_for_the_speed_and_never_slows_below_her_plan():
    profit = assess(laden_leg(speed_max_kn=12.5), Trial(0, 0.25, RUNS)).profit
    late, early = (4 * (quantile(share, 0.25) - 1) for share in (0.9, 0.1))
    fuel = 10 * 20 * 600 * ((10 / (10 - late)) ** 2 - 1)
    assert float(profit.planned - profit.p10) == pytest.approx(fuel, rel=0.002)
    assert float(profit.planned - profit.p90) == pytest.approx(1000 * early, rel=0.002)


def test_waiting_for_a_laycan_absorbs_a_delay_and_is_paid_for():
    vessel = VesselFactory(open_port="B", idle_cost=400)
    cargo = CargoFactory(laycan_start=day(20), discharge_by=day(30.5))
    risk = assess(planned([vessel], [cargo], distances={("B", "A"): 2400}), Trial(0.05, 0, RUNS))
    assert risk.all_kept == pytest.approx(below(1.05, 0.05), abs=0.001)
    spread = 2 * 1.2816 * 0.05 * 10 * math.hypot(1000 - 400, 1000)
    assert float(risk.profit.p90 - risk.profit.p10) == pytest.approx(spread, rel=0.02)


def test_a_canal_is_part_of_the_passage_but_its_toll_is_fixed():
    canals = {"suez": CanalFactory(toll=30_000, delay_hours=48)}
    distances = {("A", "B"): (Route(2400, ("suez",)),)}
    cargo = CargoFactory(discharge_by=day(12.6))
    plan = planned([VesselFactory()], [cargo], distances=distances, canals=canals)
    risk = assess(plan, Trial(0.05, 0, RUNS))
    assert risk.all_kept == pytest.approx(below(1.05, 0.05), abs=0.001)
    extra = 12_000 * (quantile(0.9, 0.05) - 1)
    assert float(plan.profit - risk.profit.p10) == pytest.approx(extra, abs=1)


def test_she_leaves_the_yard_on_time():
    cargo = CargoFactory(laycan_start=day(15), laycan_end=day(15))
    vessel = VesselFactory(code="V", open_port="B")
    plan = planned([vessel], [cargo], nm=2400, off_hires=(OffHireFactory(),))
    assert plan.totals.yard_passages
    assert assess(plan, Trial(0.3, 0.3)).all_kept == 1


@pytest.mark.parametrize("seed", range(12))
def test_without_delays_every_run_is_the_plan(seed):
    plan = make_plan(without_orders(random_snapshot(seed, **EVERYTHING)), EXACT)
    risk = assess(plan, Trial(0, 0, runs=3))
    assert set(risk.profit) == {plan.profit}
    assert (risk.all_kept, len(risk.cargoes)) == (1, len(plan.carriers))


def test_a_seed_repeats_and_another_differs():
    plan = one_leg(10.2, vessels=2)
    first, again, other = (assess(plan, Trial(0.05, 0.25, seed=seed)) for seed in (1, 1, 2))
    assert first == again
    assert first.profit != other.profit
