"""A brute force of the manual's planning rules, for a handful of cargoes.

It reads the records' plain fields and shares no logic with the product. It tries every order of
calls by every choice of routes, with every steaming time in whole minutes.
"""

import functools
import math
from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple

from tests.oracle_speeds import STAYING, Progress, Way, worth_taking

LOAD, DISCHARGE = "load", "discharge"
DAY = 1440
YARD_DAYS = 30  # past the horizon, within which her way to a yard is charged
CO2_PER_TONNE = {
    **dict.fromkeys(("HFO", "HSFO", "VLSFO"), "3.114"),
    **dict.fromkeys(("LFO", "ULSFO"), "3.151"),
    **dict.fromkeys(("MDO", "MGO", "LSMGO"), "3.206"),
    "LNG": "2.750",
}
ETS_COUNTRIES = ("NL", "DE")  # of those that the random fleets call at


class Call(NamedTuple):
    cargo: str
    action: str
    period: int = 0
    """Which of her trading periods, which off-hire parts from each other."""


class Verdict(NamedTuple):
    broken_orders: int
    """Pinned or forced cargoes left over, and vessels that had to sail and do not."""
    uncovered: int
    profit: Fraction
    """The objective: with the worth of time and position, and less any change penalties."""

    @property
    def rank(self):
        return -self.broken_orders, -self.uncovered, self.profit


def best_plan(snapshot):
    """The verdict on the best of all plans."""
    unemployed = sum(schedule_profit(snapshot, vessel, ()) for vessel in snapshot.vessels.values())
    fleets = {frozenset(): (0, unemployed)}  # cargoes carried: (sailing orders met, profit)
    must_sail = _must_sail(snapshot)
    for vessel in snapshot.vessels.values():
        options = _gains_by_cargoes(snapshot, vessel)
        for carried, (met, profit) in list(fleets.items()):
            for cargoes, gain in options.items():
                if not carried & cargoes:
                    both = carried | cargoes
                    value = met + (vessel.code in must_sail), profit + gain
                    fleets[both] = max(value, fleets.get(both, value))
    verdicts = (
        _verdict(snapshot, carried, len(must_sail) - met, profit)
        for carried, (met, profit) in fleets.items()
    )
    return max(verdicts, key=lambda verdict: verdict.rank)


def judge(snapshot, stops):
    """The verdict on a plan, given as each vessel's stops. Asserts that it breaks no rule."""
    loads, profit = [], Fraction(0)
    for code, vessel in snapshot.vessels.items():
        gain = schedule_profit(snapshot, vessel, own := stops.get(code, ()))
        assert gain is not None, f"{code} cannot sail {own}"
        cargoes = [stop.cargo for stop in own if stop.action == LOAD]
        loads += cargoes
        profit += gain - _change_penalties(snapshot, cargoes, code)
    assert len(loads) == len(set(loads)), f"a cargo is carried twice: {loads}"
    idle = [code for code in _must_sail(snapshot) if not stops.get(code)]
    return _verdict(snapshot, set(loads), len(idle), profit)


def schedule_profit(snapshot, vessel, stops):
    """The most that the stops earn in this order; None where they break a rule."""
    ship = _Ship(snapshot, vessel)
    state = ship.opening()
    for call in calls_of(stops):
        if (state := ship.after(state, call)) is None:
            return None
    return None if state.aboard else ship.profit(state)


def all_schedules(snapshot, vessel):
    """The profit of every feasible non-empty schedule, by its calls."""
    ship = _Ship(snapshot, vessel)
    found, pending = {}, [ship.opening()]
    while pending:
        state = pending.pop()
        if state.calls and not state.aboard:
            found[state.calls] = ship.profit(state)
        for code in snapshot.cargoes:
            action = DISCHARGE if code in state.aboard else LOAD
            for period in range(state.period, len(ship.periods)):
                if longer := ship.after(state, Call(code, action, period)):
                    pending.append(longer)
    return found


def calls_of(stops):
    return tuple(Call(stop.cargo, str(stop.action), stop.period) for stop in stops)


