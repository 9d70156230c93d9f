"""ssp import, export, template and sync"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from ssp.cli.app import MASTER_DATA, AsJson, app, context
from ssp.cli.option_groups import takes
from ssp.cli.output import show
from ssp.cli.request_options import options_of
from ssp.services.importing.requests import ImportRequest, SyncRequest
from ssp.services.importing.toml_files import read_mapping
from ssp.services.master_data.requests import ExportRequest


def _columns(
    maps: Annotated[
        list[str] | None,
        typer.Option(
            "--map", metavar="COLUMN=FIELD", help="Say what a column is. No FIELD leaves it out."
        ),
    ] = None,
    map_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help='TOML lines of "Column" = "field".')
    ] = None,
) -> dict[str, str]:
    return (read_mapping(map_file) if map_file else {}) | dict(map(_pair, maps or ()))


@app.command("import", rich_help_panel=MASTER_DATA)
@takes(request=options_of(ImportRequest, columns=_columns))
def import_(ctx: typer.Context, request: ImportRequest, as_json: AsJson = False) -> None:
    """Add and update master data from spreadsheets; ships and cargoes all or nothing.

    Example: ssp import fleet.xlsx cargoes.csv --map "Stem=quantity_t" --dry-run
    """
    from ssp.cli.column_questions import import_asking
    from ssp.cli.views.imports import show_outcome
    from ssp.services.importing.files import import_files

    run = partial(import_files, context(ctx))
    show_outcome(lambda: import_asking(run, request, may_ask=not as_json), as_json)


@app.command(rich_help_panel=MASTER_DATA)
@takes(request=options_of(ExportRequest))
def export(ctx: typer.Context, request: ExportRequest) -> None:
    """Write master data to files that import back unchanged.

    Example: ssp export fleet.xlsx
    """
    from ssp.services.master_data.exporting import export_master_data

    for path in export_master_data(context(ctx), request):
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
@takes(request=options_of(SyncRequest))
def sync(ctx: typer.Context, request: SyncRequest, as_json: AsJson = False) -> None:
    """Add and update master data from a company database, all or nothing.

    Example: ssp sync chartering.toml --dry-run
    """
    from ssp.cli.views.imports import show_outcome
    from ssp.services.importing.sync import sync_source

    show_outcome(lambda: sync_source(context(ctx), request), as_json)


def _pair(text: str) -> tuple[str, str]:
    header, equals, field = text.rpartition("=")
    if not equals:
        raise typer.BadParameter(f'write it as "{text}=FIELD"', param_hint="--map")
    return header.strip(), field.strip()
