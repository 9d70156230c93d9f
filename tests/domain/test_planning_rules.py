from datetime import timedelta
from decimal import Decimal

import pytest

from ssp.domain.breaches import Rule
from ssp.domain.cargo import Action
from ssp.domain.errors import SspError
from ssp.domain.plan import Outcome
from ssp.domain.settings import Settings
from ssp.domain.units import MINUTE
from ssp.domain.voyage import Costs, Stop, one_by_one
from tests.domain.sailing import broken, sail, together
from tests.factories import START, CargoFactory, PortFactory, VesselFactory, day


def parcel(tonnes, **terms):
    return CargoFactory(quantity_t=tonnes, part_cargo=True, **terms)


@pytest.mark.parametrize(
    ("terms", "in_scope"),
    [
        ({"laycan_start": day(30) - MINUTE}, True),
        ({"laycan_start": day(30)}, False),
        ({"laycan_start": day(-5), "laycan_end": START}, True),
        ({"laycan_start": day(-5), "laycan_end": START - MINUTE}, False),
        ({"status": "completed"}, False),
        ({"status": "cancelled"}, False),
    ],
)
def test_a_plan_takes_the_open_cargoes_whose_laycans_touch_its_period(terms, in_scope):
    assert Settings(start=START, horizon_days=30).covers(CargoFactory(**terms)) is in_scope


def test_a_voyage_may_finish_after_the_horizon():
    schedule, breaches = sail(CargoFactory(), nm=2400, settings={"horizon_days": 1})
    assert (schedule.voyages[0].ends, breaches) == (day(10), ())


@pytest.mark.parametrize(("opens", "leaves"), [(-3, 0), (2, 2)])
def test_a_vessel_leaves_when_it_opens_but_not_before_the_start(opens, leaves):
    schedule, _ = sail(CargoFactory(), vessel=VesselFactory(open_at=day(opens)))
    assert schedule.voyages[0].begins == day(leaves)


@pytest.mark.parametrize(("until", "rules"), [(day(3), []), (day(3) - MINUTE, [Rule.AVAILABILITY])])
def test_the_last_discharge_is_over_by_redelivery(until, rules):
    vessel = VesselFactory(available_until=until)
    assert broken(sail(CargoFactory(discharge_days=2), vessel=vessel)) == rules


def test_a_vessel_with_no_cargo_costs_nothing():
    schedule, _ = sail(vessel=VesselFactory(idle_cost=500))
    assert (schedule.costs.total, schedule.tce) == (0, None)


def test_a_cargo_that_does_not_fit_is_a_breach_that_says_why():
    [breach] = sail(CargoFactory(quantity_t=60_001)).breaches
    assert (breach.rule, breach.message) == (Rule.FIT, "does not fit: too small")


