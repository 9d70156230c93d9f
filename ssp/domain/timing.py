"""Times and prices one vessel's stops. Every figure in a plan comes from here."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from ssp.domain.breaches import Breach, Rule, stowage_breaches, time_breaches
from ssp.domain.cargo import Action, Cargo
from ssp.domain.errors import SspError
from ssp.domain.intake import Intake, Misfit
from ssp.domain.passages import SAME_PORT
from ssp.domain.rates import Transit, VesselRates, Way
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import MINUTE, MINUTES_PER_DAY, ZERO, cents
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Costs, Leg, PortCall, Schedule, Stop, Voyage


class Sailing(NamedTuple):
    """How a leg is sailed: by which way, and how long she steams."""

    way: Way
    steaming_minutes: int


class Timed(NamedTuple):
    schedule: Schedule
    breaches: tuple[Breach, ...]


def step(
    rates: VesselRates,
    leaves: datetime,
    sailing: Sailing,
    cargo: Cargo,
    action: Action,
    tonnes: float,
) -> PortCall:
    """She sails, waits for the window to open, and works the cargo."""
    vessel, (way, steaming) = rates.vessel, sailing
    passage, stay = steaming + way.transit.minutes, cargo.stay_minutes(action, tonnes)
    arrival = leaves + passage * MINUTE
    start = max(arrival, cargo.window(action)[0] or arrival)
    sea, port = rates.at_sea(way, steaming), rates.in_port(way.to_port, stay)
    knots, loading = rates.knots(way, steaming), action is Action.LOAD
    return PortCall(
        cargo=cargo.code,
        action=action,
        leg=Leg(
            way.from_port, way.to_port, way.route, way.laden, knots, leaves, arrival, sea.fuel_t
        ),
        start=start,
        departure=start + stay * MINUTE,
        quantity_t=tonnes,
        port_fuel_t=port.fuel_t,
        co2_t=sea.co2_t + port.co2_t,
        costs=Costs(
            bunkers=cents(sea.bunkers + port.bunkers),
            ports=rates.snapshot.call_cost(cargo, action),
            canals=cents(sea.canals),
            ets=cents(sea.ets + port.ets),
            hire=_for_time(vessel.daily_cost, passage + stay),
            idle=_for_time(vessel.idle_cost, (start - arrival) // MINUTE),
        ),
        freight=cargo.gross_freight(tonnes) if loading else ZERO,
        commission=cargo.commission(tonnes) if loading else ZERO,
    )


def time_schedule(
    snapshot: Snapshot,
    vessel: Vessel,
    stops: Sequence[Stop],
    steaming_minutes: Sequence[int] | None = None,
) -> Timed:
    """Sail the stops in order, on past any broken rule, so that all breaches are found.

    She keeps to service speed, unless each leg's steaming time is given.
    """
    _check_order(snapshot, vessel, stops)
    rates, periods = VesselRates(snapshot, vessel), snapshot.trading_periods(vessel)
    aboard: dict[str, Intake] = {}
    calls: list[PortCall] = []
    voyages: list[Voyage] = []
    breaches: list[Breach] = []
    for position, stop in enumerate(stops):
        if not position or stop.period != stops[position - 1].period:
            port, clock, _ = periods[stop.period]
        cargo, laden = snapshot.cargoes[stop.cargo], bool(aboard)
        destination = cargo.port(stop.action)
        if (way := rates.way(port, destination, laden=laden)) is None:
            message = f"has no route from {port} to {destination}"
            breaches.append(Breach(vessel.code, cargo.code, Rule.ROUTE, message))
            way = Way(port, destination, SAME_PORT, laden, Transit(0, 0), 0)
        if stop.action is Action.LOAD:
            parcel = aboard[cargo.code] = _taken(snapshot, vessel, cargo)
            breaches += stowage_breaches(rates, cargo, aboard)
        else:
            parcel = aboard.pop(cargo.code)
        minutes = steaming_minutes[position] if steaming_minutes else way.steaming_minutes
        call = step(rates, clock, Sailing(way, minutes), cargo, stop.action, parcel.tonnes)
        breaches += time_breaches(rates, periods[stop.period], call)
        calls.append(call)
        port, clock = call.port, call.departure
        if not aboard:
            voyages.append(Voyage(vessel.code, tuple(calls), stop.period))
            calls = []
    return Timed(Schedule(vessel.code, tuple(voyages)), tuple(breaches))


def _check_order(snapshot: Snapshot, vessel: Vessel, stops: Sequence[Stop]) -> None:
    """Refuses stops that cannot be sailed at all."""
    periods, period = len(snapshot.trading_periods(vessel)), 0
    loaded: list[str] = []
    aboard: list[str] = []
    for stop in stops:
        if stop.period != period and (aboard or not period < stop.period < periods):
            raise SspError(f"{vessel.code} cannot go off hire before {stop.cargo}")
        period = stop.period
        if stop.action is Action.DISCHARGE:
            if stop.cargo not in aboard:
                raise SspError(f"{vessel.code} discharges {stop.cargo} before loading it")
            aboard.remove(stop.cargo)
        elif stop.cargo in loaded:
            raise SspError(f"{vessel.code} loads {stop.cargo} twice; remove one call")
        else:
            loaded.append(stop.cargo)
            aboard.append(stop.cargo)
    if aboard:
        raise SspError(f"{vessel.code} never discharges {', '.join(aboard)}; add the call")


def _taken(snapshot: Snapshot, vessel: Vessel, cargo: Cargo) -> Intake:
    """A cargo that does not fit is sailed with all the same, at its nominal weight."""
    taken = snapshot.intake(vessel, cargo)
    if isinstance(taken, Misfit):
        return Intake(cargo.quantity_t or 0, 0 if cargo.part_cargo else None)
    return taken


def _for_time(per_day: Decimal, minutes: int) -> Decimal:
    return cents(per_day * minutes / MINUTES_PER_DAY)
