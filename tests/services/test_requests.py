import ast
import re
from pathlib import Path
from typing import Annotated

import pytest
from typer.testing import CliRunner

import ssp
from ssp.cli.app import Commands
from ssp.cli.option_groups import takes
from ssp.cli.request_options import options_of
from ssp.cli.spelling import with_flags
from ssp.domain.errors import InvalidRecordError
from ssp.domain.settings import Settings
from ssp.services.options.groups import MarketOptions, setting
from ssp.services.options.request import Part, Request
from ssp.services.planning.requests import PlanRequest
from tests.sheets import utc


def test_a_plan_starts_when_the_clock_says_unless_told():
    now = utc("2031-05-06 07:08")
    assert PlanRequest.read(lambda: now).settings.start == now
    assert PlanRequest.read(lambda: now, start="20 May").settings.start == utc("2031-05-20")


def test_every_faulty_option_is_named_at_once():
    with pytest.raises(InvalidRecordError) as refusal:
        PlanRequest.read(horizon="soon", seed="-1", fuel_price=500)
    assert {field for field, _ in refusal.value.faults} == {"horizon", "seed"}


def test_one_declaration_makes_a_keyword_and_a_flag():
    class MoreOptions(MarketOptions, total=False):
        moving_cost: Annotated[float | None, setting("change_penalty", "Of moving a cargo.")]

    class Asked(Request):
        settings: Annotated[Settings, Part(MoreOptions, Settings)]

    app = Commands(add_completion=False)

    @app.command()
    @takes(request=options_of(Asked))
    def run(request: Asked):
        print(request.settings.change_penalty)

    assert Asked.read(moving_cost=2500).settings.change_penalty == 2500
    assert CliRunner().invoke(app, ["--moving-cost", "2.5k"]).stdout == "2500.00\n"
    assert CliRunner().invoke(app, ["--moving-cost", "-1"]).exit_code == 2


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("raise `time_limit`", "raise --time-limit"),
        ("try `solver=auto`, or drop `pin C1=V 1`", "try --solver auto, or drop --pin C1=V 1"),
        ("see `ssp vessel list`", "see `ssp vessel list`"),
        ("unknown column `berths`", "unknown column `berths`"),
    ],
)
def test_only_options_are_spelt_as_flags(message, shown):
    options_of(PlanRequest)
    assert with_flags(message) == shown


@pytest.mark.parametrize("layer", ["services", "solvers", "adapters", "domain"])
def test_no_message_below_the_command_line_speaks_of_a_flag(layer):
    """Except within a whole command, which any user can run."""
    flags = []
    for file in (Path(ssp.__file__).parent / layer).rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and node not in docstrings:
                flags += re.findall(r"--[a-z][a-z-]+", re.sub("`ssp [^`]*`", "", str(node.value)))
    assert flags == []
