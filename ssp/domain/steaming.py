"""Slow steaming: the speed of each leg that makes a schedule cheapest within its windows.

Fuel is convex in a leg's time, so the best speeds follow from what a minute is worth: each leg
slows until one more minute would save less than that. A minute is worth the same from one leg to
the next, except across a call that starts at the very edge of its window. After the last call it
is worth the idle cost. Working back from there gives the exact optimum in whole minutes.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import groupby

from ssp.domain.breaches import discharge_deadline
from ssp.domain.cargo import Action
from ssp.domain.rates import VesselRates
from ssp.domain.snapshot import Snapshot, TradingPeriod
from ssp.domain.timing import time_schedule
from ssp.domain.units import MINUTE, ROUNDING_SLACK
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import PortCall, Schedule, Stop

_HALVINGS = 60


def slow_steam(snapshot: Snapshot, vessel: Vessel, stops: Sequence[Stop]) -> Schedule:
    """The cheapest timing of the stops. Service speed stays where it already breaks a rule."""
    service, breaches = time_schedule(snapshot, vessel, stops)
    if breaches or not can_slow(vessel):
        return service
    rates, periods = VesselRates(snapshot, vessel), snapshot.trading_periods(vessel)
    minutes: list[int] = []
    for period, voyages in groupby(service.voyages, lambda voyage: voyage.period):
        calls = [call for voyage in voyages for call in voyage.calls]
        minutes += _best_minutes([_stage(rates, periods[period], c) for c in calls], rates.idle)
    schedule = time_schedule(snapshot, vessel, stops, minutes).schedule
    return schedule if schedule.costs.total < service.costs.total else service


def can_slow(vessel: Vessel) -> bool:
    """With an exponent of 1 or less, a slower mile takes no less fuel."""
    return bool(vessel.speed_min_kn or vessel.speed_eco_kn) and vessel.burn_exponent > 1


@dataclass(frozen=True, slots=True)
class _Stage:
    """A leg and the call at its end. Times are minutes since the period opened."""

    fastest: int
    slowest: int
    exponent: float
    fuel_cost: float
    """Of the whole leg at service speed, with its allowances."""
    hire_over_idle: float
    canal_delay: int
    opens: int
    closes: float
    stay: int

    def minutes(self, worth: float) -> int:
        """The best steaming time when a minute is worth that much."""
        price = worth + self.hire_over_idle
        if price < 0 or self.fastest == self.slowest:
            return self.slowest
        if price == 0:
            return self.slowest if self.fuel_cost else self.fastest
        ideal = self.fastest * (self.first_saving / price) ** (1 / self.exponent)
        minutes = int(min(max(ideal, self.fastest), self.slowest - 1))
        return minutes + (self._fuel_cost(minutes) - self._fuel_cost(minutes + 1) > price)

    @property
    def first_saving(self) -> float:
        """No minute added to the leg saves more than this."""
        return (self.exponent - 1) * self.fuel_cost / (self.fastest or 1)

    def _fuel_cost(self, minutes: int) -> float:
        return self.fuel_cost * math.pow(self.fastest / minutes, self.exponent - 1)


def _stage(rates: VesselRates, period: TradingPeriod, call: PortCall) -> _Stage:
    def clock(moment: datetime) -> int:
        return (moment - period.opens) // MINUTE

    vessel, leg = rates.vessel, call.leg
    way = rates.way(leg.from_port, leg.to_port, laden=leg.laden)
    assert way is not None
    service_kn = vessel.service_speed(laden=leg.laden)
    slowest_kn = vessel.speed_min_kn or vessel.speed_eco_kn or service_kn
    longest = leg.route.nm * rates.minutes_per_nm(laden=leg.laden) * service_kn / slowest_kn
    at_service_speed = rates.at_sea(way, way.steaming_minutes)

    stay = (call.departure - call.start) // MINUTE
    opens, closes = rates.snapshot.cargoes[call.cargo].window(call.action)
    latest = clock(closes) if closes else math.inf
    if call.action is Action.DISCHARGE and (end := discharge_deadline(rates, period, call.port)):
        latest = min(latest, clock(end) - stay)
    return _Stage(
        fastest=way.steaming_minutes,
        slowest=max(way.steaming_minutes, math.floor(longest + ROUNDING_SLACK)),
        exponent=vessel.burn_exponent,
        fuel_cost=at_service_speed.bunkers + at_service_speed.ets,
        hire_over_idle=rates.hire - rates.idle,
        canal_delay=way.transit.minutes,
        opens=clock(opens) if opens else 0,
        closes=latest,
        stay=stay,
    )


def _best_minutes(stages: list[_Stage], idle: float) -> list[int]:
    """Each leg's steaming time, settled from the last leg to the first."""
    worth, departure = idle, _departure(stages, idle)
    chosen = []
    for position in reversed(range(len(stages))):
        earlier, stage = stages[:position], stages[position]
        due = departure - stage.stay - stage.canal_delay
        low, worth = _worth_that_arrives(earlier, stage, due, worth)
        minutes = min(stage.minutes(low), due - _departure(earlier, worth))
        departure = min(due - minutes, _departure(earlier, low))
        chosen.append(minutes)
    return chosen[::-1]


def _departure(stages: list[_Stage], worth: float) -> int:
    """When she best leaves the last of these calls, if a minute after it is worth that much."""
    clock = 0
    for stage in stages:
        arrival = clock + stage.minutes(worth) + stage.canal_delay
        clock = int(min(max(arrival, stage.opens), stage.closes)) + stage.stay
    return clock


def _worth_that_arrives(
    earlier: list[_Stage], stage: _Stage, due: int, guess: float
) -> tuple[float, float]:
    """The worth of a minute that ends the leg when due; the two around it where legs tie."""

    def late(worth: float) -> int:
        return _departure(earlier, worth) + stage.minutes(worth) - due

    if late(guess) == 0:
        return guess, guess
    if late(0) <= 0:  # even with time to spare she waits
        return 0, 0
    low = 0.0
    high = max(leg.first_saving for leg in (*earlier, stage)) + abs(stage.hire_over_idle) + 1
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if (lateness := late(middle)) == 0:
            return middle, middle
        low, high = (middle, high) if lateness > 0 else (low, middle)
    return low, high
