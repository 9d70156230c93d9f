"""The comparison table of a scenario run."""

from typing import TYPE_CHECKING

from ssp.cli.output import money, show, text
from ssp.cli.views.layout import compact, signed
from ssp.cli.views.worth import if_unlike
from ssp.domain.plan import Plan, Status

if TYPE_CHECKING:
    from ssp.services.analysis.scenarios.comparison import Comparison, VariantResult

_FIGURES = ">Profit", ">Change", ">Carried", ">Changed", ">Uncovered", ">Objective", ">Status"


def show_comparison(found: "Comparison") -> None:
    show(compact((">Plan", "Scenario", *_FIGURES), [_row(found, each) for each in found.results]))
    plans = [result.plan for result in found.results if result.plan]
    if any(plan.status is not Status.OPTIMAL for plan in plans):
        show("\nNot every plan is proven optimal, so a small change may be the search's chance.")
    if any(plan.objective != plan.profit for plan in plans):
        show("\nEach plan maximises its objective, and its status or gap refers to that.")
    if len(plans) > 1:
        show(f"\nFor the details: ssp plans diff {plans[0].id} {plans[1].id}")


def _row(found: "Comparison", result: "VariantResult") -> list[object]:
    plan, name = result.plan, result.variant.name
    if plan is None:
        return [None, name, *[None] * len(_FIGURES[1:]), text("no plan", "red")]
    change, changed = found.profit_change(plan), found.changed(plan)
    compared = result is not found.base
    return [
        plan.id,
        name,
        money(plan.profit),
        signed(change) if compared and change is not None else None,
        f"{len(plan.carriers)}/{len(plan.snapshot.cargoes)}",
        len(changed) if compared and changed is not None else None,
        text(len(plan.uncovered), "bold red" if plan.uncovered else ""),
        if_unlike(plan.objective, plan.profit),
        _standing(plan),
    ]


def _standing(plan: Plan) -> str:
    return (
        plan.status if plan.status is Status.OPTIMAL or plan.gap is None else f"gap {plan.gap:.2%}"
    )
