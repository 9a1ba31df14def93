"""Long edges in the plane: the guess from halving lines, and pricing by sectors."""

import numpy as np
import pytest

from matchbench.generate import Recipe
from matchbench.model import Duals, Objective, PointSet
from matchbench.solvers.pricing import pricer_for
from matchbench.solvers.pricing.halving import halving_guess
from matchbench.solvers.pricing.sectors import offer_long_pairs
from matchbench.solvers.pricing.shortlist import empty_shortlists
from matchbench.verifier import verify
from tests.awkward_points import KINDS, awkward_plane, gain_table, minimal_duals
from tests.solving import run
from tests.verifier.test_feasibility import random_sets


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_the_sectors_find_the_least_slacks_even_at_a_violation_of_one(kind):
    given_up = 0  # as they may, where many points coincide
    for seed in range(12):
        points, rng = awkward_plane(kind, seed), np.random.default_rng(seed)
        innermost, z, parent, shared = random_sets(rng, points)
        scale, boost = int(rng.choice([1, 2, 1000])), int(rng.choice([1, 1, 2**36]))
        needed = gain_table(points, 1, scale) - boost * shared
        y = minimal_duals(needed) - rng.integers(3, size=points.n)
        sets = innermost.astype(np.int32), boost * np.array(z, int), np.array(parent, np.int32)
        slack = y[:, None] + y - needed
        for below in (0, -1):
            lists = empty_shortlists(points.n, 3, below)
            if offer_long_pairs(points, Duals(scale, y, *sets), lists, below) is None:
                given_up += 1
                continue
            least = np.sort(slack)[:, : lists.slack.shape[1]]
            assert (lists.slack == np.minimum(least, below)).all(), seed
            u, i = np.nonzero(lists.item >= 0)
            assert (slack[u, lists.item[u, i]] == lists.slack[u, i]).all(), seed
            assert len(set(zip(u, lists.item[u, i], strict=True))) == len(u)
    assert given_up <= (6 if kind == "duplicates" else 0)


@pytest.mark.parametrize("kind", KINDS)
def test_awkward_planes_are_solved_with_a_proof_that_a_list_of_edges_accepts(kind):
    for seed in range(6):
        points = awkward_plane(kind, seed)
        for objective in (Objective.MAX_WEIGHT, Objective.CARDINALITY_MAX_WEIGHT):
            assert verify(points.as_graph(), objective, run("edmonds", points, objective)).certified


def skewed(n):
    return PointSet("skewed", np.rint(1e5 * np.random.default_rng(0).lognormal(size=(n, 2))))


def test_the_guess_is_within_a_hundred_thousandth_of_the_optimum():
    points = skewed(4000)
    optimum = verify(points, Objective.MAX_WEIGHT, run("edmonds", points, Objective.MAX_WEIGHT))
    guess = halving_guess(points, points.coords.mean(axis=0))
    assert guess.dual.sum() == pytest.approx(optimum.weight, rel=1e-5)


@pytest.mark.parametrize(
    "points", [Recipe("geometric", 8001, 0).build(), skewed(8000)], ids=lambda points: points.name
)
def test_the_work_for_each_point_is_small(points):
    solution = run("edmonds", points, Objective.MAX_WEIGHT)
    assert solution.counters["edges_scanned"] < 500 * points.n
    pricer = pricer_for(points, 1)
    assert len(pricer.violated(solution.certificate.gain)[0].u) == 0
    assert pricer.passes == 0 and pricer.pairs_weighed < points.m / 20
