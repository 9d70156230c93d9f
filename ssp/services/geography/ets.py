"""Whether EU ETS applies at a port, judged by where it lies rather than by how its code looks."""

from dataclasses import replace

from ssp.adapters.sea.gazetteer import world_ports
from ssp.domain.emissions import ETS_COUNTRIES, coded_country, under_ets
from ssp.domain.globe import ports_apart_nm
from ssp.domain.port import Port
from ssp.services.geography.ports import MISPLACED_NM, country_of, listed_as

NEIGHBOURHOOD_NM = 150


def with_ets_status(port: Port) -> Port:
    """A completed port, with `eu_ets` set where its code would give the wrong answer."""
    if port.eu_ets is not None or port.lat is None:
        return port
    inside = _country(port) in ETS_COUNTRIES
    return port if inside == under_ets(port) else replace(port, eu_ets=inside)


def _country(port: Port) -> str | None:
    """The gazetteer's; else its code's, if that country has a port near; else the nearest's."""
    listed = listed_as(port)
    if listed and (ports_apart_nm(port, listed) or 0) <= MISPLACED_NM:
        return country_of(listed)
    near = sorted(
        (apart, country_of(other))
        for other in world_ports()
        if (apart := ports_apart_nm(port, other)) is not None and apart <= NEIGHBOURHOOD_NM
    )
    countries = [country for _, country in near]
    return coded_country(port) if coded_country(port) in countries else next(iter(countries), None)
