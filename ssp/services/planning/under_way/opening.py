"""A vessel's open position in master data is a report too, if it is newer than her plan."""

from datetime import datetime

from ssp.domain.vessel import Vessel
from ssp.services.planning.under_way.moves import Move, voyages_of


def with_open_position(vessel: Vessel, moves: list[Move], now: datetime) -> list[Move] | None:
    """Her moves, where it tells when one of them is made. None where it lies off her track."""
    port, at = vessel.open_port, vessel.open_at
    for voyage in reversed(list(voyages_of(moves))):
        first, last = voyage[0], voyage[-1]
        if not first.leg or first.leg.departure >= (at if last.completed else min(at, now)):
            continue
        if last.completed and at >= (last.planned_end or at):
            return None
        if last.call and port == last.port and at > (first.planned_end or at):
            last.finished = last.finished or at
        elif (max(last.planned_end or at, at) == at and now >= (last.planned_end or now)) or any(
            move.finished or move.completed for move in voyage
        ):
            return None
        elif port == first.leg.from_port:
            first.not_before = at
        elif port == first.port:
            first.eta = at
        else:
            return None
        return moves
    return None
