"""A plan as tables, for spreadsheets and other programs."""

from pathlib import Path

from ssp.adapters.plan_tables import plan_tables, value_tables
from ssp.adapters.sheets.writing import write_tables
from ssp.domain.errors import SspError
from ssp.services.context import Context
from ssp.services.plans.requests import PlanExportRequest
from ssp.services.plans.stored import find_plan


def export_plan(context: Context, request: PlanExportRequest) -> list[Path]:
    """The files written: a workbook (by default plan-ID.xlsx), JSON, CSV or a folder of CSV.

    Unless `tables` says otherwise, a .csv file holds the table it is named after, or the voyages.
    """
    with context.read() as uow:
        plan = find_plan(uow, request.plan)
        assert plan.id is not None
        usual = plan_tables(plan, uow.plans.summary(plan.id))
    whole = usual | value_tables(plan)
    target, tables = request.output or Path(f"plan-{plan.id}.xlsx"), request.tables
    if unknown := [name for name in tables if name not in whole]:
        raise SspError(f"a plan has no table {unknown[0]!r}; give one of {', '.join(whole)}")
    if not tables and target.suffix.lower() == ".csv":
        tables = (target.stem if target.stem in whole else "voyages",)
    return write_tables(target, [whole[name] for name in tables or usual])
