"""ssp plans list, ssp plans show"""

from typing import Annotated, Any

import typer

from ssp.cli.app import AsJson, StoredPlan, database, plans
from ssp.cli.field_options import field_option
from ssp.cli.option_groups import takes
from ssp.cli.output import show, show_json, tell
from ssp.cli.planning_options import Legs, json_form
from ssp.cli.views.history import summary_table
from ssp.cli.views.plan import show_plan
from ssp.domain.fields import Field, Kind
from ssp.domain.plan import State
from ssp.services.results.plan_json import plan_json, summary_json


@plans.command("list")
def list_(
    since: Annotated[Any, field_option(Field(Kind.OPENS, "Made then or later"))] = None,
    until: Annotated[Any, field_option(Field(Kind.CLOSES, "Made then or earlier"))] = None,
    vessel: Annotated[
        str | None, typer.Option(metavar="CODE", help="In which this vessel sails.")
    ] = None,
    cargo: Annotated[
        str | None, typer.Option(metavar="CODE", help="That carry this cargo or leave it over.")
    ] = None,
    state: Annotated[
        State | None, typer.Option(metavar="NAME", help=f"In this state: {', '.join(State)}.")
    ] = None,
    limit: Annotated[int, typer.Option(min=0, metavar="N", help="List at most N; 0 for all.")] = 50,
    as_json: AsJson = False,
) -> None:
    """List stored plans, newest first.

    Example: ssp plans list --since 2027-01-01 --vessel V2
    """
    from ssp.services.plans.stored import list_plans

    found = list_plans(
        database(),
        since=since,
        until=until,
        vessel=vessel,
        cargo=cargo,
        state=state,
        limit=limit + 1 if limit else None,
    )
    shown = found[: limit or None]
    if as_json:
        show_json([summary_json(summary) for summary in shown])
    elif shown:
        show(summary_table(shown))
    else:
        tell("No plans found. `ssp plan` makes one.")
    if len(found) > len(shown):
        tell(f"These are the newest {limit:,}; --limit 0 lists all.")


@plans.command("show")
@takes(as_json=json_form)
def show_(
    plan: StoredPlan = "latest",
    legs: Legs = False,
    *,
    as_json: dict[str, bool] | None,
) -> None:
    """Show a stored plan.

    Example: ssp plans show latest --legs
    """
    from ssp.services.plans.stored import get_plan

    stored = get_plan(database(), plan)
    if as_json:
        show_json(plan_json(stored, **as_json))
    else:
        show_plan(stored, legs=legs)
