"""A large table of costs stays a table, and means what the same edges mean."""

import copy
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from matchbench import Duals, Graph, Objective, solve, verify
from matchbench.inputs.numbers.decimals import integer_weights
from matchbench.inputs.numbers.many_doubles import scaled_doubles
from matchbench.inputs.numbers.parsing import to_decimals
from matchbench.inputs.read import as_problem
from matchbench.model.cost_table import CostTable
from matchbench.verifier.duals import check_form
from matchbench.verifier.feasibility import uncovered_edge

LEAST = Objective.CARDINALITY_MIN_WEIGHT


def costs(kind, rows=70, columns=2000):
    rng = np.random.default_rng(0)
    apart = cdist(rng.normal(0.5, 1, (rows, 8)), rng.normal(0, 1, (columns, 8)))
    return {
        "distances": apart,
        "both signs": apart - 4,
        "prices": apart.round(2),
        "whole floats": np.rint(1000 * apart),
        "tied integers": apart.astype(np.int32),
        "the same favourites": np.outer(rng.random(rows), rng.random(columns)) + 1,
        "one longer price": np.where(apart == apart[3, 5], apart, apart.round(2)),
        "penalties": np.where(apart > 5, 1e30, apart),
    }[kind]


KINDS = ["distances", "both signs", "prices", "whole floats", "tied integers", "one longer price"]


def table_of(matrix):
    return as_problem(matrix, LEAST, "weight", "costs", None).instance


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*KINDS, "the same favourites", "penalties"])
@pytest.mark.parametrize("shape", [(70, 2000), (1000, 140), (260, 270)], ids=str)
def test_the_optimum_is_that_of_scipy(kind, shape):
    matrix = costs(kind, *shape)
    found = solve(matrix, LEAST, kind="costs")
    assert found.certified and len(found.pairs) == min(shape)
    assert found.weight == pytest.approx(matrix[linear_sum_assignment(matrix)].sum(), rel=1e-9)
    assert verify(matrix, found, kind="costs").certified


@pytest.mark.parametrize("kind", KINDS)
def test_the_weights_are_those_of_the_decimals(kind):
    matrix = costs(kind)
    table = table_of(matrix)
    weights, units = integer_weights(table.n, to_decimals(matrix.ravel(), str), str)
    assert np.array_equal(table.weight, weights)
    assert (table.units.digits, table.units.error) == (units.digits, units.error)
    if units.exact:
        assert table.units.exact.total([3, 99]) == units.exact.total([3, 99])
        assert np.array_equal(table.units.exact.mantissa, units.exact.mantissa)
        assert table.units.cut >= units.cut * type(units.cut)("0.999999")


def test_values_at_and_beside_a_half_are_rounded_as_their_decimals_are():
    halves = np.array([float(f"1.{last:012d}5") for last in range(30_000)])
    values = np.concatenate((halves, np.nextafter(halves, 0), -np.nextafter(halves, 2), [9.0]))
    weights, units = scaled_doubles(20_000, values)
    assert units.digits == 12
    assert np.array_equal(weights, integer_weights(20_000, to_decimals(values, str), str)[0])


@pytest.mark.parametrize("objective", [LEAST, Objective.MAX_WEIGHT, Objective.CARDINALITY])
def test_no_list_of_edges_is_made(objective, monkeypatch):
    for end in "uv":
        monkeypatch.setattr(CostTable, end, property(lambda table: pytest.fail("it was listed")))
    assert solve(costs("distances"), objective, kind="costs").certified


def test_it_serves_as_any_graph():
    table = table_of(matrix := costs("whole floats"))
    assert isinstance(table, CostTable) and table.m == matrix.size
    assert np.array_equal(matrix[table.u, table.v - len(matrix)], table.weight)
    for twin in (pickle.loads(pickle.dumps(table)), copy.deepcopy(table)):
        assert np.array_equal(twin.cells, table.cells) and twin.labels == table.labels
    part = replace(table, u=table.u[:5], v=table.v[:5], weight=table.weight[:5])
    assert (type(part), part.m) == (Graph, 5)


@pytest.mark.parametrize("cell", [(0, 0), (33, 1234), (69, 1999)], ids=str)
def test_the_verifier_finds_one_uncovered_cell(cell):
    matrix = np.full((70, 2000), 4)
    duals = Duals.without_sets(1, np.full(2070, 2))
    table = table_of(matrix)
    assert uncovered_edge(table, 1, check_form(table, duals)) is None
    matrix[cell] = 5
    assert uncovered_edge(table_of(matrix), 1, check_form(table, duals)) == (cell[0], 70 + cell[1])
