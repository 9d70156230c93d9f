"""Ports and distances import in part."""

import pytest

from ssp.domain.errors import SspError
from tests.sheets import write

DISTANCES = (
    "From,To,Distance",
    "Santos,Ghent,5400",
    "Santos,Heron Creek Buoys,310",
    "Ghent,Heron Creek Buoys,5200",
    "Santos,Durban,far",
    "Santos,Durban,4150",
    "Santos,Busan,11200",
    "Santos,Pusan,11230",
    "Santos,Qingdao,11,100",
)
PORTS = ("code,call_cost", "KRPUS,lots", "SGSIN,20000")


def test_usable_rows_are_stored_and_the_rest_counted(desk):
    report = desk.stores(*DISTANCES)
    assert sorted(change.new.nm for change in report.changes) == [4150, 5400, 11200]
    assert [finding["row"] for finding in report.json()["rejected"]] == [3, 4, 5, 8, 9]
    unknown, unreadable, twice = (warning.message for warning in report.warnings)
    assert "2 rows with a port that is not known" in unknown
    assert "2 rows that cannot be read" in unreadable
    assert "11,200, which was kept instead of 11,230" in twice


def test_the_rows_left_out_can_be_mended_and_imported(desk):
    file = desk.folder / "left.csv"
    desk.stores(*DISTANCES[:4], rejects=file)
    file.write_text(file.read_text("utf-8-sig").replace("Heron Creek Buoys", "Paranagua"))
    assert [row.nm for row in desk.records(file)] == [310, 5200]


def test_rejects_never_overwrite_the_table(desk):
    with pytest.raises(SspError, match="among the files"):
        desk.stores(*DISTANCES, rejects=desk.folder / "list.csv")


def test_a_table_with_no_usable_row_is_refused(desk):
    assert "Heron Creek Buoys" in desk.error(DISTANCES[0], DISTANCES[2])


def test_a_port_is_left_out_only_if_no_ship_in_the_import_needs_it(desk):
    ports = write(desk.folder / "ports.csv", *PORTS)
    assert [port.code for port in desk.records(ports)] == ["SGSIN"]
    ships = write(desk.folder / "ships.csv", "Vessel,Open Port,Open Date,Speed", "T,Busan,4 Jan,13")
    assert "'lots' is not a number" in desk.error(ports, ships)
