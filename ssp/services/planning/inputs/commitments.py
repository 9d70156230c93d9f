"""What the approved plans have committed the desk to, which no new plan should overlook."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from ssp.adapters.db.database import UnitOfWork
from ssp.domain.cargo import Cargo
from ssp.domain.plan import Plan, State
from ssp.domain.programme import Entry, profit_of
from ssp.domain.settings import Steering
from ssp.domain.voyage import Totals, Voyage
from ssp.services.planning.inputs.snapshots import MasterData
from ssp.services.values.printing import some


@dataclass(frozen=True)
class Commitments:
    """As they stand at a new plan's start. With no plan approved, there are none."""

    plan: int | None = None
    """The approved one."""
    begun: tuple[Entry, ...] = ()
    lapsed: tuple[Cargo, ...] = ()
    """The contracts that are still open, though their laycans have closed since plans began."""

    def settled(self, reopened: Collection[str] = ()) -> list[Entry]:
        """What stands whatever a replan makes of the ships, unless it plans the cargo again."""
        past = (e for e in self.begun if e.plan != self.plan or e.kind == "relet")
        return [entry for entry in past if _cargoes([entry]).isdisjoint(reopened)]

    def without_settled(self, master: MasterData, asked: Collection[str]) -> MasterData:
        """A relet stays as it is once its laycan opens, unless its cargo is asked about."""
        gone = _cargoes(self.settled(reopened=asked))
        return replace(master, cargoes={c: r for c, r in master.cargoes.items() if c not in gone})

    def with_profit_to_date(self, replan: Plan) -> Plan:
        """It is what the programme will give if the replan is approved."""
        settled = profit_of(self.settled(reopened=replan.snapshot.cargoes))
        spent = sum(stretch.costs.total for stretch in replan.spent)
        return replace(replan, profit_to_date=settled + Totals(replan.kept).profit - spent)

    def overlooked_afresh(self, master: MasterData) -> tuple[str, ...]:
        """Warnings for whatever starts from master data alone."""
        return *self._ships_gone(master), *self._missed_contracts(_cargoes(self.begun))

    def overlooked_by_replan(
        self, earlier: Plan, kept: Iterable[Voyage], rest: MasterData, orders: Steering
    ) -> tuple[str, ...]:
        """Warnings for whatever carries on from the approved plan."""
        met = _cargoes(self.settled()).union(Totals(kept).cargoes)
        dropped = _dropped_orders(earlier.snapshot.steering, orders, rest)
        return *self._missed_contracts(met), *dropped

    def _missed_contracts(self, met: Collection[str]) -> Iterator[str]:
        for cargo in self.lapsed:
            if cargo.code not in met:
                yield (
                    f"contract {cargo.code} was not carried, and its laycan closed on "
                    f"{cargo.cancelling:%Y-%m-%d}; give it a new laycan, or mark it completed "
                    "or cancelled"
                )

    def _ships_gone(self, master: MasterData) -> Iterator[str]:
        """Those whose open positions are older than their voyages."""
        sailed = {
            entry.vessel: f"{entry.vessel} with {entry.cargoes[0]} until {entry.ends:%Y-%m-%d}"
            for entry in self.begun
            if entry.kind == "voyage"
            and (vessel := master.vessels.get(entry.vessel or ""))
            and vessel.open_at <= entry.begins < entry.ends
        }
        if sailed:
            yield (
                f"this leaves out approved plan {self.plan}, which has "
                f"{some(list(sailed.values()))}; give `from_approved` to carry on from it"
            )


def read_commitments(uow: UnitOfWork, start: datetime) -> Commitments:
    approved = uow.plans.list(state=State.APPROVED)
    if not approved:
        return Commitments()
    first = min(plan.start for plan in [*approved, *uow.plans.list(state=State.SUPERSEDED)])
    return Commitments(
        approved[0].id,
        tuple(entry for entry in uow.programme() if entry.begins < start),
        tuple(uow.lapsed_contracts(first, start)),
    )


def _dropped_orders(then: Steering, now: Steering, master: MasterData) -> Iterator[str]:
    """Orders hold for one run. Those that could still bind are named, to be given again."""
    ahead = {code for code, cargo in master.cargoes.items() if cargo.status == "open"}
    pins = (pair for pair in then.pins.items() if pair[0] not in now.pins)
    forbids = (pair for pair in then.forbids if pair not in now.forbids)
    excluded = (code for code in then.excluded if code not in now.excluded)
    dropped = [
        *(f"`pin {cargo}={vessel}`" for cargo, vessel in pins if cargo in ahead),
        *(f"`forbid {cargo}={vessel}`" for cargo, vessel in forbids if cargo in ahead),
        *(f"`exclude {code}`" for code in excluded if code in ahead or code in master.vessels),
    ]
    if dropped:
        orders = " ".join(dropped)
        yield f"the approved plan's orders are not kept; give any that still hold: {orders}"


def _cargoes(entries: Sequence[Entry]) -> set[str]:
    """Those that are carried or relet."""
    return {code for e in entries if e.kind in ("voyage", "relet") for code in e.cargoes}
