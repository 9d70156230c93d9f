"""Figures that some ships lack while others have them, which tilts a plan towards the first."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ssp.domain.vessel import Vessel
from ssp.services.values.printing import some

_MEANINGS = {
    "daily_cost": ("hire", "her days cost nothing and a plan will favour her"),
    "fuel_laden_tpd": ("laden consumption", "her laden legs burn nothing"),
    "fuel_ballast_tpd": ("ballast consumption", "her ballast legs burn nothing"),
    "capacity_t": ("deadweight", "any cargo fits her"),
}
_OTHER_BURN = {"fuel_laden_tpd": "fuel_ballast_tpd", "fuel_ballast_tpd": "fuel_laden_tpd"}


class Gap(NamedTuple):
    field: str
    codes: Sequence[str]

    def __str__(self) -> str:
        lack, effect = _MEANINGS[self.field]
        subject = f"{some(self.codes)} {'each have' if self.codes[1:] else 'has'}"
        beside = "" if self.field in _OTHER_BURN else " while other ships do"
        return f"{subject} no {lack}{beside}, so {effect}; give {self.field}"


def gaps_in(fleet: Collection[Vessel]) -> Iterator[Gap]:
    """A fleet that has no hire at all, or burns nothing at all, is taken to be meant so."""
    for name in _MEANINGS:
        other = _OTHER_BURN.get(name, name)
        if any(getattr(vessel, name) or getattr(vessel, other) for vessel in fleet):
            lacking = [vessel.code for vessel in fleet if not getattr(vessel, name)]
            if lacking:
                yield Gap(name, lacking)
