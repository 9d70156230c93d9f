"""Workbooks of each kind, and what their formats and formulas say."""

import re
import zipfile
from datetime import date

import pytest
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from tests.sheets import CARGO_HEADER, utc, workbook, write

HEADER = [*CARGO_HEADER.split(","), "quantity_t", "commission_pct"]
CELLS = ["C1", "KRPUS", "SGSIN", date(2027, 1, 14), 900_000, 60_000, 2.5]


def formatted(desk, *rows):
    """Each row is the cells that differ from the usual, as a number and its format."""

    def finish(book):
        for number, row in enumerate(rows, 2):
            for name, (value, form) in row.items():
                book.active.cell(number, HEADER.index(name) + 1, value).number_format = form

    cargoes = [[f"C{number}", *CELLS[1:]] for number in range(len(rows))]
    return workbook(desk.folder / "a.xlsx", finish, cargoes=[HEADER, *cargoes])


def rewritten(path, *changes):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in parts.items():
            for old, new in changes:
                xml = re.sub(old, new, xml)
            archive.writestr(name, xml)
    return path


@pytest.mark.parametrize(
    ("number", "form"),
    [
        (60, '0" kt"'),
        (60, r"0.0\ \k\t;[Red]\-0.0"),
        (60_000_000, '#,##0 "kg"'),
        (60_000, '#,##0,"kt"'),
        (60_000, '#,##0 "MT"'),
        (60_000, '_(* #,##0_);_(* \\(#,##0\\);_(* "-"_)'),
        (60_000, "0.00E+00"),
    ],
)
def test_a_unit_in_the_format_counts(desk, number, form):
    path = formatted(desk, {"quantity_t": (number, form)})
    assert desk.records(path)[0].quantity_t == 60_000
    assert "not a unit" not in desk.warnings(path)


def test_a_format_tells_a_rate_from_a_lump_sum(desk):
    rows = [(38, '"$"0.00"/mt"'), (1.5, '[$$-409]0.0"m"'), (1_500_000, '"$"0.0,,"m"')]
    cargoes = desk.records(formatted(desk, *({"freight": row} for row in rows)))
    assert [(cargo.freight, cargo.freight_rate) for cargo in cargoes] == [
        (None, 38),
        (1_500_000, None),
        (1_500_000, None),
    ]


def test_a_format_that_is_not_understood_is_named(desk):
    assert "'bbl'" in desk.warnings(formatted(desk, {"quantity_t": (60_000, '0 "bbl"')}))


def test_two_currencies_in_formats_are_refused(desk):
    rows = ({"freight": (900_000, form)} for form in ('"$"#,##0', "[$€-407] #,##0"))
    assert re.search("USD.*EUR|EUR.*USD", desk.error(formatted(desk, *rows)))


@pytest.mark.parametrize("calculated", [True, False])
def test_zero_is_a_result_only_if_the_workbook_was_calculated(desk, calculated):
    path = workbook(desk.folder / "a.xlsx", cargoes=[HEADER, [*CELLS[:6], "=1-1"]])
    rewritten(path, ("</f><v ?/>|</f><v></v>", "</f><v>0</v>"))
    if calculated:
        assert desk.records(rewritten(path, (' fullCalcOnLoad="1"', "")))[0].commission_pct == 0
    else:
        assert "no saved result" in desk.error(path)


STRICT = [
    ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
    ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
    ('t="n"><v>46401', 't="d"><v>2027-01-14'),
]
PREFIXED = [
    (r"<(/?)(worksheet|sheetData|row|c|v|is|t)\b(?=.*</worksheet>|>$)", r"<\1x:\2"),
    ("<x:worksheet xmlns=", "<x:worksheet xmlns:x="),
]
UNNUMBERED = [(' r="[A-Z]*[0-9]+"', "")]


@pytest.mark.parametrize("changes", [STRICT, PREFIXED, UNNUMBERED])
def test_other_programs_write_xlsx_in_other_ways(desk, changes):
    path = formatted(desk, {"commission_pct": (0.025, "0.0%"), "quantity_t": (60, '0 "kt"')})
    usual = desk.records(path)
    assert desk.records(rewritten(path, *changes)) == usual


def test_days_may_count_from_1904(desk):
    def as_on_a_mac(book):
        book.epoch = CALENDAR_MAC_1904

    path = workbook(desk.folder / "a.xlsx", as_on_a_mac, cargoes=[HEADER, CELLS])
    assert desk.records(path)[0].laycan_start == utc("2027-01-14")


def test_a_stray_cell_far_away_is_named_and_fills_no_memory(desk):
    def stray(book):
        book.active["XFD1000000"] = "x"

    path = workbook(desk.folder / "a.xlsx", stray, cargoes=[HEADER, CELLS])
    assert "reaches XFD1000000" in desk.error(path)


def xls(folder, broken):
    book = xlwt.Workbook()
    book.dates_1904 = True
    sheet = book.add_sheet("cargoes")
    forms = ["000", "@", "@", "d-mmm", "#,##0", '0 "kt"', "0.0%"]
    for column, cell in enumerate([7, *CELLS[1:5], 60, 0.025]):
        sheet.write(0, column, HEADER[column])
        sheet.write(1, column, cell, xlwt.easyxf(num_format_str=forms[column]))
    for column, cell in {0: "C2", 2: "SGSIN", 3: "2027-01-14", 4: 900_000}.items():
        sheet.write(2, column, cell)
    sheet.merged_ranges.append((1, 2, 1, 1))
    if broken:
        sheet.row(2).set_cell_error(6, "#REF!")
    book.save(folder / "a.xls")
    return folder / "a.xls"


def ods(folder, broken):
    def cell(text, kind="string", value="", more=""):
        value = value and f'office:{"date-" * (kind == "date")}value="{value}"'
        opening = f'<table:table-cell office:value-type="{kind}" {value} {more}>'
        return f"{opening}<text:p>{text}</text:p></table:table-cell>"

    rest = [cell("SGSIN"), cell("14 Jan", "date", "2027-01-14"), cell("900 k", "float", "900000")]
    first = [cell("007", "float", "7"), cell("KRPUS", more='table:number-rows-spanned="2"'), *rest]
    first += [cell("60 kt", "float", "60"), cell("2,5 %", "percentage", "0.025")]
    second = [cell("C2"), "<table:covered-table-cell/>", *rest, "<table:table-cell/>"]
    second += [cell("#REF!", more='table:formula="of:=#REF!" office:string-value=""')] * broken
    rows = (map(cell, HEADER), first, second)
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    with zipfile.ZipFile(folder / "a.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="cargoes">{table}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return folder / "a.ods"


@pytest.mark.parametrize("written", [xls, ods])
def test_xls_and_ods_are_read_as_their_authors_saw_them(desk, written):
    assert desk.records(written(desk.folder, broken=False)) == desk.records(
        ",".join(HEADER),
        "007,KRPUS,SGSIN,2027-01-14,900000,60000,2.5",
        "C2,KRPUS,SGSIN,2027-01-14,900000,,",
    )
    assert "#REF!" in desk.error(written(desk.folder, broken=True))


def test_a_folder_may_keep_the_xls_that_a_list_was_saved_from(desk):
    xls(desk.folder, broken=False)
    write(desk.folder / "a.csv", CARGO_HEADER, "C2,KRPUS,SGSIN,2027-01-14,800000")
    assert [cargo.code for cargo in desk.records(desk.folder)] == ["C2"]
