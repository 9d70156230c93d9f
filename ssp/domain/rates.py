"""What one vessel's legs and stays cost, and the ways and speeds that she may choose from."""

import math
import operator
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ssp.domain.emissions import CO2_PER_TONNE, ets_share
from ssp.domain.passages import Route
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import MINUTES_PER_DAY, ROUNDING_SLACK, whole_minutes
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
    fastest: int
    """Minutes of steaming at her top speed. The next two are at service speed and her slowest."""
    service: int
    slowest: int


class Sailing(NamedTuple):
    """How a leg is sailed: by which way, and how long she steams."""

    way: Way
    steaming_minutes: int

    @property
    def minutes(self) -> int:
        return self.steaming_minutes + self.way.transit.minutes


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
    """Rates are per minute."""

    def __init__(self, snapshot: Snapshot, vessel: Vessel) -> None:
        self.snapshot = snapshot
        self.vessel = vessel
        self.sea_fuel = self._fuel(vessel.sea_fuel)
        self.port_fuel = self._fuel(vessel.port_fuel or vessel.sea_fuel)
        self.hire = float(vessel.daily_cost) / MINUTES_PER_DAY
        self.idle = float(vessel.idle_cost) / MINUTES_PER_DAY
        value = snapshot.time_value(vessel)
        self.time_cost = self.idle if value is None else float(value) / MINUTES_PER_DAY
        """What the optimiser charges for any minute of her schedule."""
        self.busy_cost = self.hire - self.idle if value is None else 0.0
        """What it adds to that while she sails or works cargo."""

    def _fuel(self, grade: str) -> Fuel:
        co2 = CO2_PER_TONNE[grade]
        allowances = co2 * float(self.snapshot.settings.ets_price)
        return Fuel(float(self.snapshot.fuel_price(grade)), co2, allowances)

    def paces(self, *, laden: bool) -> tuple[float, float, float]:
        """Minutes to the mile at her fastest, at service speed and at her slowest."""
        settings, service = self.snapshot.settings, self.vessel.service_speed(laden=laden)
        slowest = fastest = service
        if settings.slow_steaming:
            slowest, fastest = self.vessel.speed_range(laden=laden)
        at_one_knot = 60 * (1 + settings.sea_margin_pct / 100)
        return at_one_knot / fastest, at_one_knot / service, at_one_knot / slowest

    def knots(self, sailing: Sailing) -> float:
        way, minutes = sailing
        service = self.vessel.service_speed(laden=way.laden)
        if minutes in (way.service, 0):
            return service
        return round(service * (way.route.nm * self.paces(laden=way.laden)[1]) / minutes, 2)

    def at_sea(self, sailing: Sailing) -> Outlay:
        """Daily burn goes with a power of the speed. Outside her range, the weather made it so."""
        way, minutes = sailing
        burn_tpd = self.vessel.service_burn(laden=way.laden)
        if (driven := min(max(minutes, way.fastest), way.slowest)) != way.service:
            burn_tpd *= (way.service / driven) ** self.vessel.burn_exponent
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
        draft_m = snapshot.canal_draft_m(vessel) if laden else None
        if closed or not all(canal.admits(vessel, draft_m) for canal in canals):
            return None
        return Transit(
            whole_minutes(sum(canal.delay_hours for canal in canals) * 60),
            sum(canal.toll_for(vessel, laden=laden) for canal in canals),
        )

    def way(self, origin: str, destination: str, route: Route, *, laden: bool) -> Way | None:
        """None where the route is not open to her."""
        if (transit := self.transit(route.passages, laden=laden)) is None:
            return None
        fastest, service, slowest = (route.nm * pace for pace in self.paces(laden=laden))
        usual = whole_minutes(service)
        least = max(whole_minutes(fastest), min(usual, 1))
        most = max(math.floor(slowest + ROUNDING_SLACK), usual)
        return Way(origin, destination, route, laden, transit, least, usual, most)

    def ways(self, origin: str, destination: str, *, laden: bool) -> list[Way]:
        """Those open to her, unless another is as quick and as cheap at every speed."""
        routes = self.snapshot.ways(origin, destination)
        ways = [
            way for route in routes if (way := self.way(origin, destination, route, laden=laden))
        ]
        if len(ways) < 2:
            return ways
        merits = [self._merits(way) for way in ways]
        return [way for rank, way in enumerate(ways) if not _beaten(rank, merits)]

    def quickest(self, origin: str, destination: str, *, laden: bool) -> Sailing | None:
        ways = self.ways(origin, destination, laden=laden)
        return quickest(ways) if ways else None

    def over_waiting(self, sailing: Sailing) -> float:
        """What the leg costs more than waiting for as long would."""
        return self.at_sea(sailing).cost + sailing.minutes * self.busy_cost

    def least_cost(self, way: Way) -> float:
        """The lowest `over_waiting` of any speed."""
        return self.over_waiting(Sailing(way, self.best_minutes(way)(0.0)))

    def best_minutes(self, way: Way) -> Callable[[float], int]:
        """From what a minute is worth to her, to the steaming time that is then cheapest."""
        outlay = self.at_sea(Sailing(way, way.fastest))
        fuel, exponent = outlay.bunkers + outlay.ets, self.vessel.burn_exponent
        fastest, slowest = way.fastest, way.slowest

        def minutes(worth: float) -> int:
            price = worth + self.busy_cost
            if price < 0 or fastest == slowest:
                return slowest
            if price == 0:
                return slowest if fuel else fastest
            ideal = fastest * ((exponent - 1) * fuel / fastest / price) ** (1 / exponent)
            below = int(min(max(ideal, fastest), slowest - 1))
            shares = (fastest / below) ** (exponent - 1), (fastest / (below + 1)) ** (exponent - 1)
            return below + bool(fuel * (shares[0] - shares[1]) > price)

        return minutes

    def _merits(self, way: Way) -> tuple[float, ...]:
        ends = Sailing(way, way.fastest), Sailing(way, way.slowest)
        times = (sailing.minutes for sailing in ends)
        return *times, *map(self.over_waiting, ends), self.least_cost(way)


def quickest(ways: Iterable[Way]) -> Sailing:
    return min((Sailing(way, way.fastest) for way in ways), key=lambda sailing: sailing.minutes)


def _beaten(rank: int, merits: list[tuple[float, ...]]) -> bool:
    """Lower is better in each merit. Of two equal ways, the first listed wins."""
    own = merits[rank]
    return any(
        all(map(operator.le, other, own)) and (other != own or before < rank)
        for before, other in enumerate(merits)
    )
