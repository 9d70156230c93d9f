"""Holds the planner's orders against master data, before any solver runs."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from ssp.domain.cargo import Cargo
from ssp.domain.errors import NotFoundError, SspError
from ssp.domain.settings import Steering
from ssp.services.master_data.codes import Codes, spelling_among
from ssp.services.options.groups import one_vessel_each


def respelt(steering: Steering, cargoes: Codes, vessels: Codes) -> Steering:
    """With each code as it is stored, and codes for vessels' names."""

    def pairs(orders: Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
        return tuple((cargoes.spelling(cargo), vessels.spelling(to)) for cargo, to in orders)

    return replace(
        steering,
        pins=one_vessel_each(pairs(steering.pins.items())),
        forbids=pairs(steering.forbids),
        excluded=tuple(spelling_among(code, cargoes, vessels) for code in steering.excluded),
    )


def check_steering(
    steering: Steering,
    vessels: Collection[str],
    cargoes: Mapping[str, Cargo],
    planned: Collection[str],
) -> None:
    """`cargoes` are those known, and `planned` those of them that the plan takes."""
    for code in steering.excluded:
        if code not in vessels and code not in cargoes:
            raise NotFoundError(f"there is no cargo or vessel {code} to exclude; check the code")
    for order, pairs in (("pin", steering.pins.items()), ("forbid", steering.forbids)):
        for cargo, vessel in pairs:
            for noun, code, known in (("cargo", cargo, cargoes), ("vessel", vessel, vessels)):
                if code not in known:
                    raise NotFoundError(
                        f"`{order} {cargo}={vessel}`: there is no {noun} {code}; "
                        f"see `ssp {noun} list`"
                    )
    for cargo, vessel in steering.pins.items():
        if conflict := _conflict(steering, cargo, vessel):
            raise SspError(f"`pin {cargo}={vessel}` conflicts with {conflict}; drop one of them")
    for code in (*steering.pins, *steering.forced):
        if code not in planned:
            raise SspError(
                f"cargo {code} is not open within the horizon, so no vessel can be given it; "
                "change `start` or `horizon`, or drop the order"
            )


def _conflict(steering: Steering, cargo: str, vessel: str) -> str | None:
    if (cargo, vessel) in steering.forbids:
        return f"`forbid {cargo}={vessel}`"
    excluded = [code for code in (cargo, vessel) if code in steering.excluded]
    return f"`exclude {excluded[0]}`" if excluded else None
