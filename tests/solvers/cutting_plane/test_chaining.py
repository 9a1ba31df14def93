"""Rows written as differences give the same LP."""

import numpy as np
import pytest
from scipy import sparse

from matchbench.generate import Recipe
from matchbench.model.objective import Objective
from matchbench.solvers.cutting_plane import chaining
from matchbench.solvers.cutting_plane.cbc import CbcProgram
from matchbench.solvers.cutting_plane.highs import HighsProgram
from tests.oracles import nested_blossoms
from tests.solving import checked_value


@pytest.fixture(autouse=True)
def chain_at_any_size(monkeypatch):
    monkeypatch.setattr(chaining, "CHAIN_ABOVE", 0)
    monkeypatch.setattr(chaining, "SAVING", 1)


def optima(program, seed):
    """Of an LP with nested rows, as rows and columns come and go."""
    rng, n = np.random.default_rng(seed), 12
    nested, caps = np.tril(np.ones((n, n))), np.cumsum(rng.uniform(1, 2, n))
    program.add_rows(np.full(n, -np.inf), rng.uniform(1, 3, n), sparse.csr_array((n, 0)))
    program.add_columns(rng.uniform(-2, 1, n), sparse.eye_array(n, format="csc"))
    program.add_rows(np.full(n, -np.inf), caps, sparse.csr_array(nested))
    program.add_rows(caps * 0.45, np.full(n, np.inf), sparse.csr_array(nested))
    yield (first := program.solve())
    slack = np.flatnonzero(np.abs(first.dual) < 1e-9)[::2]
    program.delete_rows(slack)
    program.add_columns(np.array([-9.0]), sparse.csc_array(rng.random((3 * n - len(slack), 1))))
    program.add_rows(np.array([-np.inf]), caps[-1:] * 0.8, sparse.csr_array(np.ones((1, n + 1))))
    yield program.solve()


@pytest.mark.slow
@pytest.mark.parametrize("new_program", [CbcProgram, HighsProgram])
def test_values_and_duals_are_those_of_the_plain_lp(new_program):
    for seed in range(10):
        chained = optima(chaining.Chained(new_program()), seed)
        for found, plain in zip(chained, optima(HighsProgram(), seed), strict=True):
            assert np.concatenate(found[:4]) == pytest.approx(np.concatenate(plain[:4]), abs=1e-6)


def test_nested_rows_keep_two_entries_and_their_surpluses():
    class Recording(HighsProgram):
        def add_rows(self, lower, upper, entries):
            lengths.extend(np.diff(entries.indptr).tolist())

    lengths, program = [], chaining.Chained(Recording())
    program.add_columns(np.ones(40), sparse.csc_array((0, 40)))
    rows = sparse.csr_array(np.tril(np.ones((40, 40)))[1::2])
    program.add_rows(np.ones(20), np.full(20, np.inf), rows)
    assert lengths == [3] + [4] * 19


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["cutting-plane", "cutting-plane-highs"])
def test_solves_with_chained_rows_are_proved(solver):
    nest, points = nested_blossoms(100), Recipe("clustered", 400, 0).build()
    for instance, objective in (nest, Objective.MAX_WEIGHT), (points, Objective.MIN_PERFECT):
        optimum = checked_value("edmonds", instance, objective, proved=True)
        assert checked_value(solver, instance, objective, proved=True) == optimum
