"""The removal of pendant trees."""

import numpy as np
import pytest

from matchbench.model.instance import Graph
from matchbench.model.limits import max_weight
from matchbench.model.objective import Objective
from matchbench.solvers.cutting_plane import objectives
from matchbench.verifier import verify
from tests.oracles import brute_force, graph_of, random_graph
from tests.solving import checked_value, run

HIGHS = "cutting-plane-highs"


@pytest.fixture(autouse=True)
def presolve_at_any_size(monkeypatch):
    monkeypatch.setattr(objectives, "PRESOLVE_ABOVE", 0)


@pytest.mark.slow
@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("formulation", ["matching", "perfect"])
def test_presolved_graphs_agree_with_brute_force(objective, formulation):
    for seed in range(150):
        graph = random_graph(seed)
        found = checked_value(f"{HIGHS}:formulation={formulation}", graph, objective, proved=True)
        assert found == brute_force(graph, objective), seed


def test_only_the_edges_outside_pendant_trees_become_columns():
    triangle = [(0, 1, 9), (1, 2, 9), (0, 2, 9)]
    graph = graph_of(7, [*triangle, (2, 3, 5), (3, 4, 2), (3, 5, 3), (5, 6, 1)])
    solution = run(HIGHS, graph, Objective.MAX_WEIGHT)
    assert solution.counters["columns"] == 3
    assert verify(graph, Objective.MAX_WEIGHT, solution).weight == 15


def test_the_largest_reserves_fit_beside_a_core_of_small_gains():
    top = max_weight(6)
    u, v = np.array([[0, 1], [1, 2], [0, 2], [3, 4], [4, 5]]).T
    graph = Graph("apart", 6, u, v, [1, 1, 1, top, top - 1])
    assert checked_value(HIGHS, graph, Objective.MAX_WEIGHT, proved=True) == top + 1
