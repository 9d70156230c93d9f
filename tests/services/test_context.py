from dataclasses import replace

import pytest

from ssp.domain.cargo import Cargo
from ssp.services.context import Context
from ssp.services.importing.files import import_files
from ssp.services.importing.requests import ImportRequest
from ssp.services.master_data.records import add_record, record_history
from ssp.services.plans.approval import approve_plan
from tests.sheets import CARGO_HEADER, utc, write
from tests.stored import small_plan, store_plans

NOW = utc("2031-05-06 07:08")


@pytest.fixture
def context(sqlite_url):
    return replace(Context.open(sqlite_url), user=lambda: "ann", clock=lambda: NOW)


def test_two_users_of_one_process_are_told_apart(context):
    [plan] = store_plans(context.database, small_plan())
    approved = approve_plan(context, plan.id).plan
    assert approved.created_by == "planner"
    assert (approved.approved_by, approved.approved_at) == ("ann", NOW)


def test_a_date_without_a_year_is_read_by_the_clock_of_the_context(context, tmp_path):
    terms = {"load_port": "KRUSN", "discharge_port": "SGSIN", "freight": 900_000}
    typed = add_record(context, Cargo, {"code": "C1", "laycan_start": "20 May", **terms})
    file = write(tmp_path / "cargoes.csv", CARGO_HEADER, "C2,KRUSN,SGSIN,20 May,900000")
    [imported] = import_files(context, ImportRequest(paths=(file,))).changes
    assert typed.new.laycan_start == imported.new.laycan_start == utc("2031-05-20")
    assert {(entry.who, entry.at) for entry in record_history(context, Cargo)} == {("ann", NOW)}
