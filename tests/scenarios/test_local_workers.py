import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import psutil
import pytest

from ssp.adapters.workers.local import run_locally
from ssp.adapters.workers.tasks import Failure
from tests.factories import CASES
from tests.planning.desk import FROM_START


def test_a_task_that_raises_or_kills_its_process_loses_no_other():
    tasks = [partial(abs, -1), partial(os._exit, 9), partial(int, "x"), partial(abs, -2)]
    results = dict(run_locally(tasks, threading.Event(), 1))
    assert (results[0], results[3]) == (1, 2)
    assert "died with code 9" in results[1].message
    assert isinstance(results[2], Failure)


def test_an_interrupt_ends_the_processes_at_work():
    interrupt, before = threading.Event(), set(multiprocessing.active_children())
    ended = run_locally([partial(time.sleep, 3600), partial(abs, -1)], interrupt, 2)
    assert next(ended) == (1, 1)
    interrupt.set()
    assert list(ended) == []
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.skipif(sys.platform == "win32", reason="it signals a process group")
def test_ctrl_c_ends_the_command_and_its_workers_without_a_traceback(ssp, workplace):
    ssp("import", CASES / "paper-03")
    (workplace / "s.toml").write_text('[[scenario]]\nname = "S"\nsweep.fuel_price = [1, 2, 3]')
    options = *FROM_START, "--solver", "ga-paper", "--iterations", "99999999", "--workers", "2"
    with subprocess.Popen(
        [sys.executable, "-m", "ssp", "scenario", "run", "s.toml", *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as command:
        workers = []
        while len(workers) < 2 and command.poll() is None:
            time.sleep(0.05)
            children = psutil.Process(command.pid).children()
            workers = [child for child in children if "spawn_main" in " ".join(child.cmdline())]
        os.killpg(command.pid, signal.SIGINT)
        stdout, stderr = command.communicate()
    assert (command.returncode, stderr) == (130, "")
    assert "no plan" in stdout
    assert len(workers) == 2
    assert not any(worker.is_running() for worker in workers)
