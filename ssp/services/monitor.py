"""How a skin follows a long use case, and stops it."""

import threading
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ssp.solvers.run import Progress


class Monitor:
    """It ignores every report; a skin overrides those that it shows. Any thread may report."""

    def __init__(self, interrupt: threading.Event | None = None) -> None:
        self.interrupt = interrupt or threading.Event()
        """Setting it ends a search with the best plan so far."""

    def __reduce__(self) -> tuple[type["Monitor"], tuple[()]]:
        """A program may send its Desk to another process. An event cannot follow it there."""
        return Monitor, ()

    def progress(self, state: "Progress") -> None:
        """How one search stands."""

    def plans_made(self, done: int, total: int) -> None:
        """How a batch of searches stands."""

    def notice(self, message: str) -> None:
        """Something to tell the user now, rather than with the result."""
