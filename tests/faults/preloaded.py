"""What a process has ready before it is forked, so that each one need not load it again."""

import gc
import importlib

from ssp.cli.main import root_command

for name in (
    "alembic.command",
    "psycopg",
    "sqlalchemy.dialects.postgresql.psycopg",
    "ssp.services.plans.approval",
    "ssp.services.importing.files",
    "ssp.services.importing.sync",
    "ssp.services.planning.runs",
    "ssp.services.upkeep",
    "ssp.solvers.strategies.exact",
    "tests.faults.desks",
):
    importlib.import_module(name)
root_command()
gc.freeze()
