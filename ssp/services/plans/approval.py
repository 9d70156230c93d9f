"""The only changes that a stored plan allows: its state, name and note."""

from dataclasses import dataclass

from ssp.adapters.db.database import Database, UnitOfWork
from ssp.domain.history import PlanSummary
from ssp.domain.plan import State
from ssp.services.plans.stored import find_plan
from ssp.services.results.json_data import Json
from ssp.services.results.plan_json import summary_json


@dataclass(frozen=True)
class Approval:
    plan: PlanSummary
    superseded: int | None
    """The plan that was approved until now."""

    def json(self) -> Json:
        return summary_json(self.plan) | {"superseded": self.superseded}


def approve_plan(database: Database, reference: int | str) -> Approval:
    """Approving the approved plan changes nothing."""
    database.require()
    with database.write() as uow:
        plan_id = _id_of(uow, reference)
        former = (plan.id for plan in uow.plans.list(state=State.APPROVED) if plan.id != plan_id)
        superseded = next(former, None)
        uow.plans.approve(plan_id)
        return Approval(uow.plans.summary(plan_id), superseded)


def label_plan(
    database: Database, reference: int | str, *, name: str | None = None, note: str | None = None
) -> PlanSummary:
    """None leaves the name or note as it is; an empty string clears it."""
    database.require()
    with database.write() as uow:
        plan_id = _id_of(uow, reference)
        uow.plans.label(plan_id, name=name, note=note)
        return uow.plans.summary(plan_id)


def _id_of(uow: UnitOfWork, reference: int | str) -> int:
    plan_id = find_plan(uow, reference).id
    assert plan_id is not None
    return plan_id
