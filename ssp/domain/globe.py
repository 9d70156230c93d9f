"""Positions on the globe."""

import math
from typing import NamedTuple

from ssp.domain.port import Port

EARTH_RADIUS_NM = 3440.065


class Position(NamedTuple):
    lon: float
    lat: float


def position(port: Port) -> Position | None:
    return None if port.lon is None or port.lat is None else Position(port.lon, port.lat)


def great_circle_nm(a: Position, b: Position) -> float:
    lon_a, lat_a, lon_b, lat_b = map(math.radians, (*a, *b))
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    haversine = math.sin((lat_b - lat_a) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_NM * math.asin(min(1, math.sqrt(haversine)))


def ports_apart_nm(a: Port, b: Port) -> float | None:
    """The great circle between two ports; None unless both have coordinates."""
    here, there = position(a), position(b)
    return great_circle_nm(here, there) if here and there else None


def point_along(a: Position, b: Position, share: float) -> Position:
    """Between two positions so near that a straight line will do."""
    lon, lat = (start + share * (end - start) for start, end in zip(a, b, strict=True))
    return Position(round((lon + 180) % 360 - 180, 3), round(lat, 3))
