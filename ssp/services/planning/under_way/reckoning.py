"""Follows one ship along her moves to the start of a replan, and on until she is empty."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import pairwise

from ssp.domain.breaches import Breach, time_breaches
from ssp.domain.cargo import Action, Cargo
from ssp.domain.errors import SspError
from ssp.domain.itinerary import Visit, taken
from ssp.domain.rates import Sailing, VesselRates, Way
from ssp.domain.scheduling import sailings_under_way
from ssp.domain.snapshot import TradingPeriod
from ssp.domain.timing import sailing_in, step, stretch
from ssp.domain.units import MINUTE
from ssp.domain.vessel import OffHire, Vessel
from ssp.domain.voyage import PortCall, Stop, Stretch, Voyage
from ssp.services.planning.under_way.chart import Chart
from ssp.services.planning.under_way.moves import Move, leg_ahead, voyages_of


@dataclass(frozen=True)
class Approach:
    """What she has sailed towards a cargo that is not yet loaded."""

    cargo: str
    behind: Stretch
    unbroken: PortCall
    """The call that she makes if she carries on as she was."""


@dataclass
class Outlook:
    """What lies ahead of her, other than her moves."""

    off_hires: list[OffHire]
    """In order, those not yet served."""
    unforeseen: Sequence[OffHire] = ()
    """Those of them that the earlier plan did not know."""
    changed: set[str] = field(default_factory=set)
    """The cargoes whose terms are not what the earlier plan had."""
    released: set[str] = field(default_factory=set)
    """The cargoes that the planner's orders take from her, unless they are aboard."""


