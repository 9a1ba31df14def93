"""Whole solves: against the oracles, on awkward weights and shapes, and with each option."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

from benchmarks.public import INFEASIBLE, OPTIMA
from matchbench.generate import Recipe
from matchbench.inputs.read import read_instance
from matchbench.model.distance import Metric
from matchbench.model.instance import Graph, PointSet
from matchbench.model.limits import max_weight
from matchbench.model.objective import Objective
from matchbench.solvers.cutting_plane import loop, relaxation
from matchbench.verifier import verify
from tests.oracles import (
    brute_force,
    by_networkx,
    graph_of,
    nested_blossoms,
    random_graph,
    value_of,
)
from tests.solving import checked_value, run

CBC, HIGHS = "cutting-plane", "cutting-plane-highs"
MAX_WEIGHT, MIN_PERFECT = Objective.MAX_WEIGHT, Objective.MIN_PERFECT

both = pytest.mark.parametrize("solver", [CBC, HIGHS])
every_objective = pytest.mark.parametrize("objective", Objective)


def with_random_options(solver, seed):
    choose = random.Random(seed).choice
    heuristics, formulation = choose(["both", "1", "2", "none"]), choose(["matching", "perfect"])
    return f"{solver}:k={choose([1, 2, 8])}:heuristics={heuristics}:formulation={formulation}"


def gnp(n, density, weights, seed=0):
    rng = np.random.default_rng(seed)
    u, v = np.triu_indices(n, 1)
    kept = rng.random(len(u)) < density
    return Graph("gnp", n, u[kept], v[kept], rng.integers(*weights, kept.sum(), endpoint=True))


def clusters(count, size, stretch=1.0, seed=0):
    rng = np.random.default_rng(seed)
    centres = np.repeat(rng.uniform(0, 5000, (count, 2)), size, axis=0)
    return PointSet("clusters", centres + rng.normal(0, 60, centres.shape), Metric(stretch=stretch))


def work(spec, instance, objective=MAX_WEIGHT):
    """The counters of a solve that must be certified."""
    solution = run(spec, instance, objective)
    verdict = verify(instance, objective, solution)
    assert verdict.certified, verdict.reason
    return solution.counters


@pytest.mark.slow
@every_objective
@pytest.mark.parametrize(("solver", "count"), [(HIGHS, 1000), (CBC, 60)])
def test_small_graphs_agree_with_brute_force(solver, count, objective):
    for seed in range(count):
        graph, spec = random_graph(seed), with_random_options(solver, seed)
        found = checked_value(spec, graph, objective, proved=True)
        assert found == brute_force(graph, objective), seed


def values_side_by_side(spec, graphs, objective):
    """Each graph's value, from one certified solve of their disjoint union."""
    starts = np.cumsum([0, *(graph.n for graph in graphs)]).tolist()
    placed = list(zip(graphs, starts, strict=False))
    parts = [(graph.u + start, graph.v + start, graph.weight) for graph, start in placed]
    union = Graph("union", starts[-1], *map(np.concatenate, zip(*parts, strict=True)))
    solution = run(spec, union, objective)
    verdict = verify(union, objective, solution)
    assert verdict.certified, verdict.reason
    owner = np.searchsorted(starts, solution.pairs[:, 0], "right") - 1
    return [
        value_of(graph, objective, solution.pairs[owner == index] - start)
        for index, (graph, start) in enumerate(placed)
    ]


@pytest.mark.slow
@every_objective
def test_thousands_of_small_graphs_agree_with_both_oracles_under_cbc(objective):
    """A start of CBC costs more than a small LP, so 200 graphs share each one."""
    cases = (
        (graph, brute_force(graph, objective)) for graph in map(random_graph, itertools.count())
    )
    feasible = (case for case in cases if case[1] is not None and case[0].m)
    for k, heuristics in itertools.product([1, 2, 8], ["both", "1", "2", "none"]):
        graphs, optima = zip(*itertools.islice(feasible, 200), strict=True)
        found = values_side_by_side(f"{CBC}:k={k}:heuristics={heuristics}", graphs, objective)
        assert found == list(optima) == [by_networkx(graph, objective) for graph in graphs]


