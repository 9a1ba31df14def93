"""A few huge weights leave the others their precision, by whichever way they come in."""

import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from matchbench import Objective, read, solve, verify

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PENALTIES = [1e9, 2e16, 1e30, 10**30 + 1, sys.maxsize, sys.float_info.max]


def square(penalty):
    return [[0, penalty, 0.4, 0.1], [penalty, 0, 0.1, 0.4], [0.4, 0.1, 0, 0.3], [0.1, 0.4, 0.3, 0]]


def rows(matrix):
    return [(f"v{i}", f"v{j}", matrix[i][j]) for j in range(len(matrix)) for i in range(j)]


def as_networkx(matrix):
    return nx.Graph((u, v, {"weight": weight}) for u, v, weight in rows(matrix))


FORMS = {
    "lists": (list, {}),
    "array": (lambda matrix: np.array(matrix, float), {}),
    "distances": (list, {"kind": "distances"}),
    "frame": (lambda matrix: pd.DataFrame(np.array(matrix, float)), {}),
    "sparse": (lambda matrix: scipy.sparse.csr_array(np.array(matrix, float)), {}),
    "edges": (rows, {}),
    "networkx": (as_networkx, {}),
}


@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize("name", FORMS)
def test_a_penalty_is_avoided_and_a_reward_taken(name, penalty):
    form, keywords = FORMS[name]
    graph = form(square(penalty))
    found = solve(graph, "min-perfect", **keywords)
    assert (found.weight, found.weight_error, found.certified) == (0.2, 0, True)
    assert verify(graph, found, **keywords).certified
    found = solve(graph, "max-weight", **keywords)
    assert (found.weight, len(found.pairs)) == (penalty + 0.3, 2)


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("huge", [10**30 + 1, -(10**30) - 1, sys.maxsize])
def test_whole_totals_are_exact_under_every_objective(objective, huge):
    graph = [("a", "b", huge), ("c", "d", 3), ("a", "c", huge), ("b", "d", 4)]
    best = {
        "max-weight": max(huge, 0) + 4,
        "cardinality": 2,
    }.get(objective, huge + (4 if objective.sign > 0 else 3))
    found = solve(graph, objective)
    assert (found.weight, type(found.weight), found.certified) == (best, int, True)


@pytest.mark.parametrize("penalty", [1e9, 1e15, 1e30, sys.float_info.max])
@pytest.mark.parametrize("forced", [False, True])
def test_a_hundred_subjects_are_paired_as_without_the_penalty(penalty, forced):
    rng = np.random.default_rng(3)
    points = rng.random((100, 2))
    plain = np.linalg.norm(points[:, None] - points, axis=2)
    forbidden = np.triu(rng.random(plain.shape) < 0.3, 1)
    forbidden[0] |= forced
    forbidden |= forbidden.T
    found = solve(np.where(forbidden, penalty, plain), "min-perfect", kind="distances")
    mild = solve(np.where(forbidden, 100, plain), "min-perfect", kind="distances")
    assert sorted(found.pairs) == sorted(mild.pairs)
    assert found.weight == pytest.approx(mild.weight + forced * (penalty - 100), rel=1e-10)


def test_many_different_penalties_that_are_avoided_cost_no_warning():
    rng = np.random.default_rng(4)
    costs, forbidden = rng.integers(1, 999, (40, 40)) / 100, rng.random((40, 40)) < 0.3
    best = solve(np.where(forbidden, np.inf, costs), "min-perfect", kind="costs").weight
    for penalties in (1e15 * (1 + rng.random((40, 40))), 10 ** rng.uniform(9, 300, (40, 40))):
        found = solve(np.where(forbidden, penalties, costs), "min-perfect", kind="costs")
        assert (found.weight, found.weight_error) == (best, 0)


def test_a_total_beyond_the_floats_is_an_int():
    largest = sys.float_info.max
    found = solve([("a", "b", largest), ("c", "d", largest), ("e", "f", 0.25)])
    assert found.weight == 2 * Fraction(str(largest))


def test_a_worse_matching_is_not_certified():
    matrix = square(1e30)
    proof = solve(matrix, "min-perfect").certificate
    for pairs, weight in (([(0, 2), (1, 3)], 0.8), ([(0, 1), (2, 3)], 1e30)):
        verdict = verify(matrix, pairs, "min-perfect", proof)
        assert (verdict.valid, verdict.certified, verdict.weight) == (True, False, weight)


def test_a_file_that_is_read_once_serves_every_objective(tmp_path):
    path = tmp_path / "penalty.csv"
    path.write_text("u,v,weight\n" + "".join(f"{u},{v},{w}\n" for u, v, w in rows(square(1e30))))
    problem = read(path)
    assert [solve(problem, each).weight for each in ("min-perfect", "max-perfect")] == [0.2, 1e30]


def test_weights_that_one_scale_would_lose_are_solved_at_a_finer_one():
    ladder = [(f"v{i}", f"v{i + 1}", -(10.0**i) / 3) for i in range(1, 15)] + [("a", "b", 1 / 3)]
    for edges, weight in ((ladder, 1 / 3), ([("a", "b", 1e-30), ("c", "d", -1)], 1e-30)):
        found = solve(edges)
        assert (found.weight, found.certified, verify(edges, found).passed) == (weight, True, True)


def test_points_too_far_apart_for_any_scale_are_not_certified():
    points = [(0, 0), (1e-5, 1e-5), (1e9, 0), (1e9, 1e-5)]
    with pytest.warns(RuntimeWarning, match="true optimum may be up to"):
        found = solve(points, "min-perfect", kind="points")
    assert not found.certified and "true optimum" in found.notes[-1]
    with pytest.warns(RuntimeWarning, match="true optimum may be up to"):
        verdict = verify(points, found, kind="points")
    assert (verdict.valid, verdict.certified, verdict.undecided) == (True, False, True)


def test_pairs_that_are_not_called_optimal_are_not_warned_of():
    assert verify([("a", "b", 1 / 3), ("b", "c", 100 / 3)], []).weight == 0


def test_a_total_that_is_truly_zero_is_not_warned_of():
    assert solve([("a", "b", -1 / 3), ("b", "c", -100 / 3)]).weight == 0
    assert solve([(0.5, 0), (0.5, 0), (0, 1), (0, 1)], "min-perfect", kind="points").weight == 0
