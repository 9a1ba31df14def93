"""The check of all pairs in floating point, against a table of all slacks."""

import numpy as np
import pytest

from matchbench.model.certificate import Duals
from matchbench.model.instance import PointSet
from matchbench.verifier.boxes import lay_out
from matchbench.verifier.duals import check_form
from matchbench.verifier.points import search_points
from matchbench.verifier.tiles import search_tiles
from tests.awkward_points import KINDS, awkward_points, gain_table, minimal_duals
from tests.verifier.test_feasibility import random_sets


@pytest.mark.slow
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kind", KINDS)
def test_minimal_duals_pass_and_one_unit_less_is_found(kind, sign):
    for seed in range(12):
        points, rng = awkward_points(kind, seed), np.random.default_rng(seed)
        innermost, z, parent, shared = random_sets(rng, points)
        scale, boost = int(rng.choice([1, 2, 1000])), int(rng.choice([1, 1, 2**36]))
        needed = gain_table(points, sign, scale) - boost * shared
        duals = Duals(scale, minimal_duals(needed), innermost, boost * np.array(z, int), parent)
        space, supply = lay_out(points, sign)[0], check_form(points, duals).supply
        assert search_tiles(space, supply)[0] == -1, seed
        for lowered in rng.integers(points.n, size=6):
            supply.y[lowered] -= 1
            u, v, _ = search_tiles(space, supply)
            assert lowered in (u, v), seed
            assert supply.y[u] + supply.y[v] < needed[u, v]
            supply.y[lowered] += 1


@pytest.mark.parametrize("apart", [0, 1e12], ids=["one cloud", "two, beyond single precision"])
@pytest.mark.parametrize("z", [0, 10**7])
def test_few_pairs_in_many_dimensions_are_weighed_exactly(apart, z):
    n = 1001
    coords = 1e6 * np.random.default_rng(0).random((n, 30)) + apart * (np.arange(n) % 2)[:, None]
    points = PointSet("points", coords)
    y = minimal_duals(gain_table(points, -1, 2) - z)
    supply = check_form(points, Duals(2, y, np.zeros(n, int), [z], [-1])).supply
    u, _, work = search_points(points, -1, supply)
    assert u == -1
    assert work < points.m / 8
