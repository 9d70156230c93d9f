from ssp.domain.plan import Outcome, Status
from ssp.services.demo import run_demo
from ssp.solvers.build.fleet import Fleet
from ssp.solvers.graph.candidates import list_candidates
from tests.sheets import utc


def test_the_demo_is_a_busy_fleet_with_something_of_everything(tmp_path):
    plan = run_demo(tmp_path, lambda: utc("2031-02-27 09:30")).planned.plan
    assert (plan.status, len(plan.snapshot.cargoes)) == (Status.OPTIMAL, 40)
    assert len(plan.schedules) >= 10
    assert all(8000 < schedule.tce < 30_000 for schedule in plan.schedules)
    assert {left.outcome for left in plan.left_over} == {Outcome.DECLINED, Outcome.RELET}
    assert plan.totals.costs.canals > 0
    assert len(list_candidates(Fleet(plan.snapshot).graph)) < 20_000
    assert run_demo(tmp_path, lambda: utc("2031-06-01")).planned.plan.profit == plan.profit


def test_the_demo_keeps_out_of_the_users_database_and_its_advice_works(ssp, workplace):
    lines = ssp("--db", "mine.db", "demo").stdout.splitlines()
    assert max(map(len, lines)) <= 100
    assert not (workplace / "mine.db").exists()
    advice = [line.partition("#")[0].split()[1:] for line in lines if line.startswith("  ssp ")]
    assert {ssp(*command).code for command in advice} == {0}


def test_the_demo_ends_by_writing_its_report(ssp, workplace):
    assert "ssp-demo.html" in ssp("demo").stdout.splitlines()[-1]
    assert "Fleet plan 1" in (workplace / "ssp-demo.html").read_text("utf-8")
    assert ssp("demo", "--json").json["report"] == "ssp-demo.html"
