"""However a list is saved, it gives what the clean file gives."""

import json
import random
import re
import zipfile
from contextlib import suppress
from datetime import date, datetime

import pytest
from openpyxl.chart import BarChart

from ssp.adapters.sheets import reading, sheet
from ssp.adapters.sheets import workbook as workbooks
from ssp.domain.cargo import Cargo
from ssp.services.importing.report import ImportRefusedError
from tests.sheets import CARGO_HEADER, VESSEL_HEADER, utc, workbook, write

HEADER = f"{CARGO_HEADER},commission_pct,cargo_type"
ROW = "C1,KRPUS,SGSIN,2027-01-14,1250000.5,3.75,coal"
CELLS = ["C1", "KRPUS", "SGSIN", date(2027, 1, 14), 1250000.5, 3.75, "coal"]


def cargo(**values):
    keys = HEADER.split(",")
    return Cargo(**dict(zip(keys, CELLS, strict=True)) | values)


@pytest.mark.parametrize(
    ("encoding", "word"),
    [
        ("utf-8", "석탄"),
        ("utf-8-sig", "석탄"),
        ("utf-16", "석탄"),
        ("utf-16-le", "석탄"),
        ("utf-16-be", "blé"),
        ("cp949", "석탄"),
        ("cp949", "밀"),
        ("cp949", "똠양 소스"),
        ("cp1252", "blé"),
        ("cp1252", "AÇÚCAR"),
        ("cp1252", "Größe – Süß"),
    ],
)
def test_the_encoding_is_worked_out(desk, encoding, word):
    path = write(desk.folder / "a.csv", HEADER, ROW.replace("coal", word), encoding=encoding)
    assert desk.records(path) == [cargo(cargo_type=word)]
    assert (f"read as {encoding}" in desk.warnings(path)) == encoding.startswith("cp")


def test_chinese_is_not_taken_for_korean_because_its_commonest_word_could_be(desk):
    words = ["钢材"] * 40 + ["煤炭", "铁矿石"]
    rows = [f"C{n},KRPUS,SGSIN,2027-01-14,500000,0,{word}" for n, word in enumerate(words)]
    assert "`encoding`" in desk.error(write(desk.folder / "a.csv", HEADER, *rows, encoding="gbk"))


@pytest.mark.parametrize("cargoes", [{"C1": {"freight": 1}}, [{"code": "C1"}, None], [["code"]]])
def test_a_json_table_of_another_shape_is_not_passed_over(desk, cargoes):
    document = {"version": 2, "ports": [{"code": "KRPUS"}], "cargoes": cargoes}
    assert "[cargoes]" in desk.error(write(desk.folder / "a.json", json.dumps(document)))


def test_a_table_above_the_one_that_is_read_is_not_dropped_in_silence(desk):
    lines = [VESSEL_HEADER, "V1,KRPUS,2027-01-04,12", "", HEADER, ROW]
    assert "row 2: skipped, as it is above the header in row 4" in desk.warnings(*lines)
    assert not desk.warnings("Open cargoes,as of,2027-01-04", HEADER, ROW)


def test_another_alphabet_needs_its_encoding_named(desk):
    path = write(desk.folder / "a.csv", HEADER, ROW.replace("coal", "уголь"), encoding="cp1251")
    assert "`encoding`" in desk.error(path)
    assert desk.records(path, encoding="cp1251") == [cargo(cargo_type="уголь")]


@pytest.mark.parametrize(
    "lines",
    [
        [HEADER.replace(",", "\t"), ROW.replace(",", "\t")],
        [HEADER.replace(",", "|"), ROW.replace(",", "|")],
        [HEADER.replace(",", ";"), "C1;KRPUS;SGSIN;14.01.2027;1.250.000,50 €;3,75;coal"],
        ["sep=;", HEADER.replace(",", ";"), ROW.replace(",", ";")],
        ["Cargo list, week 51", "", ",,,", HEADER, "", ROW, ",,,,,,"],
        [HEADER.upper().replace(",", " , "), ROW.replace(",", " , ")],
        [f",{HEADER},", f",{ROW},"],
        [HEADER, 'C1,Pusan,singapore,14/01/2027,"$1,250,000.50",3.75%,coal'],
        [HEADER, ROW, HEADER, "Total,,,,1250000.5,,", "All rates are subject to confirmation"],
        [HEADER, ROW, ",,,,1250000.5,,"],
        [json.dumps([dict(zip(HEADER.split(","), CELLS, strict=True))], default=str)],
        [json.dumps({"cargoes": [dict(zip(HEADER.split(","), CELLS, strict=True))]}, default=str)],
    ],
)
def test_text_files_give_what_the_clean_file_gives(desk, lines):
    assert desk.records(*lines) == [cargo()]


def test_a_workbook_is_read_as_its_author_saw_it(desk):
    def finish(book):
        cells = book["Week 51"]
        cells.merge_cells("A1:G1")
        cells.merge_cells("B3:B4")
        cells["A3"].number_format = "000"
        cells["F3"].number_format = "0.00%"
        cells["F4"].number_format = '0.00"%"'
        book["Old"].sheet_state = "hidden"

    midnight = datetime.fromisoformat("2027-01-15")
    header = [*HEADER.split(","), "laycan_end"]
    rows = [["Open cargoes"], header, [7, *CELLS[1:5], 0.0375, "coal", midnight]]
    rows += [["C1", None, *CELLS[2:]]]
    sheets = {"Week 51": rows, "Old": [header, ["X", *CELLS[1:]]], "Notes": [["Ask about ice"]]}
    path = workbook(desk.folder / "a.xlsx", finish, **sheets)
    assert desk.records(path) == [cargo(code="007", laycan_end=utc("2027-01-15 23:59")), cargo()]
    assert "[Old]: skipped because it is hidden" in desk.warnings(path)
    assert "[Notes]: skipped" in desk.warnings(path)


