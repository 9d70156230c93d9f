import gzip
import json
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

import numpy as np
import pytest

from ssp.adapters.db import plan_document
from ssp.domain.errors import NotFoundError, SspError
from ssp.domain.plan import Sample, Savings, State, Trace, TracePoint
from ssp.domain.settings import Search, Steering
from ssp.domain.vessel import OffHire, Vessel
from ssp.services.context import Context
from ssp.services.plans.approval import approve_plan
from tests.factories import VesselFactory, day
from tests.stored import small_plan, sql, store, store_plans


def listed(database, **filters):
    with database.read() as uow:
        return [plan.id for plan in uow.plans.list(**filters)]


def test_a_stored_plan_comes_back_equal(database):
    snapshot = replace(
        small_plan().snapshot,
        fuel_prices={"VLSFO": Decimal("612.50")},
        off_hires=(OffHire(vessel="V1", start=day(20), end=day(25), port="A"),),
        steering=Steering(pins={"C1": "V1"}, forbids=(("C9", "V1"),), excluded=("V2",)),
    )
    plan = small_plan(
        snapshot=snapshot,
        search=Search("ga", seed=2**70, parameters={"share": 0.2, "crossover": "fusion"}),
        trace=Trace((TracePoint(0.1, np.int64(3), None, float("inf")),), (Sample(1, 2.5, 0.1),)),
        savings=Savings(1.5, Decimal("900.00")),
        kept=small_plan(cargo="C0").schedules[0].voyages,
        name="Week 1",
    )
    [added] = store_plans(database, plan)
    assert added == replace(plan, id=1, created_at=added.created_at, created_by="planner")
    with database.read() as uow:
        assert uow.plans.get(1) == added
        assert uow.plans.summary(1).seed == 2**70


def test_editing_master_data_never_alters_a_plan(database):
    store(database, VesselFactory(code="V1"))
    [plan] = store_plans(database, small_plan())
    with database.write() as uow:
        uow.records(Vessel).remove([("V1",)])
        assert uow.plans.get(plan.id) == plan


@pytest.mark.parametrize("plan_id", [0, 2, 10**30])
def test_a_plan_that_is_not_stored_is_named(database, plan_id):
    store_plans(database, small_plan())
    with database.read() as uow, pytest.raises(NotFoundError, match=f"no plan {plan_id}"):
        uow.plans.get(plan_id)


def test_plans_are_listed_newest_first_and_filtered(database):
    first, *_ = store_plans(database, small_plan(), small_plan("V2"), small_plan(cargo="C2"))
    approve_plan(Context(database), 2)
    made, minute = first.created_at.replace(second=0), timedelta(minutes=1)
    assert listed(database) == listed(database, since=made, until=made) == [3, 2, 1]
    assert listed(database, since=made + minute) == listed(database, until=made - minute) == []
    assert listed(database, limit=2) == [3, 2]
    assert listed(database, vessel="V1") == [3, 1]
    assert listed(database, cargo="C1") == [2, 1]
    assert listed(database, cargo="C9", vessel="V2") == [2]
    assert listed(database, state=State.DRAFT) == [3, 1]


def test_approving_a_plan_supersedes_the_one_before(database):
    store_plans(database, small_plan(), small_plan())
    for plan_id in (1, 2, 2):
        assert approve_plan(Context(database), plan_id).plan.state is State.APPROVED
    with database.read() as uow:
        assert uow.plans.approved().id == 2
        assert uow.plans.summary(2).approved_by == "planner"
        assert [entry.new["state"] for entry in uow.plans.history(1)] == ["approved", "superseded"]
        assert len(uow.plans.history(2)) == 1
    with pytest.raises(SspError, match="plan 1 is superseded"):
        approve_plan(Context(database), 1)


def test_the_database_itself_refuses_a_second_approved_plan(database):
    store_plans(database, small_plan(), small_plan())
    with pytest.raises(Exception, match=r"(?i)unique"):
        sql(database, "UPDATE ssp_plans SET state = 'approved'")


def test_a_scenario_is_never_approved_nor_the_latest(database):
    store_plans(database, small_plan(), small_plan(state=State.SCENARIO))
    with pytest.raises(SspError, match="plan 2 is a scenario"):
        approve_plan(Context(database), 2)
    with database.read() as uow:
        assert uow.plans.latest().id == 1
        with pytest.raises(NotFoundError, match="no plan is approved"):
            uow.plans.approved()


def test_name_and_note_can_be_changed_and_cleared(database):
    store_plans(database, small_plan(name="First", note="Tight"))
    with database.write() as uow:
        assert uow.plans.label(1, name="Week 2").note == "Tight"
        plan = uow.plans.label(1, note="")
        assert (plan.name, plan.note) == ("Week 2", None)
        with pytest.raises(SspError, match="name holds a character"):
            uow.plans.label(1, name="a\0b")


def rewritten(plan, edit):
    stored = json.loads(gzip.decompress(plan_document.pack(plan)))
    edit(stored)
    return gzip.compress(json.dumps(stored).encode())


def test_fields_added_since_a_plan_was_stored_take_their_defaults():
    def from_before_those_fields(stored):
        del stored["plan"]["trace"], stored["plan"]["snapshot"]["vessels"]["V1"]["sea_fuel"]

    assert plan_document.unpack(rewritten(small_plan(), from_before_those_fields)) == small_plan()


def test_a_plan_in_a_newer_format_or_damaged_is_refused():
    with pytest.raises(SspError, match="newer ssp"):
        plan_document.unpack(rewritten(small_plan(), lambda stored: stored.update(format=99)))
    with pytest.raises(SspError, match="damaged"):
        plan_document.unpack(plan_document.pack(small_plan())[:-20])
