"""ssp estimate"""

from typing import Annotated, Any

import typer

from ssp.cli.app import PLANNING, AsJson, app, database
from ssp.cli.field_options import field_option
from ssp.cli.option_groups import takes
from ssp.cli.output import show_json, warn
from ssp.cli.planning_options import prices
from ssp.domain.settings import Settings
from ssp.services.run_options import TARGET_TCE


@app.command(rich_help_panel=PLANNING)
@takes(settings=prices)
def estimate(
    vessel: Annotated[str, typer.Argument(help="The vessel's code.")],
    cargo: Annotated[str, typer.Argument(help="The cargo's code.")],
    settings: Settings,
    target_tce: Annotated[Any, field_option(TARGET_TCE)] = None,
    as_json: AsJson = False,
) -> None:
    """Estimate one voyage: days, bunkers, costs, profit, TCE and break-even freight.

    Example: ssp estimate V001 C0003 --start 2027-01-04 --target-tce 15000
    """
    from ssp.cli.views.estimate import show_estimate
    from ssp.services.analysis.estimate import estimate_voyage

    estimated = estimate_voyage(database(), vessel, cargo, settings, target_tce)
    if as_json:
        show_json(estimated.json())
    else:
        show_estimate(estimated)
    if estimated.placeholder_tolls:
        warn("the canal toll and delay are placeholders; store your own with `ssp canal update`")
