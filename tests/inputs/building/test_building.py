"""Instances from objects in memory, and how numbers are scaled."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

from matchbench.inputs.building.from_networkx import graph_from_networkx
from matchbench.inputs.building.graphs import build_graph
from matchbench.inputs.building.points import build_points
from matchbench.inputs.numbers.parsing import parse_cells, to_decimals
from matchbench.inputs.read import as_problem
from matchbench.model import limits
from matchbench.model.instance import Units
from matchbench.model.objective import Objective
from matchbench.support.errors import InputError
from tests.inputs.samples import edges_of

MAX = Objective.MAX_WEIGHT


def path(weights, n=None):
    ends = np.arange(len(weights))
    return build_graph("g", n or len(weights) + 1, ends, ends + 1, weights, MAX)


@pytest.mark.parametrize(
    ("weights", "integers", "digits"),
    [
        ([0.1, 0.2, 0.30000000000000004], [10**16, 2 * 10**16, 30000000000000004], 17),
        ([10**13 + 1, 10**13, -5, 0], [10**13 + 1, 10**13, -5, 0], 0),
        ([2**53 + 1, 2.0], [2**53 + 1, 2], 0),
        ([Decimal("1.50"), Fraction(1, 4), True, "2e1", np.int8(3)], [150, 25, 100, 2000, 300], 2),
        (np.array([0.1, 2.5], np.float32), [1, 25], 1),
        (np.array([3.0, -0.0]), [3, 0], 0),
        ([1e-200, 25e-201], [10, 25], 201),
        ([], [], 0),
    ],
)
def test_weights_are_scaled_exactly_where_they_fit(weights, integers, digits):
    graph = path(weights).instance
    assert (graph.weight.tolist(), graph.units) == (integers, Units(digits))


def test_weights_that_do_not_fit_are_rounded_to_a_stated_precision():
    loaded = path([0.1, 0.30000000000000004, 2 / 3], n=1000)
    assert loaded.instance.weight.tolist() == [10**13, 3 * 10**13, 66666666666667]
    assert (loaded.instance.units.digits, loaded.instance.units.error) == (14, 5e-15)
    assert "14 decimals" in loaded.notes[0] and "5e-15" in loaded.notes[0]


@pytest.mark.slow
@given(st.lists(st.from_regex(r"-?[0-9]{1,9}\.[0-9]{0,25}(e-[0-9]{1,2})?", fullmatch=True)))
def test_scaling_stays_within_its_stated_error_and_wastes_no_digit(cells):
    limit = limits.max_weight(len(cells) + 1)
    integers, units = to_decimals(cells, str).scaled(limit)
    unit = Fraction(1, 10**units.digits)
    for cell, weight in zip(cells, integers.tolist(), strict=True):
        assert abs(weight * unit - Fraction(cell)) <= (unit / 2 if units.error else 0)
        assert abs(weight) <= limit
    if units.error:
        assert max(abs(Fraction(cell)) for cell in cells) * 10 / unit > limit


def test_many_floats_are_exact_if_they_print_short():
    cents = np.random.default_rng(0).integers(-(10**9), 10**9, 70_000)
    graph = path(cents / 100).instance
    assert graph.units == Units(2) and (graph.weight == cents).all()


def test_many_long_floats_stay_within_the_stated_error():
    rng = np.random.default_rng(0)
    weights = rng.normal(size=70_000) * 10.0 ** rng.integers(-12, 1, 70_000)
    graph = path(weights).instance
    scale = 10**graph.units.digits
    for weight, integer in zip(weights[::7].tolist(), graph.weight[::7].tolist(), strict=True):
        assert abs(Fraction(weight) * scale - integer) <= Fraction(1, 2)
    weights[69_000] = np.nan
    with pytest.raises(InputError, match="edge '69000' to '69001': 'nan'"):
        path(weights)


def test_text_becomes_the_nearest_double():
    rng = random.Random(0)
    values = [rng.uniform(-1, 1) * 10 ** rng.randint(-30, 30) for _ in range(20_000)]
    for style in ("{!r}\n", "{:.18e}\n"):
        assert parse_cells("".join(map(style.format, values)), str).floats().tolist() == values


def test_the_largest_weight_is_taken_and_the_next_rounded():
    limit = limits.max_weight(2)
    assert path([-limit]).instance.weight.tolist() == [-limit]
    assert path([limit + 1]).instance.units.exact.values() == [limit + 1]


@pytest.mark.parametrize(
    "weight",
    [math.nan, -math.inf, Decimal("NaN"), None, 1j, "heavy", [1], "1e309", 10**5000],
    ids=lambda weight: type(weight).__name__,
)
def test_an_unusable_weight_is_refused_with_its_edge(weight):
    with pytest.raises(InputError, match="g: edge '1' to '2'"):
        path([1, weight])


@pytest.mark.parametrize("objective", [MAX, Objective.MIN_PERFECT])
def test_the_best_parallel_edge_is_kept_and_the_arguments_are_not_changed(objective):
    rng = np.random.default_rng(1)
    for n in range(1, 30):
        u, v, weights = columns = rng.integers(0, n, (3, 3 * n)).astype(np.int32)
        before, best = columns.copy(), {}
        for a, b, weight in columns.T.tolist():
            pair = tuple(sorted((str(a + 1), str(b + 1))))
            if a != b and objective.sign * (weight - best.setdefault(pair, weight)) > 0:
                best[pair] = weight
        graph = build_graph("g", n, u, v, weights, objective).instance
        assert edges_of(graph) == best and graph.m == len(best)
        assert (columns == before).all()


def test_merging_unequal_edges_ties_a_graph_to_its_objective():
    assert build_graph("g", 2, [0, 1], [1, 0], [1, 2], MAX).merged_for


@pytest.mark.parametrize("side", [1e-30, 1e-3, 1, 1e6, 1e12])
def test_decimal_points_keep_their_distances_to_the_stated_error(side):
    coords = np.random.default_rng(0).random((30, 2)) * side
    loaded = build_points("p", coords)
    graph = loaded.instance.as_graph()
    exact = np.hypot(*(coords[graph.u] - coords[graph.v]).T)
    assert np.abs(graph.weight / 10.0**graph.units.digits - exact).max() <= graph.units.error * 1.01
    assert graph.units.error <= side * 1e-9 and "rounding none" in loaded.notes[0]


@pytest.mark.parametrize(
    ("coords", "message"),
    [
        ([[0, 0], [1, math.nan]], "point '1': the coordinate nan"),
        ([[0, 0], [1]], "as many a point"),
        ([[1j, 0]], "real numbers"),
        ([1, 2], "one row per point"),
        ([[0, 0], [0, 1e15]], "could overflow"),
    ],
)
def test_unusable_points_are_refused(coords, message):
    with pytest.raises(InputError, match=message):
        build_points("p", coords)


def test_a_networkx_graph_keeps_its_nodes_and_its_meaning_of_weights():
    graph = nx.MultiGraph([((0, 1), "b", {"cost": 2.5}), ("b", (0, 1), {"cost": 7}), ("b", 3)])
    graph.add_node(frozenset())
    instance = graph_from_networkx(graph, MAX, "cost").instance
    assert instance.labels == [(0, 1), "b", 3, frozenset()]
    assert edges_of(instance) == {("(0, 1)", "b"): 7, ("3", "b"): 1}
    view = nx.Graph(graph).subgraph(["b", (0, 1)])
    assert edges_of(graph_from_networkx(view, MAX, None).instance) == {("(0, 1)", "b"): 1}
    with pytest.raises(InputError, match="directed"):
        graph_from_networkx(nx.DiGraph([(1, 2)]), MAX)


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.coo_array, scipy.sparse.csc_matrix])
def test_a_symmetric_matrix_is_a_graph_and_any_other_is_refused(kind):
    matrix = [[math.inf, 1.5, 0], [1.5, 0, -2], [0, -2, 0]]
    assert edges_of(as_problem(kind(matrix), MAX).instance) == {
        ("0", "1"): 1.5,
        ("1", "2"): -2,
    }
    with pytest.raises(
        InputError, match=r"not symmetric: between .0. and .1. it has both .* and 3"
    ):
        as_problem(kind([[0, 0], [3, 0]]), MAX)
    with pytest.raises(InputError, match="not a finite number"):
        as_problem(kind([[0, math.nan], [math.nan, 0]]), MAX)


def test_a_stored_zero_is_an_edge_and_needs_its_mirror():
    both = scipy.sparse.coo_array(([0, 0], ([0, 1], [1, 0])), (2, 2))
    assert edges_of(as_problem(both, MAX).instance) == {("0", "1"): 0}
    with pytest.raises(InputError, match="both no number and 0"):
        as_problem(scipy.sparse.coo_array(([0], ([1], [0])), (2, 2)), MAX)


def test_many_single_floats_count_as_they_print():
    rng = np.random.default_rng(0)
    spread = rng.normal(size=30_000) * 10 ** rng.uniform(-9, 9, 30_000)
    powers = np.r_[0, 2.0 ** np.arange(-30, 30), 10.0 ** np.arange(-9, 9)]
    singles = np.r_[spread, rng.random(30_000).round(3), powers].astype(np.float32)
    printed = parse_cells("\n".join(singles.astype(str)) + "\n", str)
    assert not to_decimals(singles, str).differs(printed).any()
