"""The backend's quick reader leads to what `solve` gives, or leaves the graph to it."""

import random

import networkx as nx
import numpy as np
import pytest

import matchbench
from matchbench import Objective
from matchbench.api.small_graphs import small_matching
from matchbench.solvers.edmonds.subgraph import Subgraph

DRAWS = [
    lambda rng: rng.randint(-3, 5),
    lambda rng: np.int64(rng.randint(1, 10**12)),
    lambda rng: rng.uniform(0.01, 1),
    lambda rng: rng.choice([0, 1, 2.5, -0.125, np.float64(7)]),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "objective", ["max-weight", "cardinality-max-weight", "cardinality-min-weight"]
)
def test_it_agrees_with_solve(objective):
    for seed in range(200):
        rng, graph = random.Random(seed), nx.gnp_random_graph(3 + seed % 12, 0.4, seed)
        graph.add_edges_from([(0, 0), (0, 1), (1, 2)])
        for *_, data in list(graph.edges(data=True))[:-1]:  # the last edge weighs 1
            data["weight"] = DRAWS[seed % 4](rng)
        pairs = small_matching(graph, Objective(objective), "weight")
        expected = matchbench.solve(graph, objective)
        assert nx.is_matching(graph, pairs), seed
        total = sum(graph.edges[pair].get("weight", 1) for pair in pairs)
        assert total == pytest.approx(expected.weight, rel=1e-12, abs=1e-12), seed
        assert objective == "max-weight" or len(pairs) == len(expected.pairs), seed


@pytest.mark.parametrize("odd", [1e30, 1e12, 1e-12, 2**62, -(2**62), np.nan, np.inf, "1", None, 1j])
@pytest.mark.parametrize("place", [0, 1])
def test_an_unusual_weight_takes_the_long_way(odd, place):
    graph = nx.path_graph(3)
    nx.set_edge_attributes(graph, 0.1 if isinstance(odd, float) else 1, "weight")
    graph.edges[place, place + 1]["weight"] = odd
    assert small_matching(graph, Objective.MAX_WEIGHT, "weight") is None


def test_floats_that_were_rounded_and_can_cancel_take_the_long_way():
    graph = nx.Graph([(0, 1, {"weight": 100.0}), (2, 3, {"weight": -0.1})])
    assert small_matching(graph, Objective.CARDINALITY_MIN_WEIGHT, "weight") is None


def test_its_answer_is_checked(monkeypatch):
    search = Subgraph.greatest_gain

    def unmatching(*arguments):
        pairs, *proof = search(*arguments)
        return pairs[1:], *proof

    monkeypatch.setattr(Subgraph, "greatest_gain", unmatching)
    with pytest.raises(RuntimeError, match="wrong answer"):
        nx.max_weight_matching(nx.path_graph(4), backend="matchbench")
