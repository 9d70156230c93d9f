"""A brute force of the manual's planning rules in exact fractions, for a handful of cargoes.

It reads the records' plain fields and shares no logic with the product. How a leg may be sailed
is a parameter, `choose`: a function from the leg's open routes to the passages to try on it.
"""

import functools
import math
from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple

LOAD, DISCHARGE = "load", "discharge"
DAY = 1440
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
    """Less any change penalties."""

    @property
    def rank(self):
        return -self.broken_orders, -self.uncovered, self.profit


class Passage(NamedTuple):
    minutes: int
    cost: Fraction


class Way(NamedTuple):
    """A route that is open to her. Times are in minutes."""

    at_service_speed: int
    at_slowest: int
    canal_delay: int
    tolls: Fraction
    hire_per_minute: Fraction
    fuel_per_minute: Fraction
    """At service speed, with its allowances."""
    burn_exponent: float

    def passage(self, steaming):
        fuel = self.fuel_per_minute * steaming
        if steaming != self.at_service_speed:
            fuel *= Fraction((self.at_service_speed / steaming) ** self.burn_exponent)
        minutes = steaming + self.canal_delay
        return Passage(minutes, fuel + self.hire_per_minute * minutes + self.tolls)


def cheapest(ways):
    """The one route that costs least at service speed, as a list: empty where none is open."""
    return sorted(ways, key=lambda way: way.passage(way.at_service_speed).cost)[:1]


def service_speed(ways):
    return [way.passage(way.at_service_speed) for way in cheapest(ways)]


