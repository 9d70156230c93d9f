"""Options that say how a plan is shown, and so are no part of a request."""

from typing import Annotated

import typer

from ssp.cli.app import AsJson

Legs = Annotated[
    bool, typer.Option("--legs", help="List each leg's miles, passages and source of distance.")
]


def json_form(
    as_json: AsJson = False,
    trace: Annotated[
        bool, typer.Option("--trace", help="Add the search's progress to the JSON.")
    ] = False,
) -> dict[str, bool] | None:
    """The keywords for a plan's JSON, or None to print for people."""
    if trace and not as_json:
        raise typer.BadParameter("it needs --json", param_hint="--trace")
    return {"trace": trace} if as_json else None
