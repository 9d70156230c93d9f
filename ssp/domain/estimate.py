"""The classic voyage estimate: one vessel, one cargo, priced as a plan prices them."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from ssp.domain.breaches import Breach, Rule
from ssp.domain.cargo import Cargo
from ssp.domain.errors import SspError
from ssp.domain.scheduling import at_service_speed
from ssp.domain.snapshot import Snapshot
from ssp.domain.trials import own_profit, sail_alone
from ssp.domain.units import CENT, DAY, ZERO
from ssp.domain.vessel import Vessel
from ssp.domain.voyage import Schedule


class Freight(NamedTuple):
    """Gross of commission, and rounded up so that it is enough."""

    lump_sum: Decimal
    per_tonne: Decimal | None


@dataclass(frozen=True)
class Estimate:
    vessel: Vessel
    cargo: Cargo
    schedule: Schedule
    at_service_speed: Schedule
    breaches: tuple[Breach, ...]
    yard_cost: Decimal = ZERO
    """What the voyage adds to the cost of her passage to a yard; negative if it saves some."""

    @classmethod
    def of(cls, snapshot: Snapshot, vessel: Vessel, cargo: Cargo) -> "Estimate":
        """In the trading period that suits the cargo best. The schedule is the voyage alone."""
        schedule, breaches = sail_alone(snapshot, vessel, cargo.code)
        for breach in breaches:
            if breach.rule is Rule.ROUTE:  # any figure would count that leg as free
                raise SspError(f"{vessel.code} {breach.message}; see `ssp distance` for the ways")
        voyage = replace(schedule, yard_passages=())
        yard_cost = voyage.profit - own_profit(snapshot, schedule)
        return cls(vessel, cargo, voyage, at_service_speed(snapshot, voyage), breaches, yard_cost)

    @property
    def quantity_t(self) -> float:
        return self.schedule.calls[0].quantity_t

    @property
    def days(self) -> dict[str, float]:
        load, discharge = calls = self.schedule.calls
        return {
            "ballast": (load.arrival - load.leg.departure) / DAY,
            "laden": (discharge.arrival - discharge.leg.departure) / DAY,
            "in_port": sum((call.departure - call.start) / DAY for call in calls),
            "waiting": sum((call.start - call.arrival) / DAY for call in calls),
        }

    @property
    def break_even(self) -> Freight | None:
        """The freight at which she is no worse off for the voyage."""
        return self._freight_that_nets(max(ZERO, self.schedule.costs.total + self.yard_cost))

    def freight_for(self, tce: Decimal) -> Freight | None:
        earnings = tce * Decimal(str(self.schedule.days))
        return self._freight_that_nets(self.schedule.costs.voyage + earnings)

    def _freight_that_nets(self, net: Decimal) -> Freight | None:
        """None where commission takes it all."""
        if self.cargo.commission_pct == 100:
            return None
        gross, tonnes = self.cargo.gross_for(net), Decimal(str(self.quantity_t))
        return Freight(_rounded_up(gross), _rounded_up(gross / tonnes) if tonnes else None)


def _rounded_up(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, ROUND_CEILING)
