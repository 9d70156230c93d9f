"""What legs and stays cost, for all ports at once: the array form of `domain/rates.py`.

A schedule pays the idle cost for its whole length, so these costs are what comes on top of that.
"""

from collections.abc import Sequence

import numpy as np

from ssp.domain.emissions import under_ets
from ssp.domain.rates import Fuel, VesselRates
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import MINUTES_PER_DAY, ROUNDING_SLACK
from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.timing import NO_ROUTE


class Costs:
    def __init__(self, snapshot: Snapshot, ports: Sequence[str]) -> None:
        ways = [[snapshot.ways(origin, destination) for destination in ports] for origin in ports]
        depth = max((len(routes) for row in ways for routes in row), default=1)
        self.nm = np.zeros((depth, len(ports), len(ports)))
        self.via = np.full(self.nm.shape, -1)
        self.passages: dict[tuple[str, ...], int] = {}
        for i, row in enumerate(ways):
            for j, routes in enumerate(row):
                for k, route in enumerate(routes):
                    self.nm[k, i, j] = route.nm
                    self.via[k, i, j] = self.passages.setdefault(route.passages, len(self.passages))
        self.port_share = np.array([under_ets(snapshot.ports[code]) for code in ports], np.float64)
        self.leg_share = (self.port_share[:, None] + self.port_share) / 2

    def legs(self, rates: VesselRates, *, laden: bool) -> tuple[Floats, Floats]:
        """[P, P]: the minutes and the cost of her cheapest way."""
        transits = [rates.transit(passages, laden=laden) for passages in self.passages]
        # The extra last entry is what `via` picks where a pair has fewer routes.
        table = np.array([transit or (0, np.inf) for transit in [*transits, None]])
        delay, tolls = table[self.via, 0], table[self.via, 1]
        burn = _burning(rates.vessel.service_burn(laden=laden), rates.sea_fuel, self.leg_share)
        steaming = np.ceil(self.nm * rates.minutes_per_nm(laden=laden) - ROUNDING_SLACK)
        costs = steaming * (rates.hire + burn) + (delay * rates.hire + tolls)
        choice = costs.argmin(axis=0)[None]
        cost = np.take_along_axis(costs, choice, axis=0)[0]
        minutes = np.take_along_axis(steaming + delay, choice, axis=0)[0]
        routed = np.isfinite(cost)
        return np.where(routed, minutes, NO_ROUTE), np.where(routed, cost - minutes * rates.idle, 0)

    def stays(self, rates: VesselRates, ports: Ints, minutes: Ints) -> Floats:
        burn = _burning(rates.vessel.fuel_port_tpd, rates.port_fuel, self.port_share[ports])
        return minutes * (rates.hire + burn - rates.idle)


def _burning(tonnes_a_day: float, fuel: Fuel, share: Floats) -> Floats:
    """The cost of a minute, with that share of it under EU ETS."""
    return tonnes_a_day / MINUTES_PER_DAY * (fuel.price + share * fuel.allowances)
