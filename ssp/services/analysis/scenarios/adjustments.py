"""Changes to a vessel or cargo that are relative to what it has, unlike a field's new value."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from ssp.domain.cargo import Cargo
from ssp.domain.errors import Fault, InvalidRecordError
from ssp.domain.fields import MAX_MONEY, Kind, Record, column
from ssp.domain.units import DAY, ZERO
from ssp.domain.vessel import Vessel


class Delay(Record):
    delay_days: float = column(
        Kind.NUMBER, "She sails so much later", default=0.0, unit="days", high=3660
    )

    def applied(self, vessel: Vessel, start: datetime) -> Vessel:
        """Counted from when she could sail, or one that lies open already would not feel it."""
        if not self.delay_days:
            return vessel
        opens = max(vessel.open_at, start) + self.delay_days * DAY
        return vessel.reopened(vessel.open_port, opens)


class FreightChange(Record):
    freight_change_pct: float = column(
        Kind.NUMBER, "Of the freight", default=0.0, unit="%", low=-100, high=10_000
    )
    freight_change: Decimal = column(
        Kind.MONEY, "Added to the whole freight", default=ZERO, low=-MAX_MONEY
    )
    freight_change_per_t: Decimal = column(
        Kind.RATE, "Added for each tonne", default=ZERO, low=-MAX_MONEY
    )

    def applied(self, cargo: Cargo, start: datetime) -> Cargo:
        """A rate stays a rate, so that the freight still follows the tonnes loaded."""
        if self == FreightChange():
            return cargo
        tonnes = Decimal(str(cargo.quantity_t or 0))
        if self.freight_change_per_t and not tonnes:
            raise InvalidRecordError([Fault("freight_change_per_t", "needs a quantity_t")])
        factor = 1 + Decimal(str(self.freight_change_pct)) / 100
        extra = self.freight_change + self.freight_change_per_t * tonnes
        if cargo.freight_rate is not None and tonnes:
            rate = cargo.freight_rate * factor + extra / tonnes
            return replace(cargo, freight=None, freight_rate=rate)
        freight = cargo.gross_freight(float(tonnes)) * factor + extra
        return replace(cargo, freight=freight, freight_rate=None)
