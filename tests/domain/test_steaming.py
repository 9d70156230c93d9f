import itertools
import random
from datetime import timedelta
from decimal import Decimal

import pytest

from ssp.domain.itinerary import itinerary
from ssp.domain.passages import Route
from ssp.domain.rates import Sailing, VesselRates
from ssp.domain.scheduling import best_schedule
from ssp.domain.timing import time_schedule
from ssp.domain.vessel import OffHire
from ssp.domain.voyage import one_by_one
from tests.factories import (
    START,
    CanalFactory,
    CargoFactory,
    PortFactory,
    VesselFactory,
    day,
    snapshot_of,
)

SHIP = {"speed_laden_kn": 14, "fuel_laden_tpd": 30, "fuel_ballast_tpd": 30, "speed_min_kn": 10}


def sail(ship=(), cargo=(), **world):
    vessel, lot = VesselFactory(**SHIP | dict(ship)), CargoFactory(**dict(cargo))
    snapshot = snapshot_of([vessel], [lot], **{"nm": 3360} | world)
    return best_schedule(snapshot, vessel, one_by_one([lot.code])).schedule


def laden_leg(schedule):
    return schedule.calls[-1].leg


def test_a_vessel_with_no_lower_speed_keeps_service_speed():
    assert laden_leg(sail({"speed_min_kn": None})).speed_kn == 14


def test_cheap_time_slows_her_to_the_minimum_by_the_cubic_law():
    leg = laden_leg(sail())
    assert leg.speed_kn == 10
    assert leg.fuel_t == pytest.approx(14 * 30 * (10 / 14) ** 3)


def test_she_slows_until_the_fuel_saved_equals_the_hire():
    best = 14 * (22_000 / (2 * 30 * 600)) ** (1 / 3)
    assert laden_leg(sail({"daily_cost": 22_000})).speed_kn == pytest.approx(best, abs=0.01)


def test_dear_time_keeps_service_speed():
    assert laden_leg(sail({"daily_cost": 40_000})).speed_kn == 14


def test_the_economical_point_sets_the_floor_and_the_burn():
    leg = laden_leg(sail({"speed_min_kn": None, "speed_eco_kn": 12, "fuel_eco_tpd": 22}))
    assert leg.speed_kn == 12
    assert leg.fuel_t == pytest.approx(3360 / 12 / 24 * 22)


def test_an_economical_speed_that_saves_no_fuel_is_not_used():
    assert laden_leg(sail({"speed_eco_kn": 12, "fuel_eco_tpd": 29})).speed_kn == 14


@pytest.mark.parametrize(
    ("ship", "cargo"),
    [
        ({}, {"discharge_by": day(12)}),
        ({"available_until": day(13)}, {"discharge_days": 1}),
    ],
)
def test_she_arrives_just_in_time_for_a_deadline(ship, cargo):
    assert laden_leg(sail(ship, cargo)).arrival == day(12)


def test_a_canal_delay_is_not_steamed():
    way = (Route(3360, ("suez",)),)
    leg = laden_leg(sail(cargo={"discharge_by": day(13)}, distances={("A", "B"): way}))
    assert (leg.arrival, leg.speed_kn) == (day(13), pytest.approx(3360 / 12 / 24, abs=0.01))


def test_allowances_make_slowing_worth_more():
    ports = [PortFactory(code="B", eu_ets=True)]
    speeds = [
        laden_leg(sail({"daily_cost": 30_000}, ports=ports, settings={"ets_price": price})).speed_kn
        for price in (0, 100)
    ]
    assert speeds[1] < speeds[0]


def test_a_schedule_that_is_already_late_stays_at_service_speed():
    assert laden_leg(sail(cargo={"discharge_by": day(5)})).speed_kn == 14


def test_she_speeds_up_as_far_as_she_must_and_may():
    ship = {"speed_max_kn": 16}
    assert laden_leg(sail(ship, {"discharge_by": day(9)})).arrival == day(9)
    assert laden_leg(sail(ship, {"discharge_by": day(5)})).speed_kn == 16
    assert laden_leg(sail(ship | {"daily_cost": 90_000})).speed_kn == 16
    fixed = sail(ship, {"discharge_by": day(9)}, settings={"slow_steaming": False})
    assert laden_leg(fixed).speed_kn == 14


@pytest.mark.parametrize(("closes", "arrives"), [(13, 12), (10.5, 10), (9.5, 9.5)])
def test_a_buffer_limits_slowing_down_and_never_asks_for_more_than_service_speed(closes, arrives):
    cargo, settings = {"discharge_by": day(closes)}, {"buffer_hours": 24}
    assert laden_leg(sail({"speed_max_kn": 16}, cargo, settings=settings)).arrival == day(arrives)


