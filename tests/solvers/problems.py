"""Problems for the solvers' tests."""

import functools

import numpy as np

from ssp.solvers.build.benchmark import compile_instance
from ssp.solvers.build.fleet import Fleet
from tests.factories import case_snapshot
from tests.fleets import random_snapshot


@functools.cache
def case(name):
    return Fleet(case_snapshot(name)).problem


def small(seed, **switches):
    return Fleet(random_snapshot(seed, **switches)).problem


def coastal(seed, vessels, cargoes, *, parcels, laycan=72):
    """A busy short-sea trade in hours, where a cargo left over costs several times its voyage."""
    rng = np.random.default_rng(seed)
    places = rng.uniform(0, 60, (12, 2))
    hours = np.linalg.norm(places[:, None] - places, axis=2).round().astype(int)
    rates = rng.integers(400, 700, vessels)
    opens = rng.integers(0, 600, cargoes)
    ports = np.array([rng.choice(12, 2, replace=False) for _ in range(cargoes)])
    sizes = rng.integers(20, 70, cargoes) if parcels else np.full(cargoes, 100)
    spot = rng.integers(100_000, 300_000, cargoes)
    return compile_instance(
        vessels=np.column_stack([rng.integers(0, [12, 100], (vessels, 2)), np.full(vessels, 100)]),
        allowed=rng.random((vessels, cargoes)) < 0.7,
        cargoes=np.column_stack([ports, sizes, spot, opens, opens + laycan, opens, opens + 400]),
        legs=np.stack([np.tile(hours, (vessels, 1, 1)), rates[:, None, None] * hours], axis=-1),
        stays=rng.integers([10, 9000, 10, 9000], [30, 12_000, 30, 12_000], (vessels, cargoes, 4)),
    )


def insertions(problem, schedules):
    """What each way of adding one left-over cargo would gain."""
    carried = {node // 2 for nodes in schedules for node in nodes}
    for cargo in set(range(problem.cargoes)) - carried:
        for vessel, nodes in enumerate(schedules):
            before = problem.schedule_cost(vessel, nodes) if problem.fits[vessel, cargo] else None
            for i in range(len(nodes) + 1 if before is not None else 0):
                for j in range(i, len(nodes) + 1):
                    longer = (*nodes[:i], 2 * cargo, *nodes[i:j], 2 * cargo + 1, *nodes[j:])
                    if (after := problem.schedule_cost(vessel, longer)) is not None:
                        yield problem.spot_cost[cargo] - (after - before)
