import pickle
from dataclasses import replace
from decimal import Decimal

import pytest

from ssp.domain.plan import Status
from ssp.domain.settings import Search, Steering
from ssp.domain.voyage import one_by_one
from ssp.services.planning.inputs.legs import usable_legs
from ssp.services.planning.orders import UnmetOrdersError
from ssp.services.planning.planner import DisagreementError, make_plan, price_solution
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.graph.candidates import list_candidates
from ssp.solvers.run import Run
from ssp.solvers.solve import solve
from tests import oracle
from tests.factories import CargoFactory, VesselFactory, day, snapshot_of
from tests.fleets import random_snapshot
from tests.planning.desk import EXACT, planned


def reasons(plan):
    return {left.cargo: left.reason for left in plan.left_over}


def test_each_left_over_cargo_has_its_reason():
    cargoes = [
        CargoFactory(code="taken", load_days=2),
        CargoFactory(code="rival", load_days=2, freight=50_000),
        CargoFactory(code="huge", quantity_t=90_000),
        CargoFactory(code="far", load_port="B", discharge_port="A"),
        CargoFactory(code="cheap", laycan_start=day(9), freight=400),
        CargoFactory(code="inland", discharge_port="C"),
    ]
    plan = planned([VesselFactory(code="V")], cargoes, distances={("A", "B"): 240})
    assert reasons(plan) == {
        "rival": "displaced: alone it would gain 47,000 on V",
        "huge": "no vessel fits: 1 too small",
        "far": "no vessel can arrive in time",
        "cheap": "loses money: 600 at the least, on V",
        "inland": "no route from A to C",
    }


@pytest.mark.parametrize("seed", range(25))
def test_a_cargo_is_within_reach_exactly_when_some_schedule_carries_it(seed):
    snapshot = random_snapshot(seed, missing_routes=True)
    in_time = Fleet(snapshot).graph.reached
    for row, vessel in enumerate(snapshot.vessels.values()):
        able = {call.cargo for calls in oracle.all_schedules(snapshot, vessel) for call in calls}
        assert [code in able for code in snapshot.cargoes] == in_time[row].tolist()


@pytest.mark.parametrize("seed", range(25))
def test_the_usable_legs_are_all_that_any_schedule_needs(seed):
    whole = random_snapshot(seed, part_cargoes=seed % 2 == 1, pricing=True, cargoes=4)
    usable = usable_legs(whole)
    routes = {
        origin: {to: ways for to, ways in row.items() if (origin, to) in usable}
        for origin, row in whole.routes.items()
    }
    needed, offered = (
        list_candidates(Fleet(each).graph) for each in (whole, replace(whole, routes=routes))
    )
    assert offered.cost == pytest.approx(needed.cost, rel=1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_orders_are_refused_exactly_when_no_plan_meets_them(seed):
    snapshot = random_snapshot(seed, steering=True, contracts=True, large_money=seed % 2)
    best = oracle.best_plan(snapshot)
    if best.broken_orders:
        with pytest.raises(UnmetOrdersError, match=r"\(proven\)"):
            make_plan(snapshot, EXACT)
    else:
        plan = make_plan(snapshot, EXACT)
        assert float(plan.profit) == pytest.approx(float(best.profit), abs=0.5)
        assert (plan.bound, plan.gap, len(plan.uncovered)) == (plan.profit, 0, best.uncovered)


def test_a_refusal_names_only_the_pins_that_clash():
    cargoes = [CargoFactory(code=code, load_days=2) for code in ("one", "two")]
    cargoes.append(CargoFactory(code="later", laycan_start=day(20)))
    pins = Steering(pins={cargo.code: "V" for cargo in cargoes})
    with pytest.raises(UnmetOrdersError) as refusal:
        planned([VesselFactory(code="V")], cargoes, steering=pins)
    message = str(pickle.loads(pickle.dumps(refusal.value)))  # as it comes from a worker process
    assert ("one" in message.split(), "two" in message.split()) == (True, True)
    assert "later" not in message


def test_the_bound_counts_what_slow_steaming_saves():
    vessel = VesselFactory(fuel_laden_tpd=30, speed_min_kn=8)
    slow = planned([vessel], [CargoFactory()])
    service = planned([vessel], [CargoFactory()], settings={"slow_steaming": False})
    assert service.profit == 100_000 - 1000 - 30 * 600
    assert slow.savings.fuel_t == pytest.approx(30 * (1 - 0.8**2))
    assert slow.profit == service.profit + slow.savings.money > service.profit
    assert (slow.bound, slow.gap, slow.status) == (slow.profit, 0, Status.OPTIMAL)


@pytest.mark.parametrize(("penalty", "carrier", "profit"), [(900, "near", 99), (1100, "far", 98)])
def test_a_cargo_moves_only_for_more_than_the_change_penalty(penalty, carrier, profit):
    plan = planned(
        [VesselFactory(code="near"), VesselFactory(code="far", open_port="B")],
        [CargoFactory(code="C", laycan_end=day(3))],
        settings={"change_penalty": penalty},
        steering=Steering(previous={"C": "far"}),
    )
    assert (plan.carriers, plan.profit) == ({"C": carrier}, profit * 1000)
    assert plan.bound == plan.objective == plan.profit - penalty * len(plan.changed)


def test_a_start_that_no_longer_holds_does_no_harm():
    cargoes = [CargoFactory(code=code, load_days=2) for code in ("one", "two")]
    snapshot = snapshot_of([VesselFactory(code="V")], cargoes)
    start = {"V": one_by_one(["one", "gone", "two"]), "sold": one_by_one(["two"])}
    assert make_plan(snapshot, EXACT, start_from=start).profit == Decimal(97_000)


def test_preparing_counts_against_the_time_limit_but_never_uses_it_up():
    problem = Fleet(snapshot_of([VesselFactory()], [])).problem
    runs = [Run(problem, Search(time_limit=1e6), spent=spent) for spent in (3e5, 3e6)]
    assert [run.seconds_left for run in runs] == pytest.approx([7e5, 1e5], rel=0.01)
    assert {run.search.time_limit for run in runs} == {1e6}  # which sets the work that is planned


def test_the_domain_overrules_a_solver_that_is_wrong():
    cargoes = [CargoFactory(code=code, load_days=2) for code in ("one", "two")]
    fleet = Fleet(snapshot_of([VesselFactory()], cargoes))
    solution = solve(fleet.problem, EXACT)
    with pytest.raises(DisagreementError, match="claims"):
        price_solution(fleet, Search(), replace(solution, profit=solution.profit + 1))
    with pytest.raises(DisagreementError, match="late"):
        price_solution(fleet, Search(), replace(solution, schedules=((0, 1, 2, 3),)))
