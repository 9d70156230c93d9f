import pytest

from ssp import Desk, NotFoundError
from tests.factories import CASES, CargoFactory, OffHireFactory, VesselFactory, day
from tests.planning.desk import store
from tests.storage.releases import SQLITE_FILES, kept_database
from tests.stored import sql


def case(name, db=None):
    desk = Desk(db)
    desk.import_files(CASES / "replanning" / name)
    return desk


def roll(desk, start, *, afresh=False, **options):
    """Plan and approve. A replan's profit to date must be the programme's."""
    plan = desk.plan(start=day(start), from_approved=start > 0 and not afresh, **options)
    desk.plans.approve(plan["id"])
    if plan["follows"]:
        assert desk.programme()["profit_to_date"] == plan["profit_to_date"]
    return plan


def entries(desk, **period):
    found = desk.programme(**period)["entries"]
    return [(e["kind"], e["status"], *e["cargoes"], e["profit"]) for e in found]


@pytest.fixture
def relet(workplace):
    desk = case("relet-counted-twice")
    assert roll(desk, 0)["profit"] == 230_000
    return desk


def test_a_relet_counts_once_however_often_the_plan_rolls(database, db_url, ssp):
    desk = case("relet-counted-twice", db_url)
    roll(desk, 0)
    assert entries(desk) == [
        ("voyage", "planned", "OWN", 180_000),
        ("relet", "planned", "LET", 50_000),
    ]
    for start, status in ((4, "under way"), (6, "under way"), (20, "done")):
        plan = roll(desk, start)
        assert (plan["profit"], plan["profit_to_date"]) == (0, 230_000)
        assert entries(desk) == [
            ("voyage", status, "OWN", 180_000),
            ("relet", status, "LET", 50_000),
        ]
        assert not any("LET" in warning for warning in plan["warnings"])
    sums = "SELECT plan_id, profit_to_date, profit_planned FROM ssp_view_profit_to_date"
    assert sql(database, sums) == [(4, 230_000, 0)]
    assert "Profit to date 230,000.00" in ssp("plans", "show", "approved").stdout
    assert "Profit to date 230,000.00; still planned 0.00" in ssp("programme").stdout


def test_a_relet_that_is_postponed_is_planned_again(relet):
    relet.cargoes.update("LET", laycan_start=day(7), relet_cost=360_000)
    assert roll(relet, 4)["profit_to_date"] == 180_000
    again = relet.programme()["entries"][1]
    assert (again["status"], again["first_profit"], again["profit"]) == ("planned", 50_000, 40_000)


def test_a_relet_that_is_cancelled_earns_nothing(relet):
    relet.cargoes.update("LET", status="cancelled")
    assert roll(relet, 4)["profit_to_date"] == 180_000


def test_a_pin_takes_a_relet_back(relet):
    relet.vessels.add("V2", open_port="PA", open_at=day(4), speed_laden_kn=12.5)
    assert roll(relet, 4, pin={"LET": "V2"})["profit_to_date"] == 180_000
    assert entries(relet)[1:] == [("voyage", "planned", "LET", 400_000)]


def test_a_plan_made_afresh_neither_forgets_nor_repeats_what_went_before(relet):
    roll(relet, 0)
    relet.vessels.update("V1", open_port="PB", open_at=day(12))
    assert roll(relet, 4, afresh=True)["profit"] == 50_000
    assert [entry[2:] for entry in entries(relet)] == [("OWN", 180_000), ("LET", 50_000)]
    assert roll(relet, 20)["profit_to_date"] == 230_000


def test_drafts_do_not_count(relet):
    before = relet.programme()
    relet.plan(start=day(4), from_approved=True)
    assert relet.programme() == before


