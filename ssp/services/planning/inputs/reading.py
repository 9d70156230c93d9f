"""What there is to plan: master data as they stand, or as the approved plan leaves them."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from ssp.domain.cargo import Cargo
from ssp.domain.plan import Plan
from ssp.domain.settings import Settings, Steering
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import DAY
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Stop, Voyage
from ssp.services.context import Context
from ssp.services.master_data.codes import Codes
from ssp.services.planning.inputs.commitments import Commitments, read_commitments
from ssp.services.planning.inputs.legs import Pair
from ssp.services.planning.inputs.replan import Handover, cargoes_concerned, hand_over, read_reports
from ssp.services.planning.inputs.snapshots import MasterData, build_snapshot, read_master_data
from ssp.services.planning.inputs.steering import respelt
from ssp.services.planning.under_way.promises import broken_promises
from ssp.services.planning.under_way.resuming import with_voyages_resumed
from ssp.services.planning.under_way.timetable import with_approved_speeds

LOOKAHEAD_DAYS = 60
"""Past the horizon: about as long as a last voyage and the ballast leg after it can take."""


@dataclass(frozen=True)
class PlanningInputs:
    master: MasterData
    settings: Settings
    steering: Steering
    today: date
    """For reading dates that name no year."""
    next_cargo: Cargo | None
    """The first after the horizon."""
    commitments: Commitments
    handover: Handover
    earlier: Plan | None = None
    warnings: tuple[str, ...] = ()

    @property
    def kept(self) -> tuple[Voyage, ...]:
        return self.handover.kept

    @property
    def start_from(self) -> Mapping[str, Sequence[Stop]] | None:
        """What the earlier plan had each vessel do next."""
        return self.handover.promised if self.earlier else None

    @property
    def lookahead(self) -> Settings:
        """With the horizon that `master` was read for."""
        return _looking_ahead(self.settings)

    def snapshot(self, also: Collection[str] = (), legs: Iterable[Pair] = ()) -> Snapshot:
        """A cargo that a ship has set out for is in it, however short the horizon."""
        begun = (self.master.cargoes.get(each.cargo) for each in self.handover.approaches.values())
        also = {*also, *(c.code for c in begun if c and self.lookahead.covers(c))}
        return build_snapshot(self.master, self.settings, self.steering, also=also, legs=legs)

    def stamp(self, plan: Plan) -> Plan:
        """The plan, with what it follows and keeps."""
        return self._summed_up(self._with_past(plan))

    def stamp_drafts(self, plans: Sequence[Plan]) -> list[Plan]:
        """Likewise, and a voyage that all of them go on with is kept whole."""
        if earlier := self.earlier:
            plans = [with_approved_speeds(plan, earlier) for plan in plans]
        drafts = with_voyages_resumed(list(map(self._with_past, plans)), self.handover.approaches)
        return list(map(self._summed_up, drafts))

    def _with_past(self, plan: Plan) -> Plan:
        past = self.handover
        return replace(
            plan,
            kept=past.kept,
            spent=past.spent,
            reports=past.reports,
            follows=self.earlier.id if self.earlier else None,
        )

    def _summed_up(self, plan: Plan) -> Plan:
        plan = replace(plan, broken=tuple(broken_promises(plan, self.handover)))
        return self.commitments.with_profit_to_date(plan) if self.earlier else plan


def _looking_ahead(settings: Settings) -> Settings:
    return settings.covering(settings.end + LOOKAHEAD_DAYS * DAY)


def read_inputs(
    context: Context,
    settings: Settings,
    steering: Steering | None = None,
    *,
    from_approved: bool = False,
    also: Iterable[str] = (),
) -> PlanningInputs:
    """One consistent read. `also` names cargoes to read even if they are out of scope."""
    steering = steering or Steering()
    context.database.require()
    with context.read() as uow:
        earlier = uow.plans.approved() if from_approved else None
        reports = read_reports(uow)
        under_way = cargoes_concerned(earlier, reports)
        if asked := [*steering.cargoes, *also]:
            cargoes = Codes.stored(uow, Cargo)
            asked = [cargoes.spelling(code) for code in asked]
            steering = respelt(steering, cargoes, Codes.or_names(uow, Vessel))
        master = read_master_data(uow, _looking_ahead(settings), [*asked, *under_way])
        today, next_cargo = uow.now.date(), uow.next_cargo(settings)
        commitments = read_commitments(uow, settings.start)
    if earlier:
        master = commitments.without_settled(master, asked)
    rest = hand_over(earlier, master, reports, settings, steering)
    if earlier:
        overlooked = commitments.overlooked_by_replan(earlier, rest.kept, rest.master, steering)
    else:
        overlooked = commitments.overlooked_afresh(rest.master)
    return PlanningInputs(
        rest.master,
        settings,
        rest.steering,
        today,
        next_cargo,
        commitments,
        rest,
        earlier,
        rest.warnings + overlooked,
    )
