import itertools
import random

import numpy as np
import pytest

from matchbench.model.distance import Metric
from matchbench.model.instance import Graph, PointSet
from matchbench.model.limits import max_weight
from matchbench.model.objective import Objective
from matchbench.solvers import edmonds
from matchbench.verifier import verify
from tests.oracles import (
    brute_force,
    by_networkx,
    graph_of,
    nested_blossoms,
    random_graph,
    value_of,
)

every_objective = pytest.mark.parametrize("objective", list(Objective))


def proved(instance, objective, pricing="on", k=8):
    solution = edmonds.solve(instance, objective, {"pricing": pricing, "k": k})
    verdict = verify(instance, objective, solution)
    assert verdict.certified, verdict.reason
    return solution


def value(instance, objective, **options):
    return value_of(instance, objective, proved(instance, objective, **options).pairs)


def clustered_points(seed, most):
    rng = np.random.default_rng(seed)
    n, dimension = rng.integers(0, most), rng.choice([1, 2, 2, 2, 3])
    centres = rng.integers(0, 80, (rng.integers(1, 12), dimension))
    coords = centres[rng.integers(len(centres), size=n)]
    coords = coords + rng.integers(0, rng.choice([1, 3, 10]), coords.shape)
    metric = Metric(rng.integers(5 if dimension == 2 else 3), rng.integers(3), rng.choice([1, 100]))
    return PointSet("points", coords, metric)


@every_objective
def test_small_graphs_agree_with_brute_force(objective):
    for seed in range(2000):
        graph = random_graph(seed)
        assert value(graph, objective, k=1 + seed % 3) == brute_force(graph, objective), seed


@every_objective
def test_graphs_agree_with_networkx(objective):
    for seed in range(100):
        graph = random_graph(seed, 40)
        expected = by_networkx(graph, objective)
        assert value(graph, objective, k=1) == expected, seed
        assert value(graph, objective, pricing="off") == expected, seed


@pytest.mark.slow
@every_objective
def test_points_agree_with_networkx(objective):
    for seed in range(60):
        points = clustered_points(seed, 30)
        assert value(points, objective, k=1 + seed % 3) == by_networkx(points, objective), seed


@pytest.mark.slow
@every_objective
def test_larger_instances_are_proved_through_many_pricing_rounds(objective):
    for seed in range(40):
        proved(clustered_points(seed, 1200), objective, k=1 + seed % 4)
        proved(random_graph(seed, 300), objective, k=1 + seed % 4)


@pytest.mark.slow
@every_objective
def test_hubs_that_leave_booking_to_their_neighbours(objective):
    for seed in range(12):
        rng = random.Random(seed)
        pairs = {(hub, v) for hub in range(3) for v in range(3, 100)}
        pairs |= {tuple(sorted(rng.sample(range(3, 100), 2))) for _ in range(rng.choice([60, 250]))}
        graph = graph_of(100, [(u, v, rng.randint(1, 99)) for u, v in sorted(pairs)])
        assert value(graph, objective, pricing="off") == by_networkx(graph, objective), seed


@every_objective
def test_weights_at_the_limit_do_not_overflow(objective):
    for seed in range(150):
        graph, rng = random_graph(seed), random.Random(seed)
        top = max_weight(graph.n)
        weight = [rng.choice([-1, 1]) * (top - rng.randrange(3)) for _ in range(graph.m)]
        graph = Graph("huge", graph.n, graph.u, graph.v, weight)
        assert value(graph, objective, k=1) == brute_force(graph, objective), seed


@every_objective
def test_blossoms_nested_ten_thousand_deep(objective):
    assert value(nested_blossoms(5), objective) == brute_force(nested_blossoms(5), objective)
    proved(nested_blossoms(10_000), objective)


@pytest.mark.parametrize("objective", [Objective.CARDINALITY, Objective.MIN_PERFECT])
def test_edges_that_a_sample_misses_are_priced_in(objective):
    clique = [(u, v, 1 + u * v % 7) for u, v in itertools.combinations(range(60), 2)]
    pendants = [(u, 60 + u, 50) for u in range(60)]
    solution = proved(graph_of(120, clique + pendants), objective, k=1)
    assert len(solution.pairs) == 60


def test_pricing_off_hands_the_search_every_edge():
    points = PointSet("points", np.random.default_rng(1).integers(0, 1000, (100, 2)))
    whole = proved(points, Objective.MIN_PERFECT, pricing="off").counters
    few, more = (proved(points, Objective.MIN_PERFECT, k=k).counters for k in (3, 12))
    assert (whole["edges_used"], whole["pricing_rounds"]) == (points.m, 0)
    assert few["edges_used"] < more["edges_used"] < points.m / 4
    assert few["pricing_rounds"] > 0


def test_equal_weights_take_no_dual_step():
    graph = random_graph(3, 200)
    same = Graph("same", graph.n, graph.u, graph.v, np.full(graph.m, 7))
    counters = proved(same, Objective.MAX_WEIGHT).counters
    assert counters["dual_steps"] == 0 < counters["edges_scanned"]
