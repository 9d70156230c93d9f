"""A voyage estimate as a chartering desk lays it out."""

from collections.abc import Iterator

from rich.table import Table

from ssp.cli.output import money, show, table, text
from ssp.cli.views.worth import worth_lines
from ssp.domain.estimate import Estimate, Freight
from ssp.domain.voyage import Schedule
from ssp.services.analysis.estimate import Estimated


def show_estimate(estimated: Estimated) -> None:
    estimate = estimated.estimate
    vessel, cargo, schedule = estimate.vessel, estimate.cargo, estimate.schedule
    load = f": {estimate.quantity_t:,.0f} t {cargo.cargo_type or ''}" if estimate.quantity_t else ""
    show(f"{vessel.name or vessel.code} carries {cargo.code}{load}".rstrip(), "bold")
    for grid in (_legs(schedule), _calls(schedule), _result(schedule)):
        show()
        show(grid)
    show()
    for line in (*_remarks(estimate), *worth_lines(estimated.worth)):
        show(line)
    if schedule.tce is not None:
        show(f"TCE {money(schedule.tce, 2)} per day", "bold")
    show(f"Break-even freight {_freight(estimate.break_even)}")
    if estimated.target_tce is not None:
        target = money(estimated.target_tce)
        show(f"Freight for a TCE of {target}: {_freight(estimated.target_freight)}")
    for breach in estimate.breaches:
        show(f"Cannot be planned ({breach.rule}): {breach.message}", "bold red")


def _legs(schedule: Schedule) -> Table:
    rows = [
        (
            "laden" if leg.laden else "ballast",
            leg.from_port,
            leg.to_port,
            f"{leg.route.nm:,.0f}",
            f"{leg.speed_kn:.1f}" if leg.route.nm else None,
            f"{leg.fuel_t:,.1f}",
            leg.route.source,
            ", ".join(leg.route.passages),
        )
        for leg in (call.leg for call in schedule.calls)
    ]
    return table(("Leg", "From", "To", ">nm", ">kn", ">Fuel t", "Distance", "Passages"), rows)


def _calls(schedule: Schedule) -> Table:
    rows = [
        (
            call.action,
            call.port,
            *(f"{moment:%Y-%m-%d %H:%M}" for moment in (call.arrival, call.start, call.departure)),
            f"{call.port_fuel_t:,.1f}",
            money(call.costs.ports),
        )
        for call in schedule.calls
    ]
    return table(("Call", "Port", "Arrives", "Starts", "Sails", ">Fuel t", ">Port cost"), rows)


def _result(schedule: Schedule) -> Table:
    costs = schedule.costs
    lines = {
        "Freight": schedule.freight,
        "  Commission": -schedule.commission,
        "  Bunkers": -costs.bunkers,
        "  Ports": -costs.ports,
        "  Canals": -costs.canals,
        "  EU ETS": -costs.ets,
        "Voyage result": schedule.net_freight - costs.voyage,
        "  Hire": -costs.hire,
        "  Idle": -costs.idle,
        "Profit": schedule.profit,
    }
    rows = [
        [text(cell, "" if label.startswith(" ") else "bold") for cell in (label, money(amount, 2))]
        for label, amount in lines.items()
    ]
    return table(("Result", ">Amount"), rows)


def _remarks(estimate: Estimate) -> Iterator[str]:
    schedule, service = estimate.schedule, estimate.at_service_speed
    parts = (f"{days:,.2f} {name.replace('_', ' ')}" for name, days in estimate.days.items())
    yield f"{schedule.days:,.2f} days: {', '.join(parts)}"
    yield f"{schedule.fuel_t:,.1f} t of fuel, {schedule.co2_t:,.1f} t of CO2"
    saved, fuel_t = schedule.profit - service.profit, service.fuel_t - schedule.fuel_t
    if saved > 0 and fuel_t > 0:
        yield f"Slow steaming saves {fuel_t:,.1f} t of fuel and {money(saved)}"
    elif saved:
        effect = "save" if saved > 0 else "cost"
        yield f"Against service speed, her speeds {effect} {money(abs(saved))}"
    if added := estimate.yard_cost:
        more = "more" if added > 0 else "less"
        yield f"Her passage to the yard costs {money(abs(added))} {more}; the break-even counts it"


def _freight(freight: Freight | None) -> str:
    if freight is None:
        return "none, as commission takes it all"
    rate = "" if freight.per_tonne is None else f", or {money(freight.per_tonne, 2)} per tonne"
    return money(freight.lump_sum, 2) + rate
