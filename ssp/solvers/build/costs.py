"""What legs and stays cost, for all ports at once: the array form of `domain/rates.py`.

A schedule pays `time_cost` for its whole length, so these costs are what comes on top of that.
"""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from ssp.domain.emissions import under_ets
from ssp.domain.rates import Fuel, VesselRates
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import MINUTE, MINUTES_PER_DAY
from ssp.domain.vessel import CUBIC_LAW
from ssp.solvers.arrays import Flags, Floats, Ints
from ssp.solvers.timing import BALLAST, LADEN, NEVER, NO_ROUTE
from ssp.solvers.ways import FASTEST, NO_YARD, SLOWEST, Ways, best_steaming, leg_cost, way_of

_ETS_SHARES = np.array([0, 0.5, 1])
"""By how many ends of a leg are under EU ETS."""


class Legs:
    """Fills in `ways`, and each leg's least time and cost, one vessel at a time."""

    def __init__(self, snapshot: Snapshot, ports: Sequence[str], vessels: int) -> None:
        routes = [[snapshot.ways(origin, destination) for destination in ports] for origin in ports]
        shape = max((len(own) for row in routes for own in row), default=1), len(ports), len(ports)
        nm, via = np.zeros(shape), np.zeros(shape, np.int64)
        self._passages: dict[tuple[str, ...] | None, int] = {None: 0}  # None: no such route
        for i, row in enumerate(routes):
            for j, own in enumerate(row):
                for k, route in enumerate(own):
                    nm[k, i, j] = route.nm
                    via[k, i, j] = self._passages.setdefault(route.passages, len(self._passages))
        self.under_ets = np.array([under_ets(snapshot.ports[code]) for code in ports], np.int64)
        legs = vessels, 2, len(ports), len(ports)
        self.time, self.cost, self.dearest = np.zeros(legs, np.int32), np.zeros(legs), 0.0
        self.has_choices = False
        self.ways = Ways(
            nm=nm,
            via=via,
            fuel_class=self.under_ets[:, None] + self.under_ets,
            buffer=snapshot.settings.buffer // MINUTE,
            buffered=np.zeros(0, np.int64),
            usable=np.zeros(legs, np.uint8),
            delay=np.zeros((vessels, 2, len(self._passages))),
            tolls=np.zeros((vessels, 2, len(self._passages))),
            pace=np.zeros((vessels, 2, 3)),
            fuel=np.zeros((vessels, 2, len(_ETS_SHARES))),
            exponent=np.zeros(vessels),
            hire=np.zeros(vessels),
            yard=np.full(vessels, NO_YARD),
            yard_by=np.full(vessels, NEVER),
            end_cost=np.zeros((vessels, len(ports))),
        )

    def add(self, row: int, rates: VesselRates) -> None:
        ways, vessel = self.ways, rates.vessel
        ways.hire[row] = rates.busy_cost
        ways.exponent[row] = vessel.burn_exponent if vessel.burn_exponent > 1 else CUBIC_LAW
        for state, laden in ((BALLAST, False), (LADEN, True)):
            transits = [
                None if via is None else rates.transit(via, laden=laden) for via in self._passages
            ]
            ways.delay[row, state], ways.tolls[row, state] = np.transpose(
                [t or (0, 0) for t in transits]
            )
            ways.pace[row, state] = rates.paces(laden=laden)
            ways.fuel[row, state] = _burning(
                vessel.service_burn(laden=laden), rates.sea_fuel, _ETS_SHARES
            )
            self._choose(
                row,
                state,
                np.array([bool(transit) for transit in transits])[ways.via],
                rates.time_cost,
            )

    def _choose(self, row: int, state: int, is_open: Flags, idle: float) -> None:
        ways, every = self.ways, slice(None)
        way = way_of(ways, row, state, every, every, every)
        ranges = ways.pace[row, state, FASTEST] < ways.pace[row, state, SLOWEST]
        steamings = [way.fastest]
        if ranges:
            steamings += way.slowest, best_steaming(ways, row, way, 0.0)
        times = [steaming + way.delay for steaming in steamings[:2]]
        costs = [leg_cost(ways, row, way, steaming) for steaming in steamings]
        usable = _unbeaten(is_open, np.array(times + costs))
        routed = usable.any(axis=0)
        ways.usable[row, state] = np.packbits(usable, axis=0, bitorder="little")[0]
        self.time[row, state] = np.where(
            routed, times[0].min(0, initial=NEVER, where=usable), NO_ROUTE
        )
        self.cost[row, state] = np.where(routed, costs[-1].min(0, initial=np.inf, where=usable), 0)
        if ranges or usable.sum() > routed.sum():
            self.has_choices = True
            dearest = np.max(costs, axis=0) + times[-1] * idle
            self.dearest = max(self.dearest, dearest.max(initial=0, where=usable))

    def stays(self, rates: VesselRates, ports: Ints, minutes: Ints) -> Floats:
        burn = _burning(
            rates.vessel.fuel_port_tpd, rates.port_fuel, _ETS_SHARES[2 * self.under_ets[ports]]
        )
        return minutes * (rates.busy_cost + burn)


def _unbeaten(is_open: Flags, merits: Floats) -> Flags:
    """[R, P, P]: no other open route is as low in every merit. Of equals, the first listed wins."""
    usable = is_open.copy()
    for route, other in permutations(range(len(is_open)), 2):
        beaten = is_open[other] & (merits[:, other] <= merits[:, route]).all(axis=0)
        if other > route:
            beaten &= (merits[:, other] < merits[:, route]).any(axis=0)
        usable[route] &= ~beaten
    return usable


def _burning(tonnes_a_day: float, fuel: Fuel, share: Floats) -> Floats:
    """The cost of a minute, with that share of it under EU ETS."""
    return tonnes_a_day / MINUTES_PER_DAY * (fuel.price + share * fuel.allowances)
