"""The sieve against a table of all slacks, and the work that awkward point sets take."""

import numpy as np
import pytest

from matchbench.model.certificate import Duals
from matchbench.model.distance import MANHATTAN, MAXIMUM, Metric
from matchbench.model.instance import PointSet
from matchbench.model.objective import Objective
from matchbench.solvers.pricing import pricer_for
from matchbench.solvers.pricing.shortlist import ANY_SLACK, empty_shortlists
from matchbench.solvers.pricing.sieve import sift_pairs
from matchbench.solvers.registry import parse_spec
from matchbench.verifier import verify
from tests.awkward_points import KINDS, awkward_points, gain_table, minimal_duals


@pytest.mark.slow
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kind", KINDS)
def test_the_sieve_finds_the_least_slacks_even_at_a_violation_of_one(kind, sign):
    for seed in range(12):
        points, rng = awkward_points(kind, seed), np.random.default_rng(seed)
        n, scale = points.n, int(rng.choice([1, 2, 1000]))
        # Two disjoint sets inside a third, whose z may dwarf every weight.
        innermost = rng.integers(3, size=n).astype(np.int32)
        z = np.array([3, scale * 10**4, rng.choice([0, 0, 2**55])])
        shared = z[2] + (innermost[:, None] == innermost) * (innermost < 2) * z[innermost]
        needed = gain_table(points, sign, scale) - shared
        y = minimal_duals(needed) - rng.integers(2, size=n)
        duals = Duals(scale, y, innermost, z, np.array([2, 2, -1], np.int32))
        slack = y[:, None] + y - needed
        for below in (0, ANY_SLACK):
            lists = empty_shortlists(n, 3, below)
            sift_pairs(points, sign, duals, lists)
            assert (lists.slack == np.minimum(np.sort(slack)[:, :3], below)).all(), seed
            u, i = np.nonzero(lists.item >= 0)
            assert (slack[u, lists.item[u, i]] == lists.slack[u, i]).all(), seed
            assert len(set(zip(u, lists.item[u, i], strict=True))) == (lists.slack < below).sum()


def cloud(n, axes):
    return 1e6 * np.random.default_rng(0).random((n, axes))


@pytest.mark.parametrize(
    ("coords", "passes"),
    [(cloud(2000, 2), 0), (cloud(2000, 40), 1), (cloud(2000, 2) @ cloud(2, 40) / 1e6, 0)],
    ids=["a plane", "forty axes", "a plane in forty axes"],
)
def test_the_sieve_runs_only_where_the_tree_does_not_prune(coords, passes):
    pricer = pricer_for(PointSet("points", coords), -1)
    pricer.candidates(8)
    assert pricer.passes == passes


@pytest.mark.parametrize(
    "points",
    [
        PointSet("uniform", cloud(3000, 20)),
        PointSet("manhattan", cloud(3000, 20), Metric(MANHATTAN)),
        PointSet("all tied", np.rint(cloud(3000, 20) / 1e6), Metric(MAXIMUM)),
        PointSet("far", cloud(3000, 20) + 1e14),
        PointSet("two clusters", cloud(3000, 20) + 1e12 * (np.arange(3000) % 2)[:, None]),
    ],
    ids=lambda points: points.name,
)
def test_few_pairs_pass_the_sieve(points):
    zero = Duals.without_sets(1, np.zeros(points.n, np.int64))
    assert sift_pairs(points, -1, zero, empty_shortlists(points.n, 8, ANY_SLACK)) < points.m / 10


def skewed(kind, n):
    rng = np.random.default_rng(0)
    places = cloud(7, 2)[rng.integers(7, size=n)]
    return {
        "repeated": places,
        "clusters": places + rng.normal(0, 300, (n, 2)),
        "log-normal": 1e4 * rng.lognormal(0, 2, (n, 2)),
    }[kind]


@pytest.mark.parametrize("kind", ["repeated", "clusters", "log-normal"])
def test_long_edges_of_skewed_points_are_spread_and_need_few_rounds(kind):
    points, spec = PointSet(kind, skewed(kind, 1000)), parse_spec("edmonds")
    edges = pricer_for(points, 1).candidates(8)
    degrees = np.bincount(np.concatenate((edges.u, edges.v)))
    assert degrees.max() < 4 * degrees.mean()
    solution = spec.solver.solve(points, Objective.MAX_WEIGHT, spec.options)
    assert verify(points, Objective.MAX_WEIGHT, solution).certified
    assert solution.counters["pricing_rounds"] <= 8


@pytest.mark.parametrize("kind", KINDS)
def test_awkward_points_are_solved_with_a_proof(kind):
    spec = parse_spec("edmonds")
    for seed in range(4):
        points = awkward_points(kind, seed)
        for objective in (Objective.MAX_WEIGHT, Objective.CARDINALITY_MIN_WEIGHT):
            solution = spec.solver.solve(points, objective, spec.options)
            assert verify(points.as_graph(), objective, solution).certified, seed
            assert verify(points, objective, solution).certified, seed
