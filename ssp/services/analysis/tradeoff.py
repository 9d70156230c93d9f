"""What safety costs: plans under several buffers and reliabilities, each with its risk."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ssp.adapters.report.page import write_tradeoff
from ssp.domain.risk import SafetySetting, Trial
from ssp.domain.settings import Settings
from ssp.services.analysis.requests import TradeoffRequest
from ssp.services.context import Context
from ssp.services.planning.inputs.inheritance import with_approved_settings
from ssp.services.planning.inputs.reading import read_inputs
from ssp.services.planning.risk.assessment import assess
from ssp.services.planning.risk.reliable import UnreliableOrdersError, make_reliable_plan
from ssp.services.planning.warnings import plan_warnings
from ssp.services.plans.report import html_file
from ssp.services.results import shapes
from ssp.services.results.json_data import Json, json_as
from ssp.services.results.risk_json import risk_figures


@dataclass(frozen=True)
class Tradeoff:
    trial: Trial
    settings: tuple[SafetySetting, ...]
    chart: Path | None
    warnings: tuple[str, ...]

    def json(self) -> shapes.Tradeoff:
        data = {
            **vars(self.trial),
            "settings": list(map(_setting_json, self.settings)),
            "chart": self.chart and str(self.chart),
            "warnings": self.warnings,
        }
        return json_as(shapes.Tradeoff, data)


def trade_off(context: Context, request: TradeoffRequest) -> Tradeoff:
    """Nothing is stored. An interrupt leaves out the settings that were not begun."""
    chart = request.output and html_file(request.output)
    request = with_approved_settings(context, request)
    base, monitor = request.settings, context.monitor
    inputs = read_inputs(context, base, request.steering, from_approved=request.from_approved)
    snapshot, variants = inputs.snapshot(), list(_variants(request))
    trial = Trial(base.sea_sigma, base.port_sigma, request.runs, request.search.seed)
    start_from = inputs.start_from
    tried: list[SafetySetting] = []
    warnings: list[str] = []
    for settings in variants:
        monitor.plans_made(len(tried), len(variants))
        variant = replace(snapshot, settings=settings)
        try:
            plan = make_reliable_plan(variant, request.search, None, monitor.interrupt, start_from)
        except UnreliableOrdersError as error:
            tried.append(SafetySetting(settings, error=str(error)))
        else:
            tried.append(SafetySetting(settings, plan, assess(plan, trial)))
            warnings += plan_warnings(plan, inputs)
            start_from = plan.stops
        if monitor.interrupt.is_set():
            break
    if chart:
        write_tradeoff(chart, tried, trial)
    return Tradeoff(trial, tuple(tried), chart, tuple(dict.fromkeys(warnings)))


def _variants(request: TradeoffRequest) -> Iterator[Settings]:
    base, levels = request.settings, request.levels
    yield from (replace(base, buffer_hours=hours) for hours in levels.buffers)
    yield from (replace(base, reliability=share) for share in levels.reliabilities)


def _setting_json(setting: SafetySetting) -> Json:
    settings, plan, risk = setting.settings, setting.plan, setting.risk
    data: Json = dict.fromkeys(shapes.SafetySetting.__annotations__)
    data |= {"buffer_hours": settings.buffer_hours, "reliability": settings.reliability}
    if not (plan and risk):
        return data | {"error": setting.error}
    return data | {
        "status": plan.status,
        "profit": plan.profit,
        "objective": plan.objective,
        "mean_profit": risk.profit.mean,
        "carried": len(plan.carriers),
        "uncovered": len(plan.uncovered),
        **risk_figures(risk),
    }
