"""A plan as tables, for spreadsheets and other programs."""

from collections.abc import Sequence
from pathlib import Path

from ssp.adapters.db.database import Database
from ssp.adapters.plan_tables import plan_tables
from ssp.adapters.sheets.writing import write_tables
from ssp.domain.errors import SspError
from ssp.services.plans.stored import find_plan


def export_plan(
    database: Database,
    reference: int | str = "latest",
    target: Path | None = None,
    tables: Sequence[str] = (),
) -> list[Path]:
    """The files written: a workbook (by default plan-ID.xlsx), JSON, CSV or a folder of CSV.

    Unless `tables` says otherwise, a .csv file holds the table it is named after, or the voyages.
    """
    with database.read() as uow:
        plan = find_plan(uow, reference)
        assert plan.id is not None
        whole = plan_tables(plan, uow.plans.summary(plan.id))
    target = target or Path(f"plan-{plan.id}.xlsx")
    if unknown := [name for name in tables if name not in whole]:
        raise SspError(f"a plan has no table {unknown[0]!r}; give one of {', '.join(whole)}")
    if not tables and target.suffix.lower() == ".csv":
        tables = [target.stem if target.stem in whole else "voyages"]
    return write_tables(target, [whole[name] for name in dict.fromkeys(tables or whole)])
