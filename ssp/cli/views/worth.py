"""Time and position: the values that were used, and what they add to a profit."""

from collections.abc import Iterator
from decimal import Decimal

from ssp.cli.output import money
from ssp.cli.views.layout import signed
from ssp.domain.objective import Worth
from ssp.domain.values_used import ValuesUsed

_AT_EACH_END = 3


def value_lines(values: ValuesUsed) -> Iterator[str]:
    if days := values.time_values.values():
        low, high = money(min(days)), money(max(days))
        span = low if low == high else f"{low} to {high}"
        yield f"Time values: {span} a day, for {len(days):,} vessel{'s' * (len(days) != 1)}"
    if spreads := values.by_port():
        ports = [f"{port} {money(spread.mean)}" for port, spread in spreads.items()]
        if len(ports) > 2 * _AT_EACH_END:
            ports[_AT_EACH_END:-_AT_EACH_END] = ["..."]
        mean = any(spread.low != spread.high for spread in spreads.values())
        yield f"End values{', mean over the fleet' * mean}: {', '.join(ports)}"


def worth_lines(worth: Worth | None) -> Iterator[str]:
    if worth and worth.time:
        yield f"Time at its value, in place of hire and idle cost: {signed(worth.time, 2)}"
    if worth and worth.position:
        yield f"Position, by where the vessels end: {signed(worth.position, 2)}"


def if_unlike(objective: Decimal | None, profit: Decimal) -> str:
    """A cell for the objective, which is empty where it would repeat the profit."""
    return "" if objective == profit else money(objective)
