"""How the search's work grows on the instances that are hard for it. Counts, and no clock."""

import networkx as nx
import numpy as np
import pytest

from matchbench.generate import Recipe, traps
from matchbench.model.instance import Graph
from matchbench.model.objective import Objective
from matchbench.solvers.edmonds import ordering, subgraph
from matchbench.solvers.edmonds.adjacency import room_for_arcs
from matchbench.solvers.pricing.fit import fitted
from tests.oracles import by_networkx, random_graph, value_of
from tests.solving import certified


def proved(graph, objective, k=8):
    return certified(f"edmonds:k={k}", graph, objective)


def scans_per_edge(graph, objective):
    return proved(graph, objective).counters["edges_scanned"] / graph.m


@pytest.mark.slow
@pytest.mark.parametrize("objective", [Objective.MIN_PERFECT, Objective.MAX_WEIGHT])
@pytest.mark.parametrize("family", ["sparse", "planar", "delaunay", "disc"])
def test_tied_weights_take_a_few_scans_per_edge(family, objective):
    graph = Recipe(family, 40_000, 0, "tied", degree=10 if family == "sparse" else None).build()
    assert scans_per_edge(graph, objective) < 20


@pytest.mark.parametrize("objective", [Objective.MIN_PERFECT, Objective.MAX_WEIGHT])
def test_a_sum_of_vertex_weights_is_taken_out_before_the_search(objective):
    counters = proved(Recipe("vertex-weighted", 10_000, 0).build(), objective).counters
    assert counters["dual_steps"] < 100 and counters["expansions"] < 5000


def summed(shape, noise=0):
    """A graph whose edges weigh a(u) + a(v), with some noise."""
    rng = np.random.default_rng(0)
    shape = nx.convert_node_labels_to_integers(shape)
    u, v = np.sort(np.array(shape.edges), axis=1).T
    score = rng.integers(1, 1001, len(shape))
    return Graph("sum", len(shape), u, v, score[u] + score[v] + rng.integers(0, noise + 1, len(u)))


