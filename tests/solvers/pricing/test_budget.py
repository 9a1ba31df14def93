"""When `edmonds` prices a graph, and when it stops."""

import pytest

from matchbench.generate import Recipe
from matchbench.model import Objective
from matchbench.solvers.edmonds import budgets
from tests.solving import certified, checked_value


def counters(graph, objective=Objective.MAX_WEIGHT):
    return certified("edmonds", graph, objective).counters


@pytest.mark.parametrize(
    "recipe",
    [Recipe("random", 100, 0, density=1), Recipe("sparse", 5000, 0, degree=30)],
    ids=lambda recipe: recipe.name,
)
def test_a_small_or_fairly_sparse_graph_is_searched_whole(recipe):
    graph = recipe.build()
    assert (counters(graph)["pricing_rounds"], counters(graph)["edges_used"]) == (0, graph.m)


def test_a_complete_graph_is_priced():
    graph = Recipe("random", 800, 0, density=1).build()
    assert counters(graph)["edges_used"] < graph.m / 20


def test_pricing_that_does_not_end_gives_way_to_all_the_edges():
    graph = Recipe("dense-relay", 1000, 0).build()
    work = counters(graph)
    assert 1 < work["pricing_rounds"] < 10 and work["edges_used"] == graph.m


@pytest.mark.parametrize("objective", [Objective.MIN_PERFECT, Objective.MAX_WEIGHT])
def test_a_whole_search_that_does_not_end_gives_way_to_pricing(objective):
    graph = Recipe("product", 200, 0).build()
    whole = certified("edmonds:pricing=off", graph, objective).counters
    work = counters(graph, objective)
    assert work["pricing_rounds"] > 0 or work == whole
    assert work["edges_scanned"] < min(whole["edges_scanned"] + 1, 150 * graph.m)


@pytest.mark.parametrize("objective", [o for o in Objective if o.sign])
def test_a_search_can_be_given_up_at_any_point(objective, monkeypatch):
    graph = Recipe("planar", 60, 0).build()
    expected = checked_value("edmonds", graph, objective, proved=True)
    for scans in range(1, 14 * graph.m, 97):
        monkeypatch.setattr(budgets, "most_scans", lambda graph, k, scans=scans: scans)
        assert checked_value("edmonds:k=1", graph, objective, proved=True) == expected
