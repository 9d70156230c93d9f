"""ssp check"""

from collections.abc import Iterable
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from ssp.cli.app import MASTER_DATA, AsJson, app, context
from ssp.cli.option_groups import takes
from ssp.cli.output import show, show_json, table
from ssp.cli.request_options import options_of
from ssp.services.master_data.requests import CheckRequest

if TYPE_CHECKING:
    from ssp.services.master_data.checks import Finding

_MOST_SHOWN = 10


@app.command(rich_help_panel=MASTER_DATA)
@takes(request=options_of(CheckRequest))
def check(
    ctx: typer.Context,
    request: CheckRequest,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 on any finding.")] = False,
    as_json: AsJson = False,
) -> None:
    """Find what would spoil a plan: stale dates, unfit cargo, odd figures, zero costs.

    Example: ssp check --start 2027-01-04
    """
    from ssp.services.master_data.checks import CHECKS, check_master_data

    findings = check_master_data(context(ctx), request)
    if as_json:
        show_json([finding.json() for finding in findings])
    else:
        for name, found in groupby(findings, lambda finding: finding.check):
            _show_findings(name, found)
        passed = len(CHECKS.keys() - {finding.check for finding in findings})
        show(f"{passed} of {len(CHECKS)} checks passed", "bold")
    if strict and findings:
        raise typer.Exit(1)


def _show_findings(check: str, findings: Iterable["Finding"]) -> None:
    """Records with the same finding share a row."""
    alike: dict[tuple[str, str], list[str]] = {}
    for finding in findings:
        alike.setdefault((finding.table, finding.message), []).append(finding.code)
    rows = [(name, message, _some(codes)) for (name, message), codes in alike.items()]
    show(table(("Table", "Finding", "Codes"), rows[:_MOST_SHOWN], check))
    if more := sum(map(len, list(alike.values())[_MOST_SHOWN:])):
        show(f"and {more:,} more; --json lists them all")
    show()


def _some(codes: list[str]) -> str:
    more = len(codes[_MOST_SHOWN:])
    return ", ".join(codes[:_MOST_SHOWN]) + (f" and {more:,} more" if more else "")
