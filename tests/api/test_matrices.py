"""Distances and costs as people hold them, and what is said when a matrix could mean them."""

import io
import itertools
from math import inf, nan

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import pdist, squareform

from matchbench import InfeasibleError, InputError, solve, verify
from matchbench.inputs.read import as_problem
from matchbench.model.objective import Objective

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NAMES = list("abcd")
TWINS = [[0, 0, 5, 6], [0, 0, 5, 6], [5, 5, 0, 1], [6, 6, 1, 0]]
DUMMY = [[0, 2, 7, 0], [2, 0, 4, 0], [7, 4, 0, 0], [0, 0, 0, 0]]
JOBS = [[2.5, 1.5], [1.25, 4], [3.5, 2.25], [1, 6.5]]
LIGHTEST = "cardinality-min-weight"


def with_gap(gap):
    return [[0, gap, 5, 6], [gap, 0, 5, 7], [5, 5, 0, 1], [6, 7, 1, 0]]


def test_identical_subjects_are_paired_as_distances_and_warned_of_otherwise():
    found = solve(TWINS, "min-perfect", kind="distances")
    assert (found.weight, found.certified) == (1, True)
    assert verify(TWINS, found, kind="distances").certified
    with pytest.warns(RuntimeWarning, match="left out 1 of 6 pairs.*kind='distances'") as caught:
        plain = solve(TWINS, "min-perfect")
    assert plain.weight == 11 and caught[0].filename == __file__
    with pytest.warns(RuntimeWarning, match="kind='distances'"):
        assert verify(TWINS, plain).certified


def test_dropped_zeros_get_no_warning_where_they_are_plainly_no_edges_or_unwanted():
    assert solve(TWINS, "max-weight").weight == 11
    assert solve(TWINS, "cardinality").weight == 2
    assert solve(np.array(TWINS) > 0, "min-perfect").weight == 2
    assert solve(np.kron(np.eye(2), [[0, 3], [3, 0]]), "min-perfect").weight == 6


def test_a_free_dummy_subject_is_matched_as_distances_and_named_as_the_cause_otherwise():
    assert solve(DUMMY, "min-perfect", kind="distances").weight == 2
    with pytest.raises(InfeasibleError, match=r"zero .* 3 of 6 pairs.*kind='distances'"):
        solve(DUMMY, "min-perfect")


@pytest.mark.parametrize(
    "frame",
    [pd.DataFrame(with_gap(gap), NAMES, NAMES) for gap in (inf, -inf, nan, pd.NA, None)]
    + [pd.DataFrame(with_gap(pd.NA), NAMES, NAMES, dtype) for dtype in ("Int64", "Float64")],
)
def test_a_forbidden_pair_needs_the_kind_and_is_otherwise_named(frame):
    found = solve(frame, "min-perfect", kind="distances")
    assert (found.weight, sorted(found.pairs)) == (11, [("a", "d"), ("b", "c")])
    with pytest.raises(InputError, match=r"row 'a', column 'b'.*kind='distances'"):
        solve(frame, "min-perfect")


@pytest.mark.parametrize("gap", [nan, inf, None, pd.NA])
@pytest.mark.parametrize("kind", ["matrix", "distances"])
def test_the_diagonal_may_hold_a_gap(gap, kind):
    assert solve([[gap, 2], [2, gap]], "min-perfect", kind=kind).weight == 2


@pytest.mark.parametrize("kind", ["matrix", "distances"])
@pytest.mark.parametrize("axis", ["index", "columns"])
def test_subjects_may_be_named_on_one_axis(kind, axis):
    found = solve(pd.DataFrame(with_gap(2), **{axis: NAMES}), "min-perfect", kind=kind)
    assert (found.weight, sorted(found.pairs)) == (3, [("a", "b"), ("c", "d")])


@pytest.mark.parametrize(
    "form", [list, np.array, np.ma.array, scipy.sparse.csr_array, pd.DataFrame]
)
@pytest.mark.parametrize("kind", [None, "distances"])
def test_asymmetry_by_rounding_is_accepted_and_any_other_refused(form, kind):
    assert solve(form([[0, 0.1 + 0.2], [0.3, 0]]), "min-perfect", kind=kind).weight == 0.3
    with pytest.raises(InputError, match="not symmetric"):
        solve(form([[0, 0.3001], [0.3, 0]]), "min-perfect", kind=kind)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("kind", [None, "distances"])
def test_distances_from_dot_products_are_symmetric_enough(dtype, kind):
    points = np.random.default_rng(0).normal(size=(30, 5)).astype(dtype)
    norms = (points**2).sum(axis=1)
    matrix = np.sqrt(np.abs(norms[:, None] - 2 * points @ points.T + norms))
    assert (matrix != matrix.T).any()
    best = solve(pdist(points), "min-perfect", kind="distances").weight
    assert solve(matrix, "min-perfect", kind=kind).weight == pytest.approx(best, rel=1e-5)


def test_stored_zeros_are_counted_in_a_note():
    block = np.array([[0, 3, 0], [3, 0, 4], [0, 4, 0]])
    rows, columns = np.indices(block.shape).reshape(2, -1)
    stored = scipy.sparse.coo_array((block.ravel(), (rows, columns)))
    matrix = scipy.sparse.block_diag([stored, stored], format="csr")
    assert "a stored zero is an edge of weight 0: 2 pairs" in " ".join(solve(matrix).notes)
    matrix.eliminate_zeros()
    assert solve(matrix).notes == ()


def test_zeros_that_a_sparse_matrix_lost_are_warned_of():
    with pytest.warns(RuntimeWarning, match=r"toarray\(\)"):
        assert solve(scipy.sparse.csr_array(TWINS), "min-perfect", kind="distances").weight == 11


