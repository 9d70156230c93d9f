"""ssp explain, ssp quote, ssp plans evaluate"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from ssp.cli.app import PLAN_HELP, PLANNING, AsJson, app, database, plans
from ssp.cli.field_options import record_options
from ssp.cli.option_groups import given, takes
from ssp.cli.output import show_json, warn
from ssp.cli.planning_options import FromApproved, market, searching, steer
from ssp.cli.views.questions import show_evaluation, show_explanation, show_quote
from ssp.cli.watching import Watch, watching
from ssp.domain.cargo import Cargo
from ssp.domain.settings import Search, Settings, Steering

_NOT_TERMS = ("freight", "freight_rate", "mandatory", "status")
_terms = given(
    option
    for option in record_options(Cargo, adding=False, panel="The cargo")
    if option.name not in _NOT_TERMS
)


@app.command(rich_help_panel=PLANNING)
@takes(search=searching)
def explain(
    cargo: Annotated[str, typer.Argument(help="The cargo's code.")],
    search: Search,
    plan: Annotated[str, typer.Option(metavar="ID", help=PLAN_HELP)] = "latest",
    as_json: AsJson = False,
) -> None:
    """Say which vessels could carry a cargo, and what forcing it into a plan would cost.

    Example: ssp explain C7 --plan 12
    """
    with watching(search) as watch:
        from ssp.services.analysis.explain import explain
        from ssp.services.plans.stored import get_plan

        stored = get_plan(database(), plan)
        found = explain(stored, cargo, search, watch.progress, watch.interrupt)
    _answer(found, show_explanation, as_json, watch)


@app.command(rich_help_panel=PLANNING)
@takes(terms=_terms, settings=market, search=searching, steering=steer)
def quote(
    terms: dict[str, Any],
    settings: Settings,
    search: Search,
    steering: Steering,
    cargo: Annotated[
        str, typer.Argument(help="A stored cargo's code, or a name for the one that you describe.")
    ] = "enquiry",
    from_approved: FromApproved = False,
    as_json: AsJson = False,
) -> None:
    """Find the lowest freight at which a cargo leaves the fleet no worse off.

    The cargo's options describe a new one, or alter a stored one for this quote.

    Example: ssp quote C7 --horizon 45d

    Example: ssp quote --load-port Santos --discharge-port Ghent --laycan-start 2027-01-13
    """
    with watching(search) as watch:
        from ssp.services.analysis.quote import quote_cargo

        found = quote_cargo(
            database(),
            cargo,
            settings,
            search,
            steering,
            terms=terms,
            from_approved=from_approved,
            progress=watch.progress,
            interrupt=watch.interrupt,
        )
    warn(*found.warnings)
    _answer(found, show_quote, as_json, watch)


@plans.command()
@takes(settings=market, search=searching)
def evaluate(
    file: Annotated[
        Path, typer.Argument(help="Columns vessel, cargo and perhaps action, in sailing order.")
    ],
    settings: Settings,
    search: Search,
    from_approved: FromApproved = False,
    as_json: AsJson = False,
) -> None:
    """Time and price a hand-made schedule, and say what the optimiser would gain.

    Example: ssp plans evaluate schedule.csv --start 2027-01-04 --horizon 30d
    """
    with watching(search) as watch:
        from ssp.services.analysis.evaluate import evaluate_file

        found = evaluate_file(
            database(),
            file,
            settings,
            search,
            from_approved=from_approved,
            progress=watch.progress,
            interrupt=watch.interrupt,
        )
    warn(*found.warnings)
    _answer(found, show_evaluation, as_json, watch)


def _answer(found: Any, view: Callable[[Any], None], as_json: bool, watch: Watch) -> None:
    if as_json:
        show_json(found.json())
    else:
        view(found)
    watch.exit_if_interrupted()
