"""How likely a stored plan is to hold."""

from dataclasses import dataclass

from ssp.domain.plan import Plan
from ssp.domain.risk import Risk, Trial
from ssp.services.context import Context
from ssp.services.planning.risk.assessment import assess
from ssp.services.plans.requests import RiskRequest
from ssp.services.plans.stored import get_plan
from ssp.services.results import shapes
from ssp.services.results.json_data import json_as
from ssp.services.results.risk_json import risk_json


@dataclass(frozen=True)
class PlanRisk:
    plan: Plan
    risk: Risk

    def json(self) -> shapes.Risk:
        return json_as(shapes.Risk, {"plan": self.plan.id, **risk_json(self.risk)})


def plan_risk(context: Context, request: RiskRequest) -> PlanRisk:
    plan = get_plan(context, request.plan)
    settings = plan.snapshot.settings
    trial = Trial(
        settings.sea_sigma if request.sea_sigma is None else request.sea_sigma,
        settings.port_sigma if request.port_sigma is None else request.port_sigma,
        request.runs,
        request.seed,
    )
    return PlanRisk(plan, assess(plan, trial))
