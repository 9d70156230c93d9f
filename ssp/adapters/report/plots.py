"""The plots: a plan's search, from its trace, what safety costs, and a backtest."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ssp.adapters.report.shapes import svg_path, thinned
from ssp.adapters.report.words import number
from ssp.domain.backtest import Contest, Trading
from ssp.domain.plan import Trace
from ssp.domain.risk import SafetySetting
from ssp.domain.units import DAY

Point = tuple[float, float]

WIDTH, HEIGHT = 300, 180
_TICKS = 5
_MOST_DOTS = 1500
_MOMENTS = 53
_CLOSE = 0.05  # of the last value
_UNITS = (1e9, "bn"), (1e6, "m"), (1e3, "k")


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    step: float
    steps: int

    @classmethod
    def over(cls, title: str, values: Sequence[float], least_step: float = 1) -> "Axis":
        """From round number to round number."""
        low, high = min(values), max(values)
        rough = max((high - low) / _TICKS, least_step)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * times for times in (1, 2, 5, 10) if power * times >= rough)
        first = math.floor(low / step)
        return cls(title, first * step, step, max(1, math.ceil(high / step) - first))

    def share(self, value: float) -> float:
        return (value - self.low) / (self.step * self.steps)

    @property
    def labels(self) -> list[str]:
        """Evenly spaced, with as many decimals as tell them apart."""
        values = [self.low + count * self.step for count in range(self.steps + 1)]
        largest = max(map(abs, values))
        units = (unit for unit in _UNITS if self.step * 100 >= unit[0] <= largest)
        size, suffix = next(units, (1, ""))
        places = max(0, -math.floor(math.log10(self.step / size) + 1e-9))
        return [number(value / size, places) + suffix if value else "0" for value in values]


class Dot(NamedTuple):
    x: float
    y: float
    age: float
    """From 0 in the first generation to 1 in the last."""


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    lines: dict[str, str] = field(default_factory=dict)
    dots: list[Dot] = field(default_factory=list)

    def place(self, point: Point) -> Point:
        x, y = self.x.share(point[0]), self.y.share(point[1])
        return round(x * WIDTH, 1), round((1 - y) * HEIGHT, 1)

    def draw_steps(self, name: str, points: Iterable[Point]) -> None:
        """Each value holds until the next."""
        if places := list(map(self.place, points)):
            corners = np.repeat(thinned(np.array(places), 0.5), 2, axis=0)
            self.lines[name] = svg_path(np.column_stack([corners[1:, 0], corners[:-1, 1]]))


def convergence(trace: Trace, measure: str = "Profit") -> Plot | None:
    """The best profit and the bound over time; None if the search took a single step."""
    profits = [(p.seconds, p.profit) for p in trace.points if p.profit is not None]
    bounds = [(p.seconds, p.bound) for p in trace.points if p.bound is not None]
    if len(profits) < 2:
        return None
    profits, bounds = _closing_in(profits), _closing_in(bounds)
    seconds, money = zip(*profits, *bounds, strict=True)
    plot = Plot(Axis.over("Seconds", [0, *seconds], 0.001), Axis.over(measure, money))
    plot.draw_steps("bound", bounds)
    plot.draw_steps("best", profits)
    return plot


def _closing_in(points: list[Point]) -> list[Point]:
    """Without a rough beginning, if that would flatten the improvements that follow it."""
    close = [point for point in points if math.isclose(point[1], points[-1][1], rel_tol=_CLOSE)]
    return close if len({value for _, value in close}) > 2 else points


def population(trace: Trace, measure: str = "Profit") -> Plot | None:
    """Sampled individuals by penalty and profit: Lee and Kim's figure 7."""
    if not trace.samples:
        return None
    samples = trace.samples[:: -math.ceil(len(trace.samples) / _MOST_DOTS)][::-1]
    if any(sample.penalty for sample in samples):
        across, places = "Penalty (0 is feasible)", [sample.penalty for sample in samples]
    else:  # they would all stand in one line
        across, places = "Generation", [sample.generation for sample in samples]
    plot = Plot(Axis.over(across, [0, *places]), Axis.over(measure, [s.profit for s in samples]))
    # By rank, so that the colours are spread evenly however the generations were sampled.
    generations = sorted({sample.generation for sample in samples})
    ages = dict(zip(generations, np.linspace(0, 1, len(generations)).tolist(), strict=True))
    for x, sample in zip(places, samples, strict=True):
        plot.dots.append(Dot(*plot.place((x, sample.profit)), ages[sample.generation]))
    return plot


def feasibility(trace: Trace) -> Plot | None:
    """Feasible individuals in each generation: Lee and Kim's figure 8."""
    counts = [(p.generation, p.feasible) for p in trace.points if p.feasible is not None]
    if not counts:
        return None
    generations, feasible = zip(*counts, strict=True)
    plot = Plot(Axis.over("Generation", [0, *generations]), Axis.over("Feasible", [0, *feasible]))
    plot.draw_steps("best", counts)
    return plot


def safety_points(tried: Sequence[SafetySetting]) -> dict[Point, list[int]]:
    """Each with its rows in the table. Several settings often give the same plan."""
    points: dict[Point, list[int]] = {}
    for row, each in enumerate(tried, 1):
        if each.plan and each.risk:
            points.setdefault((100 * each.risk.all_kept, float(each.plan.profit)), []).append(row)
    return points


def tradeoff(tried: Sequence[SafetySetting]) -> Plot | None:
    """Profit against safety, with a line through the settings that none beats in both."""
    points = sorted(safety_points(tried), reverse=True)
    if not points:
        return None
    chances, profits = zip(*points, strict=True)
    across = Axis.over("Chance of keeping every window, %", [*chances, 99])
    plot = Plot(across, Axis.over("Profit", profits))
    frontier = [point for rank, point in enumerate(points) if point[1] == max(profits[: rank + 1])]
    plot.lines["best"] = svg_path(np.array(list(map(plot.place, frontier))))
    return plot


def backtest_rows(contest: Contest) -> dict[str, Trading]:
    if (best := contest.hindsight) is None:
        return dict(contest.policies)
    return {**contest.policies, f"hindsight ({'' if best.proven else 'not '}proven)": best.trading}


def backtest(contest: Contest) -> Plot:
    """What each policy has earned so far, as the period goes by."""
    start, end = contest.period
    days = np.linspace(0, (end - start) / DAY, _MOMENTS).tolist()
    curves = {
        name: [float(trading.earned_by(start + day * DAY)) for day in days]
        for name, trading in backtest_rows(contest).items()
    }
    money = [amount for curve in curves.values() for amount in curve]
    plot = Plot(Axis.over("Days", days), Axis.over("Earned", money))
    for name, curve in curves.items():
        places = map(plot.place, zip(days, curve, strict=True))
        plot.lines[name] = svg_path(np.array(list(places)))
    return plot
