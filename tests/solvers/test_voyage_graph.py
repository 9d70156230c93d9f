from itertools import compress, permutations

import networkx as nx
import numpy as np
import pytest

from ssp.solvers.build.fleet import Fleet
from ssp.solvers.graph.candidates import list_candidates
from ssp.solvers.graph.voyage_graph import END, START
from ssp.solvers.nodes import cargoes_of, nodes_of
from ssp.solvers.problem import flattened
from tests.factories import EXPECTED, CargoFactory, VesselFactory, case_snapshot, day, snapshot_of
from tests.fleets import random_snapshot


def cargo(code, opens, closes, **terms):
    return CargoFactory(code=code, laycan_start=day(opens), laycan_end=day(closes), **terms)


def graph_and_paths(cargoes, **world):
    graph = Fleet(snapshot_of([VesselFactory()], cargoes, **world)).graph
    return graph.digraph(0), set(listed_paths(graph, 0))


def listed_paths(graph, vessel):
    """The cargoes of her candidates that have one aboard at a time."""
    listed = list_candidates(graph.part(np.array([vessel]), np.arange(graph.problem.cargoes)))
    schedules = map(listed.nodes, range(len(listed)))
    return [
        tuple(cargoes_of(nodes)) for nodes in schedules if nodes == one_by_one(cargoes_of(nodes))
    ]


def one_by_one(cargoes):
    return tuple(nodes_of(np.array(cargoes, np.int64)).tolist())


def assert_candidates_are_paths(graph):
    """Gives their number."""
    count = 0
    for vessel in range(graph.problem.vessels):
        drawn, paths = graph.digraph(vessel), listed_paths(graph, vessel)
        assert all(nx.is_path(drawn, [START, *path, END]) for path in paths)
        count += len(paths)
    return count


def test_the_papers_figure_1_has_three_cargoes_and_five_schedules():
    graph, paths = graph_and_paths([cargo("1", 0, 1), cargo("2", 5, 6), cargo("3", 5, 6)])
    ends = {edge for node in range(3) for edge in ((START, node), (node, END))}
    assert set(graph.edges) == ends | {(0, 1), (0, 2)}
    assert paths == {(0,), (1,), (2,), (0, 1), (0, 2)}


def test_delay_carries_forward_so_feasible_edges_do_not_make_a_feasible_path():
    graph, paths = graph_and_paths([cargo("1", 0, 0), cargo("2", 1, 2), cargo("3", 3, 3)])
    assert nx.is_path(graph, [START, 0, 1, 2, END])
    assert {(0, 1), (1, 2)} <= paths
    assert (0, 1, 2) not in paths


def test_wide_laycans_make_cycles_but_no_cargo_is_carried_twice():
    graph, paths = graph_and_paths([cargo("1", 0, 20), cargo("2", 0, 20)])
    assert not nx.is_directed_acyclic_graph(graph)
    assert paths == {(0,), (1,), (0, 1), (1, 0)}


def test_a_cargo_out_of_direct_reach_may_be_reached_by_way_of_another():
    distant = cargo("2", 0, 3, load_port="C", discharge_port="B")
    distances = {("A", "B"): 240, ("B", "C"): 240, ("A", "C"): 9000}
    graph, paths = graph_and_paths([cargo("1", 0, 0), distant], distances=distances)
    assert not graph.has_edge(START, 1)
    assert paths == {(0,), (0, 1)}


def test_a_cargo_that_does_not_fit_has_no_node_and_one_out_of_reach_has_no_edge():
    cargoes = [cargo("1", 0, 9, quantity_t=99_000), cargo("2", 0, 0, load_port="C")]
    graph, paths = graph_and_paths(cargoes)
    assert (list(graph), list(graph.edges), paths) == ([START, 1, END], [], set())


@pytest.mark.parametrize("case", [name for name, row in EXPECTED.items() if row["schedules"]])
def test_the_candidates_are_paths_and_as_many_as_expected(case):
    graph = Fleet(case_snapshot(case)).graph
    assert assert_candidates_are_paths(graph) == int(EXPECTED[case]["schedules"])


def test_the_graph_loses_no_feasible_order_of_cargoes_on_awkward_fleets():
    awkward = ("wide_laycans", "missing_routes", "zero_lengths", "part_cargoes", "pricing")
    orders = [order for length in range(1, 5) for order in permutations(range(4), length)]
    count = 0
    for seed in range(30):
        graph = Fleet(random_snapshot(seed, cargoes=4, **dict.fromkeys(awkward, True))).graph
        count += assert_candidates_are_paths(graph)
        for vessel in range(graph.problem.vessels):
            schedules = flattened([one_by_one(order) for order in orders])
            costs = graph.problem.costs(np.full(len(orders), vessel), *schedules)
            assert set(listed_paths(graph, vessel)) == set(compress(orders, np.isfinite(costs)))
    assert count > 200
