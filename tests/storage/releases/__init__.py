"""Filled databases as each release wrote them, and a stand-in for the release to come.

Each is named for its schema and commit, and has beside it the JSON that was printed from it.
"""

import json
import lzma
import shutil
from pathlib import Path

import psycopg

from ssp.adapters.db import schema

FOLDER = Path(__file__).parent
SQLITE_FILES = sorted(path.name.split(".")[0] for path in FOLDER.glob("*.sqlite.xz"))
POSTGRES_DUMPS = sorted(path.name.split(".")[0] for path in FOLDER.glob("*.sql.xz"))

_REBUILD = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9999", "{latest}"

def upgrade():
    recreate = "always" if op.get_bind().dialect.name == "sqlite" else "auto"
    for table in ("ssp_plans", "ssp_vessels", "ssp_voyages"):
        with op.batch_alter_table(table, recreate=recreate) as batch:
            batch.add_column(sa.Column("extra", sa.Text))
    {then}
"""


def kept_database(name=None):
    """An SQLite file, unpacked into the current folder; by default, one of today's schema."""
    name = name or max(each for each in SQLITE_FILES if f"schema-{schema.latest()}" in each)
    path = Path(f"kept-{name}.db").absolute()
    path.write_bytes(_unpacked(f"{name}.sqlite.xz"))
    return path


def load_dump(name, url):
    """Into an empty PostgreSQL database, without the help of today's code."""
    with psycopg.connect(url) as connection:
        connection.execute(_unpacked(f"{name}.sql.xz"))


def printed_then(name):
    """Each command, and the JSON that its release printed."""
    return json.loads(_unpacked(f"{name}.json.xz"))


def _unpacked(file_name):
    return lzma.decompress((FOLDER / file_name).read_bytes())


def next_migrations(parent, then="pass"):
    """Today's, and one more that rebuilds tables which views and foreign keys name."""
    folder = shutil.copytree(schema.MIGRATIONS, parent / "100% migrations")
    script = _REBUILD.format(latest=schema.latest(), then=then)
    (folder / "versions" / "9999_rebuild.py").write_text(script)
    return folder
