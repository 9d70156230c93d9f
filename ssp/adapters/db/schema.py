"""Which revision of the schema a database has, and how it gets to a later one."""

import threading
from pathlib import Path

from sqlalchemy import Connection, inspect

from ssp.adapters.db.location import Location
from ssp.domain.errors import StorageError

VERSION_TABLE = "ssp_alembic_version"
MIGRATIONS = Path(__file__).parents[2] / "migrations"

_alembic_turn = threading.Lock()  # Alembic keeps the running migration in module globals


def revisions() -> list[str]:
    """Oldest first. Read from the file names, as importing Alembic would slow every command."""
    return sorted(path.name[:4] for path in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def latest() -> str:
    return revisions()[-1]


def revision_of(connection: Connection) -> str | None:
    """None where ssp has not written yet."""
    if not inspect(connection).has_table(VERSION_TABLE):
        return None
    return connection.exec_driver_sql(f"SELECT version_num FROM {VERSION_TABLE}").scalar()


def require_known(revision: str, location: Location) -> None:
    if revision not in revisions():
        raise StorageError(
            f"database {location} was written by a newer ssp (schema {revision}; this one knows "
            f"up to {latest()}); upgrade ssp to open it"
        )


def require_current(revision: str, location: Location) -> None:
    require_known(revision, location)
    if revision != latest():
        raise StorageError(
            f"database {location} has an older schema ({revision}, now {latest()}); "
            "run `ssp db upgrade`"
        )


def migrate(connection: Connection, revision: str = "head") -> None:
    """Runs inside the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with _alembic_turn:
        command.upgrade(config, revision)
