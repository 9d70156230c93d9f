"""ssp plans report, ssp plans export"""

import typer

from ssp.cli.app import context, plans
from ssp.cli.option_groups import takes
from ssp.cli.output import show
from ssp.cli.request_options import options_of
from ssp.services.plans.requests import PlanExportRequest, ReportRequest


@plans.command()
@takes(request=options_of(ReportRequest))
def report(ctx: typer.Context, request: ReportRequest) -> None:
    """Write a plan as one HTML page, with its Gantt chart and map.

    Example: ssp plans report latest --output week-02.html
    """
    from ssp.services.plans.report import report_plan

    show(f"Wrote {report_plan(context(ctx), request)}")


@plans.command()
@takes(request=options_of(PlanExportRequest))
def export(ctx: typer.Context, request: PlanExportRequest) -> None:
    """Write a plan's voyages, port calls and left-over cargo as tables.

    Example: ssp plans export approved --output programme.xlsx
    """
    from ssp.services.plans.export import export_plan

    for path in export_plan(context(ctx), request):
        show(f"Wrote {path}")
