"""Where only the user can say what a column holds."""

import io
import shlex
import sys

import pytest

from tests.sheets import VESSEL_HEADER, write

HEADER = "Ref,Qty,Remarks,Kai,Disch Port,Laycan,Demurrage,Our idea"
ROW = "C1,50000,firm,KRPUS,SGSIN,2027-01-14,18000,900000"


@pytest.fixture
def orders(workplace):
    return write(workplace / "orders.csv", HEADER, ROW)


def shown(ssp, code):
    cargo = ssp("cargo", "show", code, "--json").json
    return cargo["load_port"], cargo["freight"]


def test_the_command_that_is_printed_works(ssp, orders):
    refused = ssp("import", orders)
    assert refused.code == 1
    assert ssp(*shlex.split(refused.stderr.splitlines()[-1])[1:]).code == 0
    assert shown(ssp, "C1") == ("KRPUS", 900_000)


def test_no_command_is_printed_that_would_fail(ssp, orders):
    write(orders, HEADER, ROW.replace("SGSIN", "Atlantis"))
    assert "ssp import" not in ssp("import", orders).stderr


def test_two_columns_for_one_field_are_a_doubt(ssp, workplace):
    write(workplace / "a.csv", f"{VESSEL_HEADER},Draft,Draft", "V1,KRPUS,2027-01-04,12,11,7")
    assert ssp("import", "a.csv").stderr.endswith("--map 'vessels.#5=draft_m'\n")


def test_a_terminal_is_asked(ssp, orders, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("9\n2\n1\n"))
    monkeypatch.setattr("ssp.cli.column_questions._at_a_terminal", lambda: True)
    asked = ssp("import", orders)
    assert "2  Kai: KRPUS" in asked.stderr
    assert "Demurrage: 18000" not in asked.stderr
    assert shown(ssp, "C1") == ("KRPUS", 900_000)


def test_a_mapping_that_was_stored_holds_for_the_same_headers(ssp, orders):
    maps = "--map", "Kai=load_port", "--map", "Our idea=freight"
    ssp("import", orders, *maps, "--dry-run")
    assert ssp("import", orders).code == 1
    ssp("import", orders, *maps)
    lines = (",".join(reversed(line.split(","))) for line in (HEADER, ROW.replace("C1", "C2")))
    assert "'Kai' as load_port, as last time" in ssp("import", write(orders, *lines)).stderr
    assert shown(ssp, "C2") == ("KRPUS", 900_000)
    assert ssp("import", write(orders, f"{HEADER},New", f"X{ROW},x")).code == 1


def test_a_new_mapping_replaces_the_remembered_one(ssp, orders):
    ssp("import", orders, "--map", "Kai=load_port", "--map", "Our idea=freight")
    ssp("import", orders, "--map", "Demurrage=freight")
    ssp("import", write(orders, HEADER, ROW.replace("C1", "C2")))
    assert shown(ssp, "C2") == ("KRPUS", 18_000)


def test_a_small_freight_is_offered_as_a_rate(ssp, orders):
    write(orders, HEADER, ROW.replace("900000", "18.5"))
    assert "'cargoes.Our idea=freight_rate'" in ssp("import", orders).stderr
