"""Made-up desks for backtests: a fleet, last year's book and this year's, on the world's ports."""

import random
from datetime import timedelta
from typing import NamedTuple

from ssp.domain.cargo import Cargo
from ssp.domain.snapshot import Snapshot
from ssp.domain.vessel import Vessel
from tests.factories import START, CargoFactory, VesselFactory, case_snapshot

COMMODITIES = ("coal", "ore", "grain", "steel", "cement")
CLASSES = ((36_000, 10.6, 19), (60_000, 12.6, 25), (81_000, 14.3, 30))  # tonnes, draft, burn
PARCEL_SIZES = (30_000, 33_000, 50_000, 54_000, 70_000)


class Book(NamedTuple):
    world: Snapshot
    """For its ports and routes."""
    vessels: list[Vessel]
    cargoes: list[Cargo]


class _Trade(NamedTuple):
    commodity: str
    exporters: list[str]
    importers: list[str]
    premium: float


def book(seed: int, *, shifting: bool = False) -> Book:
    """In a shifting book, new trades take the place of the old ones during this year."""
    draw, world = random.Random(seed), case_snapshot("world-100x500")
    ports = sorted(world.ports)
    vessels = [_vessel(draw, number, ports) for number in range(draw.randint(8, 16))]
    old, new = ([_trade(draw, name, ports) for name in COMMODITIES] for _ in range(2))
    weights = [draw.uniform(1, 5) for _ in COMMODITIES]
    market, cargoes = draw.uniform(0.9, 1.1), []
    for number in range(2 * len(vessels) * draw.randint(30, 50)):
        day = draw.randrange(-365, 365)
        [trade] = draw.choices(new if shifting and day > draw.uniform(60, 180) else old, weights)
        cargoes.append(_cargo(draw, world, trade, f"C{number:04}", day, market))
    return Book(world, vessels, cargoes)


def _vessel(draw: random.Random, number: int, ports: list[str]) -> Vessel:
    [(tonnes, draft, burn)] = draw.choices(CLASSES, (1, 3, 2))
    knots = round(draw.uniform(11.5, 14), 1)
    return VesselFactory(
        code=f"V{number:02}",
        capacity_t=tonnes,
        draft_m=draft,
        cargo_types=tuple(draw.sample(COMMODITIES, draw.randint(3, 5))),
        open_port=draw.choice(ports),
        open_at=START + timedelta(days=draw.uniform(0, 14)),
        speed_laden_kn=knots,
        speed_ballast_kn=knots + 0.7,
        fuel_laden_tpd=burn,
        fuel_ballast_tpd=0.88 * burn,
        fuel_port_tpd=3,
        daily_cost=draw.randrange(5500, 8600, 100),
    )


def _trade(draw: random.Random, commodity: str, ports: list[str]) -> _Trade:
    chosen, exporters = draw.sample(ports, draw.randint(10, 18)), draw.randint(4, 8)
    return _Trade(commodity, chosen[:exporters], chosen[exporters:], draw.uniform(0.93, 1.07))


def _cargo(
    draw: random.Random, world: Snapshot, trade: _Trade, code: str, day: int, market: float
) -> Cargo:
    load = draw.choice(trade.exporters)
    miles = {port: route.nm for port in trade.importers for route in world.ways(load, port)}
    [discharge] = draw.choices(list(miles), [1 / (nm + 2000) for nm in miles.values()])
    tonnes, opens = draw.choice(PARCEL_SIZES), START + timedelta(days=day)
    going_rate = 150_000 + 1.3 * tonnes + (88 + tonnes / 1200) * miles[discharge]
    return CargoFactory(
        code=code,
        cargo_type=trade.commodity,
        quantity_t=tonnes,
        load_port=load,
        discharge_port=discharge,
        laycan_start=opens,
        laycan_end=(opens + timedelta(days=draw.randint(1, 3))).date(),
        freight=round(going_rate * market * trade.premium * draw.lognormvariate(0, 0.12), -2),
        commission_pct=draw.choice([0, 1.25, 2.5, 3.75]),
        load_days=draw.choice([2, 2.5, 3, 4]),
        discharge_days=draw.choice([2, 2.5, 3, 4]),
    )
