"""Weights and shapes on which matching libraries have failed their users, for every solver."""

from decimal import Decimal

import numpy as np
import pytest

from matchbench.inputs.building.graphs import build_graph
from matchbench.inputs.building.points import build_points
from matchbench.model.instance import Graph
from matchbench.model.limits import max_weight
from matchbench.model.objective import Objective
from matchbench.support.errors import NotApplicable
from matchbench.verifier import verify
from tests.oracles import brute_force, graph_of, nested_blossoms, random_graph, value_of
from tests.solving import random_bipartite, run

MAX_WEIGHT, MIN_PERFECT = Objective.MAX_WEIGHT, Objective.MIN_PERFECT
LP = ["cutting-plane", "cutting-plane-highs"]
INTEGER = ["edmonds", "edmonds:pricing=off", "edmonds-thesis", "hungarian"]
PEERS = ["networkx", "rustworkx", "scipy"]
BIPARTITE_ONLY = ["hungarian", "scipy"]
ALL = INTEGER + LP + PEERS
GENERAL = [solver for solver in ALL if solver not in BIPARTITE_ONLY]

every_solver = pytest.mark.parametrize("solver", ALL)
every_general_solver = pytest.mark.parametrize("solver", GENERAL)


def solved(solver, instance, objective):
    """A solution and its verdict: certified from our own solvers, and valid from the peers."""
    if solver in PEERS:
        pytest.importorskip(solver)
    solution = run(solver, instance, objective)
    verdict = verify(instance, objective, solution)
    assert verdict.valid if solver in PEERS else verdict.certified, (objective, verdict.reason)
    return solution, verdict


def assert_exact(solver, instance):
    for objective in Objective:
        solution, _ = solved(solver, instance, objective)
        value = value_of(instance, objective, solution.pairs)
        assert value == brute_force(instance, objective), objective


def in_users_units(solver, loaded, objective):
    return loaded.instance.units.to_user(solved(solver, loaded.instance, objective)[1].weight)


def ladder(weights):
    """A bipartite graph of 6 vertices and 7 edges, with three perfect matchings."""
    ends = [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)]
    return graph_of(6, [(u, v, w) for (u, v), w in zip(ends, weights, strict=True)])


def reweighted(graph, weight):
    return Graph(graph.name, graph.n, graph.u, graph.v, weight)


def samples(solver, count):
    make = random_bipartite if solver in BIPARTITE_ONLY else random_graph
    return [graph for graph in map(make, range(2 * count)) if graph.m > 3][:count]


@every_solver
def test_the_heavy_middle_edge_wins_only_where_size_does_not_count(solver):
    path = graph_of(4, [(0, 1, 3), (1, 2, 10), (2, 3, 3)])
    weights = {objective: solved(solver, path, objective)[1].weight for objective in Objective}
    assert weights == dict.fromkeys(Objective, 6) | {MAX_WEIGHT: 10, Objective.CARDINALITY: 2}


@every_solver
@pytest.mark.parametrize(
    "weights",
    [[-3, -1, -4, -1, -5, -9, -2], [0] * 7, [7] * 7, [-7] * 7, [5, -1, 0, -8, 0, 2, -3]],
    ids=["negative", "zero", "equal", "equal and negative", "mixed"],
)
def test_negative_zero_and_equal_weights_are_exact(solver, weights):
    assert_exact(solver, ladder(weights))


@every_solver
def test_max_weight_takes_no_negative_edge(solver):
    path = graph_of(6, [(0, 1, -1), (1, 2, -2), (2, 3, 5), (3, 4, -2), (4, 5, -1)])
    assert np.sort(solved(solver, path, MAX_WEIGHT)[0].pairs).tolist() == [[2, 3]]


@every_solver
def test_the_last_digit_near_ten_trillion_decides(solver):
    for graph in samples(solver, 5 if solver in LP else 20):
        assert_exact(solver, reweighted(graph, 10**13 + graph.weight % 10))


@pytest.mark.parametrize("solver", [*INTEGER, "networkx", "rustworkx"])
def test_the_largest_weights_that_are_accepted_are_exact(solver):
    for seed, graph in enumerate(samples(solver, 20)):
        signs = np.random.default_rng(seed).choice([-1, 1], graph.m)
        assert_exact(solver, reweighted(graph, signs * (max_weight(graph.n) - graph.weight % 3)))


@pytest.mark.parametrize("solver", INTEGER)
def test_the_largest_duals_fit(solver):
    """The only perfect matching takes every worst edge of a path, so the duals climb along it."""
    n = 200
    path = graph_of(n, [(v, v + 1, max_weight(n) * (-1) ** (v + 1)) for v in range(n - 1)])
    for objective in (Objective.MAX_PERFECT, Objective.CARDINALITY_MAX_WEIGHT):
        assert solved(solver, path, objective)[1].weight == -max_weight(n) * n // 2


@every_solver
def test_decimal_weights_come_back_exactly(solver):
    path = build_graph("path", 4, [0, 1, 2], [1, 2, 3], [0.1, 0.25, 0.2], MAX_WEIGHT)
    assert in_users_units(solver, path, MAX_WEIGHT) == Decimal("0.3")


