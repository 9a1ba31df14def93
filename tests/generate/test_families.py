import itertools
import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import Delaunay
from scipy.spatial.distance import pdist, squareform
from scipy.stats import kstest

from matchbench import t_join
from matchbench.generate import FAMILIES, Recipe, gadgets, neighbours, traps, triangulation
from matchbench.generate.gadgets import street_grid
from matchbench.generate.graphs import drawn
from matchbench.generate.plane import points_of
from matchbench.generate.stream import Stream
from matchbench.model.objective import Objective
from tests.oracles import by_networkx
from tests.solving import checked_value, run

PERFECT = [name for name in FAMILIES if name not in ("random", "bipartite")]
KINDS = [(name, kind) for name in PERFECT for kind in FAMILIES[name].weights]


def recipe_of(family, n, weights="", seed=0):
    parameter = FAMILIES[family].parameter
    level = {parameter.name: parameter.default} if parameter else {}
    return Recipe(family, n, seed, weights, **level)


def weights_of(family, n, weights=""):
    graph = recipe_of(family, n, weights).build().as_graph()
    pairs = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    return dict(zip(pairs, graph.weight.tolist(), strict=True))


@pytest.mark.slow
@pytest.mark.parametrize("family", PERFECT)
def test_every_small_size_gives_a_simple_graph_that_leaves_at_most_one_vertex_single(family):
    for n in [*range(28), 50, 75]:
        recipe = recipe_of(family, n, seed=n)
        graph = recipe.build().as_graph()
        pairs = list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
        assert graph.n == recipe.n and f"-n{graph.n}-" in graph.name
        assert pairs == sorted(set(pairs)) and all(0 <= u < v < graph.n for u, v in pairs)
        assert len(nx.max_weight_matching(nx.Graph(pairs))) == graph.n // 2


@pytest.mark.slow
@pytest.mark.parametrize(("family", "weights"), KINDS)
def test_the_optima_are_those_of_networkx(family, weights):
    instance = recipe_of(family, 36, weights).build()
    for objective in (Objective.MIN_PERFECT, Objective.MAX_WEIGHT):
        found = checked_value("edmonds", instance, objective, proved=True)
        assert found == by_networkx(instance, objective)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_table_predicts_the_edges_and_every_kind_of_weights_shares_them(family):
    first, *others = (recipe_of(family, 1000, kind).build() for kind in FAMILIES[family].weights)
    assert first.m == pytest.approx(recipe_of(family, 1000).expected_edges, rel=0.1)
    for other in others:
        assert np.array_equal(first.u, other.u) and np.array_equal(first.v, other.v)
        fewer = 5 if "spread" in other.name else 10  # sums of two powers have 253 values
        assert len(np.unique(other.weight)) < len(np.unique(first.weight)) / fewer


@pytest.mark.parametrize(
    ("family", "sizes"),
    [
        ("planar-cut", [6 * k for k in range(2, 80)]),
        ("spin-glass", [4 * side**2 for side in range(2, 12)]),
    ],
)
def test_a_size_that_cannot_be_made_becomes_the_nearest(family, sizes):
    for n in range(400):
        made = Recipe(family, n, 0).n
        assert made in sizes and abs(made - n) == min(abs(size - n) for size in sizes)


@pytest.mark.parametrize(
    ("family", "values"),
    [
        ("random", {1, 2, 3}),
        ("sparse", {1, 2, 3}),
        ("planar", {1, 2}),
        ("planar-cut", {0, 1}),
        ("spin-glass", {-1, 0, 1}),
        ("vertex-weighted", set(range(2, 21))),
        ("product", {a * b for a in range(1, 11) for b in range(1, 11)}),
    ],
)
def test_tied_weights_take_a_few_values(family, values):
    assert set(weights_of(family, 300, "tied").values()) == values


def test_delaunay_edges_are_those_of_the_triangles_with_empty_circles():
    points, expected = points_of(Recipe("delaunay", 25, 0)), set()
    for triangle in itertools.combinations(range(25), 3):
        a, *others = points[list(triangle)]
        centre = np.linalg.solve([2 * (p - a) for p in others], [p @ p - a @ a for p in others])
        if np.linalg.norm(points - centre, axis=1).min() > math.dist(a, centre) - 1e-9:
            expected |= set(itertools.combinations(triangle, 2))
    assert set(weights_of("delaunay", 25)) == set(weights_of("planar", 25)) == expected