def test_a_period_keeps_what_touches_it(relet, ssp):
    assert [entry[2] for entry in entries(relet, to=day(0).date())] == ["OWN"]
    assert [entry[2] for entry in entries(relet, from_=day(8), to=day(8))] == ["OWN", "LET"]
    assert ssp("programme", "--from", "2027-02-01", "--json").json["profit_planned"] == 0
    refusal = ssp("programme", "--from", "2027-02-01", "--to", "2027-01-01")
    assert (refusal.code, "before --from" in refusal.stderr) == (2, True)


def test_there_is_no_programme_before_a_plan_is_approved(workplace):
    with pytest.raises(NotFoundError, match="no plan is approved"):
        case("relet-counted-twice").programme()


@pytest.mark.parametrize("starts", [(12,), (0.5, 12), (1.5, 12), (1.5, 1.75, 5, 12, 20)])
def test_a_passage_to_a_yard_counts_once(workplace, starts):
    store(VesselFactory(code="V"), CargoFactory(), OffHireFactory(port="C"))
    desk = Desk()
    assert roll(desk, 0)["profit"] == 98_000
    assert [roll(desk, start) for start in starts][-1]["profit_to_date"] == 98_000


def test_the_ballast_for_a_cancelled_cargo_stays_spent(db_url, workplace, database):
    cargo = CargoFactory(code="C", load_port="B", discharge_port="C", laycan_start=day(1))
    store(VesselFactory(code="V"), cargo, database=database)
    desk = Desk(db_url)
    roll(desk, 0)
    desk.cargoes.update("C", status="cancelled")
    assert roll(desk, 0.5)["profit_to_date"] == -500
    assert entries(desk) == [("spent", "done", -500)]


def test_a_missed_contract_is_named_until_it_is_dealt_with(workplace):
    desk = case("missed-contract-vanishes")

    def named(plan):
        return any("contract COA was not carried" in each for each in plan["warnings"])

    assert not named(roll(desk, 0))
    assert named(roll(desk, 7))
    assert named(roll(desk, 14))
    assert named(desk.plan(start=day(21)))
    desk.cargoes.update("COA", status="cancelled")
    assert not named(roll(desk, 21))


def test_a_quote_without_the_approved_plan_names_the_ship_that_has_sailed(ssp):
    desk = case("quote-ignores-approved")
    roll(desk, 0)
    enquiry = "quote --load-port PA --discharge-port PD --laycan-start 2027-01-10 --start"
    warning = "leaves out approved plan 1, which has V1 with C1 until 2027-01-26"
    assert warning in ssp(*enquiry.split(), "2027-01-08").stderr
    assert warning in ssp("plan", "--start", "2027-01-08").stderr
    assert "leaves out" not in ssp(*enquiry.split(), "2027-01-04").stderr
    assert "leaves out" not in ssp(*enquiry.split(), "2027-01-08", "--from-approved").stderr
    desk.vessels.update("V1", open_port="PB", open_at=day(22))
    assert "leaves out" not in ssp(*enquiry.split(), "2027-01-08").stderr


def test_a_replan_names_the_orders_that_it_drops(workplace):
    later = CargoFactory(code="C", laycan_start=day(5))
    store(*(VesselFactory(code=code, open_at=day(5)) for code in "VW"), later)
    desk = Desk()
    roll(desk, 0, pin={"C": "V"}, exclude="W")
    [warning] = desk.plan(start=day(1), from_approved=True, exclude="W")["warnings"]
    assert warning.endswith("give any that still hold: `pin C=V`")


@pytest.mark.parametrize("name", SQLITE_FILES)
def test_the_database_of_every_release_has_a_programme(db_url, ssp, name):
    assert ssp("db", "restore", kept_database(name)).code == 0
    desk = Desk(db_url)
    approved = desk.plans.get("approved")
    programme = desk.programme()
    cargoes = [cargo for entry in programme["entries"] for cargo in entry["cargoes"]]
    assert len(cargoes) == len(set(cargoes))
    assert set(approved["totals"]["cargoes"]) <= set(cargoes)
    assert programme["profit_planned"] == pytest.approx(approved["profit"])
    assert roll(desk, 14)["profit_to_date"]
