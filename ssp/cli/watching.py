"""While a solver runs: a progress bar, its notices, and Ctrl-C."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from ssp.cli.output import console, money, tell
from ssp.domain.errors import SspError
from ssp.domain.plan import relative_gap
from ssp.domain.settings import Search
from ssp.services.monitor import Monitor

if TYPE_CHECKING:
    from ssp.solvers import run

INTERRUPTED = 130


class Watch(Monitor):
    """Shows what a service reports, on standard error."""

    def __init__(self, search: Search, sign: int) -> None:
        super().__init__()
        self._sign = sign
        self._told: set[str] = set()
        terminal = console(stderr=True)
        self.bar = Progress(
            TextColumn("Searching"),
            BarColumn(20),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=terminal,
            transient=True,
            disable=not terminal.is_terminal,
            redirect_stdout=False,
            refresh_per_second=4,
        )
        self._task = self.bar.add_task("", total=search.time_limit)

    def progress(self, state: "run.Progress") -> None:
        if state.notice and state.notice not in self._told:
            self._told.add(state.notice)
            tell(state.notice)
        self.bar.update(self._task, completed=state.seconds, description=self._standing(state))

    def plans_made(self, done: int, total: int) -> None:
        self.bar.update(
            self._task, completed=done, total=total, description=f"{done}/{total} plans"
        )

    def notice(self, message: str) -> None:
        tell(message)

    def _standing(self, state: "run.Progress") -> str:
        if state.profit is None:
            return ""
        best = f"best {money(self._sign * state.profit)}"
        if state.bound is None:
            return best
        gap = relative_gap(state.profit, state.bound)
        return f"{best}  bound {money(self._sign * state.bound)}  gap {gap:.2%}"

    def exit_if_interrupted(self) -> None:
        if self.interrupt.is_set():
            raise typer.Exit(INTERRUPTED)


@contextmanager
def watching(search: Search, *, as_cost: bool = False) -> Iterator[Watch]:
    """The first Ctrl-C asks the solver for its best plan so far; a second gives up at once."""
    watch = Watch(search, -1 if as_cost else 1)
    try:
        with _ctrl_c_sets(watch.interrupt), _shown(watch.bar):
            yield watch
    except KeyboardInterrupt as stop:
        for note in getattr(stop, "__notes__", ()):
            tell(f"Interrupted. {note}", "red")
        raise
    except SspError as error:
        if not watch.interrupt.is_set():
            raise
        tell(f"Interrupted: {error}", "red")
        raise typer.Exit(INTERRUPTED) from None


@contextmanager
def _shown(bar: Progress) -> Iterator[None]:
    if bar.disable:  # some versions of Rich end even a disabled bar with an empty line
        yield
    else:
        with bar:
            yield


@contextmanager
def _ctrl_c_sets(interrupt: threading.Event) -> Iterator[None]:
    def handle(*_: object) -> None:
        if interrupt.is_set():
            raise KeyboardInterrupt
        interrupt.set()

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, handle)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
