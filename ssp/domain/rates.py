"""What one vessel's time costs, and which way she sails."""

import math
from typing import NamedTuple

from ssp.domain.emissions import CO2_PER_TONNE, ets_share
from ssp.domain.passages import Route
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import MINUTES_PER_DAY, whole_minutes
from ssp.domain.vessel import Vessel


class Fuel(NamedTuple):
    """A grade's figures, per tonne burned."""

    price: float
    co2: float
    allowances: float


class Transit(NamedTuple):
    """What the canals on a route add."""

    minutes: int
    tolls: float


class Way(NamedTuple):
    route: Route
    transit: Transit
    steaming_minutes: int
    """At service speed."""

    @property
    def minutes(self) -> int:
        return self.steaming_minutes + self.transit.minutes


class VesselRates:
    """Rates are per minute, so that the solvers can apply them to whole arrays."""

    def __init__(self, snapshot: Snapshot, vessel: Vessel) -> None:
        self.snapshot = snapshot
        self.vessel = vessel
        self.sea_fuel = self._fuel(vessel.sea_fuel)
        self.port_fuel = self._fuel(vessel.port_fuel or vessel.sea_fuel)
        self.hire = float(vessel.daily_cost) / MINUTES_PER_DAY
        self.idle = float(vessel.idle_cost) / MINUTES_PER_DAY

    def _fuel(self, grade: str) -> Fuel:
        co2 = CO2_PER_TONNE[grade]
        allowances = co2 * float(self.snapshot.settings.ets_price)
        return Fuel(float(self.snapshot.fuel_price(grade)), co2, allowances)

    def minutes_per_nm(self, *, laden: bool) -> float:
        margin = 1 + self.snapshot.settings.sea_margin_pct / 100
        return 60 * margin / self.vessel.service_speed(laden=laden)

    def ets_share(self, origin: str, destination: str) -> float:
        return ets_share(self.snapshot.ports[origin], self.snapshot.ports[destination])

    def sea_rate(self, share: float, *, laden: bool) -> float:
        """The cost of a minute at service speed, with that share of it under EU ETS."""
        return self._rate(self.vessel.service_burn(laden=laden), self.sea_fuel, share)

    def port_rate(self, share: float) -> float:
        return self._rate(self.vessel.fuel_port_tpd, self.port_fuel, share)

    def _rate(self, burn_tpd: float, fuel: Fuel, share: float) -> float:
        return self.hire + burn_tpd / MINUTES_PER_DAY * (fuel.price + share * fuel.allowances)

    def transit(self, passages: tuple[str, ...], *, laden: bool) -> Transit | None:
        """None where a passage is closed, or too small for her."""
        snapshot, vessel = self.snapshot, self.vessel
        canals = [snapshot.canals[name] for name in passages if name in snapshot.canals]
        closed = any(name in snapshot.settings.avoid for name in passages)
        if closed or not all(canal.admits(vessel, laden=laden) for canal in canals):
            return None
        return Transit(
            whole_minutes(sum(canal.delay_hours for canal in canals) * 60),
            sum(canal.toll_for(vessel, laden=laden) for canal in canals),
        )

    def way(self, origin: str, destination: str, *, laden: bool) -> Way | None:
        """The cheapest permitted way; of two that cost the same, the first listed."""
        rate = self.sea_rate(self.ets_share(origin, destination), laden=laden)
        best, lowest = None, math.inf
        for route in self.snapshot.ways(origin, destination):
            if (transit := self.transit(route.passages, laden=laden)) is None:
                continue
            steaming = whole_minutes(route.nm * self.minutes_per_nm(laden=laden))
            cost = steaming * rate + (transit.minutes * self.hire + transit.tolls)
            if cost < lowest:
                best, lowest = Way(route, transit, steaming), cost
        return best
