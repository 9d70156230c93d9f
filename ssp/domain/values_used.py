"""The values of time and position that a plan was made with, wherever each came from."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ssp.domain.snapshot import Snapshot
from ssp.domain.units import ZERO, cents


class Spread(NamedTuple):
    """Of one port's end value, over the vessels."""

    low: Decimal
    mean: Decimal
    high: Decimal


@dataclass(frozen=True)
class ValuesUsed:
    """Each goes by vessel, and leaves out those that have none."""

    time_values: Mapping[str, Decimal]
    end_values: Mapping[str, Mapping[str, Decimal]]
    open_values: Mapping[str, Decimal]
    """What she gives up by leaving her open port."""

    @classmethod
    def of(cls, snapshot: Snapshot) -> "ValuesUsed":
        days, ends, openings = {}, {}, {}
        for code, vessel in snapshot.vessels.items():
            if (per_day := snapshot.time_value(vessel)) is not None:
                days[code] = per_day
            own = {port: snapshot.end_value(vessel, port) for port in snapshot.ports}
            if (opening := snapshot.open_value(vessel, 0)) or any(own.values()):
                ends[code], openings[code] = own, opening
        return cls(days, ends, openings)

    def __bool__(self) -> bool:
        return bool(self.time_values or self.end_values)

    def by_port(self) -> dict[str, Spread]:
        """The best port first."""
        fleet, spreads = list(self.end_values.values()), {}
        for port in fleet[0] if fleet else ():
            values = [own[port] for own in fleet]
            spreads[port] = Spread(min(values), cents(sum(values, ZERO) / len(values)), max(values))
        return dict(sorted(spreads.items(), key=lambda item: -item[1].mean))