def test_a_wrong_diagonal_is_flipped_however_close_the_call():
    def square(bulge):
        return np.array([[0, 0], [1, 0], [1, 1], [0, 1 + bulge]]) * 1e-4 + 0.5

    for bulge, diagonal in ((1e-10, {0, 2}), (-1e-10, {1, 3})):
        for start in (Delaunay(square(0.2)), Delaunay(square(-0.2))):
            first, second = triangulation.flipped(
                square(bulge), start.simplices, start.neighbors, triangulation.in_circle
            )
            assert set(first) & set(second) == diagonal


@pytest.mark.parametrize("count", [4, 5, 60])
def test_no_point_lies_beyond_a_face_of_the_hull(count):
    points = gadgets._on_sphere(Stream("test"), count)
    faces = triangulation.hull_triangles(points)
    assert len(faces) == 2 * count - 4 and np.allclose(np.linalg.norm(points, axis=1), 1)
    for a, b, c in points[faces]:
        heights = (points - a) @ np.cross(b - a, c - a)
        assert heights.min() > -1e-12 or heights.max() < 1e-12


@pytest.mark.parametrize("family", ["delaunay", "disc"])
@pytest.mark.parametrize(("weights", "side"), [("random", 10**6), ("tied", 20)])
def test_lengths_are_rounded_distances(family, weights, side):
    points = side * points_of(Recipe(family, 400, 0))
    found = weights_of(family, 400, weights)
    assert found == {(u, v): round(math.dist(points[u], points[v])) for u, v in found}


def test_a_disc_graph_is_its_close_pairs_and_a_matching():
    near = squareform(pdist(points_of(Recipe("disc", 400, 0)))) < math.sqrt(10 / (400 * math.pi))
    close, found = set(zip(*np.nonzero(np.triu(near, 1)), strict=True)), weights_of("disc", 400)
    long = found.keys() - close
    assert close <= found.keys() and len({end for pair in long for end in pair}) == 2 * len(long)
    assert len(long) > 180


@pytest.mark.parametrize("family", ["sparse", "planar", "disc", "planar-cut", "spin-glass"])
def test_spread_weights_are_the_powers_of_two(family):
    sizes = {abs(weight) for weight in weights_of(family, 600, "spread").values()}
    assert sizes - {0} == {2**k for k in range(22)}


def test_nearest_joins_normal_points_by_their_squared_distances():
    points = Recipe("nearest", 400, 0).stream("points").normal_points(400)
    squares = squareform(pdist(points, "sqeuclidean"))
    pairs = [(u, v) for u in range(400) for v in squares[u].argsort()[1:9]]
    pairs += points[:, 0].argsort().reshape(-1, 2).tolist()
    expected = {(min(u, v), max(u, v)): round(1e6 * squares[u, v]) for u, v in pairs}
    assert weights_of("nearest", 400) == expected
    assert kstest(Stream("test").normal_points(50_000).ravel(), "norm").statistic < 0.005


def test_syndromes_join_the_odd_sites_of_a_torus_to_their_nearest():
    sites, side = neighbours.odd_sites(Recipe("syndromes", 600, 0))
    assert len(np.unique(sites, axis=0)) == 600 == pytest.approx(0.057 * side**3, rel=0.05)
    gaps = np.abs(sites[:, None] - sites)
    distance, found = np.minimum(gaps, side - gaps).sum(axis=2), weights_of("syndromes", 600)
    assert all(weight == distance[pair] for pair, weight in found.items())
    assert (np.sort(distance)[:, 1] == 1).mean() == pytest.approx(0.95, abs=0.03)
    graph = nx.Graph(list(found))
    for u in range(600):
        assert sorted(distance[u, list(graph[u])])[:12] == sorted(distance[u])[1:13]


