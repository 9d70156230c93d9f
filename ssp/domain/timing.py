"""Times and prices one vessel's stops. Every figure in a plan comes from here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from ssp.domain.cargo import Action, Cargo
from ssp.domain.errors import SspError
from ssp.domain.intake import Intake, Misfit, lift_kg
from ssp.domain.passages import SAME_PORT
from ssp.domain.rates import Transit, VesselRates, Way
from ssp.domain.snapshot import Snapshot, TradingPeriod
from ssp.domain.units import DAY, MINUTE, MINUTES_PER_DAY, ZERO, cents
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Costs, Leg, PortCall, Schedule, Stop, Voyage


class Rule(StrEnum):
    FIT = "fit"
    SHARING = "sharing"
    ROUTE = "route"
    LAYCAN = "laycan"
    DISCHARGE_BY = "discharge_by"
    AVAILABILITY = "availability"


@dataclass(frozen=True)
class Breach:
    vessel: str
    cargo: str
    rule: Rule
    message: str
    late: timedelta = timedelta()

    @property
    def days_late(self) -> float:
        return round(self.late / DAY, 4)


class Pace(NamedTuple):
    """A leg sailed below service speed."""

    steaming_minutes: int
    burn_tpd: float


class Timed(NamedTuple):
    schedule: Schedule
    breaches: tuple[Breach, ...]


def time_schedule(
    snapshot: Snapshot,
    vessel: Vessel,
    stops: Sequence[Stop],
    paces: Mapping[int, Pace] | None = None,
) -> Timed:
    """Sail the stops in order, on past any broken rule, so that all breaches are found.

    `paces` slows the legs that lead to the stops at those positions.
    """
    log = _Logbook(snapshot, vessel)
    for position, stop in enumerate(stops):
        log.call(stop, paces.get(position) if paces else None)
    if log.aboard:
        raise SspError(f"{vessel.code} never discharges {', '.join(log.aboard)}; add the call")
    return Timed(Schedule(vessel.code, tuple(log.voyages)), tuple(log.breaches))


def discharge_deadline(rates: VesselRates, period: TradingPeriod, port: str) -> datetime | None:
    """When a discharge at the port must be over, for redelivery or to reach the yard."""
    deadline = rates.vessel.available_until
    if period.until is None:
        return deadline
    way = rates.way(port, period.until.port, laden=False)
    # From a port with no way to the yard, even the period's first minute is too late.
    for_yard = period.until.start - way.minutes * MINUTE if way else period.opens - MINUTE
    return min(for_yard, deadline or for_yard)


class _Logbook:
    def __init__(self, snapshot: Snapshot, vessel: Vessel) -> None:
        self.snapshot = snapshot
        self.vessel = vessel
        self.rates = VesselRates(snapshot, vessel)
        self.periods = snapshot.trading_periods(vessel)
        self.period = 0
        self.port, self.clock, _ = self.periods[0]
        self.loaded: set[str] = set()
        self.aboard: dict[str, Intake] = {}
        self.calls: list[PortCall] = []
        self.voyages: list[Voyage] = []
        self.breaches: list[Breach] = []

    def call(self, stop: Stop, pace: Pace | None) -> None:
        cargo = self.snapshot.cargoes[stop.cargo]
        self._enter_period(stop)
        leg, tolls = self._sail(cargo, cargo.port(stop.action), pace)
        tonnes = self._load(cargo) if stop.action is Action.LOAD else self._discharge(cargo)
        call = self._work(cargo, stop.action, tonnes, leg, tolls)
        self._check_times(cargo, call)
        self.calls.append(call)
        self.port, self.clock = call.port, call.departure
        if not self.aboard:
            self.voyages.append(Voyage(self.vessel.code, tuple(self.calls), self.period))
            self.calls = []

    def _enter_period(self, stop: Stop) -> None:
        if stop.period == self.period:
            return
        if self.aboard or not self.period < stop.period < len(self.periods):
            raise SspError(f"{self.vessel.code} cannot go off hire before {stop.cargo}")
        self.period = stop.period
        self.port, self.clock, _ = self.periods[stop.period]

    def _sail(self, cargo: Cargo, port: str, pace: Pace | None) -> tuple[Leg, float]:
        laden = bool(self.aboard)
        way = self.rates.way(self.port, port, laden=laden)
        if way is None:
            self._breach(cargo, Rule.ROUTE, f"has no route from {self.port} to {port}")
            way = Way(SAME_PORT, Transit(0, 0), 0)
        speed = self.vessel.service_speed(laden=laden)
        if pace is None:
            pace = Pace(way.steaming_minutes, self.vessel.service_burn(laden=laden))
        else:
            exact_minutes = way.route.nm * self.rates.minutes_per_nm(laden=laden)
            speed = round(speed * exact_minutes / pace.steaming_minutes, 2)
        arrival = self.clock + (pace.steaming_minutes + way.transit.minutes) * MINUTE
        fuel_t = pace.burn_tpd * pace.steaming_minutes / MINUTES_PER_DAY
        leg = Leg(self.port, port, way.route, laden, speed, self.clock, arrival, fuel_t)
        return leg, way.transit.tolls

    def _load(self, cargo: Cargo) -> float:
        if cargo.code in self.loaded:
            raise SspError(f"{self.vessel.code} loads {cargo.code} twice; remove one call")
        self.loaded.add(cargo.code)
        taken = self.snapshot.intake(self.vessel, cargo)
        if isinstance(taken, Misfit):
            self._breach(cargo, Rule.FIT, f"does not fit: {taken}")
            taken = Intake(cargo.quantity_t or 0, 0 if cargo.part_cargo else None)
        others = ", ".join(self.aboard)
        self.aboard[cargo.code] = taken
        spaces = [parcel.space_kg for parcel in self.aboard.values()]
        if others and None in spaces:
            self._breach(cargo, Rule.SHARING, f"cannot share the ship with {others}")
        elif others and sum(filter(None, spaces)) > lift_kg(self.vessel):
            self._breach(cargo, Rule.SHARING, f"does not fit together with {others}")
        return taken.tonnes

    def _discharge(self, cargo: Cargo) -> float:
        if cargo.code not in self.aboard:
            raise SspError(f"{self.vessel.code} discharges {cargo.code} before loading it")
        return self.aboard.pop(cargo.code).tonnes

    def _work(
        self, cargo: Cargo, action: Action, tonnes: float, leg: Leg, tolls: float
    ) -> PortCall:
        rates = self.rates
        start = max(leg.arrival, cargo.window(action)[0] or leg.arrival)
        stay = cargo.stay_minutes(action, tonnes)
        port_fuel_t = self.vessel.fuel_port_tpd * stay / MINUTES_PER_DAY
        burned = (
            (leg.fuel_t, rates.sea_fuel, rates.ets_share(leg.from_port, leg.to_port)),
            (port_fuel_t, rates.port_fuel, rates.ets_share(leg.to_port, leg.to_port)),
        )
        costs = Costs(
            bunkers=cents(sum(t * fuel.price for t, fuel, _ in burned)),
            ports=self.snapshot.call_cost(cargo, action),
            canals=cents(tolls),
            ets=cents(sum(t * fuel.allowances * share for t, fuel, share in burned)),
            hire=_for_time(self.vessel.daily_cost, leg.arrival - leg.departure + stay * MINUTE),
            idle=_for_time(self.vessel.idle_cost, start - leg.arrival),
        )
        loading = action is Action.LOAD
        return PortCall(
            cargo=cargo.code,
            action=action,
            leg=leg,
            start=start,
            departure=start + stay * MINUTE,
            quantity_t=tonnes,
            port_fuel_t=port_fuel_t,
            co2_t=sum(t * fuel.co2 for t, fuel, _ in burned),
            costs=costs,
            freight=cargo.gross_freight(tonnes) if loading else ZERO,
            commission=cargo.commission(tonnes) if loading else ZERO,
        )

    def _check_times(self, cargo: Cargo, call: PortCall) -> None:
        closes = cargo.window(call.action)[1]
        if closes and call.start > closes:
            rule = Rule.LAYCAN if call.action is Action.LOAD else Rule.DISCHARGE_BY
            self._late(cargo, rule, call.start - closes, f"to {call.action} at {call.port}")
        if call.action is Action.DISCHARGE:
            deadline = discharge_deadline(self.rates, self.periods[self.period], call.port)
            if deadline and call.departure > deadline:
                event = "redelivery" if deadline == self.vessel.available_until else "off-hire"
                self._late(cargo, Rule.AVAILABILITY, call.departure - deadline, f"for {event}")

    def _late(self, cargo: Cargo, rule: Rule, late: timedelta, what: str) -> None:
        self._breach(cargo, rule, f"{spoken(late)} late {what}", late)

    def _breach(self, cargo: Cargo, rule: Rule, message: str, late: timedelta = 0 * DAY) -> None:
        self.breaches.append(Breach(self.vessel.code, cargo.code, rule, message, late))


def _for_time(per_day: Decimal, span: timedelta) -> Decimal:
    return cents(per_day * (span // MINUTE) / MINUTES_PER_DAY)


def spoken(span: timedelta) -> str:
    minutes = span // MINUTE
    if minutes >= MINUTES_PER_DAY:
        return f"{span / DAY:.1f} days"
    return f"{minutes / 60:.1f} hours" if minutes >= 60 else f"{minutes} min"
