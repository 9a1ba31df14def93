"""The search for an uncovered edge, against a table of all slacks."""

import random
from dataclasses import replace

import numpy as np
import pytest

from matchbench.model.certificate import Certificate, Duals
from matchbench.model.distance import ATT, DOWN, EUCLIDEAN, GEO, MANHATTAN, MAXIMUM, UP, Metric
from matchbench.model.instance import PointSet
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.solvers import thesis
from matchbench.verifier import verify
from matchbench.verifier.duals import check_form
from matchbench.verifier.feasibility import uncovered_edge
from matchbench.verifier.points import search_points
from tests.oracles import brute_force, random_graph, value_of

METRICS = [
    Metric(),
    Metric(EUCLIDEAN, UP),
    Metric(EUCLIDEAN, DOWN, 1e6),
    Metric(MANHATTAN),
    Metric(MAXIMUM),
    Metric(ATT, UP),
    Metric(GEO),
]


def random_points(rng, metric, n):
    """Uniform, clustered, or on a coarse grid with many duplicates."""
    axes = 2 if metric.norm == GEO else rng.choice([0, 1, 2, 2, 2, 3, 7])
    coords = rng.uniform(-90, 90, (n, axes))
    match rng.integers(3):
        case 0:
            coords = coords[rng.integers(min(n, 6), size=n)] + rng.normal(0, 2, (n, axes))
        case 1:
            coords = np.round(coords / 30) * 30
    if metric.norm == GEO:
        coords[:, 1] *= rng.choice([2, 2, 2, 1e15])
    return PointSet("points", coords, metric)


