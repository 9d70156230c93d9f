"""The oracle itself, against arithmetic by hand and against trying each speed in turn."""

import itertools
import random
from fractions import Fraction

import pytest

from ssp.domain.passages import Route
from tests import oracle
from tests.factories import CanalFactory, CargoFactory, VesselFactory, day, snapshot_of
from tests.oracle_speeds import Progress, Way


def test_it_takes_a_dearer_route_to_make_a_laycan():
    snapshot = snapshot_of(
        [VesselFactory(open_port="B")],
        [CargoFactory(laycan_end=day(1))],
        distances={("A", "B"): (Route(240, ("suez",)), Route(480))},
        canals={"suez": CanalFactory(toll=5000)},
    )
    assert oracle.best_plan(snapshot).profit == pytest.approx(100_000 - 5000 - 3 * 1000)


@pytest.mark.parametrize("seed", range(40))
def test_its_sorted_savings_give_the_best_of_every_combination_of_speeds(seed):
    chance = random.Random(seed)
    idle, calls, progress = chance.choice([0, 2, 9]), [], Progress(0, 0, Fraction(0))
    for _ in range(3):
        way = Way((20, 24, 32), chance.randint(0, 3), 7, 3 - idle, chance.randint(1, 9), 3)
        progress = progress.sailing(way)
        opens = progress.soonest + chance.randint(-10, 15)
        due = progress.soonest + chance.randint(0, 25)
        progress = progress.by(due).calling(opens, stay=0, earns=0)
        calls.append((way, opens, due))

    def profit(choices):
        clock = cost = 0
        for (way, opens, due), choice in zip(calls, choices, strict=True):
            if (arrival := clock + way.minutes[choice]) > due:
                return -float("inf")
            clock, cost = max(arrival, opens), cost + way.costs[choice]
        return -cost - idle * clock

    best = max(map(profit, itertools.product(range(13), repeat=3)))
    assert progress.profit(idle) == pytest.approx(best)
