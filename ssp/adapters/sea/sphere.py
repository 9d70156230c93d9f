"""Great circles on arrays of points. The last axis holds longitude and latitude, in degrees."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ssp.domain.globe import EARTH_RADIUS_NM

Array = NDArray[Any]


def vectors(points: Array) -> Array:
    """Points of the unit sphere, where the date line is nothing special."""
    lon, lat = np.radians(points[..., 0]), np.radians(points[..., 1])
    unit, across = np.empty((*lon.shape, 3)), np.cos(lat)
    unit[..., 0], unit[..., 1] = across * np.cos(lon), across * np.sin(lon)
    unit[..., 2] = np.sin(lat)
    return unit


def degrees(directions: Array) -> Array:
    x, y, z = directions[..., 0], directions[..., 1], directions[..., 2]
    radians = np.empty((*x.shape, 2))
    radians[..., 0], radians[..., 1] = np.arctan2(y, x), np.arctan2(z, np.sqrt(x * x + y * y))
    points: Array = np.degrees(radians)
    return points


def miles(a: Array, b: Array) -> Array:
    return _miles_along(vectors(b) - vectors(a))


def _miles_along(chords: Array) -> Array:
    length = np.sqrt(np.einsum("...i,...i", chords, chords))
    nm: Array = 2 * EARTH_RADIUS_NM * np.arcsin(np.minimum(length / 2, 1))
    return nm


def soundings(a: Array, b: Array, every_nm: float) -> tuple[Array, Array]:
    """Points along each arc from a[i] to b[i], both ends included, and the i of each."""
    starts = vectors(a)
    chords = vectors(b) - starts
    steps = (_miles_along(chords) // every_nm).astype(int) + 1
    arc = np.repeat(np.arange(len(steps)), steps + 1)
    first = np.cumsum(steps + 1) - (steps + 1)
    along = ((np.arange(len(arc)) - first[arc]) / steps[arc])[:, None]
    return degrees(starts.repeat(steps + 1, 0) + chords.repeat(steps + 1, 0) * along), arc


class Lines:
    """Fixed arcs, each from [i, 0] to [i, 1], prepared for many tests of crossing."""

    def __init__(self, arcs: Array) -> None:
        left, right = vectors(arcs[:, 0]), vectors(arcs[:, 1])
        normal = np.cross(left, right)
        self._normal = normal.T
        self._inward = np.cross(normal, left).T, np.cross(right, normal).T

    def cut_by(self, a: Array, b: Array) -> Array:
        """[i, j]: whether the arc from a[i] to b[i] cuts line j."""
        start, end = vectors(a), vectors(b)
        start_height, end_height = start @ self._normal, end @ self._normal
        cut: Array = (start_height > 0) != (end_height > 0)
        for inward in self._inward:  # it must meet the line's great circle between the two ends
            cut &= start @ inward * abs(end_height) + end @ inward * abs(start_height) >= 0
        return cut
