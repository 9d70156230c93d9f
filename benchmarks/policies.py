"""What `auto` time and end values earn in backtests of a year, on made-up books.

python -m benchmarks.policies [--books 12] [--step 14]

The constants of the learning were chosen on seeds below 100. These books start there.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import timedelta
from functools import partial
from statistics import mean
from typing import NamedTuple

from benchmarks.books import book
from benchmarks.markdown import print_table
from ssp.domain.backtest import Period
from ssp.domain.passages import Distance
from ssp.domain.settings import Settings
from ssp.services.analysis.backtest.hindsight import with_hindsight
from ssp.services.analysis.backtest.replay import Policy, replay
from ssp.services.planning.inputs.snapshots import MasterData, by_code
from tests.factories import START

FIRST_SEED, SHIFTING_EVERY = 100, 4
YEAR = Period(START, START + timedelta(days=364))


class Result(NamedTuple):
    name: str
    plain: float
    auto: float
    hindsight: float

    @property
    def gain(self) -> float:
        return self.auto / self.plain - 1

    @property
    def closed(self) -> float:
        """The share of the distance to hindsight."""
        return (self.auto - self.plain) / (self.hindsight - self.plain)


def backtest(step: float, seed: int) -> Result:
    shifting = seed % SHIFTING_EVERY == SHIFTING_EVERY - 1
    world, vessels, cargoes = book(seed, shifting=shifting)
    distances = tuple(
        Distance(from_port=origin, to_port=destination, nm=routes[0].nm)
        for origin, row in world.routes.items()
        for destination, routes in row.items()
    )
    master = MasterData(world.ports, distances, {}, (), by_code(vessels), (), by_code(cargoes))
    plain = Policy(Settings(start=START), timedelta(days=step))
    learning = replace(plain.settings, learn_time_values=True, learn_end_values=True)
    replays = [replay(master, YEAR, each) for each in (plain, replace(plain, settings=learning))]
    best = with_hindsight(master, plain, replays, seconds=4).trading
    name = f"{seed}: {len(vessels)} ships, {len(cargoes) // 2} a year" + ", shifting" * shifting
    return Result(name, *(float(each.earned) for each in (*replays, best)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--books", type=int, default=12)
    parser.add_argument("--step", type=float, default=14, help="days")
    options = parser.parse_args()
    seeds = range(FIRST_SEED, FIRST_SEED + options.books)
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(partial(backtest, options.step), seeds))
    rows = [
        {
            "Book": each.name,
            "Plain": f"{each.plain:,.0f}",
            "auto": f"{each.gain:+.1%}",
            "Hindsight": f"{each.hindsight / each.plain - 1:+.1%}",
            "Closed": f"{each.closed:.0%}",
        }
        for each in results
    ]
    print_table("A year's earnings", rows)
    gains, closed = [each.gain for each in results], mean(each.closed for each in results)
    print(f"gain: mean {mean(gains):.1%}, worst {min(gains):.1%}; closed {closed:.0%}")


if __name__ == "__main__":
    main()
