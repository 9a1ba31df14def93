"""`t_join` and `postman`, against brute force and against networkx's long way round."""

import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from matchbench import InputError, postman, t_join
from matchbench.api import routes
from matchbench.generate.joins import reduction


def multigraph(seed, vertices, edges):
    """Connected, with loops, parallel edges, zero lengths and sometimes a hub."""
    rng = random.Random(seed)
    n, top = rng.randint(1, vertices), rng.choice([1, 3, 100])
    pairs = [(v, rng.randrange(v)) for v in range(1, n)]
    pairs += [
        (rng.randrange(n) * (seed % 2), rng.randrange(n)) for _ in range(rng.randint(1, edges))
    ]
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from((f"v{u}", f"v{v}", rng.randint(0, top)) for u, v in pairs)
    return graph


def odd_vertices(edges):
    degree = Counter(end for edge in edges for end in edge[:2])
    return {vertex for vertex, count in degree.items() if count % 2}


def terminals_of(graph, seed):
    rng = random.Random(seed)
    return rng.sample(sorted(graph), 2 * rng.randint(0, len(graph) // 2))


def by_shortest_paths(graph, terminals):
    distance = dict(nx.all_pairs_dijkstra_path_length(graph))
    complete = nx.Graph()
    complete.add_weighted_edges_from(
        (u, v, distance[u][v]) for u, v in itertools.combinations(terminals, 2)
    )
    return sum(distance[u][v] for u, v in nx.min_weight_matching(complete))


def checked_join(graph, terminals):
    join = t_join(graph, terminals)
    assert join.certified and odd_vertices(join.edges) == set(terminals)
    assert len({(frozenset(edge[:2]), edge[2]) for edge in join.edges}) == len(join.edges)
    assert join.weight == sum(graph.edges[edge]["weight"] for edge in join.edges)
    return join.weight


@pytest.mark.slow
def test_a_join_is_the_lightest_of_all_sets_of_edges():
    for seed in range(120):
        graph = multigraph(seed, 5, 5)
        terminals, edges = terminals_of(graph, seed), list(graph.edges(data="weight"))
        subsets = (c for k in range(len(edges) + 1) for c in itertools.combinations(edges, k))
        best = min(sum(e[2] for e in c) for c in subsets if odd_vertices(c) == set(terminals))
        assert checked_join(graph, terminals) == best, seed


@pytest.mark.slow
def test_a_join_weighs_as_the_best_pairing_by_shortest_paths():
    for seed in range(60):
        graph = multigraph(seed, 30, 40)
        terminals = terminals_of(graph, seed)
        assert checked_join(graph, terminals) == by_shortest_paths(graph, terminals), seed


@pytest.mark.slow
def test_a_tour_is_closed_takes_every_edge_and_is_the_shortest():
    for seed in range(80):
        graph = multigraph(seed, 25, 30)
        start = random.Random(seed).choice(sorted(graph))
        tour = postman(graph, start=start)
        assert tour.certified and tour.walk[0] == tour.walk[-1] == start
        assert [edge[:2] for edge in tour.edges] == list(itertools.pairwise(tour.walk))
        taken = {(frozenset(edge[:2]), edge[2]) for edge in tour.edges}
        assert len(taken) == graph.number_of_edges()
        assert tour.weight == sum(graph.edges[edge]["weight"] for edge in tour.edges)
        again = by_shortest_paths(graph, odd_vertices(graph.edges))
        assert tour.weight == graph.size("weight") + again, seed


ROWS = [(1, 2, 0.1), (2, 3, 0.2), (2, 3, 0.7), (3, 3, 1.5)]


@pytest.mark.parametrize(
    ("graph", "keywords"),
    [
        (ROWS, {}),
        (np.array(ROWS), {}),
        (tuple(map(list, zip(*ROWS, strict=True))), {}),
        (pd.DataFrame(ROWS, columns=["source", "target", "weight"]), {}),
        (pd.DataFrame(ROWS, columns=["u", "v", "length"]), {"weight": "length"}),
        (nx.MultiGraph([(u, v, {"length": w}) for u, v, w in ROWS]), {"weight": "length"}),
    ],
)
def test_every_list_of_edges_keeps_its_parallel_edges_and_loops(graph, keywords):
    assert postman(graph, **keywords).weight == 2.6
    assert t_join(graph, [1, 3], **keywords).weight == 0.3


def test_without_weights_edges_are_counted():
    tour = postman(nx.path_graph(3), weight=None)
    assert (tour.walk, tour.weight) == ([0, 1, 2, 1, 0], 4)
    assert tour.edges == [(0, 1), (1, 2), (2, 1), (1, 0)]


def test_isolated_vertices_and_no_edges_are_no_obstacle():
    graph = nx.Graph([(1, 2)])
    graph.add_node(0)
    assert postman(graph).walk == [1, 2, 1]
    assert (postman(nx.Graph()).walk, postman(nx.empty_graph(2), start=1).walk) == ([], [1])
    assert t_join(nx.Graph([(1, 2), (3, 4)]), [1, 2, 3, 4]).weight == 2
    assert t_join(graph, []).edges == []


def test_a_closed_street_with_a_huge_length_does_not_blur_the_others():
    rows = [("a", "b", 1e30), ("a", "c", 0.1), ("c", "b", 0.2), ("a", "d", 0.1), ("d", "b", 0.3)]
    assert t_join(rows, ["a", "b"]).weight == 0.3


@pytest.mark.parametrize(
    ("call", "mend"),
    [
        (lambda: postman(nx.MultiDiGraph([(1, 2)])), "to_undirected"),
        (lambda: t_join(nx.DiGraph([(1, 2)]), [1, 2]), "to_undirected"),
        (lambda: postman([(1, 2), (3, 4), (4, 5)]), "from 1 to 3: keep one connected component"),
        (lambda: postman([("a", "b", -1)]), "edge 'a' to 'b': the length -1 is negative"),
        (lambda: postman([("a", "b", float("nan"))]), "not a finite number"),
        (lambda: postman([(1, 2)], start=9), "the start 9 is not a vertex"),
        (lambda: postman(nx.Graph({1: [2], 3: []}), start=3), "start at a vertex that has one"),
        (lambda: postman(nx.Graph([(1, 2, {"length": 5})])), "pass weight='length'"),
        (lambda: postman("streets.edge"), "pass a networkx graph"),
        (lambda: postman(np.array([[0, 1, 2], [1, 0, 3], [2, 3, 0]])), "looks like a matrix"),
        (lambda: t_join([(1, 2)], [1]), "component of 1 has an odd number"),
        (lambda: t_join([(1, 2), (3, 4), (4, 5)], [1, 3]), "Add or drop a terminal"),
        (lambda: t_join([(1, 2)], [1, 1]), "listed twice"),
        (lambda: t_join([(1, 2)], [1, [7]]), "is not a vertex"),
        (lambda: t_join([("a", "b")], "ab"), "a list or a set"),
    ],
)
def test_what_has_no_route_is_refused_with_the_mend(call, mend):
    with pytest.raises(InputError, match=mend):
        call()


def test_a_hub_keeps_the_reduction_linear():
    leaves = np.arange(1, 10_001)
    n, u, _ = reduction(np.zeros_like(leaves), leaves, np.arange(10_001) > 0)
    assert n < 3 * len(leaves) and len(u) < 6 * len(leaves)


def test_a_total_of_large_lengths_is_exact():
    assert t_join([("a", "b", 2**63 - 1)], ["a", "b"]).weight == 2**63 - 1
    assert postman([("a", "b", 2**63 - 1), ("b", "c", 1)]).weight == 2**64


@pytest.mark.parametrize("spoil", [lambda steps: steps[::-1], lambda steps: steps * 0])
def test_a_walk_that_does_not_follow_every_edge_is_caught(monkeypatch, spoil):
    def spoiled(*arguments):
        steps, walk = euler_tour(*arguments)
        return spoil(steps), walk

    euler_tour = routes._euler_tour
    monkeypatch.setattr(routes, "_euler_tour", spoiled)
    with pytest.raises(RuntimeError, match="not closed, or misses an edge"):
        postman([("a", "b", 1), ("b", "c", 1), ("c", "a", 1)])


def test_a_join_of_the_wrong_parities_is_caught(monkeypatch):
    reduction = routes.reduction
    monkeypatch.setattr(routes, "reduction", lambda u, v, odd: reduction(u, v, odd[::-1]))
    with pytest.raises(RuntimeError, match="do not pair up the terminals"):
        t_join([("a", "b", 1), ("b", "c", 1)], ["a", "b"])
