"""What there is to plan: master data as they stand, or as the approved plan leaves them."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date

from ssp.domain.cargo import Cargo
from ssp.domain.plan import Plan
from ssp.domain.settings import Settings, Steering
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import DAY
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Voyage
from ssp.services.context import Context
from ssp.services.master_data.codes import Codes
from ssp.services.planning.inputs.commitments import Commitments, read_commitments
from ssp.services.planning.inputs.discrepancies import discrepancies
from ssp.services.planning.inputs.legs import Pair
from ssp.services.planning.inputs.replan import begun_voyages, hand_over
from ssp.services.planning.inputs.snapshots import MasterData, build_snapshot, read_master_data
from ssp.services.planning.inputs.steering import respelt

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
    earlier: Plan | None = None
    kept: tuple[Voyage, ...] = ()
    discrepancies: tuple[str, ...] = ()
    """Between master data and the kept voyages."""

    @property
    def lookahead(self) -> Settings:
        """With the horizon that `master` was read for."""
        return _looking_ahead(self.settings)

    def snapshot(self, also: Collection[str] = (), legs: Iterable[Pair] = ()) -> Snapshot:
        return build_snapshot(self.master, self.settings, self.steering, also=also, legs=legs)

    def stamp(self, plan: Plan) -> Plan:
        """The plan, with what it follows and keeps."""
        if self.earlier is None:
            return plan
        return self.commitments.with_profit_to_date(
            replace(plan, kept=self.kept, follows=self.earlier.id)
        )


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
        begun = begun_voyages(earlier, settings.start) if earlier else []
        under_way = (cargo for voyage in begun for cargo in voyage.cargoes)
        if asked := [*steering.cargoes, *also]:
            cargoes = Codes.stored(uow, Cargo)
            asked = [cargoes.spelling(code) for code in asked]
            steering = respelt(steering, cargoes, Codes.or_names(uow, Vessel))
        master = read_master_data(uow, _looking_ahead(settings), [*asked, *under_way])
        today, next_cargo = uow.now.date(), uow.next_cargo(settings)
        commitments = read_commitments(uow, settings.start)
    if earlier is None:
        overlooked = commitments.overlooked_afresh(master)
        return PlanningInputs(
            master, settings, steering, today, next_cargo, commitments, discrepancies=overlooked
        )
    master = commitments.without_settled(master, asked)
    rest = hand_over(earlier, master, settings, steering)
    found = tuple(discrepancies(earlier, master, rest))
    found += commitments.overlooked_by_replan(earlier, rest.kept, rest.master, steering)
    return PlanningInputs(
        rest.master,
        settings,
        rest.steering,
        today,
        next_cargo,
        commitments,
        earlier,
        rest.kept,
        found,
    )
