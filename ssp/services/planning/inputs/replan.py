"""Carries on from an earlier plan: what has begun stays, and the rest is planned afresh."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ssp.domain.errors import SspError
from ssp.domain.plan import Plan
from ssp.domain.settings import Settings, Steering
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Voyage
from ssp.services.planning.inputs.snapshots import MasterData


@dataclass(frozen=True)
class Handover:
    """What the next plan starts from."""

    master: MasterData
    steering: Steering
    kept: tuple[Voyage, ...]


def begun_voyages(earlier: Plan, start: datetime) -> list[Voyage]:
    """Those that it kept from its own forerunners, then its own."""
    own = (voyage for schedule in earlier.schedules for voyage in schedule.voyages)
    return [*earlier.kept, *(voyage for voyage in own if voyage.begins < start)]


def hand_over(
    earlier: Plan, master: MasterData, settings: Settings, steering: Steering
) -> Handover:
    """`master` must hold the cargoes of the begun voyages, so that cancellations are seen."""
    if settings.start < (began := earlier.snapshot.settings.start):
        raise SspError(
            f"plan {earlier.id} starts at {began:%Y-%m-%d %H:%M}, so no plan that follows it "
            "can start before; give a later `start`"
        )
    kept = tuple(v for v in begun_voyages(earlier, settings.start) if not _called_off(v, master))
    under_way = {cargo: voyage.vessel for voyage in kept for cargo in voyage.cargoes}
    vessels = {
        code: _reopened(vessel, [voyage for voyage in kept if voyage.vessel == code])
        for code, vessel in master.vessels.items()
    }
    cargoes = {code: cargo for code, cargo in master.cargoes.items() if code not in under_way}
    previous = {
        code: vessel
        for code, vessel in earlier.carriers.items()
        if code in cargoes and settings.covers(cargoes[code])
    }
    return Handover(
        replace(master, vessels=vessels, cargoes=cargoes),
        replace(_for_the_rest(steering, under_way), previous=previous),
        kept,
    )


def _called_off(voyage: Voyage, master: MasterData) -> bool:
    cargoes = (master.cargoes.get(code) for code in voyage.cargoes)
    return all(cargo and cargo.status == "cancelled" for cargo in cargoes)


def _for_the_rest(steering: Steering, under_way: dict[str, str]) -> Steering:
    """Without the orders that the kept voyages already meet."""
    for cargo, vessel in under_way.items():
        if (
            steering.pins.get(cargo, vessel) != vessel
            or (cargo, vessel) in steering.forbids
            or cargo in steering.excluded
        ):
            raise SspError(
                f"the voyage of {vessel} with {cargo} has begun and is kept; "
                "drop the order about it, or plan without `from_approved`"
            )
    return replace(
        steering,
        pins={cargo: to for cargo, to in steering.pins.items() if cargo not in under_way},
        forbids=tuple(pair for pair in steering.forbids if pair[0] not in under_way),
        forced=tuple(cargo for cargo in steering.forced if cargo not in under_way),
    )


def reported_free(vessel: Vessel, voyage: Voyage) -> bool:
    """Whether her open position is one that follows the voyage."""
    return vessel.open_at >= voyage.ends or _reported_at_end(vessel, voyage)


def _reported_at_end(vessel: Vessel, voyage: Voyage) -> bool:
    return vessel.open_port == voyage.calls[-1].port and vessel.open_at > voyage.calls[0].departure


def late_start(vessel: Vessel, voyages: Sequence[Voyage]) -> Voyage | None:
    """The voyage that her open position has her start later than planned."""
    for voyage in reversed(voyages):
        if _reported_at_end(vessel, voyage):
            return None
        if voyage.calls[0].leg.from_port == vessel.open_port and voyage.begins < vessel.open_at:
            return voyage
    return None


def _reopened(vessel: Vessel, voyages: Sequence[Voyage]) -> Vessel:
    """Open where and when her kept voyages end, unless master data know better."""
    if not voyages:
        return vessel
    last = voyages[-1]
    if reported_free(vessel, last):
        return vessel
    return vessel.reopened(last.calls[-1].port, last.ends + _delay(vessel, voyages))


def _delay(vessel: Vessel, voyages: Sequence[Voyage]) -> timedelta:
    """What is left of a late start on one of the voyages, once planned waiting has absorbed it."""
    late = late_start(vessel, voyages)
    if late is None:
        return timedelta()
    clock = vessel.open_at
    for voyage in voyages[voyages.index(late) :]:
        for call in voyage.calls:
            arrival = max(clock, call.leg.departure) + (call.arrival - call.leg.departure)
            clock = max(arrival, call.start) + (call.departure - call.start)
    return clock - voyages[-1].ends
