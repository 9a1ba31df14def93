from dataclasses import replace

import numpy as np
import pytest

from matchbench.model.instance import Graph, PointSet
from matchbench.model.objective import Objective
from matchbench.support.errors import NotApplicable
from matchbench.verifier import verify
from tests.oracles import brute_force, graph_of
from tests.solving import checked_value, random_bipartite, run


@pytest.mark.slow
@pytest.mark.parametrize("objective", Objective)
def test_agrees_with_brute_force(objective):
    for seed in range(1000):
        graph = random_bipartite(seed)
        value = checked_value("hungarian", graph, objective, proved=True)
        assert value == brute_force(graph, objective), seed


@pytest.mark.parametrize("objective", Objective)
def test_agrees_with_edmonds_on_larger_graphs(objective):
    for seed in range(50):
        graph = random_bipartite(seed, most=60)
        value = checked_value("hungarian", graph, objective, proved=True)
        assert value == checked_value("edmonds-thesis", graph, objective, proved=True), seed


def test_a_long_thin_graph_is_not_completed():
    columns = 200_000
    ends = np.arange(columns) % 3, 3 + np.arange(columns)
    graph = Graph("thin", columns + 3, *ends, np.arange(columns))
    solution = run("hungarian", graph, Objective.MAX_WEIGHT)
    assert verify(graph, Objective.MAX_WEIGHT, solution).weight == 3 * columns - 6
    assert solution.counters["edges_scanned"] <= columns


def test_a_path_numbered_from_end_to_end_takes_no_quadratic_work():
    u = np.arange(19_999)
    path = Graph("path", 20_000, u, u + 1, 1 + 2 * (u % 2))
    assert run("hungarian", path, Objective.MAX_PERFECT).counters["edges_scanned"] < 30 * path.m


@pytest.mark.parametrize("left", [[True, False, True, False], [True, True, False, False]])
def test_declared_sides_are_used_only_if_they_are_sides(left):
    path = replace(graph_of(4, [(0, 1, 3), (1, 2, 10), (2, 3, 3)]), left=np.array(left))
    assert checked_value("hungarian", path, Objective.MAX_WEIGHT, proved=True) == 10


@pytest.mark.parametrize("solver", ["hungarian", "scipy"])
def test_other_graphs_are_skipped(solver):
    cycle = replace(graph_of(5, [(v, (v + 1) % 5, 1) for v in range(5)]), labels="abcde")
    with pytest.raises(NotApplicable, match="a and e lie on an odd cycle"):
        run(solver, cycle, Objective.MAX_WEIGHT)
    with pytest.raises(NotApplicable, match="not bipartite"):
        run(solver, PointSet("too many to expand", np.zeros((10**6, 1))), Objective.MAX_WEIGHT)
