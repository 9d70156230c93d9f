import pytest

from ssp.adapters.db.database import Database
from ssp.domain.passages import Distance
from tests.factories import case_snapshot

PLAN = ("plan", "--start", "2027-01-04", "--solver", "ga-paper", "--iterations", 30, "--json")


@pytest.fixture(autouse=True)
def _fleet(workplace):
    snapshot = case_snapshot("paper-03")
    distances = [
        Distance(from_port=origin, to_port=destination, nm=route.nm)
        for origin, onward in snapshot.routes.items()
        for destination, [route] in onward.items()
    ]
    tables = (
        snapshot.ports.values(),
        distances,
        snapshot.vessels.values(),
        snapshot.cargoes.values(),
    )
    with Database("ssp.db").write() as uow:
        for records in map(list, tables):
            uow.records(type(records[0])).upsert(records)


def test_parameters_and_trace_are_stored_with_the_plan(ssp):
    ssp(*PLAN, "--population", 120, "--penalty", "linear")
    stored = ssp("plans", "show", "latest", "--json", "--trace").json
    assert (stored["solver"], stored["status"], stored["bound"]) == ("ga-paper", "feasible", None)
    given_and_default = {"population": 120, "penalty": "linear", "idle_share": 0.1}
    assert stored["search"]["parameters"].items() >= given_and_default.items()
    assert stored["trace"]["points"][-1]["profit"] == pytest.approx(stored["profit"], abs=1)
    assert any(sample["penalty"] for sample in stored["trace"]["samples"])


def test_one_seed_gives_one_plan_whatever_the_hash_seed(ssp_process):
    first, second = (ssp_process(*PLAN, PYTHONHASHSEED=seed).json for seed in "12")
    assert first["schedules"] == second["schedules"] != []
