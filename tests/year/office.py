"""Between the world and a desk: it reports the one to the other, by the public API alone."""

import math
from datetime import datetime, timedelta
from itertools import combinations

from tests.factories import START
from tests.year.world import HIRE, NM_A_DAY, Order


def moment(days):
    return START + timedelta(minutes=round(days * 1440))


def days(text):
    return (datetime.fromisoformat(text) - START) / timedelta(days=1)


def open_books(desk, world):
    for port in world.ports:
        desk.ports.add(port, name=port)
    for (a, here), (b, there) in combinations(world.ports.items(), 2):
        desk.distances.add(a, b, nm=math.dist(here, there))
    for ship in world.ships:
        terms = {"speed_laden_kn": NM_A_DAY / 24, "daily_cost": HIRE}
        desk.vessels.add(ship.code, open_port=ship.port, open_at=START, **terms)


def report(desk, world):
    """A ship that has kept to the plan all week may say nothing."""
    silent = [s for s in world.ships if not s.off_plan and world.rng.random() < 0.3]
    last_heard = {}
    for news in world.log:
        match news:
            case "offer", lot:
                _book(desk, lot)
            case "cancel", lot:
                desk.cargoes.update(lot.code, status="cancelled")
            case "stay", lot, action:
                desk.cargoes.update(lot.code, **{f"{action}_days": lot.stay[action]})
            case "repair", ship:
                yard, starts, ends = ship.repair
                desk.off_hires.add(ship.code, moment(starts), end=moment(ends), port=yard)
            case "event", ship, at, kind, details if ship not in silent:
                desk.events.add(ship.code, moment(at), kind=kind, **details)
                last_heard[ship.code] = moment(at)
    world.log.clear()
    now = moment(world.now)
    for ship in world.ships:
        if ship in silent or last_heard.get(ship.code) == now:
            continue
        if passage := ship.passage:
            desk.events.add(
                ship.code, now, kind="eta", port=passage.port, eta=moment(passage.arrives)
            )
        elif not ship.work:
            desk.events.add(ship.code, now, kind="position", port=ship.port)


def _book(desk, lot):
    desk.cargoes.add(
        lot.code,
        load_port=lot.load_port,
        discharge_port=lot.discharge_port,
        laycan_start=moment(lot.opens),
        laycan_end=moment(lot.closes),
        freight=lot.freight,
        load_days=lot.stay["load"],
        discharge_days=lot.stay["discharge"],
        mandatory=lot.contract,
        relet_cost=lot.relet_cost,
    )


def orders_in(plan, vessel):
    """All that the plan has her do, past and to come, in order."""
    own = [
        each for each in plan["kept"] + plan["schedules"] + plan["idle"] if each["vessel"] == vessel
    ]
    calls = [call for each in own for call in each["calls"]]
    passages = [passage for each in own for passage in each.get("yard_passages", ())]
    orders = [Order("sail", *_way(passage)) for passage in passages]
    orders += [
        Order("sail", part["to_port"], days(part["begins"]), days(part["ends"]))
        for part in plan["spent"]
        if part["vessel"] == vessel and part["ends"] > plan["settings"]["start"]
    ]
    orders += [
        Order(c["action"], *_way(c), c["cargo"], days(c["start"]), days(c["departure"]))
        for c in calls
    ]
    return sorted(orders, key=lambda order: (order.arrives, order.ends or math.inf))


def _way(call):
    return call["port"], days(call["leg"]["departure"]), days(call["arrival"])
