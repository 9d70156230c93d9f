"""Sails a stored plan again: on its own snapshot, and on today's master data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise, takewhile

from ssp.domain.cargo import Cargo
from ssp.domain.docking import docking_warnings
from ssp.domain.plan import Outcome, Plan
from ssp.domain.rates import VesselRates
from ssp.domain.scheduling import best_schedule, idle_schedules
from ssp.domain.settings import Steering
from ssp.domain.snapshot import Snapshot
from ssp.domain.timing import Timed, legs_as_sailed, time_schedule
from ssp.domain.trials import sail_around_off_hire
from ssp.domain.units import ZERO
from ssp.domain.voyage import Stop, Totals, Voyage
from ssp.services.context import Context
from ssp.services.planning.inputs.replan import hand_over
from ssp.services.planning.inputs.snapshots import MasterData, build_snapshot, read_master_data
from ssp.services.plans.input_changes import InputChange, changed_inputs
from ssp.services.plans.stored import find_plan
from ssp.services.results import shapes
from ssp.services.results.json_data import json_as


@dataclass(frozen=True)
class Objection:
    """A reason why the plan cannot be sailed as it stands."""

    vessel: str | None
    cargo: str | None
    rule: str
    message: str
    days_late: float = 0.0


@dataclass(frozen=True)
class Outlook:
    profit: Decimal | None
    """None where there are breaches."""
    breaches: tuple[Objection, ...]


@dataclass(frozen=True)
class Verification:
    plan: Plan
    repriced: Outlook
    today: Outlook
    inputs: tuple[InputChange, ...]
    """From the plan's snapshot to today's master data."""
    warnings: tuple[str, ...] = ()

    @property
    def reproduced(self) -> bool:
        return self.repriced.profit == self.plan.profit

    @property
    def holds(self) -> bool:
        """A plan that can still be sailed holds, whatever it earns by now."""
        return self.reproduced and not self.today.breaches

    @property
    def profit_change(self) -> Decimal | None:
        return None if self.today.profit is None else self.today.profit - self.plan.profit

    def json(self) -> shapes.Verification:
        verdict = ("holds", "reproduced", "repriced", "today", "profit_change", "inputs")
        return json_as(
            shapes.Verification,
            {"id": self.plan.id, "profit": self.plan.profit, "warnings": self.warnings}
            | {name: getattr(self, name) for name in verdict},
        )


def verify_plan(context: Context, reference: int | str = "latest") -> Verification:
    with context.read() as uow:
        plan = find_plan(uow, reference)
        known = [*plan.snapshot.cargoes, *Totals(plan.kept).cargoes]
        master = read_master_data(uow, plan.snapshot.settings, known)
    today = _snapshot_of_today(plan, master)
    inputs = tuple(changed_inputs(plan.snapshot, today))
    done = tuple(_completed_voyages(plan, today))
    if done:
        today = _snapshot_of_today(replace(plan, kept=plan.kept + done), master)
    return Verification(
        plan, _repriced(plan), _sail(plan, today, done), inputs, docking_warnings(today)
    )


def _snapshot_of_today(plan: Plan, master: MasterData) -> Snapshot:
    """With the plan's settings, orders and margins, and vessels open after its kept voyages."""
    settings, steering = plan.snapshot.settings, plan.snapshot.steering
    master = hand_over(plan, master, settings, Steering()).master
    excluded = set(steering.excluded)
    master = master.only(master.vessels.keys() - excluded, master.cargoes.keys() - excluded)
    legs = (
        leg
        for stops in plan.stops.values()
        for leg in pairwise(
            master.cargoes[stop.cargo].port(stop.action) for stop in _live(stops, master.cargoes)
        )
    )
    snapshot = build_snapshot(
        replace(master, book=()), settings, also=plan.snapshot.cargoes, legs=legs
    )
    return replace(
        snapshot, steering=steering, margins=plan.snapshot.margins, learned=plan.snapshot.learned
    )


def _completed_voyages(plan: Plan, today: Snapshot) -> Iterator[Voyage]:
    completed = {code for code, cargo in today.cargoes.items() if cargo.status == "completed"}
    for schedule in plan.schedules:
        yield from takewhile(lambda voyage: completed >= set(voyage.cargoes), schedule.voyages)


