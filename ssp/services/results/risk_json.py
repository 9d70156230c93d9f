"""A plan's risk as JSON data."""

from ssp.domain.risk import Risk, WindowRisk
from ssp.services.results.json_data import Json
from ssp.services.results.plan_json import hours


def risk_json(risk: Risk) -> Json:
    return {
        **vars(risk.trial),
        **risk_figures(risk),
        "profit": risk.profit._asdict(),
        "freight_at_risk": risk.freight_at_risk,
        "cargoes": [
            {**vars(cargo), "windows": list(map(_window, cargo.windows))} for cargo in risk.cargoes
        ],
    }


def risk_figures(risk: Risk) -> Json:
    return {
        "all_kept": risk.all_kept,
        "least_kept": risk.least_kept,
        "expected_misses": round(risk.expected_misses, 4),
    }


def _window(window: WindowRisk) -> Json:
    call = window.call
    return {
        "action": call.action,
        "port": call.port,
        "arrival": call.arrival,
        "closes": call.arrival + window.in_hand,
        "hours_in_hand": hours(window.in_hand),
        "kept": window.kept,
    }
