"""ssp plans report, ssp plans export"""

from pathlib import Path
from typing import Annotated

import typer

from ssp.cli.app import StoredPlan, database, plans
from ssp.cli.output import show


@plans.command()
def report(
    plan: StoredPlan = "latest",
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Where to write it. Default: plan-ID.html."
        ),
    ] = None,
) -> None:
    """Write a plan as one HTML page, with its Gantt chart and map.

    Example: ssp plans report latest --output week-02.html
    """
    from ssp.services.plans.report import report_plan

    show(f"Wrote {report_plan(database(), plan, output)}")


@plans.command()
def export(
    plan: StoredPlan = "latest",
    output: Annotated[
        Path | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help="An .xlsx or .json file, a folder for CSV, or a .csv file for one table "
            "(by default the voyages). Default: plan-ID.xlsx.",
        ),
    ] = None,
    tables: Annotated[
        list[str] | None,
        typer.Option(
            "--table",
            metavar="NAME",
            help="Only these of: summary, voyages, port_calls, left_over.",
        ),
    ] = None,
) -> None:
    """Write a plan's voyages, port calls and left-over cargo as tables.

    Example: ssp plans export approved --output programme.xlsx
    """
    from ssp.services.plans.export import export_plan

    for path in export_plan(database(), plan, output, tables or ()):
        show(f"Wrote {path}")
