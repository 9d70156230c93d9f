"""Output that nobody reads, or that finds no room."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from ssp.adapters.db.database import Database
from ssp.solvers.strategies import exact
from tests.faults.processes import PATIENCE
from tests.faults.writes import PLAN, fill_desk


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "w") as pipe:
        yield pipe


@pytest.fixture(autouse=True)
def _desk(workplace, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    fill_desk(Database("ssp.db"))


def printing_to(output, command):
    """In a new interpreter, since that flushes once more as it exits."""
    arguments = [sys.executable, "-m", "ssp", *command.split()]
    done = subprocess.run(arguments, stdout=output, stderr=subprocess.PIPE, timeout=PATIENCE)
    return done.returncode, done.stderr.decode()


@pytest.mark.parametrize("command", ["cargo list", "db status --json"])
def test_a_closed_pipe_ends_the_command_quietly(closed_pipe, command):
    assert printing_to(closed_pipe, command) == (1, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_output_that_finds_no_room_is_one_line():
    with Path("/dev/full").open("w") as full:
        code, message = printing_to(full, "cargo list")
    assert (code, message) == (1, "Error: the disk is full; free some space and try again\n")


def test_a_search_goes_on_when_nobody_reads_its_notices(ssp, closed_pipe, monkeypatch):
    solve = exact.solve
    monkeypatch.setattr(exact, "solve", lambda run: (run.report("a notice"), solve(run)))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", closed_pipe)
        result = ssp(*PLAN, "--json")
    assert (result.code, result.json["id"], result.json["status"]) == (0, 1, "optimal")
