"""Looking after the database."""

from pathlib import Path
from typing import Any

from ssp.adapters.db import rescue, schema, upkeep
from ssp.adapters.db.database import Database
from ssp.domain.plan import Plan
from ssp.domain.records import RECORDS


def database_status(database: Database) -> dict[str, Any]:
    """`state` is missing, current, older or newer; only a current database is counted."""
    revision, latest = database.revision(), schema.latest()
    states = dict.fromkeys(schema.revisions(), "older") | {None: "missing", latest: "current"}
    return {
        "database": str(database),
        "state": states.get(revision, "newer"),
        "schema": revision,
        "latest_schema": latest,
        "counts": _counts(database) if revision == latest else None,
    }


def _counts(database: Database) -> dict[str, int]:
    with database.read() as uow:
        counts = {kind.TABLE: uow.records(kind).count() for kind in RECORDS}
        return counts | {"plans": uow.plans.count()}


def upgrade_database(database: Database) -> upkeep.Upgrade:
    return upkeep.upgrade(database)


def back_up_database(database: Database, target: Path = Path()) -> Path:
    """Into a new SQLite file. In a folder, the file is named for the time."""
    if target.is_dir():
        target = upkeep.unused_name(target, "ssp-backup")
    return upkeep.back_up(database, target)


def restore_database(database: Database, backup: Path) -> None:
    upkeep.restore(database, backup)


def recover_plans(database: Database, file: Path) -> list[Plan]:
    """Store the plans that a failed save left in a file. None is ever stored twice."""
    unsaved = rescue.read(file)
    database.require()
    with database.write() as uow:
        # A connection may drop after the commit, and then the plans are both here and in the file.
        copies = [uow.plans.copy_of(plan) for plan in unsaved]
        return [copy or uow.plans.add(plan) for plan, copy in zip(unsaved, copies, strict=True)]
