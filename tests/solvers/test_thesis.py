from collections import Counter

import numpy as np
import pytest

from matchbench.model.instance import Graph, PointSet
from matchbench.model.objective import Objective
from matchbench.verifier import verify
from tests.oracles import brute_force, by_networkx, graph_of, random_graph
from tests.solving import checked_value, run

THESIS = "edmonds-thesis"


@pytest.mark.slow
@pytest.mark.parametrize("objective", Objective)
def test_agrees_with_brute_force(objective):
    for seed in range(1000):
        graph = random_graph(seed)
        value = checked_value(THESIS, graph, objective, proved=True)
        assert value == brute_force(graph, objective), seed


@pytest.mark.parametrize("objective", Objective)
def test_agrees_with_networkx(objective):
    for seed in range(25):
        graph = random_graph(seed, most=40)
        value = checked_value(THESIS, graph, objective, proved=True)
        assert value == by_networkx(graph, objective), seed


@pytest.mark.slow
@pytest.mark.parametrize("objective", [Objective.MAX_WEIGHT, Objective.CARDINALITY_MIN_WEIGHT])
def test_points_whose_blossoms_come_and_go_are_certified(objective):
    work = Counter()
    for seed in range(100):
        points = PointSet("points", np.random.default_rng(seed).uniform(0, 300, (40 + seed, 2)))
        solution = run(THESIS, points, objective)
        assert verify(points, objective, solution).certified, seed
        work.update(solution.counters)
    assert work["blossoms"] > work["expansions"] > 100


def test_infeasibility_comes_with_a_tutte_set():
    explained = 0
    for seed in range(300):
        graph = random_graph(seed, most=30)
        solution = run(THESIS, graph, Objective.MIN_PERFECT)
        if solution.pairs is None and graph.n % 2 == 0:
            assert "components" in verify(graph, Objective.MIN_PERFECT, solution).reason, seed
            explained += 1
    assert explained > 20


def test_each_dual_step_scans_every_edge():
    u, v = np.triu_indices(40, 1)
    graph = Graph("complete", 40, u, v, np.random.default_rng(0).integers(10**6, size=len(u)))
    counters = run(THESIS, graph, Objective.MAX_WEIGHT).counters
    assert counters["augmentations"] == 20
    assert counters["edges_scanned"] > counters["dual_steps"] * graph.m >= 20 * graph.m


def test_an_odd_blossom_opens_when_its_label_reaches_zero():
    """The triangle is matched through vertex 2, and then entered from vertex 4 as an odd node."""
    graph = graph_of(6, [(0, 1, 20), (0, 2, 20), (1, 2, 20), (2, 3, 19), (0, 4, 18), (3, 5, 2)])
    solution = run(THESIS, graph, Objective.MAX_PERFECT)
    assert solution.counters["expansions"] == 1
    assert verify(graph, Objective.MAX_PERFECT, solution).weight == 40
