"""The routes and speeds that each vessel may choose from on each leg, and what they cost.

Like those of `timing.py`, these functions take numbers or arrays, and kernels call them too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ssp.domain.units import ROUNDING_SLACK
from ssp.solvers.arrays import Floats, Ints
from ssp.solvers.timing import Each

FASTEST, SERVICE, SLOWEST = range(3)
NO_YARD = -1
_TINY = 1e-30


class Ways(NamedTuple):
    """A pair of ports has up to R routes. Costs are over those of waiting for as long."""

    nm: Floats  # [R, P, P]
    via: Ints  # [R, P, P]: numbers the route's canals and straits
    fuel_class: Ints  # [P, P]: legs of one class pay the same for a tonne
    buffer: int
    buffered: Ints  # [N]: the close of the call's window, less the buffer
    # The rest go by vessel.
    usable: NDArray[np.uint8]  # [V, ballast or laden, P, P]: a bit for each route worth sailing
    delay: Floats  # [V, ballast or laden, via]
    tolls: Floats  # [V, ballast or laden, via]
    pace: Floats  # [V, ballast or laden, FASTEST to SLOWEST], in time to the mile
    fuel: Floats  # [V, ballast or laden, fuel class], for a unit of time at service speed
    exponent: Floats  # [V], of her burn law
    hire: Floats  # [V]
    yard: Ints  # [V]: the port that she sails on to at the end, or NO_YARD
    yard_by: Ints  # [V]
    end_cost: Floats  # [V, P]: the Problem's, without that passage


class Way(NamedTuple):
    fastest: Each
    """The steaming time at her top speed. The next two are at service speed and her slowest."""
    service: Each
    slowest: Each
    delay: Each
    fuel: Each
    tolls: Each


def part_of(ways: Ways, vessels: Ints, nodes: Ints) -> Ways:
    first = Ways._fields.index("usable")
    own = {name: getattr(ways, name)[vessels] for name in Ways._fields[first:]}
    return ways._replace(buffered=ways.buffered[nodes], **own)


def way_of(ways: Ways, vessel: Each, laden: Each, route: Each, origin: Each, port: Each) -> Way:
    nm, via = ways.nm[route, origin, port], ways.via[route, origin, port]
    service = np.ceil(nm * ways.pace[vessel, laden, SERVICE] - ROUNDING_SLACK)
    fastest = np.ceil(nm * ways.pace[vessel, laden, FASTEST] - ROUNDING_SLACK)
    slowest = np.floor(nm * ways.pace[vessel, laden, SLOWEST] + ROUNDING_SLACK)
    return Way(
        np.maximum(fastest, np.minimum(service, 1.0)),
        service,
        np.maximum(slowest, service),
        ways.delay[vessel, laden, via],
        ways.fuel[vessel, laden, ways.fuel_class[origin, port]],
        ways.tolls[vessel, laden, via],
    )


def leg_cost(ways: Ways, vessel: Each, way: Way, steaming: Each) -> Each:
    """Burn goes with a power of the speed."""
    slowing = (way.service / np.maximum(steaming, 1.0)) ** (ways.exponent[vessel] - 1)
    return way.fuel * way.service * slowing + ways.hire[vessel] * (steaming + way.delay) + way.tolls


def best_steaming(ways: Ways, vessel: Each, way: Way, worth: Each) -> Each:
    """The cheapest steaming time, when a unit of time is worth that much to her."""
    price, exponent = worth + ways.hire[vessel], ways.exponent[vessel]
    saving = (exponent - 1) * way.fuel + (price < 0)  # where time earns money, she dawdles
    ideal = way.service * (saving / np.maximum(price, _TINY)) ** (1 / exponent)
    return np.minimum(np.maximum(ideal, way.fastest), way.slowest)
