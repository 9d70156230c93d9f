"""The stored plans."""

import builtins
from pathlib import Path
from typing import Unpack, cast

from ssp.adapters.db.database import Database
from ssp.api.options import EvaluationOptions, File, Names, Run, When, count, names, value_of
from ssp.api.results import Plan
from ssp.domain.fields import Field, Kind
from ssp.domain.plan import State
from ssp.services.analysis.evaluate import evaluate_file
from ssp.services.plans.approval import approve_plan, label_plan
from ssp.services.plans.diff import diff_plans
from ssp.services.plans.export import export_plan
from ssp.services.plans.report import report_plan
from ssp.services.plans.stored import get_plan, list_plans
from ssp.services.plans.verify import verify_plan
from ssp.services.results.json_data import Json
from ssp.services.results.plan_json import plan_json, summary_json

_SINCE, _UNTIL = Field(Kind.OPENS, "Made then or later"), Field(Kind.CLOSES, "Made by then")
_STATE = Field(Kind.CHOICE, "In this state", choices=tuple(State))


class Plans:
    """A plan is named by its id, or as "latest" or "approved"."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def list(
        self,
        *,
        since: When | None = None,
        until: When | None = None,
        vessel: str | None = None,
        cargo: str | None = None,
        state: str | None = None,
        limit: int | None = None,
    ) -> builtins.list[Json]:
        """A summary of each plan, newest first."""
        found = list_plans(
            self._database,
            since=value_of("since", _SINCE, since),
            until=value_of("until", _UNTIL, until),
            vessel=vessel and str(vessel),
            cargo=cargo and str(cargo),
            state=value_of("state", _STATE, state),
            limit=count("limit", limit),
        )
        return [summary_json(summary) for summary in found]

    def get(self, plan: int | str = "latest", *, trace: bool = False) -> Plan:
        """The whole plan; with `trace`, also the search's progress."""
        return cast(Plan, plan_json(get_plan(self._database, plan), trace=trace))

    def approve(self, plan: int | str) -> Json:
        """Make a draft the approved plan. The one approved before is superseded."""
        return approve_plan(self._database, plan).json()

    def label(self, plan: int | str, *, name: str | None = None, note: str | None = None) -> Json:
        """Set a plan's name or note. An empty string clears it."""
        return summary_json(label_plan(self._database, plan, name=name, note=note))

    def diff(self, old: int | str, new: int | str) -> Json:
        """Compare two plans: their inputs, cargoes, dates and profit."""
        return diff_plans(self._database, old, new).json()

    def verify(self, plan: int | str = "latest") -> Json:
        """Re-price a plan, and check it against today's master data; see the key "holds"."""
        return verify_plan(self._database, plan).json()

    def evaluate(self, file: File, **options: Unpack[EvaluationOptions]) -> Json:
        """Time and price a hand-made schedule, and say what the optimiser would gain."""
        run = Run(EvaluationOptions, options)
        return evaluate_file(
            self._database,
            Path(file),
            run.settings(),
            run.search(),
            from_approved=run.from_approved,
            interrupt=run.interrupt,
        ).json()

    def report(self, plan: int | str = "latest", *, output: File | None = None) -> Path:
        """Write a plan as one HTML page, by default plan-ID.html."""
        return report_plan(self._database, plan, Path(output) if output else None)

    def export(
        self, plan: int | str = "latest", *, output: File | None = None, tables: Names = ()
    ) -> builtins.list[Path]:
        """Write a plan's tables as xlsx (by default plan-ID.xlsx), JSON or CSV."""
        return export_plan(self._database, plan, Path(output) if output else None, names(tables))