@pytest.mark.parametrize(("cell", "cause"), [("=E2*2", "no saved result"), ("#REF!", "#REF!")])
def test_a_formula_without_a_value_is_not_an_empty_cell(desk, cell, cause):
    path = workbook(desk.folder / "a.xlsx", cargoes=[HEADER.split(","), [*CELLS[:5], cell]])
    [error] = desk.errors(path)
    assert (error.row, error.column) == (2, "commission_pct")
    assert cause in error.message


def test_a_saved_formula_is_read_past_a_chart_and_a_wrongly_stated_size(desk):
    def add_chart(book):
        book.create_chartsheet("Chart", 0).add_chart(BarChart())

    rows = [HEADER.split(","), [*CELLS[:5], "=2.5+1.25", "coal"]]
    draft, path = workbook(desk.folder / "draft", add_chart, cargoes=rows), desk.folder / "a.xlsx"
    with zipfile.ZipFile(draft) as before, zipfile.ZipFile(path, "w") as after:
        for name in before.namelist():
            xml = re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>3.75</v>", before.read(name))
            after.writestr(name, xml.replace(b'dimension ref="A1:G2"', b'dimension ref="A1"'))
    assert desk.records(path) == [cargo()]


def test_a_folder_may_hold_other_files(desk):
    write(desk.folder / "cargoes.csv", HEADER, ROW)
    write(desk.folder / "brokers.csv", "id,name,phone", "1,A broker,555")
    write(desk.folder / "~$cargoes.xlsx", "locked")
    write(desk.folder / "accounts.xls", "old")
    assert desk.records(desk.folder) == [cargo()]
    skipped = [warning.source for warning in desk.imports(desk.folder).warnings]
    assert skipped == [str(desk.folder / name) for name in ("accounts.xls", "brokers.csv")]
    write(desk.folder / "vessels.xlsb", "old")
    assert "save it as xlsx or CSV" in desk.error(desk.folder)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", b"", "is empty"),
        ("a.csv", b"colour,size\nred,9", "`table`"),
        ("vessels.csv", b"V1,KRPUS,2027-01-04,12", "no header row"),
        ("a.csv", f'{HEADER}\n{ROW[:-4]}"coal\n{ROW}'.encode(), "row 2 has a quote"),
        ("a.csv", f"{CARGO_HEADER}\nC1,KRPUS,SGSIN,2027-01-14,250,000".encode(), "put quotes"),
        ("a.csv", f"{HEADER}\n{ROW}éé\n".encode() + b"\xff", "line 3 is not valid utf-8"),
        ("a.json", b'[{"code": "C1",', "not valid JSON"),
        ("a.json", b'[{"code": "C1", "code": "C2"}]', "'code' twice"),
        ("a.json", b"[" * 100_000, "not valid JSON"),
        ("a.json", b"[1, 2]", "array of objects"),
        ("a.xlsx", b"PK\x03\x04 cut short", "damaged"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_unreadable_file_is_refused_with_its_cause(desk, name, content, cause):
    (desk.folder / name).write_bytes(content)
    assert cause in desk.error(desk.folder / name)


def test_a_file_past_the_size_limit_is_refused_unread(desk):
    with (desk.folder / "a.csv").open("wb") as file:
        file.truncate(reading.MAX_FILE_MB * 10**6 + 1)
    assert "larger than 100 MB" in desk.error(desk.folder / "a.csv")


def test_a_workbook_that_unpacks_past_the_limit_is_refused_unread(desk, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_MB", 1)
    with zipfile.ZipFile(desk.folder / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 1_000_001)
    assert "unpacks to more than 1 MB" in desk.error(desk.folder / "a.xlsx")


def test_rows_past_the_limit_are_refused_in_every_format(desk, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_ROWS", 2)
    paths = [
        write(desk.folder / "a.csv", HEADER, *[ROW] * 3),
        write(desk.folder / "a.json", json.dumps([{"code": "C1"}] * 3)),
        workbook(desk.folder / "a.xlsx", cargoes=[HEADER.split(","), *[CELLS] * 3]),
    ]
    assert [error.message for error in desk.errors(*paths)] == [
        "has more than 2 rows; import it in parts"
    ] * 3
    assert desk.records(HEADER, ROW, *[",,,"] * 9) == [cargo()]


def test_a_damaged_file_is_imported_or_refused_and_nothing_else(desk):
    chance = random.Random(1)
    item = dict(zip(HEADER.split(","), CELLS, strict=True))
    samples = [
        f"Title\n{HEADER}\n{ROW}\n".encode(),
        f"{VESSEL_HEADER},lat,lon\nV1,Jetty,4 Jan,12,1.2,103\n".encode(),
        json.dumps([item], default=str).encode(),
        workbook(desk.folder / "a.xlsx", cargoes=[list(item), CELLS]).read_bytes(),
    ]
    accepted = 0
    for sample in samples * 40:
        data = bytearray(sample)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(data))
            data[at : at + chance.randint(0, 3)] = chance.choices(b',;"\n\0 -([{9e\xe9', k=1)
        (desk.folder / "damaged").write_bytes(data)
        with suppress(ImportRefusedError):
            accepted += bool(desk.records(desk.folder / "damaged"))
    assert 0 < accepted < 160
