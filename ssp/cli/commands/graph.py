"""ssp graph"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ssp.cli.app import PLANNING, AsJson, app, database
from ssp.cli.option_groups import takes
from ssp.cli.output import show, show_json, table, tell, warn
from ssp.cli.planning_options import market
from ssp.cli.views.layout import FIGURES, figures
from ssp.domain.settings import Settings
from ssp.domain.voyage import Schedule

if TYPE_CHECKING:
    from ssp.services.analysis.graph import VesselGraph

_HEADERS = (">#", "Cargoes", "Ends", "At", *FIGURES)


@app.command(rich_help_panel=PLANNING)
@takes(settings=market)
def graph(
    vessel: Annotated[str, typer.Argument(help="The vessel's code.")],
    settings: Settings,
    limit: Annotated[
        int, typer.Option(min=0, metavar="N", help="List the N most profitable; 0 for all.")
    ] = 20,
    graphml: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the graph as GraphML.")
    ] = None,
    dot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the graph for Graphviz.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the schedules that a vessel could sail, and export her voyage graph.

    Example: ssp graph V001 --horizon 30d --limit 10 --dot v001.dot
    """
    from ssp.services.analysis.graph import vessel_graph

    if graphml and graphml == dot:
        raise typer.BadParameter("it names the same file as --graphml", param_hint="--dot")
    found = vessel_graph(database(), vessel, settings, limit or None)
    found.export(graphml=graphml, dot=dot)
    if as_json:
        show_json(found.json())
    else:
        _show(found)
    for path in filter(None, (graphml, dot)):
        tell(f"Wrote {path}")
    if found.count is None:
        warn(f"{vessel} has too many candidate schedules to list; shorten --horizon")


def _show(found: "VesselGraph") -> None:
    show(
        f"{found.vessel} fits {found.cargoes_that_fit:,} of the {found.cargoes_in_scope:,} "
        f"cargoes in the horizon: {len(found.graph):,} nodes, {found.graph.size():,} edges",
        "bold",
    )
    if found.best:
        show()
        show(table(_HEADERS, map(_row, range(1, len(found.best) + 1), found.best)))
        show()
        show(f"{len(found.best):,} of {found.count:,} candidate schedules, at service speeds")
    elif found.count == 0:
        show("No candidate schedules. Check --start and --horizon, and when she opens.")


def _row(rank: int, schedule: Schedule) -> list[object]:
    cargoes = ", ".join(" + ".join(voyage.cargoes) for voyage in schedule.voyages)
    last = schedule.calls[-1]
    return [rank, cargoes, f"{last.departure:%d %b}", last.port, *figures(schedule)]
