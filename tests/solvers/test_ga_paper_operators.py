import numpy as np
import pytest

from ssp.solvers.build.fleet import Fleet
from ssp.solvers.ga_paper import fitness, operators
from ssp.solvers.ga_paper.genome import IDLE, Genome
from ssp.solvers.graph.candidates import list_candidates
from ssp.solvers.graph.voyage_graph import VoyageGraph
from tests.factories import CargoFactory, VesselFactory, case_snapshot, snapshot_of

# One cargo carried twice and one three times; then a feasible individual.
COVERAGE = np.array([[2, 3, 1, 0], [1, 1, 0, 0]])
WEIGHTS = np.array([10.0, 100.0, 1000.0, 10_000.0])


def genome_of(snapshot):
    problem = Fleet(snapshot).problem
    return Genome.of(problem, list_candidates(VoyageGraph.of(problem)))


def rivals(freights=(9000, 5000, 3000), vessels=3, **settings):
    """Each vessel has time for one cargo, at a cost of 1,000, so gene n is the nth best cargo."""
    cargoes = [CargoFactory(code=f"C{n:02}", freight=lump) for n, lump in enumerate(freights)]
    return genome_of(snapshot_of(VesselFactory.build_batch(vessels), cargoes, settings=settings))


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_a_gene_ranks_its_vessels_candidates_by_profit_and_zero_is_idle():
    genome = rivals(freights=(3000, 9000, 5000))
    assert genome.schedules(np.array([1, IDLE, 3])) == ((2, 3), (), (0, 1))
    assert genome.total(genome.profit, np.array([[1, IDLE, 3]])) == pytest.approx([10_000])


def test_a_contract_ranks_above_any_profit():
    cargoes = [CargoFactory(code="C0"), CargoFactory(code="C1", freight=1, mandatory=True)]
    genome = genome_of(snapshot_of([VesselFactory()], cargoes))
    assert genome.schedules(np.array([1])) == ((2, 3),)


def test_coverage_and_conflicts_are_counted_past_one_word_of_cargoes():
    genome = rivals(freights=range(9000, 2000, -100))
    genes = np.array([[70, 1, 70]])
    assert genome.coverage(genes).tolist() == [[1, *[0] * 68, 2]]
    assert genome.conflicts(genes).tolist() == [[1, 0, 1]]


def test_the_top_share_is_a_fifth_up_to_twenty_vessels_and_then_grows():
    shares = [operators.top_share_for(vessels) for vessels in (1, 20, 30, 50, 1000)]
    assert shares == pytest.approx([0.2, 0.2, 0.22, 0.26, 1])


@pytest.mark.parametrize(("use_all_vessels", "genes"), [(False, {0, 1, 2}), (True, {1, 2})])
def test_the_first_generation_comes_from_the_top_share(random, use_all_vessels, genes):
    genome = rivals(freights=range(2000, 12_000, 1000), use_all_vessels=use_all_vessels)
    population = operators.initial_population(genome, 100, operators.top_ranks(genome, 0.2), random)
    assert population.shape == (100, 3)
    assert set(population.flat) == genes


def test_a_short_list_still_offers_its_best_candidate():
    assert operators.top_ranks(rivals(), 0.2).tolist() == [1, 1, 1]


def test_the_penalty_is_the_violated_rows_plus_a_tenth_of_their_coverage():
    assert fitness.paper_penalty(COVERAGE).tolist() == [2.5, 0]


def test_the_count_penalty_ignores_how_far_a_row_is_violated():
    assert fitness.count_penalty(COVERAGE, WEIGHTS).tolist() == [110, 0]


def test_the_linear_penalty_grows_with_each_vessel_too_many():
    assert fitness.linear_penalty(COVERAGE, WEIGHTS).tolist() == [210, 0]


def test_a_rows_weight_is_its_most_profitable_column():
    assert rivals(freights=(9000, 5000, 10)).cargo_weights == pytest.approx([8000, 4000, 1])


def test_the_smith_tate_penalty_is_half_the_lead_of_the_best_infeasible_plan():
    assert fitness.smith_tate_penalty(COVERAGE, 600, 1000).tolist() == [400, 0]
    assert fitness.smith_tate_penalty(COVERAGE, 1000, 1000).tolist() == [2, 0]


