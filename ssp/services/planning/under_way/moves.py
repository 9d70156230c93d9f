"""What the approved plan had a ship do, port by port, with room for what she reports."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import accumulate
from typing import NamedTuple

from ssp.domain.cargo import Action
from ssp.domain.voyage import Leg, PortCall, Stop, Stretch, Voyage, YardPassage

Part = Voyage | YardPassage | Stretch


class Fix(NamedTuple):
    """A waypoint or a port where she was seen on her way."""

    place: str
    at: datetime


@dataclass(eq=False)
class Move:
    """A leg, and any call at its end."""

    port: str
    stop: Stop | None = None
    leg: Leg | None = None
    """As planned; None for a move that only her reports tell of."""
    call: PortCall | None = None
    open_after: str | None = None
    """Where she was before it, if master data had her open at another port."""

    fix: Fix | None = None
    not_before: datetime | None = None
    """She had not left for it by then."""
    eta: datetime | None = None
    arrived: datetime | None = None
    present: datetime | None = None
    """She was in the port then, and had not finished."""
    finished: datetime | None = None
    tonnes: float | None = None
    completed: bool = False
    """Master data say so, but not when."""
    begun: bool = False
    """Something is known of it or of a later move, so she makes it whatever the date."""

    @property
    def first_seen(self) -> datetime | None:
        """When she is first known to have been on this move."""
        times = self.fix and self.fix.at, self.arrived, self.present, self.finished
        return min(filter(None, times), default=None)

    @property
    def planned_end(self) -> datetime | None:
        if self.call:
            return self.call.departure
        return self.leg.arrival if self.leg else None

    @property
    def cargo(self) -> str | None:
        """The one that she goes there for, even if that has been called off."""
        work = self.stop or self.call
        return work.cargo if work else None

    @property
    def loads(self) -> bool:
        return self.stop is not None and self.stop.action is Action.LOAD


def begins(part: Part) -> datetime:
    return part.begins if isinstance(part, Voyage) else part.leg.departure


def moves_of(parts: Sequence[Part]) -> Iterator[Move]:
    last = None
    for part in parts:
        if isinstance(part, Voyage):
            for call in part.calls:
                moved = None if last == call.leg.from_port else last
                yield Move(call.port, Stop(call.cargo, call.action), call.leg, call, moved)
                last = call.port
        else:
            last = None
            yield Move(part.leg.to_port, leg=part.leg)


def voyages_of(moves: Sequence[Move]) -> Iterator[list[Move]]:
    """From empty ship to empty ship. A passage with nothing aboard stands alone."""
    aboard = accumulate(1 if move.loads else -bool(move.stop) for move in moves)
    voyage = []
    for move, count in zip(moves, aboard, strict=True):
        voyage.append(move)
        if not count:
            yield voyage
            voyage = []


def leg_ahead(move: Move) -> Leg | None:
    """Of the planned leg, what was still to sail when it was last timed."""
    if not (move.leg and move.call and (behind := move.call.behind)):
        return move.leg
    return replace(
        move.leg,
        from_port=behind.leg.to_port,
        route=move.leg.route.beyond(behind.leg.route),
        departure=behind.ends,
        arrival=max(move.leg.arrival, behind.ends),
    )
