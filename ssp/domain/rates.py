"""What one vessel's legs and stays cost, and which way she sails."""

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
    """A route that she may sail, laden or in ballast."""

    from_port: str
    to_port: str
    route: Route
    laden: bool
    transit: Transit
    steaming_minutes: int
    """At service speed."""

    @property
    def minutes(self) -> int:
        return self.steaming_minutes + self.transit.minutes


class Outlay(NamedTuple):
    """What a leg or a stay burns and costs beyond her own time, before any rounding."""

    fuel_t: float
    co2_t: float
    bunkers: float
    ets: float
    canals: float = 0.0

    @property
    def cost(self) -> float:
        return self.bunkers + self.ets + self.canals


class VesselRates:
    """`hire` and `idle` are per minute."""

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

    def knots(self, way: Way, minutes: int) -> float:
        """Her speed when she steams the way in that long."""
        service = self.vessel.service_speed(laden=way.laden)
        if minutes == way.steaming_minutes:
            return service
        return round(service * (way.route.nm * self.minutes_per_nm(laden=way.laden)) / minutes, 2)

    def at_sea(self, way: Way, minutes: int) -> Outlay:
        """For steaming that long. Daily burn goes with a power of the speed."""
        burn_tpd = self.vessel.service_burn(laden=way.laden)
        if minutes != way.steaming_minutes:
            burn_tpd *= (way.steaming_minutes / minutes) ** self.vessel.burn_exponent
        burned = self._burn(burn_tpd, minutes, self.sea_fuel, way.from_port, way.to_port)
        return burned._replace(canals=way.transit.tolls)

    def in_port(self, port: str, minutes: int) -> Outlay:
        return self._burn(self.vessel.fuel_port_tpd, minutes, self.port_fuel, port, port)

    def _burn(self, tpd: float, minutes: int, fuel: Fuel, origin: str, destination: str) -> Outlay:
        tonnes = tpd * minutes / MINUTES_PER_DAY
        share = ets_share(self.snapshot.ports[origin], self.snapshot.ports[destination])
        return Outlay(
            tonnes, tonnes * fuel.co2, tonnes * fuel.price, tonnes * fuel.allowances * share
        )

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

    def ways(self, origin: str, destination: str, *, laden: bool) -> list[Way]:
        """Those that are open to her."""
        pace = self.minutes_per_nm(laden=laden)
        return [
            Way(origin, destination, route, laden, transit, whole_minutes(route.nm * pace))
            for route in self.snapshot.ways(origin, destination)
            if (transit := self.transit(route.passages, laden=laden))
        ]

    def way(self, origin: str, destination: str, *, laden: bool) -> Way | None:
        """The cheapest at service speed; of two that cost the same, the first listed."""
        return min(self.ways(origin, destination, laden=laden), key=self._cost, default=None)

    def _cost(self, way: Way) -> float:
        return self.at_sea(way, way.steaming_minutes).cost + way.minutes * self.hire
