"""Upgrade, back up and restore. A backup is an SQLite file, whichever database it came from."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Connection, DateTime, MetaData, Row, Table, event, inspect, select

from ssp.adapters.db import schema
from ssp.adapters.db.bulk import insert_rows
from ssp.adapters.db.column_types import UtcTime
from ssp.adapters.db.database import Database
from ssp.adapters.db.failures import DISK_FULL, NOT_A_DATABASE, FailedStatementError
from ssp.adapters.db.tables import metadata
from ssp.adapters.db.transactions import Connector
from ssp.domain.errors import StorageError


class Upgrade(NamedTuple):
    before: str | None
    after: str
    backup: Path | None


def upgrade(database: Database) -> Upgrade:
    """All migrations or none. An SQLite file is backed up first; a missing database is created."""
    saved = None
    with database.connector.writing(rebuilding=True) as connection:
        before = schema.revision_of(connection)
        if before:
            schema.require_known(before, database.location)
        if before != schema.latest():
            if before and (path := database.location.path):
                saved = back_up(database, unused_name(path.parent, f"{path.stem}-schema-{before}"))
            _migrate(connection)
    return Upgrade(before, schema.latest(), saved)


def _migrate(connection: Connection) -> None:
    schema.migrate(connection)
    if connection.dialect.name == "sqlite":  # its foreign keys were off meanwhile
        for table in _own_table_names(connection):
            if connection.exec_driver_sql(f"PRAGMA foreign_key_check({table})").first():
                raise StorageError(
                    f"the upgrade was undone: {table} refers to rows that do not exist; "
                    "restore the missing rows from a backup"
                )


def unused_name(folder: Path, stem: str) -> Path:
    stamped = f"{stem}-{datetime.now(UTC):%Y%m%d-%H%M%S}"
    names = (folder / f"{stamped}{f'-{n}' if n > 1 else ''}.db" for n in count(1))
    return next(name for name in names if not name.exists())


def back_up(database: Database, target: Path) -> Path:
    """One consistent moment, taken while others work."""
    database.require()
    try:
        with _new_file(target) as draft:
            _write_backup(database, draft)
    except (FailedStatementError, OSError) as error:
        cause = error.cause if isinstance(error, FailedStatementError) else _advice(error)
        raise StorageError(f"cannot back up {database} to {target}: {cause}") from error
    return target


def _advice(error: OSError) -> str:
    full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    return DISK_FULL if full else f"{error.strerror}; name a file in a folder you may write to"


def _write_backup(database: Database, file: Path) -> None:
    if database.location.path:
        with database.connector.connect() as connection:
            connection.exec_driver_sql("VACUUM INTO ?", (str(file),))
        return
    copy = Database(file).connector
    with copy.writing(rebuilding=True) as connection:
        _copy(database.connector, copy, connection)
    # Closing moves the log into the file, but says nothing if there is no room. This does.
    with copy.connect() as connection:
        connection.exec_driver_sql("PRAGMA journal_mode = DELETE").all()


def restore(database: Database, backup: Path) -> None:
    """Fill a new database from a backup, and bring it up to date."""
    source = Database(backup)
    if not _is_backup(source):
        raise StorageError(f"{backup} is not an ssp backup; name a file that `ssp db backup` wrote")
    with database.connector.writing(rebuilding=True) as connection:
        if schema.revision_of(connection):
            raise StorageError(
                f"database {database} is already in use, and a restore never overwrites; "
                "name a new one with `db`"
            )
        _copy(source.connector, database.connector, connection)
        _migrate(connection)


def _is_backup(file: Database) -> bool:
    try:
        return file.exists()
    except FailedStatementError as error:
        if error.cause != NOT_A_DATABASE:
            raise
        return False


@contextmanager
def _new_file(target: Path) -> Iterator[Path]:
    if target.exists():
        raise StorageError(f"{target} exists, and a backup never overwrites; name a new file")
    if not target.parent.is_dir():
        raise StorageError(f"there is no folder {target.parent}; create it, or name another file")
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".ssp-") as folder:
        draft = Path(folder).absolute() / target.name
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())  # a power cut must not leave an empty backup
        draft.replace(target)


def _copy(source: Connector, target: Connector, writer: Connection) -> None:
    """Give the target, which `writer` has open, the source's revision and then its rows."""

    def rows_of(table: Table) -> Iterator[Row[Any]]:
        with source.explaining():
            yield from reader.execute(select(table).execution_options(yield_per=500))

    with source.reading() as reader:
        revision = schema.revision_of(reader)
        assert revision is not None
        schema.require_known(revision, source.location)
        with target.explaining():
            schema.migrate(writer, revision)
            for table in _tables_as_they_are(writer):
                insert_rows(writer, table, rows_of(table))
    if writer.dialect.name == "postgresql":  # it alters no table that has checks pending
        writer.exec_driver_sql("SET CONSTRAINTS ALL IMMEDIATE")


def _tables_as_they_are(connection: Connection) -> list[Table]:
    """Reflected, since an older revision's tables are not today's."""
    found = MetaData()

    @event.listens_for(found, "column_reflect")
    def keep_times_in_utc(_inspector: Any, _table: Table, column: dict[str, Any]) -> None:
        if isinstance(column["type"], DateTime):
            column["type"] = UtcTime()

    found.reflect(connection, only=_own_table_names(connection))
    return found.sorted_tables


def _own_table_names(connection: Connection) -> list[str]:
    return [name for name in inspect(connection).get_table_names() if name in metadata.tables]