def test_each_leg_and_each_stay_is_rounded_up_to_a_minute():
    schedule, _ = sail(CargoFactory(load_days=0.0001, discharge_rate_tpd=49_999), nm=240.01)
    assert [(call.departure - START) // MINUTE for call in schedule.calls] == [1, 1 + 1441 + 1441]


def test_float_noise_adds_no_minute():
    schedule, _ = sail(
        CargoFactory(load_days=1.1), nm=565, vessel=VesselFactory(speed_laden_kn=11.3)
    )
    assert schedule.voyages[0].ends == START + (1584 + 3000) * MINUTE


def test_work_waits_for_its_window_to_open():
    schedule, _ = sail(CargoFactory(laycan_start=day(2), load_days=1, discharge_from=day(6)))
    assert [(call.arrival, call.start) for call in schedule.calls] == [
        (START, day(2)),
        (day(4), day(6)),
    ]


def test_work_must_start_within_its_window_but_may_end_after_it():
    terms = {"load_days": 5, "discharge_days": 5, "laycan_end": START, "discharge_by": day(6)}
    assert broken(sail(CargoFactory(**terms))) == []


def test_every_missed_window_is_reported_with_how_late():
    cargo = CargoFactory(laycan_end=START, discharge_by=day(0.5))
    _, breaches = sail(cargo, vessel=VesselFactory(open_at=day(2)))
    assert [(breach.rule, breach.late, breach.message) for breach in breaches] == [
        (Rule.LAYCAN, timedelta(days=2), "2.0 days late to load at A"),
        (Rule.DISCHARGE_BY, timedelta(days=2.5), "2.5 days late to discharge at B"),
    ]


def test_a_missing_route_cannot_be_sailed():
    assert broken(sail(CargoFactory(), distances={})) == [Rule.ROUTE]


def test_a_given_distance_holds_even_where_a_detour_is_shorter():
    ports = [PortFactory(code="C")]
    distances = {("A", "B"): 2400, ("A", "C"): 1, ("C", "B"): 1}
    assert sail(CargoFactory(), ports=ports, distances=distances).schedule.days == 10


@pytest.mark.parametrize(
    ("cargoes", "rules"),
    [
        ([parcel(30_000), parcel(30_000)], []),
        ([parcel(30_000), parcel(30_000.001)], [Rule.SHARING]),
        ([parcel(1), CargoFactory(quantity_t=1)], [Rule.SHARING]),
        ([CargoFactory(quantity_t=1), parcel(1)], [Rule.SHARING]),
    ],
)
def test_only_part_cargoes_that_fit_together_share_the_ship(cargoes, rules):
    assert broken(together(*cargoes)) == rules


def test_with_anything_aboard_the_laden_speed_and_consumption_apply():
    vessel = VesselFactory(
        open_port="B", speed_ballast_kn=20, fuel_laden_tpd=30, fuel_ballast_tpd=10
    )
    schedule, _ = together(parcel(0), parcel(5, load_port="C"), vessel=vessel)
    legs = [(call.leg.speed_kn, call.leg.fuel_t) for call in schedule.calls]
    assert legs == [(20, 5), (10, 30), (10, 30), (10, 0)]


def test_a_voyage_runs_from_empty_ship_to_empty_ship_with_its_ballast_leg():
    assert len(together(parcel(1), parcel(1)).schedule.voyages) == 1
    voyages = sail(parcel(1), parcel(1)).schedule.voyages
    assert [(voyage.begins, voyage.ends) for voyage in voyages] == [
        (START, day(1)),
        (day(1), day(3)),
    ]


def test_a_schedule_pays_for_fuel_time_waiting_and_calls():
    vessel = VesselFactory(
        open_port="B", fuel_laden_tpd=30, fuel_ballast_tpd=20, fuel_port_tpd=2, idle_cost=300
    )
    cargo = CargoFactory(laycan_start=day(5), load_days=2, discharge_days=1, commission_pct=2.5)
    ports = [PortFactory(code="A", call_cost=7000), PortFactory(code="B", call_cost=4000)]
    schedule, _ = sail(cargo, vessel=vessel, ports=ports)
    bunkers = 600 * (20 + 30 + 2 * 3)
    assert schedule.costs == Costs(bunkers=bunkers, ports=11_000, hire=5000, idle=4 * 300)
    assert schedule.profit == 97_500 - 33_600 - 11_000 - 5000 - 1200
    assert schedule.tce == Decimal("5877.78")  # 52,900 over 9 days; her own time stays outside


def test_two_parcels_at_one_port_each_pay_for_their_call():
    schedule, _ = together(parcel(1), parcel(1), ports=[PortFactory(code="A", call_cost=7000)])
    assert schedule.costs.ports == 14_000


def test_money_is_exact_to_the_cent_however_large():
    cargo = CargoFactory(freight=Decimal("999999999999.99"), commission_pct=1.25)
    assert sail(cargo).schedule.profit == Decimal("987499998999.99")


@pytest.mark.parametrize(
    ("mandatory", "relet_cost", "outcome", "profit"),
    [
        (True, 120_000, Outcome.RELET, -25_000),
        (True, None, Outcome.UNCOVERED, None),
        (False, 90_000, Outcome.RELET, 5000),
        (False, 95_000, Outcome.DECLINED, None),
        (False, None, Outcome.DECLINED, None),
    ],
)
def test_a_cargo_left_over_is_relet_declined_or_uncovered(mandatory, relet_cost, outcome, profit):
    cargo = CargoFactory(commission_pct=5, mandatory=mandatory, relet_cost=relet_cost)
    assert (Outcome.of(cargo), cargo.relet_profit) == (outcome, profit)


@pytest.mark.parametrize(
    ("stops", "message"),
    [
        ([Stop("C", Action.LOAD)], "never discharges C"),
        ([Stop("C", Action.DISCHARGE)], "discharges C before loading it"),
        ([Stop("C", Action.LOAD)] * 2, "loads C twice"),
        (one_by_one(["C", "C"]), "loads C twice"),
    ],
)
def test_each_cargo_is_loaded_once_and_then_discharged(stops, message):
    with pytest.raises(SspError, match=message):
        sail(CargoFactory(code="C"), stops=stops)
