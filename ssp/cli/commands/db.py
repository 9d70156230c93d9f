"""ssp db status|upgrade|backup|restore|recover"""

from pathlib import Path
from typing import Annotated

import typer

from ssp.cli.app import UPKEEP, AsJson, context, family
from ssp.cli.output import show, show_json, table

db = family("db", UPKEEP, "Inspect, upgrade, back up and restore the database.", "status")

_STATES = {
    "missing": "Not created yet; the first command that writes creates it.",
    "current": "Schema {schema}, up to date.",
    "older": "Schema {schema}, older than {latest_schema}; run `ssp db upgrade`.",
    "newer": "Schema {schema}, newer than this release knows; upgrade ssp to open it.",
}


@db.command()
def status(ctx: typer.Context, as_json: AsJson = False) -> None:
    """Show where the database is, its schema, and how much it holds.

    Example: ssp db status
    """
    from ssp.services.upkeep import database_status

    found = database_status(context(ctx))
    if as_json:
        show_json(found)
        return
    show(found["database"], "bold")
    show(_STATES[found["state"]].format_map(found))
    if counts := found["counts"]:
        show(table(["Table", ">Rows"], [(name, f"{rows:,}") for name, rows in counts.items()]))


@db.command()
def upgrade(ctx: typer.Context, as_json: AsJson = False) -> None:
    """Bring the schema up to this release. An SQLite file is backed up first.

    Example: ssp db upgrade
    """
    from ssp.services.upkeep import upgrade_database

    opened = context(ctx)
    done = upgrade_database(opened)
    target, before, after, saved = opened.database, done["before"], done["after"], done["backup"]
    if as_json:
        show_json(done)
    elif before is None:
        show(f"Created {target} with schema {after}.")
    elif before == after:
        show(f"{target} is up to date (schema {after}).")
    else:
        kept = f" The old one is kept as {saved}." if saved else ""
        show(f"Upgraded {target} from schema {before} to {after}.{kept}")


@db.command()
def backup(
    ctx: typer.Context,
    path: Annotated[Path, typer.Argument(help="A new file, or a folder to put one in.")] = Path(),
    as_json: AsJson = False,
) -> None:
    """Copy the database, SQLite or PostgreSQL, into an SQLite file. Others can work meanwhile.

    Example: ssp db backup monday.db
    """
    from ssp.services.upkeep import back_up_database

    saved = back_up_database(context(ctx), path)
    if as_json:
        show_json({"backup": str(saved)})
    else:
        show(f"Backed up to {saved}.")


@db.command()
def restore(
    ctx: typer.Context, file: Annotated[Path, typer.Argument(help="A backup, or any ssp file.")]
) -> None:
    """Fill a new database from a backup. This also moves data between SQLite and PostgreSQL.

    Example: ssp --db restored.db db restore monday.db
    """
    from ssp.services.upkeep import restore_database

    opened = context(ctx)
    restore_database(opened, file)
    show(f"Restored {file} to {opened.database}.")


@db.command()
def recover(
    ctx: typer.Context,
    file: Annotated[Path, typer.Argument(help="The ssp-plan-*.json that a failed save wrote.")],
    as_json: AsJson = False,
) -> None:
    """Store plans that were solved when the database could not take them.

    Example: ssp db recover ssp-plan-k3x9q2ab.json
    """
    from ssp.services.upkeep import recover_plans

    recovered = recover_plans(context(ctx), file)
    if as_json:
        show_json(recovered)
    else:
        ids = recovered["plans"]
        show(f"Stored as plan{'s' * (len(ids) > 1)} {', '.join(map(str, ids))}.")
