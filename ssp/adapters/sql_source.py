"""Another system's database, which is only ever read."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote
from uuid import UUID

from sqlalchemy import URL, Connection, NullPool, create_engine, make_url, select, table, text
from sqlalchemy.exc import NoSuchModuleError, SQLAlchemyError

from ssp.adapters.db.location import Location
from ssp.adapters.db.postgres_session import CONNECT_SECONDS, PLAIN_OUTPUT, connect_options
from ssp.adapters.sheets.sheet import Row, UnreadableError, within_limits
from ssp.adapters.sql_guard import is_single_select
from ssp.domain.errors import SspError

_DRIVERS = {
    "postgres": "postgresql+psycopg",
    "postgresql": "postgresql+psycopg",
    "mysql": "mysql+pymysql",
    "mariadb": "mariadb+pymysql",
}
_MYSQL = (
    "SET SESSION time_zone = '+00:00'",  # or TIMESTAMP columns would come in the server's zone
    "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
)
# All queries see one moment, and the server itself refuses to write.
_READ_ONLY = {
    "sqlite": ("PRAGMA query_only = ON", "BEGIN"),
    "postgresql": ("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY", PLAIN_OUTPUT),
    "mysql": _MYSQL,
    "mariadb": _MYSQL,
}


class SqlSource:
    """A file name in the URL is relative to `folder`."""

    def __init__(self, url: str, password: str | None, folder: Path) -> None:
        parsed = _parsed(url)
        parsed = parsed.set(_DRIVERS.get(parsed.drivername, parsed.drivername), password=password)
        if parsed.get_backend_name() == "sqlite":
            parsed = _read_only_file(folder / Path(parsed.database or "").expanduser())
        self._location = Location(parsed)

    @contextmanager
    def reading(self) -> Iterator["Reader"]:
        with self._connect() as connection:  # never committed
            yield Reader(connection, self._location)

    def _connect(self) -> Connection:
        url = self._location.url
        try:
            if url.get_driver_name() == "pymysql":
                url = url.set(query={"connect_timeout": str(CONNECT_SECONDS), **url.query})
            engine = create_engine(url, poolclass=NullPool, connect_args=connect_options(url))
            return _with_times_as_text(engine.connect())
        except (ImportError, NoSuchModuleError):
            raise SspError(
                f"the driver for {url.drivername} is not installed; install it with pip "
                "(pymysql for MariaDB and MySQL)"
            ) from None
        except (SQLAlchemyError, TypeError, ValueError) as error:
            # `from None` here and below: a driver's own message may hold the password.
            cause = _cause(error, self._location)
            raise SspError(f"cannot connect to the source: {cause}; check its url") from None


class Reader:
    def __init__(self, connection: Connection, location: Location) -> None:
        self._connection, self._location = connection, location

    def table(self, name: str) -> list[Row]:
        schema, _, name = name.rpartition(".")
        query = select(text("*")).select_from(table(name, schema=schema or None))
        return self._rows(str(query.compile(self._connection)))

    def query(self, sql: str) -> list[Row]:
        if not is_single_select(sql, self._connection.dialect.name):
            raise UnreadableError("is not a single SELECT; ssp only reads the source")
        return self._rows(sql)

    def _rows(self, sql: str) -> list[Row]:
        """The column names, then the rows."""
        try:
            if not self._connection.in_transaction():
                for statement in _READ_ONLY.get(self._connection.dialect.name, ()):
                    self._connection.exec_driver_sql(statement)
            # Sent as typed: % and :name mean nothing to us.
            options = {"no_parameters": True}
            with self._connection.exec_driver_sql(sql, execution_options=options) as result:
                return [
                    list(result.keys()),
                    *within_limits(list(map(_cell, row)) for row in result),
                ]
        except SQLAlchemyError as error:
            with suppress(SQLAlchemyError):
                self._connection.rollback()  # so that the other queries can be tried too
            raise UnreadableError(f"the query failed: {_cause(error, self._location)}") from None


def _with_times_as_text(connection: Connection) -> Connection:
    """PostgreSQL has times that Python lacks: infinity, and 9999-12-31 seen from further east."""
    if connection.dialect.driver == "psycopg":
        from psycopg.types.string import TextLoader

        driver: Any = connection.connection.driver_connection
        for kind in ("date", "timestamp", "timestamptz"):
            driver.adapters.register_loader(kind, TextLoader)
    return connection


def _parsed(url: str) -> URL:
    """A URL that cannot be read is never repeated: nobody knows which part is the password."""
    with suppress(SQLAlchemyError, ValueError):
        if "@" not in ((parsed := make_url(url)).host or ""):
            return parsed
    raise SspError(
        "the source's url cannot be read; write it as postgresql://user@host/name or "
        "sqlite:///FILE, with any @ in a password as %40"
    )


def _read_only_file(path: Path) -> URL:
    if not path.is_file():
        raise SspError(f"there is no SQLite file {path}; correct the source's url")
    name = f"file:{quote(path.absolute().as_posix())}"
    return URL.create("sqlite", database=name, query={"mode": "ro", "uri": "true"})


def _cell(value: object) -> object:
    if value in (b"\0", b"\1"):  # MySQL's BIT(1)
        return value == b"\1"
    return str(value) if isinstance(value, UUID) else value


def _cause(error: Exception, location: Location) -> str:
    message = location.redact(str(getattr(error, "orig", None) or error))
    line = message.strip().partition("\n")[0]
    if "invalid byte sequence for encoding" in line:  # SQL_ASCII keeps whatever bytes it is given
        return f"{line}; name the text's encoding in the url, as in ?client_encoding=WIN1252"
    return line
