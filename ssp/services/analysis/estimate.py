"""Estimate one voyage from the stored master data."""

from dataclasses import dataclass
from decimal import Decimal

from ssp.adapters.db.database import Database
from ssp.domain.cargo import Cargo
from ssp.domain.estimate import Estimate, Freight
from ssp.domain.settings import Settings
from ssp.domain.vessel import Vessel
from ssp.services.master_data.codes import stored_code
from ssp.services.planning.inputs.snapshots import build_snapshot, read_master_data
from ssp.services.results.json_data import Json, plain_json
from ssp.services.results.plan_json import schedule_json


@dataclass(frozen=True)
class Estimated:
    estimate: Estimate
    target_tce: Decimal | None
    placeholder_tolls: bool
    """Whether she pays a canal for which no toll is stored."""

    @property
    def target_freight(self) -> Freight | None:
        return None if self.target_tce is None else self.estimate.freight_for(self.target_tce)

    def json(self) -> Json:
        estimate = self.estimate
        schedule, service = estimate.schedule, estimate.at_service_speed
        account = schedule_json(schedule)
        del account["cargoes"], account["voyages"]
        return plain_json(
            {
                "cargo": estimate.cargo.code,
                "quantity_t": estimate.quantity_t,
                **account,
                "days_by_activity": {name: round(days, 4) for name, days in estimate.days.items()},
                "slow_steaming": {
                    "fuel_t": round(service.fuel_t - schedule.fuel_t, 3),
                    "money": schedule.profit - service.profit,
                },
                **_freight_json("break_even", estimate.break_even),
                "target_tce": self.target_tce,
                **_freight_json("target", self.target_freight),
                "placeholder_tolls": self.placeholder_tolls,
                "breaches": [{"rule": b.rule, "message": b.message} for b in estimate.breaches],
            }
        )


def estimate_voyage(
    database: Database,
    vessel: str,
    cargo: str,
    settings: Settings,
    target_tce: Decimal | None = None,
) -> Estimated:
    """For any stored cargo, whatever its laycan or status."""
    database.require()
    with database.read() as uow:
        vessel, cargo = stored_code(uow, Vessel, vessel), stored_code(uow, Cargo, cargo)
        master = read_master_data(uow, settings, [cargo])
    snapshot = build_snapshot(master.only([vessel], [cargo]), settings, also=[cargo])
    estimate = Estimate.of(snapshot, snapshot.vessels[vessel], snapshot.cargoes[cargo])
    return Estimated(estimate, target_tce, bool(snapshot.placeholder_canals(estimate.schedule)))


def _freight_json(name: str, freight: Freight | None) -> Json:
    lump_sum, per_tonne = freight or (None, None)
    return {f"{name}_freight": lump_sum, f"{name}_freight_rate": per_tonne}
