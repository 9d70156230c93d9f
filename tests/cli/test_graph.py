from functools import partial

import networkx as nx
import pytest

from ssp.adapters.db.database import Database
from ssp.domain.passages import Distance
from ssp.domain.vessel import OffHire
from ssp.services.analysis import graph as graph_service
from ssp.solvers.graph.candidates import list_candidates
from tests.factories import CargoFactory, PortFactory, VesselFactory, day


def cargo(code, opens, **terms):
    return CargoFactory(code=code, laycan_start=day(opens), laycan_end=day(opens + 1), **terms)


def store(*records):
    with Database("ssp.db").write() as uow:
        for record in records:
            uow.records(type(record)).upsert([record])


@pytest.fixture
def graph(ssp):
    """The command, on the fleet of the paper's figure 1."""
    store(
        PortFactory(code="A"),
        PortFactory(code="B"),
        Distance(from_port="A", to_port="B", nm=240),
        VesselFactory(code="V", fuel_laden_tpd=1),
        cargo("C1", 0, freight=10_000),
        cargo("C2", 5, freight=20_000),
        cargo("C3", 5, freight=40_000, relet_cost=1),
    )
    return partial(ssp, "graph", "--start", "2027-01-04", "--fuel-price", "0")


def listed(result):
    return [(each["cargoes"], each["profit"]) for each in result.json["candidates"]]


def test_candidates_are_listed_by_their_own_profit(graph):
    assert listed(graph("V", "--json", "--limit", 0)) == [
        (["C1", "C3"], 47_000),
        (["C3"], 39_000),
        (["C1", "C2"], 27_000),
        (["C2"], 19_000),
        (["C1"], 9000),
    ]


def test_the_limit_keeps_the_best_and_says_how_many_there_are(graph):
    lines = graph("V", "--limit", 1).stdout.splitlines()
    assert lines[0] == "V fits 3 of the 3 cargoes in the horizon: 5 nodes, 8 edges"
    assert " ".join(lines[4].split()) == "1 C1, C3 10 Jan B 6.0 50,000 3,000 47,000 8,333"
    assert lines[-1] == "1 of 5 candidate schedules"


def test_the_horizon_and_the_market_apply(graph):
    assert listed(graph("V", "--json", "--horizon", "2d", "--fuel-price", 500)) == [(["C1"], 8500)]


def test_an_empty_horizon_says_so(graph):
    result = graph("V", "--start", "2028-01-01")
    assert (result.code, "No candidate schedules" in result.stdout) == (0, True)


def test_part_cargoes_are_listed_sharing_the_ship(graph):
    store(*(cargo(code, 5, quantity_t=100, part_cargo=True) for code in ("C2", "C3")))
    assert "C1, C2 + C3" in graph("V").stdout


def test_each_spell_between_off_hires_is_a_part_of_the_graph(graph):
    store(OffHire(vessel="V", start=day(2), end=day(3), port="B"))
    result = graph("V", "--json", "--graphml", "v.graphml")
    # Only C1 pays her way to the yard.
    assert listed(result) == [(["C3"], 37_000), (["C2"], 17_000), (["C1"], 9000)]
    nodes = nx.read_graphml("v.graphml").nodes.values()
    assert [node["open_port"] for node in nodes if node["kind"] == "start"] == ["A", "B"]


def test_graphml_holds_the_graph_with_its_ballast_legs(graph):
    assert graph("V", "--graphml", "v.graphml").stderr == "Wrote v.graphml\n"
    read = nx.read_graphml("v.graphml")
    read = nx.relabel_nodes(read, dict(read.nodes(data="label")))
    assert len(list(nx.all_simple_paths(read, "start", "end"))) == 5
    assert read.edges["C1", "C2"] == {"ballast_nm": 240}
    assert read.nodes["C2"]["laycan_start"] == "2027-01-09T00:00:00Z"


def test_codes_stay_text_in_both_formats(graph, workplace):
    store(cargo('<b>&lt;"]; 석탄\n\x01\\', 0), cargo("end", 0))
    graph("V", "--graphml", "v.graphml", "--dot", "v.dot")
    labels = [label for _, label in nx.read_graphml("v.graphml").nodes(data="label")]
    assert labels == ["start", '<b>&lt;"]; 석탄\n�\\', "C1", "C2", "C3", "end", "end"]
    dot = (workplace / "v.dot").read_text(encoding="utf-8")
    assert r'  "1" [label="<b>&amp;lt;\"]; 석탄\n�\\", kind="cargo",' in dot
    assert '  "2" -> "3" [ballast_nm="240.0"];' in dot


def test_a_graph_with_too_many_paths_is_still_exported(graph, monkeypatch):
    monkeypatch.setattr(graph_service, "list_candidates", partial(list_candidates, limit=2))
    result = graph("V", "--json", "--graphml", "v.graphml")
    assert (result.json["count"], "shorten --horizon" in result.stderr) == (None, True)
    assert nx.read_graphml("v.graphml").size() == 8


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["W"], 1, "there is no vessel W"),
        (["V", "--dot", "missing/v.dot"], 1, "cannot write"),
        (["V", "--dot", "v", "--graphml", "v"], 2, "the same file"),
    ],
)
def test_a_refusal_names_its_cause(graph, arguments, code, message):
    result = graph(*arguments)
    assert (result.code, message in result.stderr) == (code, True)
