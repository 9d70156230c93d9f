"""Looking after the database."""

from pathlib import Path

from ssp.adapters.db.database import Database
from ssp.api.options import File
from ssp.services import upkeep
from ssp.services.results.json_data import Json


class Upkeep:
    def __init__(self, database: Database) -> None:
        self._database = database

    def status(self) -> Json:
        """Where the database is, its schema, and how much it holds."""
        return upkeep.database_status(self._database)

    def upgrade(self) -> Json:
        """Bring the schema up to this release. An SQLite file is backed up first."""
        before, after, saved = upkeep.upgrade_database(self._database)
        return {"before": before, "after": after, "backup": saved and str(saved)}

    def backup(self, path: File = ".") -> Path:
        """Copy the database into a new SQLite file; in a folder, it is named for the time."""
        return upkeep.back_up_database(self._database, Path(path))

    def restore(self, file: File) -> None:
        """Fill this database, which must be new, from a backup."""
        upkeep.restore_database(self._database, Path(file))

    def recover(self, file: File) -> Json:
        """Store the plans that a failed save left in a file; "plans" holds their ids."""
        return {"plans": [plan.id for plan in upkeep.recover_plans(self._database, Path(file))]}
