"""Where a database is, and how to name it without its password."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from ssp.domain.errors import SspError

_FORMS = "give a file name, or a URL such as postgresql://user:password@host:5432/name"
# Also what was meant as a URL: as a file name it would be created, and its password shown.
_LIKE_A_URL = re.compile(r"^[\w+]{2,}:/|://|\bpassword=", re.IGNORECASE)
_KEYWORD = "host|hostaddr|dbname|service|password|server|database|data source|dsn|driver"
_CONNECTION_STRING = re.compile(rf"\s*(?:\w[\w ]*=.*[\s;])?(?:{_KEYWORD})\s*=", re.I | re.S)


@dataclass(frozen=True, repr=False)
class Location:
    url: URL

    @classmethod
    def of(cls, given: str | os.PathLike[str]) -> "Location":
        text = os.fspath(given)
        if _CONNECTION_STRING.match(text):
            return cls(_from_libpq(text))
        if not _LIKE_A_URL.search(text):
            return cls._of_file(text)
        url = _parse(text)
        backend = url.get_backend_name()
        if backend == "sqlite":
            if url.host or url.query:
                raise SspError("an SQLite URL is sqlite:///FILE, with three slashes and no options")
            return cls._of_file(url.database or "")
        if backend not in ("postgresql", "postgres"):
            raise SspError(
                f"ssp keeps its data in SQLite or PostgreSQL, not in {backend}; {_FORMS}. "
                "`ssp sync` reads from other databases"
            )
        driver = url.drivername.partition("+")[2] or "psycopg"
        return cls(url.set(drivername=f"postgresql+{driver}"))

    @classmethod
    def _of_file(cls, name: str) -> "Location":
        if name.strip() in ("", ":memory:"):
            raise SspError(f"a database without a file would keep nothing; {_FORMS}")
        path = Path(name)
        with suppress(RuntimeError):  # ~name stays as it is if there is no such user
            path = path.expanduser()
        return cls(URL.create("sqlite", database=str(path.absolute())))

    @property
    def path(self) -> Path | None:
        """The file, where it is SQLite."""
        return Path(self.url.database or "") if self.url.drivername == "sqlite" else None

    def __str__(self) -> str:
        if self.path:
            return str(self.path)
        shown = self.url.difference_update_query(self._secret_options).set(drivername="postgresql")
        return unquote(shown.render_as_string(hide_password=True))

    def redact(self, message: str) -> str:
        options = self.url.normalized_query
        secrets = [secret for name in self._secret_options for secret in options[name]]
        for secret in filter(None, [self.url.password, *secrets]):
            message = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", message)
        return message

    @property
    def _secret_options(self) -> list[str]:
        return [name for name in self.url.query if re.search("pass|pwd|secret", name.lower())]


def _from_libpq(text: str) -> URL:
    """`host=... dbname=...`, as psql takes it."""
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict

    if os.path.isfile(text):  # noqa: PTH113 (Path raises if the name is too long)
        raise SspError(
            "a file here has this connection string as its name, and may hold your data; "
            "rename it, and copy it to the server with `ssp db restore`"
        )
    unreadable = SspError(f"the connection string cannot be read; {_FORMS}")
    if re.match(r"[^=]+=[^\s']*;", text) and not text.lstrip().startswith("password"):
        raise unreadable  # ODBC's form, all of which libpq would take for one value
    try:
        options = {name: str(value) for name, value in conninfo_to_dict(text).items()}
    except ProgrammingError:
        raise unreadable from None
    user, password, name = (options.pop(key, None) for key in ("user", "password", "dbname"))
    return URL.create("postgresql+psycopg", user, password, database=name, query=options)


def _parse(text: str) -> URL:
    """A URL that cannot be read is never repeated: nobody knows which part is the password."""
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise SspError(f"the database URL cannot be read; {_FORMS}") from None
    if "@" in f"{url.host}{url.database}" and url.password is not None:
        raise SspError("the database URL has more than one @; in a password, write it as %40")
    return url
