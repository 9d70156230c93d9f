"""ssp scenario run"""

import typer

from ssp.cli.app import PLANNING, UNCOVERED, AsJson, context, family
from ssp.cli.option_groups import takes
from ssp.cli.output import show_json, tell, warn
from ssp.cli.request_options import options_of
from ssp.cli.views.scenarios import show_comparison
from ssp.cli.watching import watching
from ssp.services.analysis.requests import ScenariosRequest

scenario = family(
    "scenario", PLANNING, "Plan what-if variants of the master data.", "run what-if.toml"
)


@scenario.command()
@takes(request=options_of(ScenariosRequest))
def run(ctx: typer.Context, request: ScenariosRequest, as_json: AsJson = False) -> None:
    """Plan each variant in a file beside a base plan, and compare them.

    Master data stay as is. The options set the base plan, and --time-limit holds for each plan.

    Example: ssp scenario run what-if.toml --horizon 60d
    """
    with watching(request.search) as watch:
        from ssp.services.analysis.scenarios.runs import run_scenarios

        found = run_scenarios(context(ctx).watched_by(watch), request)
    if as_json:
        show_json(found.json())
    else:
        show_comparison(found)
    warn(*found.warnings)
    watch.exit_if_interrupted()
    if failed := [result for result in found.results if result.error]:
        for result in failed:
            tell(f"Error: {result.variant.name}: {result.error}", "red")
        raise typer.Exit(1)
    if found.base.plan and found.base.plan.uncovered:
        raise typer.Exit(UNCOVERED)