SHAPES = {
    "grid": lambda: nx.grid_2d_graph(100, 100),
    "triangles": lambda: nx.triangular_lattice_graph(99, 198),
    "cubic": lambda: nx.random_regular_graph(3, 10_000, seed=0),
    "two parts": lambda: nx.disjoint_union(nx.grid_2d_graph(50, 50), nx.cycle_graph(2001)),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_pure_sum_is_fitted_exactly_at_any_diameter(shape):
    graph = summed(SHAPES[shape]())
    fit, passes = fitted(graph.n, graph.u, graph.v, graph.weight, 60)
    assert np.abs(fit[graph.u] + fit[graph.v] - graph.weight).max() < 1e-6
    assert passes == 3
    assert scans_per_edge(graph, Objective.CARDINALITY_MIN_WEIGHT) < 25


@pytest.mark.parametrize("shape", ["triangles", "cubic"])
@pytest.mark.parametrize("penalised", [[0], [777], slice(5, None, 100)], ids=str)
def test_penalties_do_not_move_the_fit(shape, penalised):
    graph = summed(SHAPES[shape]())
    pure = graph.weight.copy()
    graph.weight[penalised] = 10**9
    fit, _ = fitted(graph.n, graph.u, graph.v, graph.weight, 60)
    assert np.abs(fit[graph.u] + fit[graph.v] - pure).max() < 1e-6
    assert scans_per_edge(graph, Objective.CARDINALITY_MIN_WEIGHT) < 25


def test_a_sum_of_vertex_weights_of_many_magnitudes_is_fitted_too():
    graph = summed(SHAPES["cubic"]())
    score = np.random.default_rng(0).lognormal(5, 3, graph.n).astype(np.int64)
    weight = score[graph.u] + score[graph.v]
    fit, _ = fitted(graph.n, graph.u, graph.v, weight, 60)
    assert np.abs(fit - score).max() < 1e-3


@pytest.mark.parametrize(
    ("family", "weights"), [("planar", "spread"), ("nearest", ""), ("syndromes", "")]
)
def test_weights_of_many_magnitudes_take_a_few_scans_per_edge_at_any_size(family, weights):
    small, large = (
        scans_per_edge(Recipe(family, n, 0, weights).build(), Objective.MIN_PERFECT)
        for n in (4000, 40_000)
    )
    assert large < min(15, 1.5 * small)


def test_a_graph_with_no_perfect_matching_is_given_up_early():
    graph = Recipe("planar", 10_000, 0).build()
    u, v = (
        np.append(graph.u + 2, [0, 1]),
        np.append(graph.v + 2, [2, 2]),
    )  # two leaves at one vertex
    leafy = Graph("leafy", graph.n + 2, u, v, np.append(graph.weight, [1, 2]))
    given_up = proved(leafy, Objective.MIN_PERFECT)
    assert given_up.pairs is None and given_up.counters["augmentations"] < 10


def test_pricing_does_not_crowd_on_the_favourite_vertices():
    counters = proved(Recipe("product", 600, 0).build(), Objective.MAX_WEIGHT).counters
    assert counters["pricing_rounds"] < 15


@pytest.mark.parametrize(
    ("trap", "n"),
    [
        (traps.triangle_chain, 30_000),
        (traps.clique_with_pendants, 600),
        (traps.clique_with_paths, 30_000),
    ],
)
def test_the_traps_are_not_quadratic(trap, n):
    graph = traps.shuffled(Recipe("traps", n, 0), trap(n))
    assert scans_per_edge(graph, Objective.CARDINALITY) < 10
    graph.weight[0] = 2  # which hands it to the weighted search
    assert scans_per_edge(graph, Objective.MAX_WEIGHT) < 20


def renumbered(graph):
    arcs = room_for_arcs(graph.n, graph.m)
    return ordering.locally_numbered(arcs, graph.u, graph.v, graph.weight, -1)


@pytest.mark.parametrize("family", ["delaunay", "disc"])
def test_renumbering_brings_neighbours_together(family):
    order, (u, v, _) = renumbered(Recipe(family, 40_000, 0).build())
    assert sorted(order) == list(range(40_000))
    assert np.median(v - u) < 300


def test_a_random_graph_keeps_its_numbers():
    assert len(renumbered(Recipe("sparse", 40_000, 0, degree=10).build())[0]) == 0


@pytest.mark.parametrize("objective", list(Objective))
def test_answers_come_back_in_the_instances_own_numbers(objective, monkeypatch):
    monkeypatch.setattr(subgraph, "CACHED_VERTICES", 0)
    monkeypatch.setattr(ordering, "is_local", lambda u, v: False)
    for seed in range(40):
        graph = random_graph(seed, 30)
        pairs = proved(graph, objective, k=1 + seed % 3).pairs
        assert value_of(graph, objective, pairs) == by_networkx(graph, objective), seed


def test_a_fit_of_huge_vertex_weights_does_not_overflow():
    graph = Recipe("vertex-weighted", 400, 0).build()
    weight = graph.weight * (2**58 // 402 // 2000)
    for objective in Objective:
        proved(Graph("huge", graph.n, graph.u, graph.v, weight), objective)


def test_a_vertex_at_the_floor_is_no_proof_that_there_is_no_perfect_matching():
    """On this path the first tree runs down to the floor, and the second then matches its root."""
    ends = [(0, 4), (1, 2), (1, 3), (3, 5), (4, 5)]
    weight = [-1_000_000, 1_000_000, -999_999, 1_000_001, -999_998]
    graph = Graph("path", 6, *np.array(ends).T, weight)
    assert proved(graph, Objective.MIN_PERFECT).pairs.tolist() == [[0, 4], [1, 2], [3, 5]]


@pytest.mark.slow
def test_single_trees_go_on_while_they_succeed():
    """A forest that took over from them would shrink 0.43 blossoms for each vertex."""
    graph = Recipe("planar", 40_000, 0, "tied").build()
    assert proved(graph, Objective.MIN_PERFECT).counters["shrinks"] < 0.38 * graph.n


def test_no_fit_is_tried_around_hubs():
    u, v = np.sort(np.array(nx.barabasi_albert_graph(5000, 3, seed=0).edges), axis=1).T
    score = np.random.default_rng(0).integers(1, 1001, 5000)
    noise = np.random.default_rng(1).integers(30, size=len(u))
    graph = Graph("hubs", 5000, u, v, score[u] + score[v] + noise)
    assert scans_per_edge(graph, Objective.MAX_WEIGHT) < 20