def random_sets(rng, points):
    """Nested odd sets of points that are near along one axis, and the z that each pair shares."""
    n = points.n
    order = np.argsort(points.coords[:, :1].sum(axis=1))
    parts = [([v], None) for v in order]
    innermost, z, parent, shared = np.full(n, -1), [], [], np.zeros((n, n), np.int64)
    for _ in range(rng.integers(n // 2 + 1)):
        count = min(rng.choice([3, 3, 5, 21]), len(parts) - 1 + len(parts) % 2)
        at = rng.integers(len(parts) - count + 1)
        members = [v for part, _ in parts[at : at + count] for v in part]
        for part, inner in parts[at : at + count]:
            if inner is None:
                innermost[part[0]] = len(z)
            else:
                parent[inner] = len(z)
        parts[at : at + count] = [(members, len(z))]
        z.append(rng.choice([0, 1, 5, 40, 10**4]))
        parent.append(-1)
        shared[np.ix_(members, members)] += z[-1]
    return innermost, z, parent, shared


def shortfalls(points, sign, scale, shared):
    """What the two y of each pair must add up to."""
    graph = points.as_graph()
    needed = np.full((points.n, points.n), -(2**60))
    gain = sign * graph.weight if sign else 1
    needed[graph.u, graph.v] = needed[graph.v, graph.u] = scale * gain - shared[graph.u, graph.v]
    return needed


@pytest.mark.slow
@pytest.mark.parametrize("sign", [1, -1, 0])
@pytest.mark.parametrize("metric", METRICS)
def test_minimal_duals_pass_and_one_unit_less_is_found(metric, sign):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        points = random_points(rng, metric, rng.choice([2, 3, 48, 49, 97, 150, 300]))
        innermost, z, parent, shared = random_sets(rng, points)
        scale = int(rng.choice([1, 2, 1000]))
        needed = shortfalls(points, sign, scale, shared)
        y = needed.max(axis=1) // 2 + 1
        for v in rng.permutation(points.n):
            y[v] = (needed[v] - y).max()
        for instance in (points, points.as_graph()):
            duals = check_form(instance, Duals(scale, y, innermost, z, parent))
            assert uncovered_edge(instance, sign, duals) is None, seed
            for lowered in rng.integers(points.n, size=8):
                duals.y[lowered] -= 1
                u, v = uncovered_edge(instance, sign, duals)
                assert lowered in (u, v), seed
                assert duals.y[u] + duals.y[v] < needed[u, v]
                duals.y[lowered] += 1


def work_to_clear(coords, duals, sign=-1):
    points = PointSet("points", coords)
    u, _, work = search_points(points, sign, check_form(points, duals).supply)
    assert u == -1
    return work / points.n


def shuffled_grid(side):
    grid = 10.0 * np.indices((side, side)).reshape(2, -1).T
    return np.random.default_rng(0).permutation(grid)


def test_near_pairs_only_are_visited():
    grid = shuffled_grid(200)
    assert work_to_clear(grid, Duals.without_sets(1, np.full(len(grid), -5))) < 100


def test_a_set_of_all_points_with_a_huge_z_does_not_stop_the_pruning():
    grid = shuffled_grid(201)
    n = len(grid)
    duals = Duals(1, np.full(n, -5 - 10**12), np.zeros(n, int), [2 * 10**12], [-1])
    assert work_to_clear(grid, duals) < 100


def test_clusters_in_sets_with_wide_moats_do_not_stop_the_pruning():
    grid, corners = shuffled_grid(75), [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (2, 2), (0, 3)]
    coords = np.concatenate([grid + np.multiply(corner, 10**6 + 750) for corner in corners])
    innermost = np.repeat(np.arange(7), len(grid))
    duals = Duals(1, np.full(len(coords), -500_005), innermost, [10**6] * 7, [-1] * 7)
    assert work_to_clear(coords, duals) < 150


@pytest.mark.parametrize(("sign", "work_per_point"), [(1, 7), (-1, 1)])
def test_duplicates_are_cleared_together(sign, work_per_point):
    coords = np.tile([[0.0, 0.0], [6.0, 8.0]], (20_000, 1))
    duals = Duals.without_sets(1, np.full(len(coords), 5 if sign > 0 else 0))
    assert work_to_clear(coords, duals, sign) < work_per_point


def test_a_cover_of_many_points_is_checked_without_their_pairs():
    n = 300_001
    points = PointSet("points", np.zeros((n, 1)))
    inside = np.arange(n) % 3 == 0
    cover = Duals(1, (~inside).astype(int), np.where(inside, 0, -1), [1], [-1])
    assert uncovered_edge(points, 0, check_form(points, cover)) is None
    cover.vertex[200_000] = 0
    assert 200_000 in uncovered_edge(points, 0, check_form(points, cover))


def damaged(rng, duals):
    if duals is None:
        return None
    field = rng.choice(["vertex", "vertex", "innermost", "odd_set", "parent"])
    values = getattr(duals, field).astype(np.int64)
    for _ in range(rng.randint(1, 3) if len(values) else 0):
        values[rng.randrange(len(values))] += rng.choice([-1, 1, -2, 2, -9, 2**32, -(2**60)])
    return replace(duals, **{field: values}, scale=duals.scale * rng.choice([1, 1, 1, 2, 2**59]))


@pytest.mark.parametrize("objective", Objective)
def test_no_damaged_certificate_proves_a_false_claim(objective):
    false_claims = 0
    for seed in range(300):
        rng, graph = random.Random(seed), random_graph(seed, most=8)
        proof = thesis.solve(graph, objective, {}).certificate
        other = replace(graph, weight=np.random.default_rng(seed).permutation(graph.weight))
        pairs = thesis.solve(other, objective, {}).pairs
        for claim in (pairs, None if pairs is None else pairs[1:], None):
            if value_of(graph, objective, claim) != brute_force(graph, objective):
                false_claims += 1
                fake = Certificate(damaged(rng, proof.gain), damaged(rng, proof.size or proof.gain))
                for certificate in (proof, fake):
                    assert not verify(graph, objective, Solution(claim, certificate)).certified
    assert false_claims > 50