@pytest.mark.slow
@every_objective
@pytest.mark.parametrize(("solver", "count"), [(HIGHS, 40), (CBC, 8)])
def test_larger_graphs_and_point_sets_agree_with_networkx(solver, count, objective):
    for seed in range(count):
        instance = random_graph(seed, 40) if seed % 4 else clusters(5 + seed % 3, 5, seed=seed)
        found = checked_value(with_random_options(solver, seed), instance, objective, proved=True)
        assert found == by_networkx(instance, objective), seed


@pytest.mark.slow
@both
@pytest.mark.parametrize("objective", [MAX_WEIGHT, MIN_PERFECT, Objective.CARDINALITY_MIN_WEIGHT])
@pytest.mark.parametrize("top", [10**13, max_weight(31)], ids=["10^13", "the limit"])
def test_refinement_proves_weights_that_differ_in_their_last_digit(solver, objective, top):
    total = Counter()
    for seed, n in enumerate([30, 31, 30]):
        graph = gnp(n, 0.2, (0, 9), seed)
        weight = np.where(graph.u % 2, top, top // 3) - graph.weight
        total.update(work(solver, Graph("close", n, graph.u, graph.v, weight), objective))
    assert total["refinements"] > 0


@both
def test_duals_that_climb_along_a_path_of_the_largest_weights_are_proved(solver):
    n = 200
    path = graph_of(n, [(v, v + 1, max_weight(n) * (-1) ** (v + 1)) for v in range(n - 1)])
    found = checked_value(solver, path, Objective.MAX_PERFECT, proved=True)
    assert found == (n // 2, -max_weight(n) * n // 2)


@both
@pytest.mark.parametrize("objective", [MAX_WEIGHT, MIN_PERFECT])
def test_distances_with_thirteen_digits_are_proved(solver, objective):
    assert work(solver, clusters(8, 9, stretch=1e9), objective)["pricing_rounds"] > 1


@both
def test_an_answer_that_cannot_be_proved_comes_without_a_certificate(solver, monkeypatch):
    monkeypatch.setattr(loop, "MAX_REFINEMENTS", 0)
    graph = gnp(30, 0.5, (10**15, 10**15 + 9))
    solution = run(solver, graph, MAX_WEIGHT)
    assert solution.certificate is None
    assert verify(graph, MAX_WEIGHT, solution).valid


@both
def test_candidates_without_a_perfect_matching_do_not_make_the_graph_infeasible(solver):
    """Every vertex's best edge lies in its own triangle."""
    sides = itertools.combinations(range(6), 2)
    graph = graph_of(6, [(u, v, 1 if u // 3 == v // 3 else 50 + u + v) for u, v in sides])
    assert checked_value(f"{solver}:k=1", graph, MIN_PERFECT, proved=True) == (3, -55)


@both
def test_an_odd_number_of_vertices_is_infeasible_without_an_lp(solver):
    assert work(solver, gnp(9, 1, (1, 9)), MIN_PERFECT)["lps"] == 0


@pytest.mark.slow
@both
@pytest.mark.parametrize(
    ("n", "density", "weights"),
    [(400, 0.3, (1, 1)), (401, 0.3, (1, 1)), (600, 0.005, (1, 1)), (401, 0.1, (1, 10**6))],
    ids=["unit", "unit and odd", "unit and sparse", "odd"],
)
def test_ties_and_a_spare_vertex_take_few_lps(solver, n, density, weights):
    assert all(work(solver, gnp(n, density, weights, seed))["lps"] <= 10 for seed in range(3))


@pytest.mark.parametrize("n", [400, 401])
def test_ties_among_huge_weights_take_few_lps(n):
    assert work(HIGHS, gnp(n, 0.3, (10**13, 10**13 + 1)))["lps"] <= 20


@pytest.mark.parametrize("objective", [Objective.MAX_PERFECT, Objective.CARDINALITY_MAX_WEIGHT])
def test_blossoms_ten_thousand_deep_are_solved_when_size_comes_first(objective):
    assert work(HIGHS, nested_blossoms(10_000), objective)["lps"] == 1


@pytest.mark.slow
@both
def test_a_nest_takes_far_fewer_lps_than_it_has_levels(solver):
    assert work(solver, nested_blossoms(300))["lps"] <= 25


@pytest.mark.slow
@pytest.mark.parametrize("family", ["clustered", "board"])
def test_clustered_points_take_few_lps(family):
    for seed in range(3):
        assert work(HIGHS, Recipe(family, 1000, seed).build(), MIN_PERFECT)["lps"] <= 35


def test_a_chain_of_equal_triangles_takes_few_lps():
    corners = [(0, 1), (1, 2), (0, 2)]
    sides = [(first + a, first + b, 1) for first in range(0, 3000, 3) for a, b in corners]
    links = [(first + first // 3 % 3, first + 3 + first // 3 % 3, 1) for first in range(0, 2997, 3)]
    assert work(HIGHS, graph_of(3000, sides + links))["lps"] <= 35


def test_an_lp_solver_that_ignores_its_cuts_is_an_error_and_no_endless_loop(monkeypatch):
    solve, answers = relaxation.Relaxation.solve, []

    def first_answer(lp):
        answers.append(solve(lp))
        assert len(answers) < 10
        return answers[0]

    monkeypatch.setattr(relaxation.Relaxation, "solve", first_answer)
    triangle = graph_of(3, [(0, 1, 1), (1, 2, 1), (0, 2, 1)])
    with pytest.raises(RuntimeError, match="violates odd sets that its LP has"):
        run(f"{HIGHS}:heuristics=none", triangle, MAX_WEIGHT)


def test_k_sets_the_size_of_the_first_lp():
    graph = gnp(100, 1, (1, 10**6))
    few, many = (work(f"{HIGHS}:k={k}", graph) for k in (1, 20))
    assert few["columns"] < 500 < 1000 <= many["columns"] <= 2000
    assert few["pricing_rounds"] > many["pricing_rounds"]


@both
def test_without_pricing_every_edge_is_a_column(solver):
    points = clusters(6, 7)
    counters = work(f"{solver}:pricing=off", points, MIN_PERFECT)
    assert (counters["columns"], counters["pricing_rounds"]) == (points.m, 1)
    assert work(solver, points, MIN_PERFECT)["columns"] < points.m / 2


@pytest.mark.parametrize(
    ("heuristics", "first", "silent"),
    [
        ("both", "heuristic_1", []),
        ("1", "heuristic_1", ["heuristic_2"]),
        ("2", "heuristic_2", ["heuristic_1"]),
        ("none", "padberg_rao", ["heuristic_1", "heuristic_2"]),
    ],
)
def test_cuts_are_counted_for_the_routines_that_are_switched_on(heuristics, first, silent):
    counters = work(f"{HIGHS}:heuristics={heuristics}", clusters(6, 7), MIN_PERFECT)
    assert counters[f"cuts_{first}"] >= 6
    assert all(counters[f"cuts_{routine}"] == 0 for routine in silent)


@both
def test_the_perfect_formulation_adds_some_edges_of_no_weight_but_not_all(solver):
    graph = gnp(200, 0.01, (1, 1000))
    assert work(solver, graph)["columns"] == graph.m
    assert graph.m + 100 <= work(f"{solver}:formulation=perfect", graph)["columns"] < 200 * 199 / 8


def test_the_perfect_formulation_pairs_many_free_vertices_in_few_rounds():
    assert work(f"{HIGHS}:formulation=perfect", gnp(600, 0.002, (1, 1000)))["pricing_rounds"] <= 12


@both
def test_the_counters_repeat_and_every_phase_is_timed(solver):
    first, second = (run(solver, clusters(6, 7), MIN_PERFECT) for _ in range(2))
    assert first.counters == second.counters
    assert {phase for phase, spent in first.phases.items() if spent > 0} == {
        "lp",
        "separation",
        "pricing",
    }


@pytest.mark.slow
@pytest.mark.parametrize("objective", [MAX_WEIGHT, MIN_PERFECT])
@pytest.mark.parametrize(
    ("solver", "file"),
    [
        *itertools.product(
            [CBC, HIGHS], ["dimacs/r422.geom", "tsplib/pcb442.tsp", "tsplib/pr1002.tsp"]
        ),
        (HIGHS, "tsplib/a280.tsp"),
        (HIGHS, "tsplib/dsj1000.tsp"),
    ],
)
def test_public_point_sets_give_their_known_optima(public_file, solver, file, objective):
    points = read_instance(public_file(file), objective).instance
    verdict = verify(points, objective, run(solver, points, objective))
    assert verdict.certified, verdict.reason
    assert (verdict.weight or INFEASIBLE) == OPTIMA[file][objective]
