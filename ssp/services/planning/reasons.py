"""Why each cargo that no own vessel carries was left over."""

from collections import Counter
from collections.abc import Collection

import numpy as np

from ssp.domain.cargo import Cargo
from ssp.domain.intake import Misfit
from ssp.domain.plan import LeftOver, Outcome
from ssp.domain.snapshot import Snapshot
from ssp.domain.units import ZERO
from ssp.domain.values_used import ValuesUsed
from ssp.solvers.arrays import Floats
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.graph.voyage_graph import direct_gains


def left_over(fleet: Fleet, carried: Collection[str]) -> tuple[LeftOver, ...]:
    left = [position for position, cargo in enumerate(fleet.cargoes) if cargo.code not in carried]
    gains = direct_gains(fleet.graph, np.array(left, np.int64))
    basis = ", counting time and position" if ValuesUsed.of(fleet.snapshot) else ""
    return tuple(
        LeftOver(
            fleet.cargoes[position].code,
            Outcome.of(fleet.cargoes[position]),
            _out_of_reach(fleet, position) or _not_chosen(fleet, position, own, basis),
            fleet.cargoes[position].relet_profit or ZERO,
        )
        for position, own in zip(left, gains.T, strict=True)
    )


def out_of_reach(snapshot: Snapshot, code: str) -> str | None:
    """Why no vessel could carry the cargo even with nothing else to do; None if one could."""
    fleet = Fleet(snapshot)
    return _out_of_reach(fleet, fleet.problem.cargo_codes.index(code))


def _out_of_reach(fleet: Fleet, position: int) -> str | None:
    snapshot, cargo = fleet.snapshot, fleet.cargoes[position]
    if not fleet.problem.fits[:, position].any():
        return f"no vessel fits: {_misfits(snapshot, cargo)}"
    if not fleet.graph.routed[:, position].any():
        if snapshot.ways(cargo.load_port, cargo.discharge_port):
            return f"no route to {cargo.load_port} and on that a fitting vessel may sail"
        return f"no route from {cargo.load_port} to {cargo.discharge_port}"
    if not fleet.graph.reached[:, position].any():
        return "no vessel can arrive in time"
    return None


def _misfits(snapshot: Snapshot, cargo: Cargo) -> str:
    intakes = (snapshot.intake(vessel, cargo) for vessel in snapshot.vessels.values())
    causes = Counter(taken if isinstance(taken, Misfit) else "forbidden" for taken in intakes)
    return ", ".join(f"{n} {cause}" for cause, n in causes.most_common()) or "the fleet is empty"


def _not_chosen(fleet: Fleet, position: int, gains: Floats, basis: str) -> str:
    snapshot, cargo = fleet.snapshot, fleet.cargoes[position]
    outcome = Outcome.of(cargo)
    if outcome is Outcome.UNCOVERED:
        return "displaced: the vessels that could carry it have other commitments"
    # The Problem rewards a cargo for staying on its vessel; that is not money.
    stays = np.array(fleet.problem.vessel_codes) == snapshot.steering.previous.get(cargo.code, "")
    gains = gains - stays * float(snapshot.settings.change_penalty)
    best = int(gains.argmax())
    gain, vessel = gains[best], fleet.problem.vessel_codes[best]
    against = " against reletting" if outcome is Outcome.RELET else ""
    if np.isinf(gain):
        return "displaced: it can be reached only by way of other cargoes"
    if gain <= 0:
        return f"loses money{against}: {-gain:z,.0f} at the least, on {vessel}{basis}"
    return f"displaced: alone it would gain {gain:,.0f}{against} on {vessel}{basis}"
