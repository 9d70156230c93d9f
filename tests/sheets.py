"""Small files to import."""

from datetime import UTC, date, datetime

from openpyxl import Workbook

from ssp.domain.records import RECORDS

AS_OF = date(2026, 12, 1)
CARGO_HEADER = "code,load_port,discharge_port,laycan_start,freight"
VESSEL_HEADER = "code,open_port,open_at,speed_laden_kn"


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)


def write(path, *lines, encoding="utf-8"):
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode(encoding))
    return path


def workbook(path, finish=lambda book: None, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    finish(book)
    book.save(path)
    return path


def everything(database):
    with database.read() as uow:
        return [record for kind in RECORDS for record in uow.records(kind).all()]