def _gains_by_cargoes(snapshot, vessel):
    """Over carrying nothing."""
    best, unemployed = {}, schedule_profit(snapshot, vessel, ())
    for calls, profit in all_schedules(snapshot, vessel).items():
        cargoes = frozenset(call.cargo for call in calls)
        best[cargoes] = max(profit, best.get(cargoes, profit))
    return {
        cargoes: profit - unemployed - _change_penalties(snapshot, cargoes, vessel.code)
        for cargoes, profit in best.items()
    }


def _verdict(snapshot, carried, broken_orders, profit):
    left = [cargo for code, cargo in snapshot.cargoes.items() if code not in carried]
    uncovered = 0
    for cargo in left:
        broken_orders += bool(_pin(snapshot, cargo)) or cargo.code in snapshot.steering.forced
        if cargo.relet_cost is None:
            uncovered += cargo.mandatory
        else:
            relet = _net_freight(cargo, _exact(cargo.quantity_t or 0)) - _exact(cargo.relet_cost)
            profit += relet if cargo.mandatory else max(relet, 0)
    penalties = _change_penalties(snapshot, [cargo.code for cargo in left], carrier=None)
    return Verdict(broken_orders, uncovered, profit - penalties)


def _change_penalties(snapshot, cargoes, carrier):
    moved = sum(snapshot.steering.previous.get(code, carrier) != carrier for code in cargoes)
    return moved * _exact(snapshot.settings.change_penalty)


def _must_sail(snapshot):
    """She is excused if she goes off hire and is back before the last laycan closes."""
    if not snapshot.settings.use_all_vessels:
        return set()
    last = max(_minute(snapshot, _cancelling(cargo)) for cargo in snapshot.cargoes.values())
    return {
        code
        for code, vessel in snapshot.vessels.items()
        if all(period.opens > last for period in _trading_periods(snapshot, vessel)[1:])
    }


class _Period(NamedTuple):
    port: str
    opens: int
    off_hire: object = None
    """The one that ends it."""


def _trading_periods(snapshot, vessel):
    off_hires = [
        off_hire
        for off_hire in snapshot.off_hires
        if off_hire.vessel == vessel.code
        and off_hire.end > vessel.open_at
        and not (vessel.available_until and off_hire.start >= vessel.available_until)
    ]
    openings = [(vessel.open_at, vessel.open_port), *((o.end, o.port) for o in off_hires)]
    periods = []
    for free, port in sorted(openings):
        ahead = [off_hire for off_hire in off_hires if off_hire.end > free]
        following = min(ahead, key=lambda off_hire: off_hire.start, default=None)
        opens = max(free, snapshot.settings.start)
        if following is None or following.start > opens:
            periods.append(_Period(port, _minute(snapshot, opens), following))
    return periods


class _State(NamedTuple):
    port: str
    progress: list
    """For each choice of routes that keeps the rules."""
    period: int = 0
    aboard: frozenset = frozenset()
    calls: tuple = ()


class _Terms(NamedTuple):
    """What a call is for one vessel, whenever she comes."""

    port: str
    opens: int
    latest_arrival: float
    with_buffer: float
    stay: int
    earns: Fraction
    """Over waiting for as long."""