def speed_grid(steps, routes=cheapest):
    """Even steps of time from service speed to her slowest. `routes=list` tries every route."""

    def times(way):
        slack = way.at_slowest - way.at_service_speed
        return {way.at_service_speed + slack * step // steps for step in range(steps + 1)}

    return lambda ways: [way.passage(time) for way in routes(ways) for time in times(way)]


def best_plan(snapshot, choose=service_speed):
    """The verdict on the best of all plans."""
    fleets = {frozenset(): (0, Fraction(0))}  # cargoes carried: (sailing orders met, profit)
    must_sail = _must_sail(snapshot)
    for vessel in snapshot.vessels.values():
        options = _best_by_cargoes(snapshot, vessel, choose)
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


def judge(snapshot, stops, choose=service_speed):
    """The verdict on a plan, given as each vessel's stops. Asserts that it breaks no rule."""
    loads, profit = [], Fraction(0)
    for code, own in stops.items():
        gain = schedule_profit(snapshot, snapshot.vessels[code], own, choose)
        assert gain is not None, f"{code} cannot sail {own}"
        cargoes = [stop.cargo for stop in own if stop.action == LOAD]
        loads += cargoes
        profit += gain - _change_penalties(snapshot, cargoes, code)
    assert len(loads) == len(set(loads)), f"a cargo is carried twice: {loads}"
    idle = [code for code in _must_sail(snapshot) if not stops.get(code)]
    return _verdict(snapshot, set(loads), len(idle), profit)


def schedule_profit(snapshot, vessel, stops, choose=service_speed):
    """The most that the stops earn in this order; None where they break a rule."""
    ship = _Ship(snapshot, vessel, choose)
    state = ship.opening()
    for call in calls_of(stops):
        if (state := ship.after(state, call)) is None:
            return None
    return None if state.aboard else state.profit


def all_schedules(snapshot, vessel, choose=service_speed):
    """The profit of every feasible non-empty schedule, by its calls."""
    ship = _Ship(snapshot, vessel, choose)
    found, pending = {}, [ship.opening()]
    while pending:
        state = pending.pop()
        if state.calls and not state.aboard:
            found[state.calls] = state.profit
        for code in snapshot.cargoes:
            action = DISCHARGE if code in state.aboard else LOAD
            for period in range(state.period, len(ship.periods)):
                if longer := ship.after(state, Call(code, action, period)):
                    pending.append(longer)
    return found


def calls_of(stops):
    return tuple(Call(stop.cargo, str(stop.action), stop.period) for stop in stops)


def _best_by_cargoes(snapshot, vessel, choose):
    best = {}
    for calls, profit in all_schedules(snapshot, vessel, choose).items():
        cargoes = frozenset(call.cargo for call in calls)
        best[cargoes] = max(profit, best.get(cargoes, profit))
    return {
        cargoes: profit - _change_penalties(snapshot, cargoes, vessel.code)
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
    departures: dict
    """The most that she can have earned, by the minute at which she leaves the port."""
    period: int = 0
    aboard: frozenset = frozenset()
    calls: tuple = ()

    @property
    def profit(self):
        return max(self.departures.values())


class _Terms(NamedTuple):
    """What a call is for one vessel, whenever she comes."""

    port: str
    opens: int
    latest_start: float
    stay: int
    earns: Fraction


class _Ship:
    """One vessel under the rules."""

    def __init__(self, snapshot, vessel, choose):
        self.snapshot, self.vessel, self.choose = snapshot, vessel, choose
        self.periods = _trading_periods(snapshot, vessel)
        self.hire = _exact(vessel.daily_cost) / DAY
        self.idle = _exact(vessel.idle_cost) / DAY
        self.ways = functools.cache(self._ways)
        self.terms = functools.cache(self._terms)
        self.intake = functools.cache(self._intake)

    def opening(self):
        return _State(self.periods[0].port, {self.periods[0].opens: Fraction(0)})

    def after(self, state, call):
        """Her state after one more call; None where that breaks a rule."""
        if not self._may_call(state, call):
            return None
        if call.period != state.period:
            port, opens, _ = self.periods[call.period]
            state = state._replace(port=port, departures={opens: state.profit})
        terms, departures = self.terms(call), {}
        for passage in self.choose(self.ways(state.port, terms.port, bool(state.aboard))):
            for clock, before in state.departures.items():
                arrival = clock + passage.minutes
                start = max(arrival, terms.opens)
                if start <= terms.latest_start:
                    profit = before + terms.earns - passage.cost - self.idle * (start - arrival)
                    leaves = start + terms.stay
                    departures[leaves] = max(profit, departures.get(leaves, profit))
        if not departures:
            return None
        aboard, calls = state.aboard ^ {call.cargo}, (*state.calls, call)
        return _State(terms.port, self._worth_keeping(departures), call.period, aboard, calls)

    def _worth_keeping(self, departures):
        """Leaving later can save no more than the idle cost of the time between."""
        kept, best = {}, -math.inf
        for clock, profit in sorted(departures.items()):
            if (worth := profit + self.idle * clock) > best:
                kept[clock], best = profit, worth
        return kept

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
        return _Terms(
            port=port,
            opens=_minute(snapshot, opens) if opens else 0,
            latest_start=min(_minute(snapshot, closes), over_by - stay),
            stay=stay,
            earns=income - dues - (fuel + self.hire) * stay,
        )

    def _discharge_deadline(self, port, off_hire):
        redelivery = _minute(self.snapshot, self.vessel.available_until)
        if off_hire is None:
            return redelivery
        to_the_yard = service_speed(self.ways(port, off_hire.port, False))
        if not to_the_yard:
            return -math.inf
        return min(redelivery, _minute(self.snapshot, off_hire.start) - to_the_yard[0].minutes)

    def _ways(self, origin, destination, laden):
        vessel, settings = self.vessel, self.snapshot.settings
        if origin == destination:
            return [Way(0, 0, 0, 0, 0, 0, 0)]
        knots = vessel.speed_laden_kn if laden else vessel.speed_ballast_kn or vessel.speed_laden_kn
        burn = vessel.fuel_laden_tpd if laden else vessel.fuel_ballast_tpd
        exponent = _burn_exponent(vessel)
        slows = settings.slow_steaming and exponent > 1
        slowest = (slows and (vessel.speed_min_kn or vessel.speed_eco_kn)) or knots
        ways = []
        for route in self.snapshot.routes.get(origin, {}).get(destination, ()):
            canals = [
                canal for name, canal in self.snapshot.canals.items() if name in route.passages
            ]
            closed = set(route.passages) & set(settings.avoid)
            if closed or not all(_admits(canal, vessel, laden) for canal in canals):
                continue
            at_one_knot = _exact(route.nm) * 60 * (1 + _exact(settings.sea_margin_pct) / 100)
            service = math.ceil(at_one_knot / _exact(knots))
            way = Way(
                at_service_speed=service,
                at_slowest=max(service, math.floor(at_one_knot / _exact(slowest))),
                canal_delay=math.ceil(sum(_exact(canal.delay_hours) for canal in canals) * 60),
                tolls=sum(_toll(canal, vessel, laden) for canal in canals),
                hire_per_minute=self.hire,
                fuel_per_minute=self._fuel_per_minute(burn, vessel.sea_fuel, origin, destination),
                burn_exponent=exponent,
            )
            ways.append(way)
        return ways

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


def _admits(canal, vessel, laden):
    def exceeds(size, limit):
        return size is not None and limit is not None and size > limit

    return not (
        (laden and exceeds(vessel.draft_m, canal.max_draft_m))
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
