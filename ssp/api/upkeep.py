"""Looking after the database."""

from pathlib import Path

from ssp.services import upkeep
from ssp.services.context import Context
from ssp.services.options.readers import File
from ssp.services.results import shapes


class Upkeep:
    def __init__(self, context: Context) -> None:
        self._context = context

    def status(self) -> shapes.DatabaseStatus:
        """Where the database is, its schema, and how much it holds."""
        return upkeep.database_status(self._context)

    def upgrade(self) -> shapes.Upgrade:
        """Bring the schema up to this release. An SQLite file is backed up first."""
        return upkeep.upgrade_database(self._context)

    def backup(self, path: File = ".") -> Path:
        """Copy the database into a new SQLite file; in a folder, it is named for the time."""
        return upkeep.back_up_database(self._context, Path(path))

    def restore(self, file: File) -> None:
        """Fill this database, which must be new, from a backup."""
        upkeep.restore_database(self._context, Path(file))

    def recover(self, file: File) -> shapes.Recovery:
        """Store the plans that a failed save left in a file; "plans" holds their ids."""
        return upkeep.recover_plans(self._context, Path(file))
