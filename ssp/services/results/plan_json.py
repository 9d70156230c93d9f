"""A plan as JSON data."""

from dataclasses import asdict

from ssp.domain.history import PlanSummary
from ssp.domain.plan import Plan
from ssp.domain.voyage import Account, Leg, PortCall, Schedule, Voyage
from ssp.services.results import shapes
from ssp.services.results.json_data import Json, json_as


def plan_json(plan: Plan, *, trace: bool = False) -> shapes.Plan:
    snapshot = plan.snapshot
    data: Json = {
        "id": plan.id,
        "name": plan.name,
        "note": plan.note,
        "state": plan.state,
        "created_at": plan.created_at,
        "created_by": plan.created_by,
        "version": plan.version,
        "solver": plan.solver,
        "status": plan.status,
        "profit": plan.profit,
        "bound": plan.bound,
        "gap": plan.gap,
        "solve_seconds": plan.solve_seconds,
        "settings": snapshot.settings,
        "search": plan.search,
        "steering": snapshot.steering,
        "totals": account_json(plan.totals),
        "slow_steaming": {"fuel_t": round(plan.savings.fuel_t, 3), "money": plan.savings.money},
        "schedules": [schedule_json(schedule) for schedule in plan.schedules],
        "unassigned": plan.left_over,
        "follows": plan.follows,
        "kept": [
            {"vessel": voyage.vessel, **_voyage(voyage), "calls": list(map(_call, voyage.calls))}
            for voyage in plan.kept
        ],
        "changed": plan.changed,
    }
    if trace:
        data["trace"] = plan.trace
    return json_as(shapes.Plan, data)


def summary_json(summary: PlanSummary) -> shapes.PlanSummary:
    return json_as(shapes.PlanSummary, vars(summary))


def schedule_json(schedule: Schedule) -> Json:
    return {
        "vessel": schedule.vessel,
        **account_json(schedule),
        "voyages": [_voyage(voyage) for voyage in schedule.voyages],
        "calls": [_call(call) for call in schedule.calls],
    }


def account_json(account: Account) -> Json:
    costs = account.costs
    return {
        "cargoes": account.cargoes,
        "freight": account.freight,
        "commission": account.commission,
        "costs": {**asdict(costs), "total": costs.total},
        "profit": account.profit,
        "days": round(account.days, 4),
        "tce": account.tce,
        "fuel_t": round(account.fuel_t, 3),
        "co2_t": round(account.co2_t, 3),
    }


def _voyage(voyage: Voyage) -> Json:
    return {"begins": voyage.begins, "ends": voyage.ends, **account_json(voyage)}


def _call(call: PortCall) -> Json:
    return {
        "cargo": call.cargo,
        "action": call.action,
        "port": call.port,
        "arrival": call.arrival,
        "start": call.start,
        "departure": call.departure,
        "quantity_t": call.quantity_t,
        "leg": _leg(call.leg),
    }


def _leg(leg: Leg) -> Json:
    return {
        "from_port": leg.from_port,
        "departure": leg.departure,
        "laden": leg.laden,
        "nm": leg.route.nm,
        "passages": leg.route.passages,
        "source": leg.route.source,
        "speed_kn": leg.speed_kn,
        "fuel_t": round(leg.fuel_t, 3),
    }
