"""Names the pins and other orders that the best schedules found do not meet."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from ssp.domain.cargo import Cargo
from ssp.domain.errors import SspError
from ssp.domain.settings import Steering
from ssp.domain.snapshot import Snapshot
from ssp.domain.trials import can_carry_both, sail_alone
from ssp.domain.voyage import Stop
from ssp.solvers.build.fleet import Fleet


class UnmetOrdersError(SspError):
    def __init__(self, culprits: Sequence[str], proven: bool) -> None:
        super().__init__(culprits, proven)
        self.culprits, self.proven = culprits, proven

    def __str__(self) -> str:
        if self.proven:
            verdict, fix = "no plan meets every order (proven)", "Drop or change an order."
        else:
            verdict = "the search found no plan that meets every order, though one may exist"
            fix = "Drop or change an order, or search longer with `solver=auto`."
        return "\n".join([f"{verdict}:", *(f"  {culprit}" for culprit in self.culprits), fix])


def as_contracts(snapshot: Snapshot, codes: Collection[str]) -> Snapshot:
    """Those cargoes become contracts, and all orders become bans on the vessels they rule out.

    One that its vessel cannot carry is then uncovered, and no cause for a refusal.
    """
    forbids = tuple(
        (code, vessel)
        for code, cargo in snapshot.cargoes.items()
        for vessel in snapshot.vessels
        if not snapshot.may_carry(vessel, cargo)
    )
    contracts = {
        code: replace(snapshot.cargoes[code], mandatory=True, relet_cost=None, fixed_vessel=None)
        for code in codes
    }
    previous = snapshot.steering.previous.items()
    steering = Steering(
        forbids=forbids, previous={c: v for c, v in previous if c in snapshot.cargoes}
    )
    return replace(snapshot, cargoes={**snapshot.cargoes, **contracts}, steering=steering)


def refuse_hopeless_orders(fleet: Fleet) -> None:
    """Spares a search whose end is known."""
    snapshot = fleet.snapshot
    ordered = [
        (position, cargo)
        for position, cargo in enumerate(fleet.cargoes)
        if snapshot.is_ordered(cargo)
    ]
    if not ordered:
        return
    takers = fleet.graph.possible.sum(axis=0)
    if culprits := [
        line for at, cargo in ordered if not takers[at] for line in _unmet(snapshot, cargo)
    ]:
        raise UnmetOrdersError(culprits, proven=True)


def check_orders(snapshot: Snapshot, stops: Mapping[str, Sequence[Stop]], *, proven: bool) -> None:
    carried = {stop.cargo for own in stops.values() for stop in own}
    culprits = [
        culprit
        for code, cargo in snapshot.cargoes.items()
        if code not in carried
        for culprit in _unmet(snapshot, cargo)
    ]
    if snapshot.settings.use_all_vessels and (
        unused := sorted(snapshot.vessels.keys() - stops.keys() - snapshot.excused_vessels())
    ):
        culprits.append(f"`use_all_vessels` leaves no cargo for {', '.join(unused)}")
    if culprits:
        raise UnmetOrdersError(culprits, proven)


def _unmet(snapshot: Snapshot, cargo: Cargo) -> Iterator[str]:
    if vessel := snapshot.pinned_vessel(cargo):
        tie = "pinned" if cargo.code in snapshot.steering.pins else "fixed"
        yield f"{cargo.code} is {tie} to {vessel}, {_obstacle(snapshot, cargo, vessel)}"
    elif cargo.code in snapshot.steering.forced:
        yield f"{cargo.code} must be carried, and no vessel can take it"


def _obstacle(snapshot: Snapshot, cargo: Cargo, code: str) -> str:
    vessel = snapshot.vessels.get(code)
    if vessel is None:
        return "which is not in this plan's fleet"
    if (cargo.code, code) in snapshot.steering.forbids:
        return f"which conflicts with `forbid {cargo.code}={code}`"
    if breaches := sail_alone(snapshot, vessel, cargo.code).breaches:
        return f"which cannot carry it even alone: {breaches[0].message}"
    rivals = [
        other.code
        for other in snapshot.cargoes.values()
        if other is not cargo and snapshot.pinned_vessel(other) == code
    ]
    clashing = [
        rival for rival in rivals if not can_carry_both(snapshot, vessel, cargo.code, rival)
    ]
    if rivals:
        return f"which cannot carry it as well as {', '.join(clashing or rivals)}"
    return "which is needed for another order"
