"""A backtest's result, and its JSON."""

from dataclasses import dataclass
from pathlib import Path

from ssp.domain.backtest import Contest, Trading
from ssp.domain.plan import Outcome
from ssp.services.results import shapes
from ssp.services.results.json_data import Json, json_as
from ssp.services.results.plan_json import schedule_json


@dataclass(frozen=True)
class Backtest:
    contests: tuple[Contest, ...]
    """One for each period."""
    chart: Path | None
    warnings: tuple[str, ...]

    def json(self) -> shapes.Backtest:
        first, *others = (
            _replay_json(contest, name, trading)
            for contest in self.contests
            for name, trading in contest.policies.items()
        )
        rest = {"others": others, "chart": self.chart and str(self.chart)}
        return json_as(shapes.Backtest, first | rest | {"warnings": self.warnings})


def _replay_json(contest: Contest, policy: str, trading: Trading) -> Json:
    hindsight = contest.hindsight
    return {
        "policy": policy,
        "start": contest.period.start,
        "end": contest.period.end,
        "earned": trading.earned,
        "gain": contest.gain(trading),
        "hindsight": hindsight and hindsight.trading.earned,
        "hindsight_proven": hindsight and hindsight.proven,
        "steps": list(trading.left_over),
        "schedules": list(map(schedule_json, trading.schedules)),
        "unassigned": [left for outcome in Outcome for left in trading.left(outcome)],
    }