def test_distances_that_look_like_adjacency_are_warned_of():
    with pytest.warns(RuntimeWarning, match="sparse adjacency"):
        assert solve(np.kron(np.eye(2), 1 - np.eye(2)), LIGHTEST, kind="distances").weight == 0


def test_costs_give_rows_with_columns_and_are_verified_so():
    found = solve(JOBS, LIGHTEST, kind="costs")
    assert (found.weight, found.pairs) == (2.5, [(0, 1), (3, 0)])
    assert verify(JOBS, found, kind="costs").certified
    assert verify(JOBS, {0: 1, 1: 0}, LIGHTEST, kind="costs").weight == 2.75
    assert verify(JOBS, [(0, 0), (1, 1)], LIGHTEST, kind="costs").weight == 6.5
    assert not verify(JOBS, [(0, 3)], LIGHTEST, kind="costs").valid
    assert not verify(JOBS, [(0, 0), (1, 1)], LIGHTEST, found.certificate, kind="costs")


def test_a_proof_for_costs_holds_in_any_order_of_rows_and_columns():
    frame = pd.DataFrame(JOBS, NAMES, ["b", "a"])
    found = solve(frame, LIGHTEST, kind="costs")
    assert found.pairs == [("a", "a"), ("d", "b")]
    assert verify(frame.iloc[::-1, ::-1], found, kind="costs").certified


@pytest.mark.parametrize("seed", range(10))
def test_costs_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    costs = rng.integers(-9, 30, rng.integers(1, 9, 2))
    for objective, maximise in ((LIGHTEST, False), ("cardinality-max-weight", True)):
        found = solve(costs, objective, kind="costs")
        assert found.weight == costs[linear_sum_assignment(costs, maximise)].sum()
        assert found.weight == sum(costs[pair] for pair in found.pairs)


@pytest.mark.parametrize(
    ("table", "kind", "message"),
    [
        (JOBS, "distances", "must be square.*kind='costs'"),
        (np.ones(4), "distances", "not one for each pair"),
        ([[1, "far"]], "costs", "row '0', column '1': expected a number"),
        (pd.DataFrame(JOBS, list("abca")), "costs", "'a' names a second row"),
        (pd.DataFrame(TWINS, NAMES, list("wxyz")), "distances", "kind='costs'"),
        (pd.DataFrame([[0, 1], [2, 0]], ["p", "q"], ["p", "q"]), None, "'p' and 'q' it has both 1"),
        (pd.DataFrame([[0, 1], [2, 0]], ["p", "q"], ["p", "q"]), "distances", "'p' and 'q'"),
        (np.ones((2, 2)) * 1j, "costs", "real numbers"),
    ],
)
def test_an_unusable_table_is_refused_with_its_cause(table, kind, message):
    with pytest.raises(InputError, match=message):
        solve(table, kind=kind)


def stored(matrix):
    present = np.nonzero(np.isfinite(matrix))
    return scipy.sparse.coo_array((matrix[present], present), matrix.shape)


def through_csv(matrix, **keywords):
    return pd.read_csv(io.StringIO(pd.DataFrame(matrix).to_csv()), **keywords)


ANY_SHAPE = {
    "array": np.array,
    "by columns": np.asfortranarray,
    "single precision": np.float32,
    "infinity": lambda matrix: np.where(np.isnan(matrix), inf, matrix),
    "masked": np.ma.masked_invalid,
    "lists": np.ndarray.tolist,
    "tuples with None": lambda m: tuple(map(tuple, np.where(np.isnan(m), None, m))),
    "frame": pd.DataFrame,
    "nullable frame": lambda matrix: pd.DataFrame(matrix).convert_dtypes(),
    "coo": stored,
    "csc matrix": lambda matrix: scipy.sparse.csc_matrix(stored(matrix)),
}
SQUARE = {
    "shuffled frame": lambda matrix: pd.DataFrame(matrix).iloc[:, ::-1],
    "csv with an index": lambda matrix: through_csv(matrix, index_col=0),
    "csv": through_csv,
    "condensed": lambda matrix: squareform(matrix, checks=False),
    "upper triangle": lambda matrix: np.where(np.tri(len(matrix)), nan, matrix),
    "lower triangle": lambda matrix: np.where(np.tri(len(matrix)), matrix, nan),
    "sparse triangle": lambda matrix: scipy.sparse.triu(stored(matrix)),
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "form"),
    [*itertools.product(["distances", "costs"], ANY_SHAPE), *(("distances", f) for f in SQUARE)],
)
def test_random_tables_are_read_back_as_they_were(kind, form):
    rng = np.random.default_rng(7)
    for _ in range(25):
        rows, columns = rng.integers(1, 7, 2)
        matrix = rng.integers(-2, 9, (rows, columns if kind == "costs" else rows)) / 4
        matrix[rng.random(matrix.shape) < 0.2] = nan
        if kind == "distances":
            matrix = np.where(np.tri(rows), matrix.T, matrix)
        expected = {
            (i, j): weight
            for (i, j), weight in np.ndenumerate(matrix)
            if weight == weight and (i < j or kind == "costs")
        }
        given = (ANY_SHAPE | SQUARE)[form](matrix)
        graph = as_problem(given, Objective.MIN_PERFECT, "weight", kind, None).instance
        ends = zip(graph.u.tolist(), graph.v.tolist(), graph.weight.tolist(), strict=True)
        labels, unit = graph.labels, 10**graph.units.digits
        assert {(labels[u], labels[v]): weight / unit for u, v, weight in ends} == expected
