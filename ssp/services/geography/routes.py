"""The ways between ports: the user's distances where given, else computed sea routes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ssp.adapters.sea.ways import miles_inland, sea_line, sea_ways
from ssp.domain.globe import Position, position
from ssp.domain.passages import Distance, Route
from ssp.domain.port import Port
from ssp.services.geography.ports import PortBook

RouteTable = dict[str, dict[str, tuple[Route, ...]]]
FAR_FROM_SEA_NM = 50


def route_table(
    ports: Mapping[str, Port] | Iterable[Port],
    distances: Iterable[Distance],
    pairs: Iterable[tuple[str, str]],
    avoid: Iterable[str] = (),
) -> RouteTable:
    """`Snapshot.routes` for the pairs of port codes. A pair that cannot be sailed is left out.

    A given distance through a closed passage yields to the computed way round.
    """
    closed = frozenset(avoid)
    given = _given_routes(distances, closed)
    table: RouteTable = defaultdict(dict)
    missing = []
    for origin, destination in pairs:
        if (origin, destination) in given:
            table[origin][destination] = (given[origin, destination],)
        elif origin != destination:
            missing.append((origin, destination))
    book = PortBook(ports.values() if isinstance(ports, Mapping) else ports)
    for (origin, destination), ways in _computed_routes(book, missing, closed).items():
        table[origin][destination] = ways
    return dict(table)


def leg_line(origin: Port, destination: Port, passages: Iterable[str] = ()) -> list[Position]:
    """A leg's track for a map; empty for a port with no position.

    Longitudes run on past ±180°, so the line has no jump at the date line.
    """
    book = PortBook()
    start, end = position(book.complete(origin)), position(book.complete(destination))
    return sea_line(start, end, tuple(passages)) if start and end else []


def far_from_sea(port: Port) -> str | None:
    """A warning, if the port's computed routes begin with a long way over land."""
    place = position(port)
    if place is None or (inland := miles_inland(place)) <= FAR_FROM_SEA_NM:
        return None
    return (
        f"{port.code} lies {inland:,.0f} nm from the sea network, so its computed routes cross "
        "land; correct its lat and lon, or import its distances"
    )


def _given_routes(
    distances: Iterable[Distance], closed: frozenset[str]
) -> dict[tuple[str, str], Route]:
    rows = list(distances)
    back = {(row.to_port, row.from_port): Route(row.nm, row.canal[::-1]) for row in rows}
    routes = back | {(row.from_port, row.to_port): Route(row.nm, row.canal) for row in rows}
    return {pair: route for pair, route in routes.items() if closed.isdisjoint(route.passages)}


def _computed_routes(
    book: PortBook, pairs: list[tuple[str, str]], closed: frozenset[str]
) -> dict[tuple[str, str], tuple[Route, ...]]:
    codes = {code for pair in pairs for code in pair}
    places = {code: place for code in codes if (place := position(book.get(code)))}
    pairs = [(a, b) for a, b in pairs if a in places and b in places]
    if not pairs:
        return {}
    wanted = defaultdict(set)
    for a, b in pairs:
        wanted[places[a]].add(places[b])
    found = sea_ways(wanted, closed)
    return {(a, b): ways for a, b in pairs if (ways := found[places[a]][places[b]])}