@pytest.mark.parametrize("solver", [*INTEGER, "networkx", "rustworkx"])
def test_seventeen_digits_are_exact_within_the_stated_error(solver):
    path = build_graph("path", 4, [0, 1, 2], [1, 2, 3], [0.1, 0.1 + 0.2, 0.2], MAX_WEIGHT)
    miss = abs(in_users_units(solver, path, MAX_WEIGHT) - Decimal("0.30000000000000004"))
    assert miss <= 2 * path.instance.units.error < 1e-12


@every_general_solver
def test_points_in_the_unit_square_keep_their_decimals(solver):
    points = build_points("square", [(0.1, 0.1), (0.4, 0.5), (0.9, 0.9), (0.9, 0.65)])
    assert float(in_users_units(solver, points, MIN_PERFECT)) == pytest.approx(0.75, abs=1e-5)


@every_solver
@pytest.mark.parametrize(("objective", "weight"), [(MAX_WEIGHT, 12), (MIN_PERFECT, 5)])
def test_loops_are_dropped_and_the_best_parallel_edge_counts(solver, objective, weight):
    u, v, weights = [0, 0, 1, 2, 3], [0, 1, 0, 3, 2], [99, 2, 9, 3, 3]
    assert (
        in_users_units(solver, build_graph("g", 4, u, v, weights, objective), objective) == weight
    )


INFEASIBLE = {
    "star": (graph_of(4, [(0, v, v) for v in (1, 2, 3)]), "Tutte set {1} leaves 3 components"),
    "odd path": (graph_of(3, [(0, 1, 1), (1, 2, 1)]), "the number of vertices, 3, is odd"),
    "no edges": (graph_of(2, []), "2 components with an odd number"),
    "two triangles": (
        graph_of(6, [(t + a, t + b, 1) for t in (0, 3) for a, b in ((0, 1), (0, 2), (1, 2))]),
        "2 components with an odd number",
    ),
}


@every_solver
@pytest.mark.parametrize("objective", [MIN_PERFECT, Objective.MAX_PERFECT])
@pytest.mark.parametrize("shape", INFEASIBLE)
def test_infeasibility_is_found_and_explained(solver, objective, shape):
    graph, reason = INFEASIBLE[shape]
    if shape == "two triangles" and solver in BIPARTITE_ONLY:
        with pytest.raises(NotApplicable):
            run(solver, graph, objective)
        return
    solution, verdict = solved(solver, graph, objective)
    assert solution.pairs is None
    assert solver in PEERS or reason in verdict.reason


@every_solver
@pytest.mark.parametrize(
    "instance",
    [
        graph_of(0, []),
        graph_of(1, []),
        graph_of(4, []),
        graph_of(8, [(2, 5, 4), (5, 6, 7)]),
        build_points("none", []).instance,
        build_points("one", [(1, 2)]).instance,
        build_points("two", [(0, 0), (3, 4)]).instance,
    ],
    ids=["no vertices", "one", "no edges", "isolated", "no points", "one point", "two points"],
)
def test_next_to_nothing_is_solved(solver, instance):
    assert_exact(solver, instance)


@every_general_solver
@pytest.mark.parametrize(
    "coords",
    [[(5, 5)] * 10, [(0, 0)] * 5 + [(30, 40)] * 5, [(i * i, 2 * i * i) for i in range(11)]],
    ids=["all the same", "two odd heaps", "collinear"],
)
def test_duplicate_and_collinear_points_are_solved(solver, coords):
    assert_exact(solver, build_points("points", coords).instance)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "depth"),
    [
        ("edmonds", 10_000),
        ("edmonds:pricing=off", 10_000),
        ("edmonds-thesis", 1_500),  # quadratic, but deeper than Python's recursion limit
        ("cutting-plane-highs", 2_000),  # these take memory in the square of the depth
        ("cutting-plane", 200),
    ],
)
def test_deeply_nested_blossoms_are_solved(solver, depth):
    graph = nested_blossoms(depth)
    for objective in (MAX_WEIGHT, Objective.MAX_PERFECT):
        assert solved(solver, graph, objective)[1].size >= depth


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "n"),
    [
        ("edmonds", 10**6),
        ("hungarian", 10**6),
        ("edmonds-thesis", 4_000),  # these are quadratic, or solve LPs
        ("cutting-plane-highs", 4_000),
        ("cutting-plane", 2_000),
    ],
)
def test_a_long_path_is_solved(solver, n):
    """Its heavier edges leave both ends free, so a perfect matching needs one path through all."""
    u = np.arange(n - 1)
    path = Graph("path", n, u, u + 1, 1 + 2 * (u % 2))
    assert solved(solver, path, MAX_WEIGHT)[1].weight == 3 * (n // 2 - 1)
    assert solved(solver, path, Objective.MAX_PERFECT)[1].weight == n // 2
    assert solved(solver, path, Objective.CARDINALITY)[1].size == n // 2


@pytest.mark.parametrize("solver", LP)
def test_an_lp_with_free_slacks_takes_a_path_of_a_million_vertices(solver):
    n = 10**6
    u = np.arange(n - 1)
    path = Graph("path", n, u, u + 1, 1 + 2 * (u % 2))
    assert solved(solver, path, MAX_WEIGHT)[1].weight == 3 * (n // 2 - 1)


@every_solver
def test_a_solver_leaves_its_instance_as_it_was(solver):
    graph = ladder([5, -1, 0, -8, 0, 2, -3])
    before = np.array([graph.u, graph.v, graph.weight])
    for objective in Objective:
        solved(solver, graph, objective)
    assert np.array_equal([graph.u, graph.v, graph.weight], before)
