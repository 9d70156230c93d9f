"""ssp scenario run"""

from pathlib import Path
from typing import Annotated

import typer

from ssp.cli.app import PLANNING, UNCOVERED, AsJson, database, family
from ssp.cli.option_groups import takes
from ssp.cli.output import show_json, tell, warn
from ssp.cli.planning_options import FromApproved, market, searching, steer
from ssp.cli.views.scenarios import show_comparison
from ssp.cli.watching import watching
from ssp.domain.settings import Search, Settings, Steering

scenario = family(
    "scenario", PLANNING, "Plan what-if variants of the master data.", "run what-if.toml"
)


@scenario.command()
@takes(settings=market, search=searching, steering=steer)
def run(
    file: Annotated[Path, typer.Argument(help="A TOML file of scenarios.")],
    settings: Settings,
    search: Search,
    steering: Steering,
    from_approved: FromApproved = False,
    workers: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Local processes. Default: one per core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Plan on this Dask cluster instead.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Plan each variant in a file beside a base plan, and compare them.

    Master data stay as is. The options set the base plan, and --time-limit holds for each plan.

    Example: ssp scenario run what-if.toml --horizon 60d
    """
    if workers and scheduler is not None:
        raise typer.BadParameter("a cluster has its own workers; drop it", param_hint="--workers")
    with watching(search) as watch:
        from ssp.services.analysis.scenarios.runs import run_scenarios

        def count(done: int, total: int) -> None:
            [task] = watch.bar.task_ids
            watch.bar.update(task, completed=done, total=total, description=f"{done}/{total} plans")

        found = run_scenarios(
            database(),
            file,
            settings,
            search,
            steering,
            from_approved=from_approved,
            workers=workers,
            scheduler=scheduler,
            progress=count,
            notify=tell,
            interrupt=watch.interrupt,
        )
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
