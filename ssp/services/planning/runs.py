"""Plan the fleet and store the result. No transaction is open while the solver runs."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ssp.adapters.db import rescue
from ssp.adapters.db.database import Database
from ssp.domain.errors import StorageError
from ssp.domain.plan import Plan
from ssp.domain.settings import Search, Settings, Steering
from ssp.services.planning.alternatives import Alternatives, next_best
from ssp.services.planning.inputs.reading import read_inputs
from ssp.services.planning.planner import make_plan
from ssp.services.planning.warnings import plan_warnings
from ssp.services.results.json_data import Json
from ssp.services.results.plan_json import plan_json
from ssp.solvers.run import OnProgress


class PlanNotSavedError(StorageError):
    """The plan was solved, and the message says which file holds it."""


@dataclass(frozen=True)
class Planned:
    plan: Plan
    alternatives: Alternatives | None
    """None where none were asked for."""
    warnings: tuple[str, ...]

    def json(self, *, trace: bool = False) -> Json:
        data = plan_json(self.plan, trace=trace) | {"warnings": list(self.warnings)}
        if self.alternatives is not None:
            data["alternatives"] = [plan_json(plan) for plan in self.alternatives.plans]
            data["alternatives_proven"] = self.alternatives.proven
        return data


def plan_fleet(
    database: Database,
    settings: Settings,
    search: Search | None = None,
    steering: Steering | None = None,
    *,
    name: str | None = None,
    note: str | None = None,
    from_approved: bool = False,
    alternatives: int = 0,
    progress: OnProgress | None = None,
    interrupt: threading.Event | None = None,
) -> Planned:
    inputs = read_inputs(database, settings, steering, from_approved=from_approved)
    start_from = inputs.earlier.stops if inputs.earlier else None
    best = make_plan(inputs.snapshot(), search or Search(), progress, interrupt, start_from)
    others = next_best(best, alternatives, interrupt) if alternatives else None
    plans = [replace(best, name=name, note=note)]
    for rank, other in enumerate(others.plans if others else (), 1):
        plans.append(replace(other, name=f"alternative {rank}", note=note))
    # The best goes in last, so that it is the `latest`.
    stored = save_plans(database, [inputs.stamp(plan) for plan in reversed(plans)])[::-1]
    return Planned(
        stored[0],
        others and replace(others, plans=tuple(stored[1:])),
        tuple(plan_warnings(best, inputs)),
    )


def save_plans(database: Database, plans: Sequence[Plan]) -> list[Plan]:
    """All or none. If the database fails, they go to a file rather than being lost."""
    try:
        with database.write() as uow:
            return [uow.plans.add(plan) for plan in plans]
    except KeyboardInterrupt as stop:
        stop.add_note(_rescued(plans))
        raise
    except Exception as error:
        raise PlanNotSavedError(f"{error}. {_rescued(plans)}") from error


def _rescued(plans: Sequence[Plan]) -> str:
    file = rescue.write((plan, plan_json(plan)) for plan in plans)
    if file is None:
        return "What was solved is lost, as no file could be written either"
    argument = f'"{file}"' if " " in str(file) else file
    return f"What was solved is kept in a file; store it with `ssp db recover {argument}`"
