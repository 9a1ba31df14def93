"""The backend gives networkx's own answers, and passes networkx's own tests."""

import itertools
import random
import warnings

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms.tests import test_matching as networkx_tests

from matchbench.api import networkx_backend

FUNCTIONS = [nx.max_weight_matching, nx.min_weight_matching]
NETWORKX_CASES = [
    name for name in dir(networkx_tests.TestMaxWeightMatching) if name.startswith("test")
]


def path(*weights):
    graph = nx.Graph()
    graph.add_weighted_edges_from((i, i + 1, weight) for i, weight in enumerate(weights))
    return graph


def value(graph, pairs, weight="weight"):
    assert nx.is_matching(graph, pairs)
    return len(pairs), sum(graph.edges[pair].get(weight, 1) for pair in pairs)


@pytest.fixture
def calls(monkeypatch):
    """Makes matchbench networkx's first choice, and lists the answers that it gave."""
    answers, find = [], networkx_backend._pairs

    def recorded(*arguments):
        answers.append(find(*arguments))
        return answers[-1]

    monkeypatch.setattr(networkx_backend, "_pairs", recorded)
    monkeypatch.setattr(nx.config.backend_priority, "algos", ["matchbench"])
    return answers


@pytest.mark.parametrize("case", NETWORKX_CASES)
def test_networkx_own_test_passes_through_the_backend(case, calls):
    test = getattr(networkx_tests.TestMaxWeightMatching(), case)
    test()
    assert calls or case == "test_wrong_graph_type"  # which networkx answers by itself


@pytest.mark.parametrize("seed", range(60))
def test_values_equal_those_of_networkx(seed):
    rng = random.Random(seed)
    graph = nx.Graph()
    nodes = rng.sample(
        [*range(5), *"abcd", (0, 1), (1, 0), frozenset("x"), 2.5], rng.randint(0, 13)
    )
    graph.add_nodes_from(nodes)
    for u, v in itertools.combinations_with_replacement(nodes, 2):
        if rng.random() < 0.3:
            graph.add_edge(
                u, v, **({"cost": rng.randint(-8, 20) / 4} if rng.random() < 0.9 else {})
            )

    def both(function, **keywords):
        answers = (
            function(graph, weight="cost", backend=b, **keywords) for b in ("matchbench", None)
        )
        return [value(graph, pairs, "cost") for pairs in answers]

    ours, theirs = both(nx.max_weight_matching)
    assert ours[1] == theirs[1]
    ours, theirs = both(nx.max_weight_matching, maxcardinality=True)
    assert ours == theirs
    ours, theirs = both(nx.min_weight_matching)
    assert ours == theirs


def test_an_edited_weight_is_seen_without_a_warning():
    graph = path(3, 10, 3)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert nx.max_weight_matching(graph, backend="matchbench") == {(1, 2)}
        graph[1][2]["weight"] = 1
        assert nx.max_weight_matching(graph, backend="matchbench") == {(0, 1), (2, 3)}


def test_views_and_numpy_weights_are_read():
    view = path(np.int64(3), np.float64(10), np.int32(3), 50).subgraph(range(4))
    assert nx.max_weight_matching(view, backend="matchbench") == {(1, 2)}


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph])
def test_networkx_refuses_what_it_always_did(function, kind):
    with pytest.raises(nx.NetworkXNotImplemented):
        function(kind([(0, 1)]), backend="matchbench")


def test_weights_beyond_the_limits_are_refused_when_asked_for_by_name():
    with pytest.raises(NotImplementedError):
        nx.max_weight_matching(path(10**400, 10**400 + 1), backend="matchbench")


def test_weights_beyond_the_limits_are_left_to_networkx_under_a_priority(calls):
    graph = path(10**400, 10**400 + 1)
    assert value(graph, nx.max_weight_matching(graph)) == (1, 10**400 + 1)
    assert calls == []


def test_huge_weights_are_exact():
    assert nx.max_weight_matching(path(10**30, 10**30 + 1), backend="matchbench") == {(1, 2)}
    assert nx.min_weight_matching(path(0.123, 1e30, 0.2, 0.1), backend="matchbench") == {
        (0, 1),
        (3, 4),
    }


@pytest.mark.parametrize("seed", range(20))
def test_edges_of_weight_zero_are_taken_where_networkx_takes_them(seed):
    rng, graph = random.Random(seed), nx.gnp_random_graph(8, 0.4, seed)
    nx.set_edge_attributes(
        graph, {edge: rng.choice([0, 0.0, -1]) for edge in graph.edges}, "weight"
    )
    for each in (graph, path(0, 0, 0)):
        ours = nx.max_weight_matching(each, backend="matchbench")
        assert value(each, ours) == value(each, nx.max_weight_matching(each))


@pytest.mark.parametrize("function", FUNCTIONS)
def test_networkx_lists_the_backend(function):
    assert "matchbench" in function.backends


def test_weights_that_rounding_would_lose_still_decide():
    with warnings.catch_warnings(action="error"):
        assert nx.min_weight_matching(path(2e-30, 1e-30, 1, 1), backend="matchbench") >= {(1, 2)}
        assert nx.max_weight_matching(path(2e-30, 1e-30, -1), backend="matchbench") == {(0, 1)}
