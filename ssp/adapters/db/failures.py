"""A driver's error as one line that names the cause and the fix."""

import sqlite3

from ssp.adapters.db.location import Location
from ssp.domain.errors import StorageError


class FailedStatementError(StorageError):
    def __init__(self, database: str, cause: str) -> None:
        super().__init__(database, cause)
        self.database, self.cause = database, cause

    def __str__(self) -> str:
        return f"database {self.database}: {self.cause}"


DISK_FULL = "the disk is full, and nothing was changed; free some space and try again"
NOT_A_DATABASE = "this file is not a database; name another with `db` or SSP_DB"
_BUSY = "another program has held it for too long; try again when that has finished"
_DROPPED = "the connection was lost; check the server, and repeat the command if it took no effect"
_STILL_REFERRED_TO = "a record names a vessel that is not stored; add the vessel or clear the field"

_SQLITE = {
    sqlite3.SQLITE_NOTADB: NOT_A_DATABASE,
    sqlite3.SQLITE_CORRUPT: "the file is damaged; restore a backup to a new one (`ssp db restore`)",
    sqlite3.SQLITE_CANTOPEN: "cannot open it; name a file in a folder that exists and is writable",
    sqlite3.SQLITE_READONLY: "it is read-only; get write access to the file and its folder",
    sqlite3.SQLITE_IOERR: "disk I/O error; check that the disk is not full, and try again",
    sqlite3.SQLITE_FULL: DISK_FULL,
    sqlite3.SQLITE_BUSY: _BUSY,
}
_SQLSTATES = {
    "53100": DISK_FULL,
    "55P03": _BUSY,
    "23503": _STILL_REFERRED_TO,
    "57P01": _DROPPED,
    "57P02": _DROPPED,
}
# Here the server's own words name the cause well.
_FIXES = {
    "42501": "ask the database's owner to grant it",
    "3F000": "create the schema that search_path names",
    "25006": "connect to a server and a role that may write",
    "22P05": "move to a database in UTF-8 with `ssp db backup` and `ssp db restore`",
    "42P01": "restore a backup to a new database with `ssp db restore`",
}


def cannot_connect(location: Location, error: BaseException) -> StorageError:
    if location.path:
        return failure(location, error)
    return StorageError(
        f"cannot connect to {location}: {_first_line(location, error)}; "
        "check the URL, and that the server is running and has that database"
    )


def missing_driver(location: Location) -> StorageError:
    return StorageError(
        f"the driver {location.url.get_driver_name()} is not installed or cannot be used; "
        "install it, or begin the URL with postgresql:// to use psycopg"
    )


def failure(location: Location, error: BaseException, *, dropped: bool = False) -> StorageError:
    cause = _DROPPED if dropped else _known_cause(error) or _first_line(location, error)
    if fix := _FIXES.get(getattr(error, "sqlstate", "")):
        cause += f"; {fix}"
    return FailedStatementError(str(location), cause)


def sqlite_code(error: BaseException | None) -> int:
    """The primary result code; the higher bits only refine it."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _known_cause(error: BaseException) -> str | None:
    if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_CONSTRAINT_FOREIGNKEY:
        return _STILL_REFERRED_TO
    return _SQLITE.get(sqlite_code(error)) or _SQLSTATES.get(getattr(error, "sqlstate", ""))


def _first_line(location: Location, error: BaseException) -> str:
    line = str(error).strip().partition("\n")[0].rpartition("failed: ")[2]
    return location.redact(" ".join(line.split()).removeprefix("FATAL: "))
