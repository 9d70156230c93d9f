"""A sample fleet. Ships, cargoes and prices are invented; its dates count days from today."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from importlib.resources import files
from pathlib import Path

from ssp.adapters.db.database import Database
from ssp.domain.bunkers import BunkerPrice
from ssp.domain.cargo import Cargo
from ssp.domain.port import Port
from ssp.domain.settings import Settings
from ssp.domain.vessel import Vessel
from ssp.services.master_data.entry import R, new_record, read_fields
from ssp.services.planning.runs import Planned, plan_fleet
from ssp.services.plans.report import write_report
from ssp.services.results.json_data import Json
from ssp.services.values.cells import MOMENTS

HORIZON_DAYS = 60


@dataclass(frozen=True)
class Demo:
    planned: Planned
    database: Path
    report: Path

    def json(self) -> Json:
        return self.planned.json() | {"database": str(self.database), "report": str(self.report)}


def demo_in(folder: Path) -> Demo:
    database = folder / "ssp-demo.db"
    planned = run_demo(database)
    return Demo(planned, database, write_report(planned.plan, folder / "ssp-demo.html"))


def run_demo(path: Path, today: date | None = None) -> Planned:
    """A second run resets the sample records, and keeps other records and earlier plans."""
    today = today or datetime.now(UTC).date()
    database = Database(path)
    with database.write() as uow:
        for kind in (Port, BunkerPrice, Vessel, Cargo):
            uow.records(kind).upsert(_records(kind, today))
    settings = Settings(start=datetime.combine(today, time(), UTC), horizon_days=HORIZON_DAYS)
    return plan_fleet(database, settings, name="demo")


def _records(kind: type[R], today: date) -> Iterator[R]:
    lines = files(__name__).joinpath(f"{kind.TABLE}.csv").read_text("utf-8").splitlines()
    dated = [field.name for field in kind.fields if field.kind in MOMENTS]
    for row in csv.DictReader(lines):
        dates = {name: today + timedelta(days=int(row[name])) for name in dated if row.get(name)}
        yield new_record(kind, read_fields(kind, row | dates, None))
