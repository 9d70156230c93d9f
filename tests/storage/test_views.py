import re
from pathlib import Path

import pytest
from sqlalchemy import inspect

from ssp.services.plans.approval import approve
from tests.stored import small_plan, sql, store_plans

PAGE = (Path(__file__).parents[2] / "docs" / "sql-views.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _approved_plan(database):
    store_plans(database, small_plan(kept=small_plan(cargo="C0").schedules[0].voyages))
    with database.write() as uow:
        approve(uow, 1)


def test_the_views_have_the_documented_columns(database):
    documented = {
        name: [
            column
            for cell in re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)
            for column in re.findall(r"\w+", cell)
        ]
        for name, section in re.findall(
            r"^## (ssp_\w+)(.*?)(?=^## )", PAGE, re.MULTILINE | re.DOTALL
        )
    }
    with database.connector.reading() as connection:
        found = inspect(connection)
        views = {v: [c["name"] for c in found.get_columns(v)] for v in found.get_view_names()}
    assert views == documented


def test_the_views_give_a_plan_in_whole_currency_units(database):
    assert sql(database, "SELECT state, profit, carried, left_over FROM ssp_view_plans") == [
        ("approved", 99_000.25, 1, 1)
    ]
    voyages = "SELECT voyage_no, kept, cargoes, vessel_name, hire, laden_nm FROM ssp_view_voyages"
    assert sql(database, f"{voyages} ORDER BY 1") == [
        (1, True, "C0", "한바다", 1000, 240),
        (2, False, "C1", "한바다", 1000, 240),
    ]
    calls = "SELECT action, port FROM ssp_view_port_calls WHERE cargo = 'C1' ORDER BY call_no"
    assert sql(database, calls) == [("load", "A"), ("discharge", "B")]
    assert sql(database, "SELECT plan_state, cargo, outcome FROM ssp_view_left_over") == [
        ("approved", "C9", "declined")
    ]


def test_the_documented_queries_answer(database):
    programme, profits = re.findall(r"```sql\n(.*?)```", PAGE, re.DOTALL)
    assert [row.cargo for row in sql(database, programme)] == ["C0", "C0", "C1", "C1"]
    assert sql(database, profits) == [("V1", 1, 99_000.25)]
