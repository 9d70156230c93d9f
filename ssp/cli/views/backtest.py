"""What each policy earned, beside hindsight."""

from typing import TYPE_CHECKING

from ssp.cli.output import money, show
from ssp.cli.views.layout import compact, section
from ssp.domain.backtest import Contest, Trading
from ssp.domain.plan import Outcome

if TYPE_CHECKING:
    from ssp.services.analysis.backtest.result import Backtest

_HEADERS = "Policy", ">Earned", ">Gain", ">Of hindsight", ">Carried", ">Relet", ">Uncovered"


def show_backtest(found: "Backtest") -> None:
    show("Backtest: net freight less voyage costs, before hire", "bold")
    for contest in found.contests:
        rows = [_row(contest, name, trading) for name, trading in contest.policies.items()]
        if best := contest.hindsight:
            name = "hindsight (proven)" if best.proven else "hindsight (not proven)"
            rows.append(_row(contest, name, best.trading))
        section(compact(_HEADERS, rows, str(contest.period)))
    if found.chart:
        show(f"\nWrote {found.chart}")


def _row(contest: Contest, name: str, trading: Trading) -> list[object]:
    gain, share = contest.gain(trading), contest.share_of_hindsight(trading)
    return [
        name,
        money(trading.earned),
        f"{gain:+.1%}" if gain else None,
        None if share is None else f"{share:.1%}",
        len(trading.totals.cargoes),
        len(trading.left(Outcome.RELET)) or None,
        len(trading.left(Outcome.UNCOVERED)) or None,
    ]