def test_a_buffer_longer_than_the_window_brings_her_in_before_it_opens():
    cargo = {"discharge_from": day(13), "discharge_by": day(13.5)}
    call = sail(cargo=cargo, settings={"buffer_hours": 48}).calls[-1]
    assert (call.arrival, call.start) == (day(11.5), day(13))


def test_each_period_between_off_hires_is_timed_by_itself():
    vessel = VesselFactory(**SHIP)
    first, second = CargoFactory(), CargoFactory(laycan_start=day(32))
    dock = OffHire(vessel=vessel.code, start=day(12), end=day(20), port="B")
    snapshot = snapshot_of([vessel], [first, second], nm=3360, off_hires=(dock,))
    stops = one_by_one([first.code]) + one_by_one([second.code], period=1)
    arrivals = [call.arrival for call in best_schedule(snapshot, vessel, stops).schedule.calls]
    assert arrivals[1:3] == [day(12), second.cancelling]


def minute(number):
    return START + timedelta(minutes=number)


def tiny_schedule(seed):
    """Legs of a few minutes, so that every choice of whole minutes can be tried."""
    draw = random.Random(seed)
    vessel = VesselFactory(
        speed_laden_kn=60,
        speed_min_kn=40,
        fuel_laden_tpd=1440,
        fuel_ballast_tpd=draw.choice([0, 900, 1440]),
        daily_cost=1440 * draw.choice([0, 300, 500, 800]),
        idle_cost=1440 * draw.choice([0, 300, 900]),
    )
    nm = {pair: draw.choice([4, 6, 6]) for pair in itertools.pairwise("ABCDE")}
    service, cargoes = list(itertools.accumulate(nm.values())), []
    for load, discharge, first in (("B", "C", 0), ("D", "E", 2)):
        opens = [service[first + n] + draw.randint(-2, 3 + 2 * first) for n in (0, 1)]
        closes = [moment + draw.randint(2, 6) for moment in opens]
        cargoes.append(
            CargoFactory(
                load_port=load,
                discharge_port=discharge,
                laycan_start=minute(opens[0]),
                laycan_end=minute(closes[0]),
                discharge_from=minute(opens[1]),
                discharge_by=minute(max(closes)),
            )
        )
    stops = one_by_one(cargo.code for cargo in cargoes)
    return snapshot_of([vessel], cargoes, distances=nm), vessel, stops, list(nm.values())


def cheapest_by_brute_force(snapshot, vessel, stops, miles):
    rates = VesselRates(snapshot, vessel)
    choices = [
        [(visit, Sailing(visit.ways[0], minutes)) for minutes in range(nm, nm * 3 // 2 + 1)]
        for visit, nm in zip(itinerary(rates, stops), miles, strict=True)
    ]
    tried = (time_schedule(rates, legs) for legs in itertools.product(*choices))
    return min(schedule.costs.total for schedule, breaches in tried if not breaches)


def feasible_seeds(count):
    seeds = (s for s in itertools.count() if not best_schedule(*tiny_schedule(s)[:3]).breaches)
    return list(itertools.islice(seeds, count))


@pytest.mark.parametrize("seed", feasible_seeds(40))
def test_the_chosen_speeds_match_a_brute_force_search(seed):
    snapshot, vessel, stops, miles = tiny_schedule(seed)
    schedule = best_schedule(snapshot, vessel, stops).schedule
    cheapest = cheapest_by_brute_force(snapshot, vessel, stops, miles)
    assert abs(schedule.costs.total - cheapest) <= Decimal("0.04")  # a cent for each leg
    for call in schedule.calls:
        assert call.start <= snapshot.cargoes[call.cargo].window(call.action)[1]
        assert 40 <= call.leg.speed_kn <= 60


def test_a_long_schedule_takes_the_canal_only_on_the_legs_that_need_it():
    """Its forty legs could be routed in 2^40 ways."""
    vessel = VesselFactory()
    cargoes = [
        CargoFactory(laycan_start=day(2 * n), laycan_end=day(2 * n), discharge_by=day(2 * n + 1))
        for n in range(20)
    ]
    cargoes[-1] = CargoFactory(laycan_start=day(38), laycan_end=day(38))
    snapshot = snapshot_of(
        [vessel],
        cargoes,
        distances={("A", "B"): (Route(240, ("suez",)), Route(480))},
        canals={"suez": CanalFactory(toll=5000)},
    )
    schedule, breaches = best_schedule(snapshot, vessel, one_by_one(c.code for c in cargoes))
    assert not breaches
    assert [leg.route.nm for leg in schedule.legs] == [0, *[240] * 38, 480]
