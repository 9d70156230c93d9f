"""Tasks on a Dask cluster. Its scheduler gives a dead worker's tasks to the others."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from functools import partial
from typing import Any

from ssp.adapters.workers.tasks import POLL_SECONDS, Failure, Result, Task, attempt
from ssp.domain.errors import SspError

CONNECT_SECONDS = 10.0


def run_on_cluster(
    tasks: Sequence[Task[Result]],
    interrupt: threading.Event,
    address: str,
    notify: Callable[[str], None],
) -> Generator[tuple[int, Result | Failure], None, None]:
    """Setting `interrupt` withdraws the tasks. Dask cannot stop those that have begun."""
    client = _connect(address)
    try:
        if not client.nthreads():
            notify(f"The cluster at {address} has no workers yet; waiting for one.")
        # Inside a partial, Dask does not take a task's data apart to look for its own objects.
        pending = {
            position: client.submit(partial(attempt, task), key=f"ssp-{client.id}-{position}")
            for position, task in enumerate(tasks)
        }
        while pending and not interrupt.wait(POLL_SECONDS):
            for position in [position for position, future in pending.items() if future.done()]:
                yield position, _result(pending.pop(position))
    finally:
        client.close()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise SspError(
            "`scheduler` needs Dask; install ssp with its extra `dask`, "
            "or leave the option out to plan on this machine"
        ) from None
    if not address.strip():  # Dask would start a cluster of its own
        raise SspError("the scheduler's address is empty; give one such as tcp://10.0.0.5:8786")
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise SspError(
            f"cannot reach a Dask scheduler at {address}: {error}; "
            "check the address, and that `dask scheduler` is running"
        ) from error


def _result(future: Any) -> Any:
    try:
        return future.result()
    except CancelledError:
        return Failure("the cluster cancelled it, or its scheduler was lost; run it again")
    except Exception as error:
        cause = " ".join(str(error).split())
        return Failure(f"the cluster gave it up ({type(error).__name__}: {cause})")
