"""Fills the templates and writes the file."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from ssp.adapters.report import plots, words
from ssp.adapters.report.gantt import Gantt
from ssp.adapters.report.route_map import RouteMap, Tracks
from ssp.adapters.whole_files import replacing
from ssp.domain.backtest import Contest
from ssp.domain.breaches import spoken
from ssp.domain.objective import worth_of
from ssp.domain.plan import Plan
from ssp.domain.risk import Risk, SafetySetting, Trial, chance
from ssp.domain.values_used import ValuesUsed
from ssp.domain.voyage import Account


def write_page(target: Path, plan: Plan, tracks: Tracks, risk: Risk) -> None:
    _write(
        target,
        "report.html",
        plan=plan,
        risk=risk,
        snapshot=plan.snapshot,
        settings=plan.snapshot.settings,
        totals=plan.totals,
        schedules={schedule.vessel: schedule for schedule in plan.schedules},
        names=words.Names(plan.snapshot),
        ledger=list(_ledger(plan)),
        fuel_prices=_fuel_prices(plan),
        values=ValuesUsed.of(plan.snapshot),
        worth_of=worth_of,
        gantt=Gantt(plan, risk),
        route_map=RouteMap(plan, tracks),
    )


def write_tradeoff(target: Path, tried: Sequence[SafetySetting], trial: Trial) -> None:
    _write(target, "tradeoff.html", tried=tried, trial=trial, plot=plots.tradeoff(tried))


def write_backtest(target: Path, contests: Sequence[Contest]) -> None:
    _write(target, "backtest.html", contests=contests)


def _write(target: Path, template: str, **values: object) -> None:
    html = _templates().get_template(template).render(plots=plots, **values)
    with replacing(target) as draft:
        draft.write_text(html, encoding="utf-8")


def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("ssp.adapters.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters: tuple[Callable[..., object], ...] = words.number, words.percent, words.day
    filters += (words.date, words.minute, spoken, chance, ballast_share)
    templates.filters.update({function.__name__: function for function in filters})
    return templates


def ballast_share(account: Account) -> float:
    """Of the miles sailed."""
    legs = account.legs
    miles = sum(leg.route.nm for leg in legs)
    return sum(leg.route.nm for leg in legs if not leg.laden) / miles if miles else 0


def _ledger(plan: Plan) -> Iterator[tuple[str, Decimal, Decimal]]:
    """From freight to profit: each item, its amount, and the balance after it."""
    totals = plan.totals
    costs, balance = totals.costs, Decimal(0)
    for item, amount in {
        "Freight": totals.freight,
        "Commission": -totals.commission,
        "Bunkers": -costs.bunkers,
        "Port costs": -costs.ports,
        "Canal tolls": -costs.canals,
        "EU ETS": -costs.ets,
        "Hire": -costs.hire,
        "Waiting": -costs.idle,
        "Relets": plan.profit - totals.profit,
    }.items():
        if amount:
            balance += amount
            yield item, amount, balance


def _fuel_prices(plan: Plan) -> dict[str, Decimal]:
    vessels = plan.snapshot.vessels.values()
    grades = {grade for v in vessels for grade in (v.sea_fuel, v.port_fuel) if grade}
    return {grade: plan.snapshot.fuel_price(grade) for grade in sorted(grades)}
