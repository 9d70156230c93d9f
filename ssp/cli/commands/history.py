"""ssp plans approve, label, diff and verify"""

import typer

from ssp.cli.app import AsJson, StoredPlan, context, plans
from ssp.cli.option_groups import takes
from ssp.cli.output import show, show_json, warn
from ssp.cli.request_options import options_of
from ssp.cli.views.history import show_difference, show_verification
from ssp.cli.views.layout import title_of
from ssp.services.plans.requests import LabelRequest
from ssp.services.results.plan_json import summary_json


@plans.command()
def approve(ctx: typer.Context, plan: StoredPlan, as_json: AsJson = False) -> None:
    """Make a draft the approved plan.

    The one approved before is superseded.

    Example: ssp plans approve 12
    """
    from ssp.services.plans.approval import approve_plan

    approval = approve_plan(context(ctx), plan)
    if as_json:
        show_json(approval.json())
    else:
        former = f"; plan {approval.superseded} is superseded" if approval.superseded else ""
        show(f"Plan {title_of(approval.plan)} is approved{former}")
    warn(*approval.warnings)


@plans.command()
@takes(request=options_of(LabelRequest))
def label(ctx: typer.Context, request: LabelRequest, as_json: AsJson = False) -> None:
    """Set a plan's name or note.

    Example: ssp plans label 12 --name "Week 2" --note "Agreed with chartering"
    """
    if request.name is None and request.note is None:
        raise typer.BadParameter("give --name, --note or both")
    from ssp.services.plans.approval import label_plan

    labelled = label_plan(context(ctx), request)
    if as_json:
        show_json(summary_json(labelled))
    else:
        show(f"Plan {title_of(labelled)}: {labelled.note or 'no note'}")


@plans.command()
def diff(ctx: typer.Context, old: StoredPlan, new: StoredPlan, as_json: AsJson = False) -> None:
    """Compare two plans: their inputs, cargoes, dates and profit.

    Example: ssp plans diff approved latest
    """
    from ssp.services.plans.diff import diff_plans

    difference = diff_plans(context(ctx), old, new)
    if as_json:
        show_json(difference.json())
    else:
        show_difference(difference)


@plans.command()
def verify(ctx: typer.Context, plan: StoredPlan = "latest", as_json: AsJson = False) -> None:
    """Re-price a plan, and check it against today's master data.

    It exits with 1 if it fails.

    Example: ssp plans verify approved
    """
    from ssp.services.plans.verify import verify_plan

    found = verify_plan(context(ctx), plan)
    if as_json:
        show_json(found.json())
    else:
        show_verification(found)
    warn(*found.warnings)
    if not found.holds:
        raise typer.Exit(1)
