from concurrent.futures import ThreadPoolExecutor

import pytest

from ssp.adapters.db.database import Database
from tests.factories import CargoFactory, VesselFactory, day
from tests.planning.desk import FROM_START, store
from tests.storage.contents import everything_in
from tests.stored import small_plan, store_plans


@pytest.fixture
def two_drafts(ssp):
    store(VesselFactory(code="V1"), CargoFactory(code="C1", laycan_start=day(5)))
    for _ in range(2):
        ssp("plan", *FROM_START)


def states(ssp):
    return {plan["id"]: plan["state"] for plan in ssp("plans", "list", "--json").json}


def test_approving_a_draft_supersedes_the_former_plan(ssp, two_drafts):
    first = ssp("plans", "approve", 1, "--json").json
    assert (first["state"], first["approved_by"], first["superseded"]) == (
        "approved",
        "planner",
        None,
    )
    assert "Plan 2 is approved; plan 1 is superseded" in ssp("plans", "approve", "latest").stdout
    assert states(ssp) == {1: "superseded", 2: "approved"}


def test_approving_twice_changes_nothing(ssp, two_drafts, monkeypatch):
    database = Database("ssp.db")
    ssp("plans", "approve", 1)
    before = everything_in(database)
    monkeypatch.setenv("SSP_USER", "someone else")  # the clock alone would not show a rewrite
    assert ssp("plans", "approve", 1).code == 0
    assert everything_in(database) == before
    assert states(ssp) == {1: "approved", 2: "draft"}


@pytest.mark.parametrize(("plan", "cause"), [(1, "superseded"), (9, "no plan 9"), ("x", "no plan")])
def test_only_a_draft_can_be_approved(ssp, two_drafts, plan, cause):
    ssp("plans", "approve", 1)
    ssp("plans", "approve", 2)
    refused = ssp("plans", "approve", plan)
    assert refused.code == 1
    assert cause in refused.stderr
    assert states(ssp)[2] == "approved"


def test_approving_a_replan_of_an_outdated_plan_warns(ssp, two_drafts):
    ssp("plans", "approve", 1)
    ssp("plan", *FROM_START, "--from-approved")
    ssp("plans", "approve", 2)
    assert "carries on from plan 1, not 2" in ssp("plans", "approve", 3).stderr


@pytest.mark.parametrize("command", [("approve", 1), ("label", 1, "--name", "x"), ("verify", 1)])
def test_no_database_is_made_for_a_plan_that_cannot_exist(ssp, workplace, command):
    assert ssp("plans", *command).code == 1
    assert not list(workplace.iterdir())


def test_two_people_approving_at_once_leave_one_approved_plan(ssp, ssp_process, database, db_url):
    store_plans(database, small_plan(), small_plan())
    with ThreadPoolExecutor(2) as people:
        runs = [people.submit(ssp_process, "plans", "approve", plan, "--json") for plan in (1, 2)]
    early, late = sorted((run.result().json for run in runs), key=lambda a: a["superseded"] or 0)
    assert (early["superseded"], late["superseded"]) == (None, early["id"])
    assert states(ssp) == {early["id"]: "superseded", late["id"]: "approved"}


def test_a_name_and_a_note_are_set_and_cleared_apart(ssp, two_drafts):
    assert "“2주차”: [b]" in ssp("plans", "label", 1, "--name", "2주차", "--note", "[b]").stdout
    ssp("plans", "label", 1, "--note", "")
    plan = ssp("plans", "show", 1, "--json").json
    assert (plan["name"], plan["note"]) == ("2주차", None)
    assert ssp("plans", "label", 1).code == 2
