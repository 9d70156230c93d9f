"""Stored plans: their list, their differences, and whether one still holds."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from rich.table import Table

from ssp.cli.output import money, show, table
from ssp.cli.views.layout import compact, section, signed, title_of, way
from ssp.cli.views.worth import if_unlike
from ssp.domain.history import PlanSummary
from ssp.domain.passages import Route
from ssp.domain.plan import Plan
from ssp.domain.units import ZERO
from ssp.domain.values_used import ValuesUsed
from ssp.services.values.printing import value_text

if TYPE_CHECKING:
    from ssp.services.plans.diff import Difference, Fate
    from ssp.services.plans.input_changes import InputChange
    from ssp.services.plans.verify import Objection, Verification


def summary_table(summaries: Sequence[PlanSummary]) -> Table:
    rows = [
        (
            plan.id,
            f"{plan.created_at:%Y-%m-%d %H:%M}",
            plan.name,
            plan.state,
            f"{plan.start:%Y-%m-%d}",
            f"{plan.horizon_days:g}",
            plan.status,
            f"{plan.carried}/{plan.carried + plan.left_over}",
            money(plan.profit),
            if_unlike(plan.objective, plan.profit),
        )
        for plan in summaries
    ]
    headers = ">Plan", ">Made", "Name", "State", ">Start", ">Days", "Status", ">Carried", ">Profit"
    return compact((*headers, ">Objective"), rows)


def show_difference(found: "Difference") -> None:
    old, new = found.old, found.new
    show(f"From plan {title_of(old)} ({old.state}) to plan {title_of(new)} ({new.state})", "bold")
    sides = f"Plan {old.id}", f"Plan {new.id}"
    _show_inputs(found.inputs, sides, old, new)
    if moves := [(m.cargo, m.change, _fate(m.old), _fate(m.new)) for m in found.moves]:
        section(table(("Cargo", "Change", *sides), moves, "Cargoes"))
    if shifts := [
        (
            shift.cargo,
            shift.action,
            value_text(shift.old),
            value_text(shift.new),
            f"{shift.days:+.2f}",
        )
        for shift in found.shifts
    ]:
        section(table(("Cargo", "Call", *sides, ">Days"), shifts, "Shifted dates (UTC)"))
    show()
    if old.snapshot.learned != new.snapshot.learned:
        show("The learned values of time and position differ.")
    elif not found.inputs:
        show("The inputs are the same.")
    if not moves:
        show(f"The same vessels carry the same cargoes{'' if shifts else ' on the same dates'}.")
    if old.kept != new.kept:
        show("The plans keep different voyages, and kept voyages are in neither profit.")
    before, after = (_yard_costs(plan) for plan in (old, new))
    if before != after:
        show(f"Passages to a yard cost {money(before, 2)} -> {money(after, 2)}")
    if ValuesUsed.of(old.snapshot) or ValuesUsed.of(new.snapshot):
        change = signed(new.objective - old.objective, 2)
        show(f"Objective {money(old.objective, 2)} -> {money(new.objective, 2)} ({change})")
    change = signed(found.profit_change, 2)
    show(f"Profit {money(old.profit, 2)} -> {money(new.profit, 2)} ({change})", "bold")


def _yard_costs(plan: Plan) -> Decimal:
    return sum((passage.costs.total for passage in plan.totals.yard_passages), ZERO)


def _fate(fate: "Fate") -> str:
    return fate.vessel or fate.outcome or "not in the plan"


def _show_inputs(changes: Sequence["InputChange"], sides: Sequence[str], *plans: Plan) -> None:
    """Closing a canal changes hundreds of routes, so only those that the plans sail are shown."""
    sailed = {(leg.from_port, leg.to_port) for plan in plans for leg in plan.totals.legs}
    shown = [change for change in changes if change.kind != "route" or change.key in sailed]
    if rows := [row for change in shown for row in _input_rows(change)]:
        section(table(("Input", "Field", *sides), rows, "Changed inputs"))
    if hidden := len(changes) - len(shown):
        show(f"Changed routes that are not sailed: {hidden:,}; --json lists them.")


def _input_rows(change: "InputChange") -> Iterator[tuple[str, ...]]:
    subject = " ".join([change.kind, *map(value_text, change.key)])
    if change.action != "updated":
        yield subject, "", *("present" if side else "absent" for side in (change.old, change.new))
        return
    for name in change.old:
        yield subject, name, _value(change.old[name]), _value(change.new[name])
        subject = ""


def _value(value: object) -> str:
    match value:
        case Route():
            return way(value)
        case tuple():
            return "; ".join(map(_value, value)) or "none"
        case Mapping():
            return _value(tuple(f"{name}={_value(item)}" for name, item in value.items()))
    return value_text(value) or "empty"


def show_verification(found: "Verification") -> None:
    plan = found.plan
    show(f"Plan {title_of(plan)} ({plan.state}), stored profit {money(plan.profit, 2)}", "bold")
    if found.reproduced:
        show("Its snapshot gives the same profit, to the cent.")
    else:
        gives = money(found.repriced.profit, 2) or "broken rules"
        show(f"Its snapshot gives {gives} instead; ssp {plan.version} made the plan.", "red")
        _show_breaches(found.repriced.breaches, "Breaches on its own snapshot")
    _show_inputs(found.inputs, ("Planned with", "Today"), plan)
    _show_breaches(found.today.breaches, "Breaches today")
    show()
    if found.today.breaches:
        show("Today's master data no longer allow it.")
    elif found.profit_change:
        earns = f"{money(found.today.profit, 2)} ({signed(found.profit_change, 2)})"
        show(f"Today's master data allow it, but its profit has changed to {earns}.")
    else:
        show("Today's master data allow it, at the same profit.")
    if found.holds:
        show("The plan holds.", "bold")
    else:
        show("The plan does not hold; make a new one with `ssp plan`.", "bold red")


def _show_breaches(breaches: Sequence["Objection"], title: str) -> None:
    if rows := [(breach.vessel, breach.cargo, breach.message) for breach in breaches]:
        section(table(("Vessel", "Cargo", "Breach"), rows, title))
