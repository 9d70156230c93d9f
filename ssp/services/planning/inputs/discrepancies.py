"""Where today's master data contradict the voyages that a replan keeps."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import pairwise

from ssp.domain.itinerary import itinerary
from ssp.domain.plan import Plan
from ssp.domain.rates import VesselRates, quickest
from ssp.domain.settings import Settings
from ssp.domain.timing import Timed, time_schedule
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Schedule, Stop, Voyage
from ssp.services.planning.inputs.replan import Handover, late_start, reported_free
from ssp.services.planning.inputs.snapshots import MasterData, build_snapshot

_FIXES = "mend them, mark the cargo completed or cancelled, or plan without `from_approved`"


def discrepancies(earlier: Plan, master: MasterData, rest: Handover) -> Iterator[str]:
    """`master` is as stored, before the handover."""
    settings = earlier.snapshot.settings
    done = {code for code, cargo in master.cargoes.items() if cargo.status == "completed"}
    # What was over before the earlier plan began is history, and its records may be gone.
    running = [v for v in rest.kept if v.ends > settings.start and not done >= set(v.cargoes)]
    for code in dict.fromkeys(voyage.vessel for voyage in running):
        kept = Schedule(code, tuple(voyage for voyage in running if voyage.vessel == code))
        found = list(_changed_records(kept, earlier, master))
        if not found:
            found = list(_changed_times(kept, earlier, master, rest.master.vessels[code]))
        if found:
            yield (
                f"{code} is kept under way with {', '.join(kept.cargoes)}, "
                f"but master data disagree ({'; '.join(found)}); {_FIXES}"
            )


def _changed_records(kept: Schedule, earlier: Plan, master: MasterData) -> Iterator[str]:
    if kept.vessel not in master.vessels:
        yield "there is no such vessel"
    for code in kept.cargoes:
        cargo = master.cargoes.get(code)
        if cargo is None:
            yield f"there is no cargo {code}"
        elif cargo.status == "cancelled":
            yield f"{code} is cancelled"
        elif (fixed := earlier.snapshot.pinned_vessel(cargo)) not in (None, kept.vessel):
            yield f"{code} is fixed to {fixed}"


def _changed_times(
    kept: Schedule, earlier: Plan, master: MasterData, reopened: Vessel
) -> Iterator[str]:
    vessel, last = master.vessels[kept.vessel], kept.voyages[-1]
    late, clock = late_start(vessel, kept.voyages), kept.voyages[0].begins
    for voyage in kept.voyages:
        clock = max(clock, vessel.open_at if voyage is late else voyage.begins)
        sailed, breaches = _sail_again(voyage, clock, earlier.snapshot.settings, master)
        if breaches:
            yield from (f"{breach.cargo}: {breach.message}" for breach in breaches)
            return
        port, clock = sailed.calls[-1].port, sailed.calls[-1].departure
    if reported_free(vessel, last):
        return
    if port != reopened.open_port or clock > reopened.open_at:
        yield f"she is free only on {clock:%Y-%m-%d %H:%M}, at {port}"
    elif late is None and vessel.open_at > last.begins:
        yield f"she is open at {vessel.open_port} on {vessel.open_at:%Y-%m-%d %H:%M}"


def _sail_again(voyage: Voyage, start: datetime, settings: Settings, master: MasterData) -> Timed:
    """As soon as she can, so that only what she cannot make up counts."""
    stops = [Stop(call.cargo, call.action) for call in voyage.calls]
    origin, vessel = voyage.calls[0].leg.from_port, master.vessels[voyage.vessel]
    vessel = vessel.reopened(origin, start)
    snapshot = build_snapshot(
        replace(master.only([], voyage.cargoes), vessels={vessel.code: vessel}),
        replace(settings, start=start),
        also=voyage.cargoes,
        legs=pairwise([origin, *(master.cargoes[stop.cargo].port(stop.action) for stop in stops)]),
    )
    rates = VesselRates(snapshot, vessel)
    visits = (visit for visit in itinerary(rates, stops) if visit.stop)
    return time_schedule(rates, [(visit, quickest(visit.ways)) for visit in visits])
