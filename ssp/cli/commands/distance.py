"""ssp distance"""

from typing import Annotated

import typer

from ssp.cli.app import PLANNING, AsJson, app, database
from ssp.cli.output import show, show_json, warn
from ssp.cli.planning_options import Avoid, prices
from ssp.cli.views.layout import way
from ssp.domain.port import Port


@app.command(rich_help_panel=PLANNING)
def distance(
    origin: Annotated[str, typer.Argument(metavar="FROM", help="A port's code or name.")],
    destination: Annotated[str, typer.Argument(metavar="TO", help="A port's code or name.")],
    avoid: Avoid = None,
    as_json: AsJson = False,
) -> None:
    """Show the sea distance between two ports, and the other ways round.

    Example: ssp distance Singapore NLRTM --avoid suez
    """
    from ssp.services.geography.distance import sea_distance

    found = sea_distance(database(), origin, destination, prices(avoid=avoid).avoid)
    if as_json:
        show_json(found.json())
    else:
        shortest, *others = found.ways
        show(f"{_label(found.origin)} to {_label(found.destination)}", "bold")
        show(f"{way(shortest)} ({shortest.source})")
        for other in others:
            show(f"or {way(other)}")
    warn(*found.warnings)


def _label(port: Port) -> str:
    return f"{port.code} {port.name}" if port.name else port.code
