"""A plan's risk, and what safety costs."""

from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from ssp.cli.output import money, show, table, tell, text
from ssp.cli.views.layout import compact, in_hand, section, signed, title_of
from ssp.cli.views.worth import if_unlike
from ssp.domain.plan import Plan
from ssp.domain.risk import Risk, SafetySetting, chance

if TYPE_CHECKING:
    from ssp.services.analysis.tradeoff import Tradeoff

_MOST_LISTED = 25
_BAR = 24  # characters


def show_risk(plan: Plan, risk: Risk) -> None:
    show(f"Plan {title_of(plan)}: {risk.trial}", "bold")
    windows = [(cargo, w) for cargo in risk.cargoes for w in cargo.windows if w.kept < 1]
    windows.sort(key=lambda pair: pair[1].kept)
    rows = [
        (
            cargo.cargo,
            cargo.vessel,
            f"{window.call.action} at {window.call.port}",
            f"{window.call.arrival:%d %b %H:%M}",
            in_hand(window.in_hand),
            chance(window.kept),
        )
        for cargo, window in windows[:_MOST_LISTED]
    ]
    if rows:
        headers = "Cargo", "Vessel", "Call", "Arrives", ">In hand", ">Kept"
        section(table(headers, rows, "Windows that are missed in some runs"))
    if more := windows[_MOST_LISTED:]:
        show(f"{len(more):,} more are safer than these; --json lists all.")
    profit = risk.profit
    show(f"\nProfit {money(profit.planned)} as planned, {money(profit.mean)} on average")
    show(f"Eight runs in ten earn from {money(profit.p10)} to {money(profit.p90)}")
    if risk.freight_at_risk:
        at_risk = money(risk.freight_at_risk)
        show(f"Missed laycans put {at_risk} of freight at risk on average; that is not deducted")
    show(f"Every window is kept in {chance(risk.all_kept)} of the runs", "bold")


def show_tradeoff(found: "Tradeoff") -> None:
    show(f"What safety costs: {found.trial}", "bold")
    profits = [each.plan.profit for each in found.settings if each.plan]
    best = max(profits, default=Decimal())
    figures = ">Profit", ">Change", ">Objective", ">Carried", ">Uncovered", ">Riskiest cargo"
    section(
        compact(("Setting", *figures, ">All kept"), [_row(each, best) for each in found.settings])
    )
    if profits:
        headers = "Setting", "Profit given up", "Chance of keeping every window"
        section(table(headers, _bars(found.settings, best, best - min(profits))))
    if found.chart:
        show(f"\nWrote {found.chart}")
    for each in found.settings:
        if each.error:
            tell(f"With {each.label}, {each.error}", "yellow")


def _row(setting: SafetySetting, best: Decimal) -> list[object]:
    plan, risk = setting.plan, setting.risk
    if not (plan and risk):
        return [setting.label, text("no plan", "red"), *[None] * 6]
    return [
        setting.label,
        money(plan.profit),
        signed(plan.profit - best),
        if_unlike(plan.objective, plan.profit),
        len(plan.carriers),
        len(plan.uncovered) or None,
        chance(risk.least_kept),
        chance(risk.all_kept),
    ]


def _bars(settings: Sequence[SafetySetting], best: Decimal, most: Decimal) -> list[list[object]]:
    return [
        [
            each.label,
            text(_bar(float((best - each.plan.profit) / (most or 1))), "yellow"),
            text(_bar(each.risk.all_kept), "green"),
        ]
        for each in settings
        if each.plan and each.risk
    ]


def _bar(share: float) -> str:
    return ("█" * round(share * _BAR)).ljust(_BAR, "·")
