"""ssp import, export, template and sync"""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Annotated, TypeVar

import typer

from ssp.cli.app import MASTER_DATA, AsJson, app, database
from ssp.cli.output import show
from ssp.domain.errors import SspError
from ssp.domain.records import RECORDS
from ssp.services.values import DateOrder, DecimalMark

T = TypeVar("T")
TABLES = ", ".join(kind.TABLE for kind in RECORDS)
DryRun = Annotated[
    bool, typer.Option("--dry-run", help="Show how columns are read and what would change.")
]


@app.command("import", rich_help_panel=MASTER_DATA)
def import_(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH", help="CSV, TSV, xlsx or JSON files, or folders.")
    ],
    dry_run: DryRun = False,
    table: Annotated[
        str | None, typer.Option(metavar="NAME", help=f"What the files hold: {TABLES}.")
    ] = None,
    maps: Annotated[
        list[str] | None,
        typer.Option(
            "--map", metavar="COLUMN=FIELD", help="Say what a column is. No FIELD leaves it out."
        ),
    ] = None,
    map_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help='TOML lines of "Column" = "field".')
    ] = None,
    timezone: Annotated[
        str | None,
        typer.Option(metavar="ZONE", help="For times without an offset, such as Asia/Seoul."),
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(metavar="dmy|mdy|ymd", help="Settles 03/04/2027.")
    ] = None,
    decimal: Annotated[
        DecimalMark | None, typer.Option(metavar="point|comma", help="Settles 1.250 and 1,250.")
    ] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of text files, such as cp1251.")
    ] = None,
    as_of: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"],
            metavar="DATE",
            help="When the list was written, for 'spot' and dates without a year. Default: today.",
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Add and update master data from spreadsheets, all or nothing.

    Example: ssp import fleet.xlsx cargoes.csv --map "Stem=quantity_t" --dry-run
    """
    from ssp.cli.views.imports import show_outcome
    from ssp.services.importing.files import import_files
    from ssp.services.importing.options import ImportOptions, read_mapping

    columns = (read_mapping(map_file) if map_file else {}) | dict(map(_pair, maps or ()))
    options = _usage(
        lambda: ImportOptions.of(
            table=table,
            columns=columns,
            timezone=timezone,
            date_order=date_order,
            decimal=decimal,
            encoding=encoding,
            as_of=as_of.date() if as_of else None,
        )
    )
    show_outcome(lambda: import_files(database(), paths, options, dry_run=dry_run), as_json)


@app.command(rich_help_panel=MASTER_DATA)
def export(
    target: Annotated[
        Path, typer.Argument(help="An .xlsx or .json file, a folder, or a .csv file for one table.")
    ],
    tables: Annotated[
        list[str] | None, typer.Option("--table", metavar="NAME", help=f"Only these of: {TABLES}.")
    ] = None,
) -> None:
    """Write master data to files that import back unchanged.

    Example: ssp export fleet.xlsx
    """
    from ssp.services.importing.options import table_named
    from ssp.services.master_data.exporting import export_master_data

    kinds = _usage(lambda: [table_named(name) for name in tables or ()])
    for path in export_master_data(database(), target, kinds):
        show(f"Wrote {path}")


@app.command(rich_help_panel=MASTER_DATA)
def template(
    target: Annotated[Path, typer.Argument(help="An .xlsx file, or a folder for CSV.")] = Path(
        "ssp-template.xlsx"
    ),
) -> None:
    """Write an empty workbook with every column explained.

    Example: ssp template fleet.xlsx
    """
    from ssp.services.master_data.exporting import write_template

    write_template(target)
    show(f"Wrote {target}. Fill in vessels and cargoes, then run: ssp import {target}")


@app.command(rich_help_panel=MASTER_DATA)
def sync(
    config: Annotated[Path, typer.Argument(help="A TOML file: the source, and its queries.")],
    dry_run: DryRun = False,
    as_json: AsJson = False,
) -> None:
    """Add and update master data from a company database, all or nothing.

    Example: ssp sync chartering.toml --dry-run
    """
    from ssp.cli.views.imports import show_outcome
    from ssp.services.importing.sync import sync_source

    show_outcome(lambda: sync_source(database(), config, dry_run=dry_run), as_json)


def _pair(text: str) -> tuple[str, str]:
    header, equals, field = text.rpartition("=")
    if not equals:
        raise typer.BadParameter(f'write it as "{text}=FIELD"', param_hint="--map")
    return header.strip(), field.strip()


def _usage(parse: Callable[[], T]) -> T:
    """A fault in an option is wrong usage, not a refusal."""
    try:
        return parse()
    except SspError as error:
        raise typer.BadParameter(str(error)) from None
