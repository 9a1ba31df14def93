"""`max_pairs`, against brute force and against networkx with dummy vertices."""

import itertools

import networkx as nx
import numpy as np
import pytest

import matchbench
from matchbench import Graph, InputError, NotApplicable, Objective, PointSet, Solution
from matchbench.model.limits import max_weight
from matchbench.solvers import edmonds
from matchbench.verifier import verify
from tests.oracles import by_networkx, random_graph, value_of, weight_table
from tests.solving import price_small_instances

capped_objectives = pytest.mark.parametrize("objective", [o for o in Objective if not o.perfect])
PATH = [("a", "b", 1), ("b", "c", 5), ("c", "d", 2), ("d", "e", 7), ("e", "f", 4)]


@pytest.fixture(autouse=True)
def _pricing(monkeypatch):
    price_small_instances(monkeypatch)


def proved(instance, objective, cap, k=1):
    solution = edmonds.solve(instance, objective, {"pricing": "on", "k": k, "max_pairs": cap})
    verdict = verify(instance, objective, solution, cap)
    assert verdict.certified, verdict.reason
    return solution


def brute_force(graph, objective, cap):
    edges = list(weight_table(graph))
    subsets = (each for size in range(cap + 1) for each in itertools.combinations(edges, size))
    matchings = (each for each in subsets if len(set(itertools.chain(*each))) == 2 * len(each))
    return max(value_of(graph, objective, each) for each in matchings)


@pytest.mark.slow
@capped_objectives
def test_small_graphs_agree_with_brute_force(objective):
    for seed in range(400):
        graph, cap = random_graph(seed, 8), seed % 4
        if seed % 7 == 0:  # at the limit of the weights
            weight = np.sign(graph.weight) * (max_weight(graph.n) - np.abs(graph.weight))
            graph = Graph("huge", graph.n, graph.u, graph.v, weight)
        pairs = proved(graph, objective, cap).pairs
        assert value_of(graph, objective, pairs) == brute_force(graph, objective, cap), seed


@pytest.mark.parametrize("side", [4, 1000])
def test_the_cheapest_pairs_of_points_are_those_that_dummies_leave(side):
    for seed in range(12):
        points = PointSet("points", np.random.default_rng(seed).integers(0, side, (21, 2)))
        cap, graph = seed % 10 + 1, points.as_graph()
        real, dummy = np.divmod(np.arange(21 * (21 - 2 * cap)), 21 - 2 * cap)
        ends = np.r_[graph.u, real], np.r_[graph.v, 21 + dummy]
        padded = Graph("padded", 42 - 2 * cap, *ends, np.r_[graph.weight, 0 * real])
        pairs = proved(points, Objective.CARDINALITY_MIN_WEIGHT, cap).pairs
        found = value_of(points, Objective.CARDINALITY_MIN_WEIGHT, pairs)
        assert found == (cap, by_networkx(padded, Objective.MIN_PERFECT)[1]), seed


@pytest.mark.slow
@capped_objectives
def test_larger_instances_are_proved_at_any_cap(objective):
    for seed in range(30):
        rng = np.random.default_rng(seed)
        points = PointSet("points", rng.integers(0, rng.choice([8, 999]), (150, 2)))
        for instance in (random_graph(seed, 150), points):
            proved(instance, objective, int(rng.integers(instance.n // 2 + 2)), k=1 + seed % 3)


@pytest.mark.slow
def test_a_cap_costs_about_a_plain_solve():
    points = PointSet("points", np.random.default_rng(0).integers(0, 10**6, (3000, 2)))
    plain, *capped = (
        proved(points, Objective.CARDINALITY_MIN_WEIGHT, cap, k=8).counters
        for cap in (None, 10, 1200, 1499)
    )
    assert all(each["edges_scanned"] < 3 * plain["edges_scanned"] for each in capped)


def test_the_library_solves_and_verifies_under_the_cap():
    found = matchbench.solve(PATH, "cardinality-min-weight", max_pairs=2)
    assert (found.pairs, found.weight, found.certified) == ([("a", "b"), ("c", "d")], 3, True)
    assert matchbench.verify(PATH, found).certified
    assert not matchbench.verify(PATH, found, max_pairs=3).certified
    assert "at most 1" in matchbench.verify(PATH, found, max_pairs=1).reason
    assert not matchbench.verify(PATH, found.pairs, found.objective, found.certificate).certified
    assert matchbench.solve(nx.path_graph(6), max_pairs=99).weight == 3


@pytest.mark.parametrize("objective", [Objective.MAX_WEIGHT, Objective.CARDINALITY_MAX_WEIGHT])
def test_the_proof_of_a_cap_proves_no_worse_matching_and_no_higher_cap(objective):
    graph = Graph("three", 6, [0, 2, 4], [1, 3, 5], [9, 5, 3])
    proof = proved(graph, objective, 1).certificate
    for pairs, cap in (([[2, 3]], 1), ([], 1), ([[0, 1]], 2), ([[0, 1]], None)):
        assert not verify(graph, objective, Solution(np.array(pairs), proof), cap).certified


def test_negative_duals_prove_nothing_of_smaller_matchings():
    graph = Graph("path", 6, [0, 1, 2], [1, 2, 3], [1, 10, 1])
    forced = proved(graph, Objective.CARDINALITY_MAX_WEIGHT, 2)
    assert not verify(graph, Objective.MAX_WEIGHT, forced, 2).certified


@pytest.mark.parametrize("cap", [-1, 1.5, "2", True])
def test_a_cap_is_a_whole_number(cap):
    with pytest.raises(InputError, match="whole number"):
        matchbench.solve(PATH, max_pairs=cap)


def test_perfect_objectives_and_other_solvers_say_what_would_work():
    with pytest.raises(InputError, match="use cardinality-min-weight"):
        matchbench.solve(PATH, "min-perfect", max_pairs=2)
    with pytest.raises(NotApplicable, match="edmonds can"):
        matchbench.solve(PATH, solver="networkx", max_pairs=2)


def test_one_pair_among_weights_of_many_magnitudes():
    edges = [(1, 3, 2**28), (1, 6, 1024), (1, 7, 1024), (2, 3, 1), (2, 7, 16), (3, 5, 256)]
    edges += [(4, 5, 128), (4, 6, 16)]
    found = matchbench.solve(tuple(np.array(edges).T), "cardinality-min-weight", max_pairs=1)
    assert (found.weight, found.certified) == (1, True)
