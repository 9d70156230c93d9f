"""What a use case works with: the database, the user, the clock and whoever follows its progress.

Skins get theirs from `Context.open`, the one place that opens a database and finds the user.
"""

import getpass
import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from typing import Self

from ssp.adapters.clock import Clock, system_clock
from ssp.adapters.db.database import UNKNOWN_USER, Database, UnitOfWork
from ssp.services.monitor import Monitor


def local_user() -> str:
    """Whoever runs this process."""
    try:
        name = os.environ.get("SSP_USER", "").strip() or getpass.getuser()
    except (ImportError, KeyError, OSError):  # a container's user may have no name
        return UNKNOWN_USER
    return name.encode(errors="replace").decode()


@dataclass(frozen=True)
class Context:
    database: Database
    user: Callable[[], str] = local_user
    """Asked at each write, since a program may set SSP_USER between calls."""
    clock: Clock = system_clock
    monitor: Monitor = field(default_factory=Monitor)

    @classmethod
    def open(cls, db: str | os.PathLike[str] | None = None) -> Self:
        """On a URL or a file; by default SSP_DB, else ssp.db. Nothing connects yet."""
        return cls(Database((os.environ.get("SSP_DB") or "ssp.db") if db is None else db))

    def watched_by(self, monitor: Monitor) -> Self:
        return replace(self, monitor=monitor)

    def read(self) -> AbstractContextManager[UnitOfWork]:
        return self.database.read(self.clock)

    def write(self) -> AbstractContextManager[UnitOfWork]:
        return self.database.write(self.user(), self.clock)
