"""Instances that are made of a file's: other weights, and the neighbours among points."""

import itertools
import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from matchbench.generate.variants import Variant
from matchbench.model import Graph, PointSet
from matchbench.model.distance import GEO, MANHATTAN, Metric
from matchbench.support import InputError

PINNED = {(0, 1): 920093, (1, 2): 655235, (2, 3): 839762}  # stored runs rely on these
LATTICE = [(x, y) for x in range(0, 60, 10) for y in range(0, 50, 10)]


def graph_of(edges, n):
    u, v = np.array([sorted(edge) for edge in edges]).reshape(-1, 2).T
    return Graph("g", n, u, v, np.full(len(u), 7))


def weights(graph):
    pairs = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    return dict(zip(pairs, graph.weight.tolist(), strict=True))


def test_jaccard_and_degrees_are_their_formulas_rounded_up():
    social = nx.powerlaw_cluster_graph(60, 4, 0.7, seed=1)
    graph = graph_of(social.edges, 61)
    near = {vertex: set(social[vertex]) for vertex in social}
    formulas = {
        "jaccard": lambda a, b: Fraction(len(a & b) + 1, len(a | b)),
        "degrees": lambda a, b: Fraction(1, len(a) * len(b)),
    }
    for kind, formula in formulas.items():
        expected = {(u, v): math.ceil(1000 * formula(near[u], near[v])) for u, v in weights(graph)}
        assert weights(Variant(weights=kind, max_weight=1000).build(graph)) == expected


def test_a_seed_gives_the_same_weights_whatever_the_order_of_the_lines():
    path = [(0, 1), (1, 2), (2, 3)]
    made = [Variant(None, "random", 0).build(graph_of(edges, 4)) for edges in (path, path[::-1])]
    assert weights(made[0]) == weights(made[1]) == PINNED
    assert weights(Variant(None, "random", 1).build(graph_of(path, 4))) != PINNED


@pytest.mark.parametrize(
    ("kind", "values"),
    [("unit", {1}), ("tied", {1, 2, 3}), ("spread", {2**power for power in range(22)})],
)
def test_the_seeded_kinds_are_those_of_the_grid(kind, values):
    complete = graph_of(itertools.combinations(range(30), 2), 30)
    assert set(Variant(None, kind, 0).build(complete).weight.tolist()) == values


@pytest.mark.parametrize("kind", ["random", "jaccard", "degrees"])
def test_a_graph_without_edges_stays_so(kind):
    assert Variant(None, kind, 0).build(graph_of([], 3)).m == 0


@pytest.mark.parametrize("k", [1, 3, 10, 99])
@pytest.mark.parametrize(("metric", "power"), [(Metric(), 2), (Metric(MANHATTAN), 1)])
def test_each_point_gets_its_nearest_and_the_first_of_equally_near_ones(k, metric, power):
    coords = np.array([*LATTICE, *[(20, 20)] * 9])
    points = PointSet("p", coords, metric)
    gaps = (np.abs(coords[:, None] - coords) ** power).sum(axis=2)
    expected = set()
    for own in range(points.n):
        others = sorted((gaps[own, other], other) for other in range(points.n) if other != own)
        expected |= {tuple(sorted((own, other))) for _, other in others[:k]}
    made, complete = weights(Variant(k).build(points)), weights(points.as_graph())
    assert made == {pair: complete[pair] for pair in expected}


def test_the_nearest_on_the_globe_may_be_across_the_date_line():
    places = PointSet("p", [(0, 179.3), (0, -179.3), (0, 170), (0, 168)], Metric(GEO))
    assert weights(Variant(1).build(places)).keys() == {(0, 1), (2, 3)}


@pytest.mark.parametrize(
    ("coords", "edges"),
    [
        ([(0, 0), (10, 0), (5, 1), (5, -1)], {(0, 2), (0, 3), (1, 2), (1, 3), (2, 3)}),
        ([(0, 0), (9, 9), (3, 3)], {(0, 2), (1, 2)}),
        ([(0, 0), (9, 0), (0, 9), (9, 0)], set(itertools.combinations(range(4), 2))),
        ([(1, 1)], set()),
    ],
)
def test_delaunay_takes_the_short_diagonal_and_also_lines_and_twins(coords, edges):
    assert weights(Variant("delaunay").build(PointSet("p", coords))).keys() == edges


@pytest.mark.parametrize(
    ("variant", "instance", "cause"),
    [
        (Variant(3), graph_of([(0, 1)], 2), "is for points"),
        (Variant(weights="unit"), PointSet("p", LATTICE), "add --neighbours"),
        (Variant("delaunay"), PointSet("p", np.eye(3)), "in the plane"),
        (Variant(None, "jaccard", None, 2**60), graph_of([(0, 1)], 2), "at most"),
    ],
)
def test_what_cannot_be_made_is_refused(variant, instance, cause):
    with pytest.raises(InputError, match=cause):
        variant.build(instance)
