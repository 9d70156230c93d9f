"""The command groups, and what every command shares."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from ssp.cli.help import Command, Group
from ssp.services.options.groups import PLAN_HELP
from ssp.version import __version__

if TYPE_CHECKING:
    from ssp.services.context import Context

PLANNING, MASTER_DATA, UPKEEP = "Planning", "Master data", "Upkeep"
UNCOVERED = 3  # the exit code

Run = TypeVar("Run", bound=Callable[..., Any])
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
StoredPlan = Annotated[str, typer.Argument(help=PLAN_HELP)]


class Commands(typer.Typer):
    def __init__(self, **settings: Any) -> None:
        super().__init__(cls=Group, no_args_is_help=True, rich_markup_mode=None, **settings)

    def command(self, name: str | None = None, **settings: Any) -> Callable[[Run], Run]:
        return super().command(name, cls=Command, **settings)


app = Commands(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"max_content_width": 102, "help_option_names": ["--help", "-h"]},
)


def family(name: str, panel: str, summary: str, example: str) -> Commands:
    """The commands that begin with `ssp NAME`."""
    members = Commands(help=f"{summary}\n\nExample: ssp {name} {example}")
    app.add_typer(members, name=name, rich_help_panel=panel)
    return members


plans = family("plans", PLANNING, "Look up, compare and approve stored plans.", "show latest")


@dataclass
class RootOptions:
    """Those given before the command. They travel in Typer's context."""

    db: str | None = None
    debug: bool = False


def context(ctx: typer.Context) -> "Context":
    # Commands import their services only when they run, since SQLAlchemy is slow to load.
    from ssp.services.context import Context

    return Context.open(ctx.ensure_object(RootOptions).db)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"ssp {__version__}")
        raise typer.Exit


@app.callback()
def ssp(
    ctx: typer.Context,
    db: Annotated[
        str,
        typer.Option(
            envvar="SSP_DB", metavar="URL", help="An SQLAlchemy URL or a file name; or set SSP_DB."
        ),
    ] = "ssp.db",
    debug: Annotated[bool, typer.Option("--debug", help="Show tracebacks.")] = False,
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Plan which ship carries which cargo. Every command takes --help.

    Example: ssp demo

    Example: ssp import vessels.csv cargoes.csv

    Example: ssp plan --horizon 30d
    """
    options = ctx.ensure_object(RootOptions)
    options.db, options.debug = db, debug