def test_fitness_is_the_profit_when_feasible_and_else_the_inverse_of_the_penalty():
    scores = fitness.fitness(np.array([0, 2.5, 0]), np.array([700.0, 9000.0, -50.0]))
    assert scores.tolist() == [700, 0.4, 1]


def test_parents_are_drawn_in_proportion_to_fitness(random):
    parents = operators.select_parents(np.tile([1.0, 3.0], 2000), random)
    assert parents.shape == (2, 4000)
    assert (parents % 2).mean() == pytest.approx(0.75, abs=0.02)


def test_uniform_crossover_takes_each_gene_from_either_parent_alike(random):
    children = operators.uniform_crossover(np.full((3, 2000), 1), np.full((3, 2000), 2), random)
    assert children.mean(axis=1) == pytest.approx([1.5] * 3, abs=0.04)


def test_fusion_crossover_favours_the_fitter_parent(random):
    mothers, fathers = np.full((2, 2000), 1), np.full((2, 2000), 2)
    children = operators.fusion_crossover(mothers, fathers, np.array([[9, 1], [1, 3]]), random)
    assert children.mean(axis=1) == pytest.approx([1.1, 1.75], abs=0.04)


def test_mutation_rises_from_a_tenth_of_the_genes_to_half():
    counts = [operators.mutation_count(50, at, 0.1, 0.5, 100) for at in (0, 50, 100, 900)]
    assert counts == [5, 15, 25, 25]
    assert operators.mutation_count(3, 0, 0.1, 0.5, 100) == 1


def test_mutation_takes_the_vessels_most_in_conflict_first(random):
    genome = genome_of(case_snapshot("paper-02"))
    genes = operators.initial_population(genome, 50, genome.counts, random).clip(1)
    mutated = operators.mutate(genome, genes, 3, genome.counts, 1, random)
    for conflicts, changed in zip(genome.conflicts(genes), mutated != genes, strict=True):
        assert changed.sum() == 3
        assert conflicts[changed].min() >= conflicts[~changed].max()


@pytest.mark.parametrize(("use_all_vessels", "idle"), [(False, 0.1), (True, 0)])
def test_one_mutation_in_ten_is_idle_and_the_rest_are_top_ranks(random, use_all_vessels, idle):
    genome = rivals(use_all_vessels=use_all_vessels)
    mutated = operators.mutate(genome, np.full((2000, 3), 3), 3, np.full(3, 2), 0.1, random)
    assert (mutated == IDLE).mean() == pytest.approx(idle, abs=0.015)
    assert mutated.max() == 2


def test_idle_vessels_get_their_best_candidate_that_keeps_the_plan_feasible():
    improved = operators.improve(rivals(), np.array([[IDLE, 1, IDLE], [IDLE, IDLE, 3]]))
    assert improved.tolist() == [[2, 1, 3], [1, 2, 3]]


def test_a_free_candidate_is_found_however_far_down_the_list(monkeypatch):
    monkeypatch.setattr(operators, "_CANDIDATES_AT_ONCE", 2)
    improved = operators.improve(rivals(), np.array([[IDLE, 1, 2], [IDLE, 2, 3]]))
    assert improved.tolist() == [[3, 1, 2], [1, 2, 3]]


def test_infeasible_offspring_are_not_improved():
    assert operators.improve(rivals(), np.array([[1, 1, IDLE]])).tolist() == [[1, 1, IDLE]]


def test_improving_never_adds_a_loss():
    improved = operators.improve(rivals(freights=(9000, 500)), np.full((1, 3), IDLE))
    assert improved.tolist() == [[1, IDLE, IDLE]]


def test_offspring_replace_the_most_infeasible_first():
    population, offspring = [1.2, 7.0, 0.0, 3.0], [9.0, 2.4, 9.0, 9.0]
    assert set(operators.survivors(np.array(population + offspring), 4)) == {0, 2, 3, 5}


def test_a_feasible_individual_is_never_replaced():
    population, offspring = [0, 1.2, 0], [0, 0, 0]
    assert set(operators.survivors(np.array(population + offspring), 3)) == {0, 2, 3}


def test_repair_idles_vessels_in_conflict_and_then_improves():
    assert operators.repair(rivals(), np.array([1, 1, 1])).tolist() == [2, 3, 1]