class _Ship:
    """One vessel under the rules."""

    def __init__(self, snapshot, vessel):
        self.snapshot, self.vessel = snapshot, vessel
        self.periods = _trading_periods(snapshot, vessel)
        self.hire = _exact(vessel.daily_cost) / DAY
        self.idle = _exact(vessel.idle_cost) / DAY
        self.learned = snapshot.learned.get(vessel.code)
        values = vessel.time_value, self.learned and self.learned.time_value
        for value in (*values, snapshot.settings.time_value):
            if value is not None:
                self.hire = self.idle = _exact(value) / DAY
                break
        self.ways = functools.cache(self._ways)
        self.terms = functools.cache(self._terms)
        self.intake = functools.cache(self._intake)

    def opening(self, period=0, earned=0, calls=()):
        port, opens, _ = self.periods[period]
        progress = Progress(opens, opens, earned + self.idle * opens)
        return _State(port, [progress], period, calls=calls)

    def after(self, state, call):
        """Her state after one more call; None where that breaks a rule."""
        if not self._may_call(state, call):
            return None
        state, terms = self._in_period(state, call.period), self.terms(call)
        in_time = (
            # The buffer never asks for more than service speed all the way would give.
            each.by(min(terms.latest_arrival, max(terms.with_buffer, each.at_service_speed)))
            for each in self._arrivals(state, terms.port)
        )
        progress = [each.calling(terms.opens, terms.stay, terms.earns) for each in in_time if each]
        if not progress:
            return None
        aboard, calls = state.aboard ^ {call.cargo}, (*state.calls, call)
        return _State(terms.port, progress, call.period, aboard, calls)

    def profit(self, state):
        """If she carries nothing more."""
        return self._earned(self._in_period(state, len(self.periods) - 1))

    def _in_period(self, state, period):
        while state.period < period:
            state = self.opening(state.period + 1, self._earned(state), state.calls)
        return state

    def _earned(self, state):
        """By the end of the trading period, with her passage to the yard."""
        ends, yard = state.progress, self.periods[state.period].off_hire
        due = _minute(self.snapshot, yard and yard.start)
        near = due < (self.snapshot.settings.horizon_days + YARD_DAYS) * DAY
        last_port = state.port
        if near and (arrivals := self._arrivals(state, yard.port)):
            ends, last_port = [each.by(due) for each in arrivals], yard.port
        return max(each.profit(self.idle) for each in ends if each) + self._moved(state, last_port)

    def _moved(self, state, last_port):
        """What her position gains in the trading period. If she stays put, that is nothing."""
        opening = self.periods[state.period].port
        if last_port == opening and all(call.period < state.period for call in state.calls):
            return 0
        given_up = self._end_value(opening)
        lying_idle = self.learned.open_value if self.learned and not state.period else None
        if lying_idle is not None and self.snapshot.ports[opening].end_value is None:
            given_up = _exact(lying_idle)
        return self._end_value(last_port) - given_up

    def _end_value(self, port):
        value = self.snapshot.ports[port].end_value
        if value is None and self.learned:
            value = self.learned.end_values.get(port)
        return _exact(value or 0)

    def _arrivals(self, state, port):
        ways = self.ways(state.port, port, bool(state.aboard))
        return [each.sailing(way) for each in state.progress for way in ways]

    def _may_call(self, state, call):
        if call.period < state.period or (state.aboard and call.period > state.period):
            return False
        if call.action == DISCHARGE:
            return call.cargo in state.aboard
        cargo = self.snapshot.cargoes[call.cargo]
        return (
            all(earlier.cargo != cargo.code for earlier in state.calls)
            and _pin(self.snapshot, cargo) in (None, self.vessel.code)
            and (cargo.code, self.vessel.code) not in self.snapshot.steering.forbids
            and self.intake(cargo.code) is not None
            and (not state.aboard or self._fit_together(state.aboard | {cargo.code}))
        )

    def _intake(self, code):
        """The tonnes that she loads, to the kilogram; None where the cargo does not fit."""
        vessel, cargo = self.vessel, self.snapshot.cargoes[code]
        types = [name.casefold() for name in vessel.cargo_types]
        if types and cargo.cargo_type and cargo.cargo_type.casefold() not in types:
            return None
        quantity = _exact(cargo.quantity_t or 0)
        tolerance = quantity * _exact(cargo.tolerance_pct) / 100
        limits = [quantity if cargo.part_cargo else quantity + tolerance, self._room(cargo)]
        if too_deep_cm := self._too_deep_cm(cargo):
            if vessel.tpc is None or vessel.capacity_t is None:
                return None
            limits.append(self._lift() - too_deep_cm * _exact(vessel.tpc))
        return round(min(limits), 3) if min(limits) >= quantity - tolerance else None

    def _lift(self):
        if self.vessel.capacity_t is None:
            return math.inf
        return _exact(self.vessel.capacity_t) - _exact(self.vessel.constants_t)

    def _room(self, cargo):
        """The tonnes of this cargo that would fill her, by weight or by volume."""
        if self.vessel.hold_volume_m3 is None or cargo.stowage_factor is None:
            return self._lift()
        return min(self._lift(), _exact(self.vessel.hold_volume_m3) / _exact(cargo.stowage_factor))

    def _too_deep_cm(self, cargo):
        ports = (self.snapshot.ports[code] for code in (cargo.load_port, cargo.discharge_port))
        depths = [_exact(port.max_draft_m) for port in ports if port.max_draft_m is not None]
        return max([0, *(100 * (_exact(self.vessel.draft_m or 0) - depth) for depth in depths)])

    def _fit_together(self, codes):
        parcels = [self.snapshot.cargoes[code] for code in codes]
        if not all(parcel.part_cargo and not self._too_deep_cm(parcel) for parcel in parcels):
            return False
        return sum(self.intake(parcel.code) / self._room(parcel) for parcel in parcels) <= 1

    def _terms(self, call):
        snapshot, vessel, cargo = self.snapshot, self.vessel, self.snapshot.cargoes[call.cargo]
        tonnes = self.intake(cargo.code)
        if call.action == LOAD:
            port, own_cost = cargo.load_port, cargo.load_port_cost
            opens, closes = cargo.laycan_start, _cancelling(cargo)
            stay = _stay(cargo, tonnes, cargo.load_days, cargo.load_rate_tpd)
            income, over_by = _net_freight(cargo, tonnes), math.inf
        else:
            port, own_cost = cargo.discharge_port, cargo.discharge_port_cost
            opens, closes = cargo.discharge_from, cargo.discharge_by
            stay = _stay(cargo, tonnes, cargo.discharge_days, cargo.discharge_rate_tpd)
            income, over_by = 0, self._discharge_deadline(port, self.periods[call.period].off_hire)
        dues = _exact(snapshot.ports[port].call_cost if own_cost is None else own_cost)
        grade = vessel.port_fuel or vessel.sea_fuel
        fuel = self._fuel_per_minute(vessel.fuel_port_tpd, grade, port, port)
        opens, closes = _minute(snapshot, opens) if opens else 0, _minute(snapshot, closes)
        latest = min(closes - self._margin(call), over_by - stay)
        return _Terms(
            port=port,
            opens=opens,
            latest_arrival=latest if opens <= min(closes, over_by - stay) else -math.inf,
            with_buffer=closes - math.ceil(_exact(snapshot.settings.buffer_hours) * 60),
            stay=stay,
            earns=income - dues - (fuel + self.hire - self.idle) * stay,
        )

    def _margin(self, call):
        own = self.vessel.code, call.cargo, call.action
        margins = (m for m in self.snapshot.margins if (m.vessel, m.cargo, m.action) == own)
        return max((margin.minutes for margin in margins), default=0)

    def _discharge_deadline(self, port, off_hire):
        redelivery = _minute(self.snapshot, self.vessel.available_until)
        if off_hire is None:
            return redelivery
        passages = (int(way.minutes[0]) for way in self.ways(port, off_hire.port, False))
        quickest = min(passages, default=math.inf)
        return min(redelivery, _minute(self.snapshot, off_hire.start) - quickest)

    def _ways(self, origin, destination, laden):
        vessel, settings = self.vessel, self.snapshot.settings
        if origin == destination:
            return [STAYING]
        knots = vessel.speed_laden_kn if laden else vessel.speed_ballast_kn or vessel.speed_laden_kn
        burn = vessel.fuel_laden_tpd if laden else vessel.fuel_ballast_tpd
        exponent = _burn_exponent(vessel)
        slowest = fastest = knots
        if settings.slow_steaming and exponent > 1:
            slowest = min(knots, vessel.speed_min_kn or vessel.speed_eco_kn or knots)
            fastest = max(knots, vessel.speed_max_kn or knots)
        draft = _canal_draft(self.snapshot, vessel) if laden else None
        ways = []
        for route in self.snapshot.routes.get(origin, {}).get(destination, ()):
            canals = [
                canal for name, canal in self.snapshot.canals.items() if name in route.passages
            ]
            closed = set(route.passages) & set(settings.avoid)
            if closed or not all(_admits(canal, vessel, draft) for canal in canals):
                continue
            at_one_knot = _exact(route.nm) * 60 * (1 + _exact(settings.sea_margin_pct) / 100)
            least, service = (math.ceil(at_one_knot / _exact(kn)) for kn in (fastest, knots))
            way = Way(
                steaming=(least, service, max(service, math.floor(at_one_knot / _exact(slowest)))),
                canal_delay=math.ceil(sum(_exact(canal.delay_hours) for canal in canals) * 60),
                tolls=sum(_toll(canal, vessel, laden) for canal in canals),
                time_cost=self.hire - self.idle,
                fuel_per_minute=self._fuel_per_minute(burn, vessel.sea_fuel, origin, destination),
                burn_exponent=exponent,
            )
            ways.append(way)
        return worth_taking(ways)

    def _fuel_per_minute(self, tonnes_per_day, grade, origin, destination):
        """With the allowances for it: half of them for each end that is under EU ETS."""
        snapshot, price = self.snapshot, self.snapshot.settings.fuel_price
        if price is None:
            price = snapshot.fuel_prices.get(grade, 600)
        share = Fraction(sum(_under_ets(snapshot.ports[end]) for end in (origin, destination)), 2)
        allowances = share * _exact(CO2_PER_TONNE[grade]) * _exact(snapshot.settings.ets_price)
        return _exact(tonnes_per_day) / DAY * (_exact(price) + allowances)


