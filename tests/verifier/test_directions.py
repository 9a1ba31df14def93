"""The bound on long edges in the plane, against a table of all slacks."""

import numpy as np
import pytest

from matchbench.model import Duals, PointSet
from matchbench.model.distance import ATT, DOWN, EUCLIDEAN, GEO, MANHATTAN, MAXIMUM, UP, Metric
from matchbench.verifier.directions import search_directions
from matchbench.verifier.duals import check_form
from matchbench.verifier.feasibility import uncovered_edge
from tests.awkward_points import KINDS, awkward_plane, gain_table, minimal_duals
from tests.verifier.test_feasibility import random_sets


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_minimal_duals_pass_and_one_unit_less_is_found(kind):
    given_up = 0  # as it may, where many points coincide
    for seed in range(12):
        points, rng = awkward_plane(kind, seed), np.random.default_rng(seed)
        innermost, z, parent, shared = random_sets(rng, points)
        scale, boost = int(rng.choice([1, 2, 1000])), int(rng.choice([1, 1, 2**36]))
        needed = gain_table(points, 1, scale) - boost * shared
        duals = Duals(scale, minimal_duals(needed), innermost, boost * np.array(z, int), parent)
        supply = check_form(points, duals).supply
        if (found := search_directions(points, supply)) is None:
            given_up += 1
            continue
        assert found[0] == -1, seed
        for lowered in rng.integers(points.n, size=6):
            supply.y[lowered] -= 1
            u, v, _ = search_directions(points, supply)
            assert lowered in (u, v), seed
            assert supply.y[u] + supply.y[v] < needed[u, v]
            supply.y[lowered] += 1
    assert given_up <= (3 if kind == "duplicates" else 0)


METRICS = [
    Metric(),
    Metric(EUCLIDEAN, UP),
    Metric(EUCLIDEAN, DOWN, 1e4),
    Metric(ATT, UP),
    Metric(MANHATTAN),
    Metric(MAXIMUM),
    Metric(GEO),
]


@pytest.mark.slow
@pytest.mark.parametrize("metric", METRICS, ids=str)
def test_one_violated_pair_among_two_million_is_found(metric):
    rng = np.random.default_rng(1)
    points = PointSet("points", rng.random((2002, 2)) * (60 if metric.norm == GEO else 1e6), metric)
    needed = gain_table(points, 1, 2)
    tight = minimal_duals(needed)
    assert uncovered_edge(points, 1, check_form(points, Duals.without_sets(2, tight))) is None
    for u in rng.integers(points.n, size=4):
        v, y = np.argmax(needed[u] - tight), tight + 2
        y[u], y[v] = tight[u] - 1, tight[v]
        assert np.count_nonzero(y[:, None] + y < needed) == 2
        found = uncovered_edge(points, 1, check_form(points, Duals.without_sets(2, y)))
        assert found == (min(u, v), max(u, v))


@pytest.mark.parametrize("z", [0, 10**6], ids=["no set", "a set of all but one"])
def test_few_pairs_are_visited(z):
    coords = 1e6 * np.random.default_rng(0).random((20_000, 2))
    points, innermost = PointSet("points", coords), np.zeros(len(coords), int)
    y = np.ceil(np.linalg.norm(coords - 5e5, axis=1) + 0.25).astype(int) - z // 2
    innermost[0], y[0] = -1, y[0] + z
    supply = check_form(points, Duals(1, y, innermost, [z], [-1])).supply
    u, _, work = search_directions(points, supply)
    assert u == -1
    assert work < points.m / 50


@pytest.mark.parametrize(("lowered", "is_covered"), [(0, True), (1, False)])
def test_points_on_a_line_are_left_to_the_full_scan(lowered, is_covered):
    along = np.arange(-2000, 2000)
    points, y = PointSet("line", np.outer(along, [-3.0, 4.0])), 5 * np.abs(along)
    assert (
        search_directions(points, check_form(points, Duals.without_sets(2, 2 * y)).supply) is None
    )
    y[-1] -= lowered
    duals = check_form(points, Duals.without_sets(2, 2 * y))
    assert (uncovered_edge(points, 1, duals) is None) == is_covered
