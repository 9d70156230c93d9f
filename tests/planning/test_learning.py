"""`auto` values, on books small enough to reason about."""

from dataclasses import replace

import pytest

from ssp.domain.passages import Distance
from ssp.domain.settings import Settings
from ssp.services.planning.inputs.snapshots import MasterData, build_snapshot, by_code
from tests.factories import START, CargoFactory, PortFactory, VesselFactory, day
from tests.planning.desk import FROM_START, store

AUTO = Settings(start=START, learn_time_values=True, learn_end_values=True)
MILES = {"AB": 1200, "AN": 240, "BN": 1200, "AF": 4800, "BF": 4800, "NF": 4800, "BZ": 240}


def past(every=3, **terms):
    """From A to B, a five-day passage."""
    opens = range(-330, 0, every)
    return [
        CargoFactory(code=f"P{n}", laycan_start=day(n), laycan_end=day(n + 2), **terms)
        for n in opens
    ]


def learned(book, vessels=None, settings=AUTO, ports=()):
    vessels = vessels or [VesselFactory(code="V")]
    offers = [CargoFactory(code=f"to {end}", discharge_port=end) for end in "BNF"]
    offers.append(CargoFactory(code="to Z", load_port="B", discharge_port="Z"))
    master = MasterData(
        ports=by_code([*(PortFactory(code=code, lat=None, lon=None) for code in "ABNFZ"), *ports]),
        distances=tuple(Distance(from_port=a, to_port=b, nm=nm) for (a, b), nm in MILES.items()),
        canals={},
        bunker_prices=(),
        vessels=by_code(vessels),
        off_hires=(),
        cargoes=by_code(offers),
        book=tuple(book),
    )
    return build_snapshot(master, settings)


def test_a_port_is_worth_less_the_further_it_lies_from_the_cargoes():
    ends = learned(past()).learned["V"].end_values
    assert ends["A"] > ends["N"] > ends["B"] > ends["F"]


def test_a_port_with_no_way_to_any_cargo_takes_its_value_from_its_neighbour():
    ends = learned(past()).learned["V"].end_values
    assert ends["F"] < ends["Z"] < ends["B"]


def test_a_day_is_worth_a_share_of_what_the_round_trip_earns():
    round_trip = 100_000 / 10
    assert 0.4 * round_trip < learned(past()).learned["V"].time_value < 0.6 * round_trip


def test_a_day_is_worth_more_in_a_richer_market_and_less_with_rivals():
    def value(book, ships=1):
        vessels = [VesselFactory(code=f"V{number}") for number in range(ships)]
        return float(learned(book, vessels).learned["V0"].time_value)

    assert value(past(freight=200_000)) == pytest.approx(2 * value(past()), rel=0.01)
    assert value(past(), ships=20) < value(past(), ships=4) < value(past())


def test_cancelled_cargoes_and_those_outside_the_year_teach_nothing():
    rich = {"freight": 9_000_000, "load_port": "N"}
    noise = [
        CargoFactory(laycan_start=day(-5), status="cancelled", **rich),
        CargoFactory(laycan_start=day(30), **rich),
        CargoFactory(laycan_start=day(-336), **rich),
    ]
    assert learned(past() + noise).learned == learned(past()).learned
    completed = replace(noise[0], status="completed")
    assert learned([*past(), completed]).learned != learned(past()).learned


def test_values_in_master_data_come_before_learned_ones():
    vessel = VesselFactory(code="V", time_value=123)
    snapshot = learned(past(), [vessel], ports=[PortFactory(code="B", end_value=-7)])
    assert (snapshot.time_value(vessel), snapshot.end_value(vessel, "B")) == (123, -7)
    assert snapshot.end_value(vessel, "F") == snapshot.learned["V"].end_values["F"] != 0


def test_a_large_fleet_learns_by_class():
    vessels = [VesselFactory(code=f"V{n}", speed_laden_kn=8 + n / 10) for n in range(40)]
    values = learned(past(every=1), vessels).learned
    assert len(values) == 40
    assert len({own.time_value for own in values.values()}) <= 16
    assert values["V39"].time_value > values["V0"].time_value


def test_with_too_little_history_the_plan_says_so(ssp):
    store(VesselFactory(), CargoFactory(), *past(every=30))
    plan = ssp("plan", *FROM_START, "--time-value", "auto", "--json").json
    assert plan["objective"] == plan["profit"] > 0
    assert "too little history" in plan["warnings"][0]


def test_a_plan_without_values_hints_at_them_once_the_book_is_long_enough(ssp):
    def hinted():
        return "--time-value auto" in ssp("plan", *FROM_START).stderr.replace("\n", " ")

    store(VesselFactory(), CargoFactory())
    assert not hinted()
    store(*past())
    assert [hinted(), hinted()] == [True, False]