def _burn_exponent(vessel):
    if not (vessel.speed_eco_kn and vessel.fuel_eco_tpd):
        return 3
    burn_ratio = vessel.fuel_eco_tpd / vessel.fuel_laden_tpd
    return math.log(burn_ratio, vessel.speed_eco_kn / vessel.speed_laden_kn)


def _canal_draft(snapshot, vessel):
    if vessel.draft_m is not None or vessel.capacity_t is None or not snapshot.infers_drafts:
        return vessel.draft_m
    above_kt = {0: 8, 10: 10.5, 40: 13, 67: 14.5, 85: 15, 120: 17.2, 165: 18.2, 215: 22}
    return max(draft for size, draft in above_kt.items() if vessel.capacity_t > size * 1000)


def _admits(canal, vessel, draft):
    def exceeds(size, limit):
        return size is not None and limit is not None and size > limit

    return not (
        exceeds(draft, canal.max_draft_m)
        or exceeds(vessel.beam_m, canal.max_beam_m)
        or exceeds(vessel.capacity_t, canal.max_capacity_t)
    )


def _toll(canal, vessel, laden):
    toll = _exact(canal.toll) + _exact(canal.toll_per_t) * _exact(vessel.capacity_t or 0)
    return toll if laden else toll * (1 - _exact(canal.ballast_rebate_pct) / 100)


def _under_ets(port):
    if port.eu_ets is not None:
        return port.eu_ets
    return port.lat is not None and port.code.startswith(ETS_COUNTRIES)


def _stay(cargo, tonnes, days, rate):
    by_rate = tonnes / _exact(rate) if rate else 0
    working = (by_rate if days is None else _exact(days)) * _exact(cargo.shex_factor)
    return math.ceil(working * DAY + _exact(cargo.turn_time_hours) * 60)


def _net_freight(cargo, tonnes):
    by_rate = cargo.freight_rate is not None
    gross = _exact(cargo.freight_rate) * tonnes if by_rate else _exact(cargo.freight)
    return gross * (1 - _exact(cargo.commission_pct) / 100)


def _cancelling(cargo):
    return cargo.laycan_end or cargo.laycan_start.replace(hour=23, minute=59)


def _pin(snapshot, cargo):
    return snapshot.steering.pins.get(cargo.code, cargo.fixed_vessel)


def _minute(snapshot, moment):
    """Since the plan's start. A deadline that is not given never comes."""
    return (moment - snapshot.settings.start) // timedelta(minutes=1) if moment else math.inf


@functools.cache
def _exact(number):
    """The decimal that the user typed, not the nearest double."""
    return Fraction(str(number))
