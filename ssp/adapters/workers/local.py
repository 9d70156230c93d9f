"""Tasks on processes of this machine.

The standard pools will not do: when one process dies they lose the other tasks or hang.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any

from ssp.adapters.workers.tasks import POLL_SECONDS, Failure, Result, Task, attempt

_MOST_PROCESSES = 60  # Windows waits on at most 63 handles


def run_locally(
    tasks: Sequence[Task[Result]], interrupt: threading.Event, processes: int | None = None
) -> Generator[tuple[int, Result | Failure], None, None]:
    """Setting `interrupt` ends the processes, and the tasks that they have not finished."""
    waiting = deque(enumerate(tasks))
    size = min(processes or _cores(), len(tasks), _MOST_PROCESSES)
    workers: list[_Worker] = []
    busy: dict[_Worker, int] = {}
    try:
        workers.extend(_Worker() for _ in range(size))
        while (waiting or busy) and not interrupt.is_set():
            for worker in workers:
                if waiting and worker not in busy:
                    busy[worker], task = waiting.popleft()
                    worker.give(task)
            ready = wait([worker.pipe for worker in busy], POLL_SECONDS)
            for worker in [worker for worker in busy if worker.pipe in ready]:
                yield busy.pop(worker), worker.result()
    finally:
        for worker in workers:
            worker.end()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker:
    def __init__(self) -> None:
        self._start()

    def _start(self) -> None:
        spawn = multiprocessing.get_context("spawn")
        self.pipe, far_end = spawn.Pipe()
        self._process = spawn.Process(target=_serve, args=(far_end,), daemon=True)
        with far_end, _ctrl_c_held_back():
            self._process.start()

    def give(self, task: Task[Any]) -> None:
        if not self._process.is_alive():
            self._start()
        with suppress(OSError):  # it has just died, which `result` will report
            self.pipe.send(task)

    def result(self) -> Any:
        try:
            return self.pipe.recv()
        except (EOFError, OSError):
            self.end()
            return Failure(
                f"its process died with code {self._process.exitcode}; "
                "if memory ran out, give fewer `workers`"
            )

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A process inherits the mask, so Ctrl-C cannot make it print a traceback while it loads."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(attempt(pipe.recv()))


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
