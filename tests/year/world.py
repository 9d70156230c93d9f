"""A flat sea on which ships follow orders, and things go wrong. It imports nothing of ssp's.

Times are days from the start. What happens is written to `log`, for a desk to be told of it.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

NM_A_DAY = 300
HIRE = 10_000
"""For a day at sea or at work. Waiting is free, and no fuel is burned."""
MINUTE = 1 / 1440


@dataclass
class Lot:
    code: str
    load_port: str
    discharge_port: str
    opens: float
    closes: float
    freight: int
    contract: bool
    relet_cost: int | None
    stay: dict[str, float]
    """By action."""
    state: str = "open"
    """Then aboard and delivered, or relet, or cancelled."""
    ship: str | None = None


class Order(NamedTuple):
    action: str
    """load, discharge, or sail for a yard."""
    port: str
    sails: float
    arrives: float
    cargo: str | None = None
    starts: float = 0
    ends: float = 0


class Passage(NamedTuple):
    origin: tuple[float, float]
    port: str
    sails: float
    arrives: float


class Repair(NamedTuple):
    port: str
    starts: float
    ends: float


@dataclass
class Ship:
    code: str
    port: str | None
    """None at sea."""
    place: tuple[float, float]
    clock: float = 0
    """She has lived until then, which is in the future while she works a cargo."""
    passage: Passage | None = None
    work: Order | None = None
    repair: Repair | None = None
    aboard: str | None = None
    orders: list[Order] = field(default_factory=list)
    days_on_hire: float = 0
    off_plan: bool = False


class World:
    def __init__(self, rng, ships, trouble):
        self.rng, self.trouble, self.now = rng, trouble, 0
        self.ports = {f"P{n}": (rng.uniform(0, 3000), rng.uniform(0, 3000)) for n in range(7)}
        homes = rng.choices(list(self.ports), k=ships)
        self.ships = [Ship(f"V{n}", port, self.ports[port]) for n, port in enumerate(homes)]
        self.lots, self.log = {}, []

    def days(self, place, port):
        return math.dist(place, self.ports[port]) / NM_A_DAY

    def offer(self, earliest):
        rng = self.rng
        load, discharge = rng.sample(list(self.ports), 2)
        opens = self.now + earliest + rng.randrange(20)
        freight = round(HIRE * (self.days(self.ports[load], discharge) + rng.uniform(5, 16)))
        contract = rng.random() < 0.3
        relet = round(freight * rng.uniform(0.8, 1.1)) if contract and rng.random() < 0.6 else None
        stay = {"load": rng.randint(1, 3), "discharge": rng.randint(1, 3)}
        code, closes = f"C{len(self.lots)}", opens + rng.randint(2, 9)
        self.lots[code] = Lot(code, load, discharge, opens, closes, freight, contract, relet, stay)
        self.log.append(("offer", self.lots[code]))

    def pass_week(self):
        self.now += 7
        for ship in self.ships:
            ship.off_plan = False
            while self._step(ship):
                pass
            if ship.passage:
                self._sail_until(ship, self.now)
            ship.clock = max(ship.clock, self.now)

    def upset(self):
        """The news that reaches the desk just before it plans."""
        working = {ship.work.cargo for ship in self.ships if ship.work}
        for lot in self.lots.values():
            ahead = lot.state == "open" and lot.closes > self.now and lot.code not in working
            if ahead and self._strikes(0.06):
                lot.state = "cancelled"
                self.log.append(("cancel", lot))
        for ship in self.ships:
            if not (ship.repair or ship.aboard or ship.work) and self._strikes(0.1):
                yard = ship.passage.port if ship.passage else self.rng.choice(list(self.ports))
                there = ship.clock + self.days(ship.place, yard)
                starts = math.ceil(ship.passage.arrives if ship.passage else there) + 1
                ship.repair = Repair(yard, starts, starts + self.rng.randint(4, 15))
                self.log.append(("repair", ship))

    def _strikes(self, chance):
        return self.rng.random() < chance * self.trouble

    def _delay(self, ship):
        """None strikes a ship that is due at a yard, so that she can always be there."""
        if ship.repair or not self._strikes(0.25):
            return 0
        ship.off_plan = True
        return self.rng.randint(1, 12) / 4

    def _step(self, ship):
        """Does the next thing that she can before now, and says whether there was one."""
        if ship.work:
            return ship.clock <= self.now and self._finish(ship)
        order = ship.orders[0] if ship.orders else None
        repair = ship.repair
        if repair and ship.port == repair.port and (not order or order.sails >= repair.starts):
            if repair.starts > self.now:
                return False
            assert ship.clock <= max(repair.starts, self.now - 7) + 5 * MINUTE, f"{ship} is late"
            ship.clock, ship.repair = repair.ends, None
            return True
        if ship.passage and (not order or order.port == ship.passage.port):
            ship.off_plan |= not order or abs(order.arrives - ship.passage.arrives) > MINUTE
            return ship.passage.arrives <= self.now and self._arrive(ship)
        if not order:
            return False
        return self._work(ship, order) if ship.port == order.port else self._sail(ship, order)

    def _sail(self, ship, order):
        sails = ship.clock if ship.passage else max(ship.clock, order.sails)
        if sails >= self.now:
            return False
        planned = order.arrives - (sails if ship.passage else order.sails)
        days = max(planned, self.days(ship.place, order.port)) + self._delay(ship)
        ship.passage = Passage(ship.place, order.port, sails, sails + days)
        ship.port, ship.clock = None, sails
        return True

    def _sail_until(self, ship, moment):
        origin, port, sails, arrives = ship.passage
        share = (moment - sails) / (arrives - sails)
        ship.place = tuple(
            a + share * (b - a) for a, b in zip(origin, self.ports[port], strict=True)
        )
        ship.days_on_hire += moment - ship.clock
        ship.clock = moment

    def _arrive(self, ship):
        self._sail_until(ship, ship.passage.arrives)
        ship.port, ship.passage = ship.passage.port, None
        ship.place = self.ports[ship.port]
        self.log.append(("event", ship, ship.clock, "arrived", {"port": ship.port}))
        return True

    def _work(self, ship, order):
        if order.action == "sail":
            return ship.orders.pop(0)
        lot, loads = self.lots[order.cargo], order.action == "load"
        starts = max(ship.clock, lot.opens) if loads else ship.clock
        if starts >= self.now:
            return False
        if loads and starts > lot.closes + MINUTE:  # she waits for new orders
            ship.orders, ship.off_plan = [], True
            return True
        assert (lot.state, ship.aboard) == (("open", None) if loads else ("aboard", lot.code))
        if delay := self._delay(ship):
            lot.stay[order.action] += delay
            self.log.append(("stay", lot, order.action))
        ship.work, ship.clock = ship.orders.pop(0), starts + lot.stay[order.action]
        ship.days_on_hire += lot.stay[order.action]
        lot.ship = ship.code
        return True

    def _finish(self, ship):
        lot, loads = self.lots[ship.work.cargo], ship.work.action == "load"
        lot.state, ship.aboard = ("aboard", lot.code) if loads else ("delivered", None)
        kind = "loaded" if loads else "discharged"
        self.log.append(("event", ship, ship.clock, kind, {"cargo": lot.code}))
        ship.work = None
        return True
