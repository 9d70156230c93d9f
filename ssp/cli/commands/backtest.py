"""ssp backtest"""

import typer

from ssp.cli.app import PLANNING, AsJson, app, context
from ssp.cli.option_groups import takes
from ssp.cli.output import show_json, warn
from ssp.cli.request_options import options_of
from ssp.cli.views.backtest import show_backtest
from ssp.cli.watching import watching
from ssp.services.analysis.backtest.request import BacktestRequest


@app.command(rich_help_panel=PLANNING)
@takes(request=options_of(BacktestRequest))
def backtest(ctx: typer.Context, request: BacktestRequest, as_json: AsJson = False) -> None:
    """Replay the book step by step, and show what a way of planning earns.

    No step sees a cargo beyond its horizon, and nothing is stored. --time-limit holds for each
    step.

    Example: ssp backtest --from 2027-01-04 --to 2028-01-03 --compare auto --output year.html
    """
    with watching(request.search) as watch:
        from ssp.services.analysis.backtest.runs import run_backtest

        found = run_backtest(context(ctx).watched_by(watch), request)
    if as_json:
        show_json(found.json())
    else:
        show_backtest(found)
    warn(*found.warnings)
    watch.exit_if_interrupted()
