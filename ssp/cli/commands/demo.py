"""ssp demo"""

from pathlib import Path

from ssp.cli.app import PLANNING, AsJson, app
from ssp.cli.output import show, show_json
from ssp.cli.views.plan import show_plan
from ssp.domain.plan import Outcome, Plan


@app.command(rich_help_panel=PLANNING)
def demo(as_json: AsJson = False) -> None:
    """Plan a sample fleet.

    It writes ssp-demo.db and the report ssp-demo.html in this folder.

    Example: ssp demo
    """
    from ssp.services.demo import run_demo

    made = run_demo(Path())
    if as_json:
        show_json(made.json())
        return
    show_plan(made.planned.plan)
    show(f"\nThe sample fleet is in {made.database}. Try next:", "bold")
    for command, purpose in _next_steps(made.planned.plan):
        show(f"  ssp --db {made.database} {command:<40}# {purpose}")
    show("For your own fleet, fill in the workbook from `ssp template` and `ssp import` it.")
    show(f"\nOpen {made.report} in a browser for the Gantt chart and the map.", "bold")


def _next_steps(plan: Plan) -> list[tuple[str, str]]:
    declined = [left.cargo for left in plan.left_over if left.outcome is Outcome.DECLINED]
    cargo = next(iter(declined or plan.snapshot.cargoes))
    horizon = f"--horizon {plan.snapshot.settings.horizon_days:g}d"
    return [
        (f"explain {cargo}", "why was it left?"),
        (f"quote {cargo} {horizon}", "at what freight would it pay?"),
        (f"plan {horizon} --avoid suez,panama", "plan with the canals closed"),
        ("plans show latest --legs", "miles and speed of each leg"),
    ]
