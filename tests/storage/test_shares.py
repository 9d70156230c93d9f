"""An SQLite file on a network share. Only the table of mounts is made up."""

import sqlite3
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest

from ssp.adapters.db.database import Database


@pytest.mark.parametrize(
    ("kind", "mode"), [("nfs4", "delete"), ("cifs", "delete"), ("smbfs", "delete"), ("ext4", "wal")]
)
def test_the_write_ahead_log_is_only_for_a_local_disk(tmp_path, monkeypatch, kind, mode):
    file = tmp_path / "ssp.db"
    with Database(file).write():
        pass
    kinds = {"/": "ext4", str(tmp_path.resolve()): kind, str(tmp_path / "ssp"): "nfs"}
    mounts = [SimpleNamespace(mountpoint=at, fstype=each) for at, each in kinds.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    with Database(file).write():
        pass
    with closing(sqlite3.connect(file)) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == (mode,)