def gadgets_of(family, n, size):
    """The graph with each gadget contracted, once it is checked to be a clique of zero edges."""
    found = weights_of(family, n)
    inner = [pair for pair in found if pair[0] // size == pair[1] // size]
    assert len(inner) == n * (size - 1) // 2 and not any(found[pair] for pair in inner)
    links = found.keys() - inner
    assert sorted(end for link in links for end in link) == list(range(n))
    return nx.Graph((u // size, v // size) for u, v in links)


def test_planar_cut_is_the_dual_of_a_triangulation():
    dual = gadgets_of("planar-cut", 120, 3)
    assert nx.is_planar(dual) and nx.is_regular(dual) and nx.node_connectivity(dual) == 3


def test_streets_are_a_grid_whose_odd_junctions_the_matching_pairs_up():
    recipe = Recipe("streets", 200, 0)
    u, v = street_grid(recipe.stream("edges"), 100)
    streets, reduced = nx.Graph(), recipe.build()
    streets.add_weighted_edges_from(zip(u, v, drawn(recipe, 100, tied=3), strict=True))
    assert streets.size() == 100 and max(degree for _, degree in streets.degree) == 4
    odd = [junction for junction, degree in streets.degree if degree % 2]
    assert by_networkx(reduced, Objective.MIN_PERFECT) == (100, -t_join(streets, odd).weight)


def test_a_spin_glass_is_a_torus_with_bell_shaped_couplings():
    assert nx.is_isomorphic(gadgets_of("spin-glass", 100, 4), nx.grid_2d_graph(5, 5, periodic=True))
    couplings = np.array([w for w in weights_of("spin-glass", 10_000).values() if w]) * 6e-6
    assert abs(couplings.mean()) < 0.05 and couplings.std() == pytest.approx(1, abs=0.05)
    assert (abs(couplings) < 1).mean() == pytest.approx(0.68, abs=0.03)


def test_all_perfect_matchings_of_a_vertex_weighted_graph_tie():
    graph = Recipe("vertex-weighted", 200, 0).build()
    least, most = (
        checked_value("edmonds", graph, objective, proved=True)
        for objective in (Objective.MIN_PERFECT, Objective.MAX_PERFECT)
    )
    assert -least[1] == most[1] and 1800 < graph.weight.max() <= 2000


def test_the_weights_of_a_product_have_rank_one():
    w = weights_of("product", 12)
    for a, b, c, d in itertools.combinations(range(12), 4):
        assert w[a, b] * w[c, d] == w[a, c] * w[b, d] == w[a, d] * w[b, c]


def test_swiss_players_prefer_an_equal_score_and_half_their_group_in_rank():
    cost = weights_of("swiss", 200)
    drops = [math.isqrt(cost[u, u + 1] // 10**6) for u in range(199)]
    behind = [0, *itertools.accumulate(drops)]
    group = Counter(behind)
    assert 8 <= len(group) <= 15
    for (u, v), weight in cost.items():
        gaps = (behind[v] - behind[u]) ** 2, abs(v - u - group[behind[u]] // 2)
        assert divmod(weight, 10**6) == gaps


@pytest.mark.parametrize(("n", "last"), [(110, []), (114, [1, 3]), (115, [5])])
def test_clusters_are_odd_and_far_apart(n, last):
    near = squareform(pdist(Recipe("odd-clusters", n, 0).build().coords)) < 5000
    sizes = sorted(map(len, nx.connected_components(nx.from_numpy_array(near))))
    assert sizes == last + [11] * 10


def test_the_traps_are_a_chain_of_triangles_and_two_cliques():
    whole = nx.Graph(list(weights_of("traps", 400)))
    parts = [whole.subgraph(part) for part in nx.connected_components(whole)]
    degrees = sorted((Counter(dict(part.degree).values()) for part in parts), key=max)
    assert degrees == [{2: 62, 3: 118}, {1: 10, 19: 10, 20: 10}, {1: 19, 2: 133, 37: 37, 56: 1}]
    assert sum(nx.triangles(nx.Graph(traps.triangle_chain(30).tolist())).values()) == 30
    assert sum(whole.has_edge(u, u + 1) for u in range(399)) < 20


@pytest.mark.parametrize("n", [44, 84])
def test_the_relays_take_the_textbook_the_dual_steps_of_their_description(n):
    steps = {"dense-relay": n * n // 16 + n // 2 - 1, "sparse-relay": n * n // 16 + 3 * n // 4 - 3}
    for family, expected in steps.items():
        found = run("edmonds-thesis", Recipe(family, n, 0).build(), Objective.MAX_WEIGHT)
        assert found.counters["dual_steps"] == expected


def test_karp_and_sipsers_rule_alone_finds_a_unique_matching():
    graph = Recipe("unique-matching", 5000, 0).build()
    found = run("edmonds", graph, Objective.CARDINALITY)
    assert (len(found.pairs), found.counters["edges_scanned"]) == (2500, 2 * graph.m)