class Reckoning:
    """She is at `place` at `clock`, having made `kept` and `spent`."""

    def __init__(
        self, vessel: Vessel, chart: Chart, outlook: Outlook, place: str, clock: datetime
    ) -> None:
        self.place, self.clock = place, clock
        self.kept: list[Voyage] = []
        self.spent: list[Stretch] = []
        self.breaches: list[Breach] = []
        self.approach: Approach | None = None
        self._vessel, self._chart, self._outlook = vessel, chart, outlook
        self._rates, self._past_rates = chart.rates(vessel), chart.past_rates(vessel)
        self._calls: list[PortCall] = []
        self._aboard: dict[str, float] = {}
        self._behind: Stretch | None = None
        """What she has sailed since her last call."""

    def follow(self, moves: Sequence[Move], now: datetime) -> None:
        self._now, self._over_by = now, self._deadlines(moves)
        reported = (n for n, m in enumerate(moves) if m.first_seen or m.completed or m.eta)
        self._reported = moves[: max(reported, default=-1) + 1]
        voyages = list(voyages_of(moves))
        for number, voyage in enumerate(voyages):
            if not self._set_out(voyage[0]):
                break
            if not self._make(voyage, [move for later in voyages[number + 1 :] for move in later]):
                break
        self._write_off()
        self._dock(by=now)

    def _deadlines(self, moves: Sequence[Move]) -> dict[Move, datetime]:
        """When each move must have been over, for her to be where she was later seen."""
        deadlines: dict[Move, datetime] = {}
        for before, move in reversed(list(pairwise(moves))):
            if seen := move.first_seen or deadlines.get(move):
                there = move.fix.place if move.fix else move.port
                nm = self._chart.least_nm(before.port, there) or 0
                pace = self._past_rates.paces(laden=not move.loads)[0]
                deadlines[before] = seen - int(nm * pace) * MINUTE
        return deadlines

    def _set_out(self, move: Move) -> bool:
        """Whether she has begun the voyage or passage that starts with this move."""
        self._write_off()
        seen, planned = move.first_seen or self._over_by.get(move), move.leg
        due = planned.departure if planned else self.clock
        if planned and seen:
            due = min(due, seen - (planned.arrival - planned.departure))
        leaves = max(self.clock, due, move.not_before or due)
        docked = False
        if seen or move.stop:
            docked = self._dock(by=min(leaves, self._now), over_by=seen)
            if not (docked or seen) and self._off_hire_before(leaves):
                return False
        leaves = max(leaves, self.clock)
        if leaves >= self._now and move not in self._reported:
            self.clock = max(self.clock, move.not_before or self.clock)
            return False
        if planned and not docked and move.open_after == self.place:
            self.place = planned.from_port
        self.clock = leaves
        return True

    def _make(self, voyage: list[Move], onward: list[Move]) -> bool:
        """Whether she has gone on to its end."""
        for number, move in enumerate(voyage):
            self._recall(move)
            until = self._interruption(move)
            if move.stop is None:
                if not self._pass(move, until) and not self._aboard:
                    return False
                continue
            call = self._call(self._past_rates, move, self._sailing(self._past_rates, move))
            if self._has_begun(move, call, until):
                self._book(self._as_paid(move, call))
            elif self._aboard:
                self._carry_on(voyage[number:], onward, call, until)
                break
            else:
                self._stop_short(move, call, until)
                return False
        return True

    def _interruption(self, move: Move) -> datetime:
        """Her plan holds until now, or until a breakdown that has not been overtaken by reports."""
        starts = [o.start for o in self._outlook.unforeseen if o in self._outlook.off_hires]
        known = move.finished or move in self._over_by
        return self._now if known else max(self.clock, min([self._now, *starts]))

    def _has_begun(self, move: Move, call: PortCall, until: datetime) -> bool:
        if move.finished or move.completed or move in self._over_by:
            return True
        cargo = self._cargo(move)
        if move.loads and call.start > cargo.cancelling:
            return False
        if move.leg and move.leg.to_port != move.port and not (move.arrived or move.present):
            # She was bound for the old port, unless she would have left even that by now.
            return max(call.departure, move.planned_end or until) <= until
        return call.start < until

    def _recall(self, move: Move) -> None:
        """Takes up the part of the leg that an earlier replan or a position has settled."""
        behind, fix = move.call and move.call.behind, move.fix
        if behind and fix and fix.place not in self._chart.waypoints and fix.at <= behind.ends:
            fix = None
        if behind and not self._behind and self._still_stands(behind, move, fix and fix.at):
            self._advance(behind)
        if move.not_before and move.not_before > self.clock:
            self._wait(move.not_before)
        if fix and fix.at >= self.clock:
            self._advance(self._sail_to_fix(move, *fix))

    def _still_stands(self, behind: Stretch, move: Move, fixed: datetime | None) -> bool:
        leg, arrival = behind.leg, move.arrived or move.eta
        if (leg.from_port, leg.departure) != (self.place, self.clock):
            return False
        if (fixed and fixed <= behind.ends) or (move.not_before or self.clock) > self.clock:
            return False
        if arrival and leg.to_port == move.port:
            return arrival == leg.arrival
        rest = self._chart.least_nm(leg.to_port, move.port) or 0
        soonest = behind.ends + int(rest * self._past_rates.paces(laden=leg.laden)[0]) * MINUTE
        return min(filter(None, (arrival, move.present, move.finished)), default=soonest) >= soonest

    def _sail_to_fix(self, move: Move, place: str, at: datetime) -> Stretch:
        rates, laden = self._past_rates, bool(self._aboard)
        if not (ways := rates.ways(self.place, place, laden=laden)):
            # One end has no coordinates, so the miles that are left tell how many she has sailed.
            whole = self._sailing(rates, move).way.route
            nm = abs(whole.nm - (self._chart.least_nm(place, move.port) or 0))
            way = rates.way(self.place, place, replace(whole, nm=nm, passages=()), laden=laden)
            ways = [way] if way else []
        way = self._nearest_to_plan(ways, move)
        if place in self._chart.waypoints:  # EU ETS goes by the port that she is bound for
            way = way._replace(to_port=move.port)
        return stretch(rates, self.clock, sailing_in(way, (at - self.clock) // MINUTE)).ending_at(
            place
        )

    def _sailing(self, rates: VesselRates, move: Move, port: str | None = None) -> Sailing:
        """To the move's port, by the planned route and at the planned speed."""
        port, planned, laden = port or move.port, leg_ahead(move), bool(self._aboard)
        routes = self._chart.ways(self.place, port)
        if planned and (planned.from_port, planned.to_port) == (self.place, port):
            same = [route for route in routes if route.passages == planned.route.passages]
            route = same[0] if same and same[0].source == "given" else planned.route
            way = rates.way(self.place, port, route, laden=laden)
            if way and route == planned.route:
                return sailing_in(way, (planned.arrival - planned.departure) // MINUTE)
        way = self._nearest_to_plan(self._ways(rates, port), move)
        knots = move.leg.speed_kn if move.leg else 0
        usual = rates.vessel.service_speed(laden=laden)
        minutes = round(way.service * usual / knots) if knots else way.service
        return Sailing(way, min(max(minutes, way.fastest), way.slowest))

    def _ways(self, rates: VesselRates, port: str, origin: str | None = None) -> list[Way]:
        origin = origin or self.place
        if ways := rates.ways(origin, port, laden=bool(self._aboard)):
            return ways
        raise SspError(
            f"{self._vessel.code} has no route from {origin} to {port}, where she is bound; "
            "give the distance or the ports' coordinates, or reopen a passage"
        )

    @staticmethod
    def _nearest_to_plan(ways: Sequence[Way], move: Move) -> Way:
        planned = set(move.leg.route.passages if move.leg else ())
        return min(ways, key=lambda way: (len(set(way.route.passages) - planned), way.route.nm))

    def _as_reported(self, move: Move, sailing: Sailing, stay: int = 0) -> Sailing:
        """She arrives when she says, and early enough for what she did afterwards."""
        way = sailing.way
        soonest = self.clock + Sailing(way, way.fastest).minutes * MINUTE
        arrival = planned = self.clock + sailing.minutes * MINUTE
        if move.eta:
            arrival = move.eta
        if over := move.finished or self._over_by.get(move):
            arrival = min(arrival, max(over - stay * MINUTE, soonest), over)
        arrival = max(self.clock, move.arrived or min(arrival, move.present or arrival))
        if arrival == planned:
            return sailing
        return sailing_in(way, (arrival - self.clock) // MINUTE) if way.route.nm else sailing

    def _call(self, rates: VesselRates, move: Move, sailing: Sailing) -> PortCall:
        assert move.stop
        cargo, action = self._cargo(move), move.stop.action
        tonnes = self._tonnes(move)
        stay = cargo.stay_minutes(action, tonnes) * MINUTE
        sailing = self._as_reported(move, sailing, stay // MINUTE)
        arrival = self.clock + sailing.minutes * MINUTE
        start = max(filter(None, (arrival, cargo.window(action)[0], move.arrived, move.eta)))
        ends = move.finished or max(start + stay, move.present or start)
        ends = max(arrival, min(ends, move.finished or self._over_by.get(move, ends)))
        worked = max(arrival, min(start, ends - stay)), ends
        call = step(rates, self.clock, sailing, cargo, action, tonnes, worked)
        return call.after(self._behind) if self._behind else call

    def _tonnes(self, move: Move) -> float:
        cargo, planned = self._cargo(move), move.call
        if not move.loads and cargo.code in self._aboard:
            return self._aboard[cargo.code]
        if move.tonnes is not None:
            return move.tonnes
        if planned and planned.start < self._past_rates.snapshot.settings.start:
            return planned.quantity_t
        return taken(self._rates.snapshot, self._vessel, cargo).tonnes

    def _as_paid(self, move: Move, call: PortCall) -> PortCall:
        """A call that went as planned cost what was planned, whatever prices have done since."""
        if move.call and move.call.same_times(call) and call.departure <= self._now:
            costs = replace(move.call.costs, ports=call.costs.ports)
            return replace(move.call, costs=costs, freight=call.freight, commission=call.commission)
        return call

    def _book(self, call: PortCall) -> None:
        self._calls.append(call)
        self.place, self.clock, self._behind = call.port, call.departure, None
        if call.action is Action.LOAD:
            self._aboard[call.cargo] = call.quantity_t
            return
        del self._aboard[call.cargo]
        if call.departure > self._now:
            period = TradingPeriod(call.port, call.start, None)
            self.breaches += time_breaches(self._rates, period, call)
        if not self._aboard:
            self.kept.append(Voyage(self._vessel.code, tuple(self._calls)))
            self._calls = []

    def _pass(self, move: Move, until: datetime) -> bool:
        """A move with nothing to work. Whether she has come to its end."""
        if self.clock >= until and move not in self._reported:
            return False
        sailing = self._as_reported(move, self._sailing(self._past_rates, move))
        arrival = self.clock + sailing.minutes * MINUTE
        # She lay there as long as the plan had her work a cargo that has since been called off.
        ends = max(arrival, move.call.departure if move.call else arrival)
        ends = min(ends, max(arrival, self._over_by.get(move, ends)))
        if move.eta and not move.call:
            until = max(until, arrival)
        self._advance(
            self._chart.sail_until(self._past_rates, self.clock, sailing, min(ends, until))
        )
        self._keep_to_eta(move)
        return self.clock >= ends

    def _keep_to_eta(self, move: Move) -> None:
        """If she is free to turn away, no plan may bring her to that port before her own ETA."""
        if move.eta and self.place in self._chart.waypoints:
            nm = (move.eta - self.clock) / MINUTE / self._rates.paces(laden=False)[0]
            self._chart.put_at_least(nm, self.place, move.port)

    def _run_to(self, move: Move, until: datetime) -> None:
        """By dead reckoning, towards the port that she was bound for."""
        if until <= self.clock:
            return
        port = move.leg.to_port if move.leg and not (move.first_seen or move.eta) else move.port
        sailing = self._as_reported(move, self._sailing(self._past_rates, move, port))
        self._advance(self._chart.sail_until(self._past_rates, self.clock, sailing, until))

    def _stop_short(self, move: Move, call: PortCall, until: datetime) -> None:
        """Of a cargo not yet loaded. With an ETA, she is held to the rest of the passage."""
        assert move.stop
        unbroken = call
        if self._rates.way(self.place, move.port, call.leg.route, laden=False):
            unbroken = self._call(self._rates, move, self._sailing(self._rates, move))
        held = move.eta and not self._off_hire_before(move.eta)
        self._run_to(move, max(until, move.eta) if move.eta and held else until)
        self._keep_to_eta(move)
        if self._behind:
            self.approach = Approach(move.stop.cargo, self._behind, unbroken)

    def _carry_on(
        self, moves: list[Move], onward: list[Move], first: PortCall, until: datetime
    ) -> None:
        """With cargo aboard, from where she is to the end of the voyage."""
        moves = [move for move in moves if move.stop and self._stays_hers(move.stop.cargo)]
        if unchanged := self._unchanged(moves, onward):
            for call in unchanged:
                self._book(call)
            return
        self._run_to(self._bound_for(first, moves), until)
        while self._aboard:
            move, *moves = moves
            call = self._best_call(move, moves, onward)
            if self._break_down(move, call):
                moves.insert(0, replace(move, eta=None, arrived=None, present=None))
            elif move.loads and call.start > self._cargo(move).cancelling:
                moves = [m for m in moves if m.stop and m.stop.cargo != call.cargo]
            else:
                self._book(call)

    @staticmethod
    def _bound_for(call: PortCall, moves: Sequence[Move]) -> Move:
        if moves[0].stop == Stop(call.cargo, call.action):
            return moves[0]
        return Move(call.port, leg=call.leg)

    def _stays_hers(self, cargo: str) -> bool:
        return cargo in self._aboard or cargo not in self._outlook.released

    def _unchanged(self, moves: Sequence[Move], onward: Sequence[Move]) -> list[PortCall]:
        """The planned calls, if nothing is new that could call for other speeds."""
        promised = {move.stop.cargo for move in (*moves, *onward) if move.stop}
        if self._outlook.unforeseen or promised & self._outlook.changed:
            return []
        trial, calls = self._fork(), []
        for move in moves:
            way, minutes = sailing = trial._sailing(self._rates, move)
            call = trial._call(self._rates, move, sailing)
            if not (move.call and move.call.same_times(call) and self._same_rates()):
                return []
            if not (move.eta or way.fastest <= minutes <= way.slowest):
                return []
            calls.append(call := trial._as_planned(move.call, call))
            trial._book(call)
        return [] if trial.breaches else calls

    def _same_rates(self) -> bool:
        def terms(rates: VesselRates) -> tuple[object, ...]:
            settings = replace(rates.snapshot.settings, start=self._now, horizon_days=1)
            vessel = rates.vessel.reopened(self.place, self._now)
            return settings, vessel, rates.sea_fuel, rates.port_fuel, rates.snapshot.canals

        return terms(self._rates) == terms(self._past_rates)

    @staticmethod
    def _as_planned(planned: PortCall, call: PortCall) -> PortCall:
        costs = replace(planned.costs, ports=call.costs.ports)
        return replace(planned, costs=costs, freight=call.freight, commission=call.commission)

    def _fork(self) -> "Reckoning":
        fork = Reckoning(self._vessel, self._chart, self._outlook, self.place, self.clock)
        fork._now, fork._over_by, fork._behind = self._now, self._over_by, self._behind
        fork._calls, fork._aboard = list(self._calls), dict(self._aboard)
        return fork

    def _best_call(self, move: Move, rest: Sequence[Move], onward: Sequence[Move]) -> PortCall:
        visits, origin = [], self.place
        for each in (move, *rest):
            ways = self._ways(self._rates, each.port, origin)
            visits.append(Visit(0, ways, each.stop, self._tonnes(each)))
            origin = each.port
        yard = next((o for o in self._outlook.off_hires if o.start > self.clock), None)
        promised = [
            [each.stop for each in voyage if each.stop]
            for voyage in voyages_of(onward)
            if not (yard and voyage[0].leg and voyage[0].leg.departure >= yard.start)
        ]
        period = TradingPeriod(self.place, self.clock, yard)
        return self._call(
            self._rates, move, sailings_under_way(self._rates, period, visits, promised)[0]
        )

    def _break_down(self, move: Move, call: PortCall) -> bool:
        """She takes her cargo to where she goes off hire, and sails on with it afterwards."""
        for off_hire in self._outlook.off_hires[:1]:
            due = call.departure if off_hire.port == call.port else call.start
            planned = move.planned_end or due
            if off_hire in self._outlook.unforeseen and off_hire.start < min(due, planned):
                way = min(self._ways(self._rates, off_hire.port), key=lambda way: way.service)
                self._advance(stretch(self._rates, self.clock, Sailing(way, way.service)))
                self._wait(max(self.clock, off_hire.end))
                self._outlook.off_hires.remove(off_hire)
                return True
        return False

    def _off_hire_before(self, moment: datetime) -> bool:
        return any(off_hire.start < moment for off_hire in self._outlook.off_hires)

    def _dock(self, by: datetime, over_by: datetime | None = None) -> bool:
        """Takes her, empty, through the off-hire periods that start by then. Whether any did."""
        pending, docked = self._outlook.off_hires, False
        while pending and pending[0].start <= by:
            off_hire = pending[0]
            if over_by and off_hire.end > over_by:  # her reports show that she did not go
                pending.pop(0)
                continue
            ways = self._past_rates.ways(self.place, off_hire.port, laden=False)
            arrival = self.clock
            if ways and self.place != off_hire.port:
                way = min(ways, key=lambda way: way.service)
                sailing = Sailing(way, way.service)
                self.clock = max(self.clock, off_hire.start - sailing.minutes * MINUTE)
                arrival = self.clock + sailing.minutes * MINUTE
                if self.clock < self._now:
                    until = min(arrival, self._now)
                    self._advance(
                        self._chart.sail_until(self._past_rates, self.clock, sailing, until)
                    )
                    self._write_off()
                if self.place != off_hire.port:
                    break
            late = max(arrival, off_hire.start) - off_hire.start
            self.place, self.clock, docked = off_hire.port, off_hire.end + late, True
            pending.pop(0)
        return docked

    def _advance(self, part: Stretch) -> None:
        self._behind = self._behind.then(part) if self._behind else part
        self.place, self.clock = part.leg.to_port, part.ends

    def _wait(self, until: datetime) -> None:
        (way,) = self._ways(self._past_rates, self.place)
        self._advance(stretch(self._past_rates, self.clock, Sailing(way, 0), until))

    def _write_off(self) -> None:
        """What she has sailed since her last call belongs to no voyage."""
        if self._behind and self._behind.ends > self._behind.leg.departure:
            self.spent.append(self._behind)
        self._behind = None

    def _cargo(self, move: Move) -> Cargo:
        assert move.stop
        return self._rates.snapshot.cargoes[move.stop.cargo]
