"""What one step of a backtest may see, and what it fixes."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from ssp.domain.backtest import Period
from ssp.domain.plan import LeftOver, Plan
from ssp.domain.settings import Settings, Steering
from ssp.domain.snapshot import Snapshot
from ssp.domain.voyage import Schedule, YardPassage
from ssp.services.planning.inputs.snapshots import MasterData, build_snapshot, by_code
from ssp.services.planning.orders import as_contracts


def steps_of(period: Period, step: timedelta) -> Iterator[Period]:
    start = period.start
    while start < period.end:
        yield Period(start, min(start + step, period.end))
        start += step


def as_on_offer(master: MasterData) -> MasterData:
    """A cargo that has been completed since was open then."""
    offered = (
        replace(cargo, status="open") if cargo.status == "completed" else cargo
        for cargo in master.cargoes.values()
        if cargo.status != "cancelled"
    )
    cargoes = by_code(offered)
    return replace(master, cargoes=cargoes, book=tuple(cargoes.values()))


def snapshot_at(master: MasterData, settings: Settings, steering: Steering) -> Snapshot:
    """A cargo that is pinned or fixed becomes a contract that only her vessel may carry.

    An earlier step, blind to it, may have sent her away. It is then uncovered, and no error.
    """
    known = {*master.vessels, *master.cargoes}
    excluded = tuple(code for code in steering.excluded if code in known)
    snapshot = build_snapshot(master, settings, Steering(excluded=excluded))
    ordered = replace(snapshot, steering=steering)
    return as_contracts(
        ordered, [code for code, c in ordered.cargoes.items() if ordered.is_ordered(c)]
    )


def fixed_in(step: Period, snapshot: Snapshot, schedule: Schedule) -> Schedule:
    """The voyages that she is free for, and a passage to the yard that cannot wait."""
    periods = snapshot.trading_periods(snapshot.vessels[schedule.vessel])

    def due(passage: YardPassage) -> bool:
        leg, yard = passage.leg, periods[passage.period].until
        assert yard
        last_moment = yard.start - (leg.arrival - leg.departure)
        return step.start <= max(leg.departure, last_moment) < step.end

    voyages = (voyage for voyage in schedule.voyages if step.start <= voyage.begins < step.end)
    return Schedule(schedule.vessel, tuple(voyages), tuple(filter(due, schedule.yard_passages)))


def lapsing_in(step: Period, plan: Plan) -> tuple[LeftOver, ...]:
    """The cargoes left over that no later step can take."""
    cargoes = plan.snapshot.cargoes
    return tuple(
        left for left in plan.left_over if step.start <= cargoes[left.cargo].cancelling < step.end
    )


def joined(parts: Iterable[Schedule]) -> tuple[Schedule, ...]:
    """One schedule for each vessel that sailed."""
    whole: dict[str, Schedule] = {}
    for part in parts:
        so_far = whole.get(part.vessel, Schedule(part.vessel, ()))
        voyages, passages = so_far.voyages + part.voyages, so_far.yard_passages + part.yard_passages
        whole[part.vessel] = Schedule(part.vessel, voyages, passages)
    return tuple(whole[code] for code in sorted(whole) if whole[code].legs)


def comes_free(schedule: Schedule) -> tuple[datetime, str] | None:
    """When and where; None if she does not sail."""
    ends = [(voyage.ends, voyage.calls[-1].port) for voyage in schedule.voyages]
    ends += ((passage.leg.arrival, passage.leg.to_port) for passage in schedule.yard_passages)
    return max(reversed(ends), key=lambda end: end[0], default=None)
