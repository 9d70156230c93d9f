"""What a schedule is worth beyond its profit: it uses up her time, and it leaves her somewhere."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal

from ssp.domain.snapshot import Snapshot
from ssp.domain.units import MINUTE, MINUTES_PER_DAY, ZERO, cents
from ssp.domain.voyage import Schedule


@dataclass(frozen=True)
class Worth:
    """Each is added to the profit to give the objective."""

    time: Decimal = ZERO
    """Her hire and idle cost, less the time value that is charged in their place."""
    position: Decimal = ZERO
    """The end value of her last port, less that of her open port."""

    def __add__(self, other: "Worth") -> "Worth":
        return Worth(self.time + other.time, self.position + other.position)

    def __sub__(self, other: "Worth") -> "Worth":
        return Worth(self.time - other.time, self.position - other.position)

    @property
    def total(self) -> Decimal:
        return self.time + self.position


def worth_of(snapshot: Snapshot, schedules: Iterable[Schedule]) -> Worth:
    return sum((_worth(snapshot, schedule) for schedule in schedules), Worth())


def objective_of(snapshot: Snapshot, schedule: Schedule) -> Decimal:
    return schedule.profit + _worth(snapshot, schedule).total


def _worth(snapshot: Snapshot, schedule: Schedule) -> Worth:
    """Each trading period counts by itself, so time off hire is not charged."""
    vessel = snapshot.vessels[schedule.vessel]
    last_ports = {voyage.period: voyage.calls[-1].port for voyage in schedule.voyages}
    last_ports |= {passage.period: passage.leg.to_port for passage in schedule.yard_passages}
    gains = (
        snapshot.end_value(vessel, port) - snapshot.open_value(vessel, period)
        for period, port in last_ports.items()
    )
    position = sum(gains, ZERO)
    if (per_day := snapshot.time_value(vessel)) is None:
        return Worth(position=position)
    spans = [voyage.ends - voyage.begins for voyage in schedule.voyages]
    spans += (passage.leg.arrival - passage.leg.departure for passage in schedule.yard_passages)
    charged = cents(per_day * (sum(spans, timedelta()) // MINUTE) / MINUTES_PER_DAY)
    return Worth(schedule.costs.hire + schedule.costs.idle - charged, position)
