"""The desk's business over all its approved plans: done, under way and planned."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from ssp.domain.programme import Entry, profit_of, profit_to_date
from ssp.services.context import Context
from ssp.services.plans.requests import ProgrammeRequest
from ssp.services.results import shapes
from ssp.services.results.json_data import json_as


@dataclass(frozen=True)
class Programme:
    plan: int
    """The approved one."""
    as_of: datetime
    entries: tuple[Entry, ...]

    @property
    def profit_to_date(self) -> Decimal:
        return profit_to_date(self.entries)

    @property
    def profit_planned(self) -> Decimal:
        return profit_of(self.entries) - self.profit_to_date

    def json(self) -> shapes.Programme:
        sums = {"profit_to_date": self.profit_to_date, "profit_planned": self.profit_planned}
        return json_as(shapes.Programme, vars(self) | sums)


def get_programme(context: Context, request: ProgrammeRequest) -> Programme:
    """Of whatever lies at least partly within the period."""
    with context.read() as uow:
        approved = uow.plans.approved_summary()
        entries = uow.programme()
    since, until = request.from_, request.to
    within = (e for e in entries if (since or e.ends) <= e.ends and e.begins <= (until or e.begins))
    return Programme(approved.id, approved.start, tuple(within))
