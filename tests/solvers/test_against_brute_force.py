import functools
from datetime import timedelta

import numpy as np
import pytest

from ssp.domain.passages import Route
from ssp.domain.plan import Status
from ssp.domain.settings import Search
from ssp.services.planning.planner import make_plan
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.graph.candidates import list_candidates
from ssp.solvers.solve import solve
from tests import oracle
from tests.factories import CanalFactory, CargoFactory, VesselFactory, day, snapshot_of
from tests.fleets import KINDS, each_kind, random_snapshot

# The product rounds each cargo's freight and commission to the cent; the oracle rounds nothing.
ROUNDING = 0.06


def solved_as_well_as_by_brute_force(snapshot, search):
    fleet = Fleet(snapshot)
    solution = solve(fleet.problem, search)
    found = oracle.judge(snapshot, fleet.stops(solution.schedules))
    best = oracle.best_plan(snapshot)
    assert found[:2] == best[:2]
    assert abs(found.profit - best.profit) <= ROUNDING
    assert solution.profit == pytest.approx(float(best.profit), abs=ROUNDING)
    return solution


@each_kind
def test_the_exact_solver_finds_the_best_of_all_plans(switches):
    for seed in range(20):
        snapshot = random_snapshot(seed, **switches)
        assert solved_as_well_as_by_brute_force(snapshot, Search("exact")).status is Status.OPTIMAL


@each_kind
def test_column_generation_finds_and_proves_the_best_plan(switches, unlisted):
    for seed in range(20, 35):
        snapshot = random_snapshot(seed, **switches)
        assert solved_as_well_as_by_brute_force(snapshot, Search("exact")).status is Status.OPTIMAL


@each_kind
def test_the_genetic_search_finds_the_best_plan_and_claims_no_proof(switches):
    for seed in range(40, 45):
        snapshot = random_snapshot(seed, **switches)
        assert solved_as_well_as_by_brute_force(snapshot, Search("ga", iterations=3)).bound is None


@pytest.mark.long
@each_kind
@pytest.mark.parametrize("listed", [True, False], ids=["listed", "priced"])
def test_many_more_fleets_are_solved_as_well_as_by_brute_force(switches, listed, request):
    if not listed:
        request.getfixturevalue("unlisted")
    for seed in range(1000, 1150):
        snapshot = random_snapshot(seed, **switches)
        assert solved_as_well_as_by_brute_force(snapshot, Search("exact")).status is Status.OPTIMAL


@pytest.mark.parametrize("seed", [14, 20, 26, 27])
def test_the_genetic_search_finds_cargoes_that_can_be_reached_only_through_each_other(seed):
    switches = KINDS["part cargoes"] | {"cargoes": 5, "missing_routes": True}
    problem = Fleet(random_snapshot(seed, **switches)).problem
    best = solve(problem, Search("exact")).profit
    assert solve(problem, Search("ga", iterations=12)).profit == pytest.approx(best)


@each_kind
def test_the_candidates_are_every_feasible_schedule_once(switches):
    for seed in range(100, 110):
        snapshot = random_snapshot(seed, **switches)
        fleet = Fleet(snapshot)
        listed = {code: [] for code in snapshot.vessels}
        for row, code in enumerate(fleet.problem.vessel_codes):
            own = list_candidates(fleet.graph.part(np.array([row]), np.arange(len(fleet.cargoes))))
            listed[code] += [calls_of(fleet, row, own.nodes(column)) for column in range(len(own))]
        for code, vessel in snapshot.vessels.items():
            every = oracle.all_schedules(snapshot, vessel)
            in_one_period = [calls for calls in every if calls[0].period == calls[-1].period]
            assert sorted(listed[code]) == sorted(in_one_period), seed


def calls_of(fleet, row, nodes):
    schedules = [nodes if own == row else () for own in range(fleet.problem.vessels)]
    [stops] = fleet.stops(schedules).values()
    return oracle.calls_of(stops)


def slowed_schedules():
    for seed in range(40):
        snapshot = random_snapshot(
            seed, pricing=True, speed_ranges=True, part_cargoes=seed % 2 == 1
        )
        for schedule in make_plan(snapshot, Search("exact")).schedules:
            yield snapshot, snapshot.vessels[schedule.vessel], schedule


def as_sailed(schedule):
    """For the oracle: each leg in the time that the schedule gives it, if she can do that."""
    legs = (call.leg for call in schedule.calls)

    def choose(ways):
        leg, [way] = next(legs), oracle.cheapest(ways)
        steaming = (leg.arrival - leg.departure) // timedelta(minutes=1) - way.canal_delay
        assert way.at_service_speed <= steaming <= way.at_slowest
        return [way.passage(steaming)]

    return choose


def test_a_slowed_schedule_earns_what_it_says_and_no_speeds_on_a_grid_earn_more():
    slowed = 0
    for snapshot, vessel, schedule in slowed_schedules():
        profit = functools.partial(oracle.schedule_profit, snapshot, vessel, schedule.stops)
        rounding = ROUNDING * len(schedule.stops)
        assert float(schedule.profit) == pytest.approx(profit(as_sailed(schedule)), abs=rounding)
        assert float(schedule.profit) >= profit(oracle.speed_grid(6)) - rounding
        slowed += profit(oracle.speed_grid(6)) > profit(oracle.service_speed)
    assert slowed >= 20


def test_the_oracle_can_take_a_dearer_route_to_make_a_laycan():
    vessel, cargo = VesselFactory(open_port="B"), CargoFactory(laycan_end=day(1))
    snapshot = snapshot_of(
        [vessel],
        [cargo],
        distances={("A", "B"): (Route(240, ("suez",)), Route(480))},
        canals={"suez": CanalFactory(toll=5000)},
    )
    assert oracle.best_plan(snapshot).profit == 0
    every_route = oracle.speed_grid(1, routes=list)
    assert oracle.best_plan(snapshot, every_route).profit == 100_000 - 5000 - 3 * 1000