def _live(stops: Iterable[Stop], cargoes: Mapping[str, Cargo]) -> list[Stop]:
    return [s for s in stops if s.cargo in cargoes and cargoes[s.cargo].status != "cancelled"]


def _sail(plan: Plan, snapshot: Snapshot, done: Sequence[Voyage] = ()) -> Outlook:
    """The voyages that are `done` keep their planned figures."""
    past = Totals(done)
    delivered = set(past.cargoes)
    ahead = {cargo: vessel for cargo, vessel in plan.carriers.items() if cargo not in delivered}
    timed = [
        _retimed(plan, snapshot, vessel, _live(stops, snapshot.cargoes))
        for vessel, stops in plan.stops.items()
        if vessel in snapshot.vessels
    ]
    if breaches := (*_missing(snapshot, ahead), *_neglected(plan, snapshot), *_objections(timed)):
        return Outlook(None, breaches)
    schedules = [*(own.schedule for own in timed), *idle_schedules(snapshot, plan.stops)]
    return Outlook(past.profit + Totals(schedules).profit + _relet_profit(plan, snapshot), ())


def _repriced(plan: Plan) -> Outlook:
    """On its own snapshot, by its own routes and speeds."""
    snapshot, timed = plan.snapshot, []
    for schedule in plan.schedules + plan.idle:
        rates = VesselRates(snapshot, snapshot.vessels[schedule.vessel])
        timed.append(time_schedule(rates, legs_as_sailed(rates, schedule)))
    if breaches := (*_neglected(plan, snapshot), *_objections(timed)):
        return Outlook(None, breaches)
    return Outlook(Totals(own.schedule for own in timed).profit + _relet_profit(plan, snapshot), ())


def _objections(timed: Iterable[Timed]) -> Iterator[Objection]:
    for own in timed:
        for each in own.breaches:
            yield Objection(each.vessel, each.cargo, each.rule, each.message, each.days_late)


def _retimed(plan: Plan, snapshot: Snapshot, code: str, stops: Sequence[Stop]) -> Timed:
    """Each voyage stays on its side of the off-hire periods, unless those have changed."""
    was, now = (
        [period.until for period in each.trading_periods(each.vessels[code])]
        for each in (plan.snapshot, snapshot)
    )
    sail = best_schedule if was == now else sail_around_off_hire
    return sail(snapshot, snapshot.vessels[code], stops)


def _missing(snapshot: Snapshot, carriers: Mapping[str, str]) -> Iterator[Objection]:
    for vessel in sorted(set(carriers.values()) - snapshot.vessels.keys()):
        yield Objection(vessel, None, "removed", "the vessel is not in master data")
    for code, vessel in carriers.items():
        if code not in snapshot.cargoes:
            yield Objection(vessel, code, "removed", "the cargo is not in master data")
        elif snapshot.cargoes[code].status == "cancelled":
            yield Objection(vessel, code, "cancelled", "the cargo is cancelled")


def _neglected(plan: Plan, snapshot: Snapshot) -> Iterator[Objection]:
    """Commitments that the plan does not meet, other than those it has always listed."""
    carriers, listed = plan.carriers, set(plan.uncovered)
    for code, cargo in snapshot.cargoes.items():
        carrier, fixed = carriers.get(code), snapshot.pinned_vessel(cargo)
        if cargo.status != "open" or not (carrier or snapshot.settings.covers(cargo)):
            continue
        if fixed and fixed != carrier:
            yield Objection(carrier, code, "fixed_vessel", f"the cargo is fixed to {fixed}")
        elif not carrier and code not in listed and Outcome.of(cargo) is Outcome.UNCOVERED:
            yield Objection(None, code, "mandatory", "the cargo is mandatory and has no vessel")


def _relet_profit(plan: Plan, snapshot: Snapshot) -> Decimal:
    cargoes = (snapshot.cargoes.get(left.cargo) for left in plan.left_over)
    return sum((c.relet_profit or ZERO for c in cargoes if c and c.status != "cancelled"), ZERO)
