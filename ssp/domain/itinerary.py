"""Where one vessel's stops take her, and with what aboard, before anything is timed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ssp.domain.breaches import Breach, Rule, stowage_breaches
from ssp.domain.cargo import Action, Cargo
from ssp.domain.errors import SspError
from ssp.domain.intake import Intake, Misfit
from ssp.domain.passages import SAME_PORT
from ssp.domain.rates import Transit, VesselRates, Way
from ssp.domain.snapshot import Snapshot, TradingPeriod
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Stop


class Visit(NamedTuple):
    """A port that she sails to, and the ways there."""

    period: int
    ways: list[Way]
    """Where she has none, one of no length stands in, and that is a breach."""
    stop: Stop | None = None
    """None for the yard."""
    tonnes: float = 0.0
    breaches: tuple[Breach, ...] = ()


def itinerary(rates: VesselRates, stops: Sequence[Stop]) -> list[Visit]:
    """She must get to the yard whether she carries anything before or not."""
    _check_order(rates.snapshot, rates.vessel, stops)
    return [
        visit
        for number, period in enumerate(rates.snapshot.trading_periods(rates.vessel))
        for visit in _visits(rates, number, period, [s for s in stops if s.period == number])
    ]


def _visits(
    rates: VesselRates, number: int, period: TradingPeriod, stops: Sequence[Stop]
) -> Iterator[Visit]:
    snapshot, vessel, origin = rates.snapshot, rates.vessel, period.port
    aboard: dict[str, Intake] = {}
    for stop in stops:
        cargo, laden, breaches = snapshot.cargoes[stop.cargo], bool(aboard), []
        port = cargo.port(stop.action)
        if not (ways := rates.ways(origin, port, laden=laden)):
            message = f"has no route from {origin} to {port}"
            breaches.append(Breach(vessel.code, cargo.code, Rule.ROUTE, message))
            ways = [Way(origin, port, SAME_PORT, laden, Transit(0, 0), 0, 0, 0)]
        if stop.action is Action.LOAD:
            parcel = aboard[cargo.code] = taken(snapshot, vessel, cargo)
            breaches += stowage_breaches(rates, cargo, aboard)
        else:
            parcel = aboard.pop(cargo.code)
        yield Visit(number, ways, stop, parcel.tonnes, tuple(breaches))
        origin = port
    yard = snapshot.yard(period)
    if yard and yard.port != origin and (ways := rates.ways(origin, yard.port, laden=False)):
        yield Visit(number, ways)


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


def taken(snapshot: Snapshot, vessel: Vessel, cargo: Cargo) -> Intake:
    """A cargo that does not fit is sailed with all the same, at its nominal weight."""
    found = snapshot.intake(vessel, cargo)
    if isinstance(found, Misfit):
        return Intake(cargo.quantity_t or 0, 0 if cargo.part_cargo else None)
    return found
