"""What is exported imports back unchanged."""

import csv
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from ssp.adapters.db.database import Database
from ssp.adapters.sheets.writing import Table, write_tables
from ssp.domain.bunkers import BunkerPrice
from ssp.domain.errors import SspError
from ssp.domain.passages import Canal, Distance
from ssp.domain.port import Port
from ssp.domain.records import RECORDS
from ssp.domain.vessel import OffHire
from ssp.services.context import Context
from ssp.services.master_data.exporting import export_master_data, write_template
from ssp.services.master_data.requests import ExportRequest
from tests.factories import CargoFactory, VesselFactory, day
from tests.sheets import everything

TEXTS = ["=1+1", "'=1+1", "007", '="007"', "1e5", "석탄", "-", "TBN", "any", "#N/A", "@x", "Total"]
TEXTS += ['a "b", c;d', "two\nlines\r\nmore", "bell\a", "_x0041_", "2027-01-04", "'tis"]


@pytest.fixture
def source(tmp_path):
    records = [
        Port(code="A", lat=-33.925, lon=1 / 3, eu_ets=False, aliases=("Portland, OR", "x;y")),
        Port(code="B", name="Busan", call_cost=Decimal("123456789012.34")),
        Port(code="Port of the five words", aliases=("x;y z",)),
        Distance(from_port="A", to_port="B", nm=1.125, canal=("suez", "good-hope")),
        Canal(code="suez", toll_per_t=Decimal("2.125")),
        BunkerPrice(grade="MGO", valid_from=day(0), price=700),
        *(VesselFactory(code=text, name=text, cargo_types=(text,)) for text in TEXTS),
        OffHire(vessel="007", start=day(3.3), end=day(9), port="B", reason="n/a"),
        *(CargoFactory(code=text, cargo_type=text, fixed_vessel=text) for text in TEXTS),
        CargoFactory(laycan_end=day(2), quantity_t=555.125, status="completed", mandatory=True),
    ]
    database = Database(tmp_path / "source.db")
    with database.write() as uow:
        for kind in RECORDS:
            uow.records(kind).upsert(record for record in records if isinstance(record, kind))
    return database


@pytest.mark.parametrize("name", ["out.xlsx", "out.json", "out"])
def test_master_data_comes_back_unchanged(desk, source, name):
    export_master_data(Context(source), ExportRequest(target=desk.folder / name))
    assert desk.stores(desk.folder / name).warnings == []
    assert everything(desk.database) == everything(source)
    assert desk.stores(desk.folder / name).changes == []


def test_text_is_never_written_as_a_formula(tmp_path):
    tables = [Table("t", ["text", "number"], [["=1+1", -5]])]
    [book], [text] = (write_tables(tmp_path / name, tables) for name in ("t.xlsx", "t.csv"))
    cell = load_workbook(book)["t"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert list(csv.reader(text.read_text().splitlines()))[1] == ["'=1+1", "-5"]


def test_a_failed_write_leaves_the_old_files_and_no_others(tmp_path):
    write_tables(tmp_path, [Table("a", ["x"], [["old"]])])
    with pytest.raises(UnicodeError):
        write_tables(tmp_path, [Table("a", ["x"], [["new"]]), Table("b", ["x"], [["\ud800"]])])
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.csv": "x\nold\n"}


def test_the_template_explains_every_column_and_imports_once_filled(desk):
    [path] = write_template(desk.folder / "t.xlsx")
    book = load_workbook(path)
    assert book["guide"].max_row == 1 + sum(len(kind.fields) for kind in RECORDS)
    assert "required" in book["vessels"]["A1"].comment.text
    book["vessels"].append(["V1", None, "Busan", "2027-01-04", None, None, None, None, 12])
    book.save(path)
    report = desk.stores(path)
    assert ([change.new.code for change in report.changes], report.warnings) == (["V1"], [])
    with pytest.raises(SspError, match="may hold your data"):
        write_template(path)
