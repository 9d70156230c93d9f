"""Looks up stored plans."""

from collections.abc import Sequence
from typing import Any

from ssp.adapters.db.database import Database, UnitOfWork
from ssp.domain.cargo import Cargo
from ssp.domain.errors import NotFoundError
from ssp.domain.history import PlanSummary
from ssp.domain.plan import Plan
from ssp.domain.vessel import Vessel
from ssp.services.master_data.codes import Codes

_LONGEST_ID = 18


def get_plan(database: Database, reference: int | str = "latest") -> Plan:
    with database.read() as uow:
        return find_plan(uow, reference)


def find_plan(uow: UnitOfWork, reference: int | str) -> Plan:
    """By its id, or as `latest` or `approved`."""
    word = str(reference).strip().lower()
    if word == "latest":
        return uow.plans.latest()
    if word == "approved":
        if plan := uow.plans.approved():
            return plan
        raise NotFoundError("no plan is approved yet; approve one with `ssp plans approve ID`")
    if word.isdecimal() and len(word) <= _LONGEST_ID:
        return uow.plans.get(int(word))
    raise NotFoundError(f"there is no plan {reference!r}; give an id, latest or approved")


def list_plans(database: Database, **filters: Any) -> Sequence[PlanSummary]:
    """Newest first. The filters are `since`, `until`, `vessel`, `cargo`, `state` and `limit`."""
    with database.read() as uow:
        for kind in (Vessel, Cargo):
            if code := filters.get(kind.NOUN):
                filters[kind.NOUN] = Codes.or_names(uow, kind).spelling(code)
        return uow.plans.list(**filters)
