"""What a ship reports."""

from collections.abc import Iterator
from datetime import datetime

from ssp.domain.errors import Fault
from ssp.domain.fields import Kind, Record, column


class Event(Record):
    NOUN = "event"
    TABLE = "events"
    KEY = ("vessel", "at")

    vessel: str = column(Kind.CODE, "The vessel's code", aliases="vessel code, vessel name, 선박")
    at: datetime = column(
        Kind.OPENS, "When it was so", aliases="time, date, reported at, report time, timestamp"
    )
    kind: str = column(
        Kind.CHOICE,
        "What she reports; loaded and discharged mean that the work is over",
        choices=("position", "eta", "arrived", "loaded", "discharged"),
        aliases="event, event type, report type",
    )
    cargo: str | None = column(
        Kind.CODE, "The cargo that it concerns", default=None, aliases="cargo code, 화물"
    )
    port: str | None = column(
        Kind.PORT, "Where she is; with an eta, where she is bound", default=None, aliases="항구"
    )
    lat: float | None = column(
        Kind.NUMBER, "Her latitude", default=None, unit="°", low=-90, high=90, aliases="latitude"
    )
    lon: float | None = column(
        Kind.NUMBER,
        "Her longitude",
        default=None,
        unit="°",
        low=-180,
        high=180,
        aliases="longitude, long, lng",
    )
    eta: datetime | None = column(Kind.OPENS, "When she expects to arrive", default=None)
    quantity_t: float | None = column(
        Kind.NUMBER, "The weight loaded; empty: as planned", default=None, unit="t", high=1e7
    )

    def contradictions(self) -> Iterator[Fault]:
        if (self.lat is None) != (self.lon is None):
            yield Fault("lat" if self.lat is None else "lon", "give both lat and lon, or neither")
        elif self.kind == "position" and self.lat is None and (self.eta or not self.port):
            yield Fault("lat", "is required for a position; give lat and lon, or a port and no eta")
        if self.kind == "eta" and self.eta is None:
            yield Fault("eta", "is required for an eta; give when she expects to arrive")
        if self.eta and self.kind not in ("eta", "position"):
            yield Fault("eta", f"does not go with {self.kind}; report it as an event of its own")
        elif self.eta and self.eta < self.at:
            yield Fault("eta", "is before the report; correct it, or report that she has arrived")
        if self.kind == "arrived" and not (self.port or self.cargo):
            yield Fault("port", "is required for an arrival; give the port, or the cargo")
        if self.kind in ("loaded", "discharged") and not self.cargo:
            yield Fault("cargo", f"is required; give the cargo that she has {self.kind}")
