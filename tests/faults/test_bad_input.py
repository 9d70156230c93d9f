"""Bad input is refused in a line that names the cause and the fix, and nothing is stored."""

import shlex
from pathlib import Path

import pytest

from ssp.adapters.db.database import Database
from ssp.cli.main import root_command
from ssp.services import upkeep
from ssp.services.context import Context
from tests.faults.writes import PLAN, fill_desk
from tests.refusals import assert_one_line
from tests.storage.contents import everything_in

START = "--start 2027-01-04"
CARGO = "code,load_port,discharge_port,laycan_start,laycan_end,freight\nC9,A,B,"
FILES = {
    "nan.csv": f"{CARGO}2027-01-09,2027-01-12,NaN\n",
    "reversed.csv": f"{CARGO}2027-01-12,2027-01-09,5000\n",
    "becalmed.csv": "code,open_port,open_at,speed_laden_kn\nV9,A,2027-01-04,0\n",
    "nan.toml": '[[scenario]]\nname = "x"\nfuel_price = nan\n',
}
REFUSALS = {
    "cargo update C0 --freight nan": ("freight", "'nan'", ";"),
    "cargo update C0 --freight -5": ("freight", "out of range; give 0 to"),
    "cargo update C0 --quantity-t 1e15": ("quantity_t", "out of range; give"),
    "cargo update C0 --laycan-end 2026-12-01": ("laycan_end", "before", ";"),
    "vessel update V0 --speed-laden-kn 0": ("speed_laden_kn", "out of range; give"),
    "import nan.csv": ("nan.csv", "row 2", "freight", "is not a number; give"),
    "import reversed.csv": ("reversed.csv", "row 2", "laycan_end", "before"),
    "import becalmed.csv": ("becalmed.csv", "row 2", "speed_laden_kn", "out of range; give"),
    f"scenario run nan.toml {START}": ("nan.toml", "fuel_price", "nan"),
    "plan --horizon soon": ("--horizon", "'soon'", ";"),
    "plan --horizon 0d": ("--horizon", ";"),
    "plan --horizon -30d": ("--horizon", ";"),
    "plan --horizon 99999d": ("--horizon", ";"),
    "plan --fuel-price inf": ("--fuel-price", "'inf'"),
    "plans list --vessel \udcff": ("not valid text; retype it",),
    f"graph V0 {START} --dot .": ("is a folder or a device; name a file",),
    f"graph V0 {START} --dot monday.db": ("monday.db is a database; name another file",),
    "db recover absent.json": ("absent.json", "no such file or folder; check the name"),
}
NONSENSE = "nan", "-1", "1e400", "9" * 30, "", "\udcff", "9999-12-31T23:59-09:00"
# For each command, arguments that it accepts.
ACCEPTED = {
    "check": "",
    "estimate": f"V0 C0 {START}",
    "graph": f"V0 {START}",
    "plan": f"{START} --solver exact",
    "plans list": "",
    "plans label": "latest --note x",
    "vessel update": "V0 --name x",
    "cargo update": "C0 --freight 5",
    "port update": "A --name x",
    "canal update": "suez --toll 5",
    "distances update": "A B --nm 5",
}


def test_each_refusal_names_its_cause_and_changes_nothing(database, ssp):
    fill_desk(database)
    upkeep.back_up_database(Context(database), Path("monday.db"))
    for name, content in FILES.items():
        Path(name).write_text(content)
    before = everything_in(database)
    for command, words in REFUSALS.items():
        result = ssp(*shlex.split(command))
        assert result.code in (1, 2), command
        assert all(word in result.stderr for word in words), (command, result.stderr)
        assert "unexpected" not in result.stderr
    assert everything_in(database) == before
    assert Database("monday.db").exists()


def options_of(name):
    command = root_command()
    for word in name.split():
        command = command.commands[word]
    options = (each for each in command.params if each.param_type_name == "option")
    return [option.opts[0] for option in options if not option.is_flag]


@pytest.mark.long
@pytest.mark.parametrize("name", ACCEPTED)
def test_nonsense_in_any_option_is_taken_or_explained(ssp, name):
    fill_desk(Database("ssp.db"))
    assert ssp(*PLAN).code == 0
    command = f"{name} {ACCEPTED[name]}".split()
    assert ssp(*command).code == 0
    for option in options_of(name):
        for value in NONSENSE:
            result = ssp(*command, f"{option}={value}")
            assert "Error: unexpected" not in result.stderr, (option, value)
            assert result.code == 0 or "Error: " in result.stderr, (option, value)


def test_only_debug_shows_a_traceback(ssp, ssp_process):
    Path("notes.txt").write_text("not a database\n" * 100)
    assert_one_line(ssp("--db", "notes.txt", "db", "status"), "not a database")
    result = ssp_process("--debug", "--db", "notes.txt", "db", "status")
    assert result.code == 1
    assert "Traceback" in result.stderr
    assert "sqlite3.DatabaseError" in result.stderr


def test_a_fault_in_the_program_is_one_line_that_points_to_debug(ssp, monkeypatch):
    monkeypatch.setattr(upkeep, "database_status", lambda _: 1 / 0)
    assert_one_line(ssp("db", "status"), "ZeroDivisionError", "ssp --debug")
