from math import inf, nan

import numpy as np
import pytest

from matchbench.inputs.building.symmetry import Entries
from matchbench.inputs.building.tables import graph_of_costs, graph_of_distances
from matchbench.inputs.numbers.parsing import to_decimals
from matchbench.model.objective import Objective
from matchbench.support.errors import InputError


@pytest.fixture(params=["floats", "decimals"])
def build(request):
    def built(rows, costs=False, **keywords):
        cells = np.array(rows, float)
        allowed = np.isfinite(cells)
        entries = np.where(allowed, cells, 0).ravel()
        if request.param == "decimals":
            entries = to_decimals(entries, str)
        table = Entries(entries, allowed, lambda cell: f"cell {cell}")
        graph_of = graph_of_costs if costs else graph_of_distances
        return graph_of("t", "t", table, Objective.MIN_PERFECT, **keywords)

    return built


def edges(loaded):
    graph = loaded.instance
    weights = [float(graph.units.to_user(weight)) for weight in graph.weight.tolist()]
    return list(zip(graph.u.tolist(), graph.v.tolist(), weights, strict=True))


def test_a_zero_is_an_edge_and_a_forbidden_cell_is_none(build):
    loaded = build([[9, 0, inf], [0, nan, 2], [nan, 2, 0]], labels="abc")
    assert edges(loaded) == [(0, 1, 0), (1, 2, 2)]
    assert loaded.instance.labels == "abc"
    assert list(loaded.notes) == [
        "a zero is an edge of weight 0: 1 pair",
        "Inf, NA or an empty cell forbids its pair: 1 pair",
    ]


@pytest.mark.parametrize("blank", [0, nan])
@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_one_triangle_stands_for_both(build, blank, turn):
    loaded = build(turn([[0, 1, 0], [blank, 0, 3], [blank, blank, 0]]))
    assert edges(loaded) == [(0, 1, 1), (0, 2, 0), (1, 2, 3)]
    assert "triangle" in loaded.notes[0]


@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_a_triangle_of_zeros_beside_an_empty_one_is_distances(build, turn):
    assert edges(build(turn([[0, nan], [0, 0]]))) == [(0, 1, 0)]


@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_of_two_entries_that_differ_by_rounding_the_shorter_counts(build, turn):
    loaded = build(turn([[0, 0.1 + 0.2, 0.8], [0.3, 0, 1], [0.1 + 0.7, 1, 0]]))
    assert edges(loaded) == [(0, 1, 0.3), (0, 2, 0.8), (1, 2, 1)]


@pytest.mark.parametrize(
    ("above", "below"), [(0.3, 0.3000001), (1e15, 1e15 + 1), (0, nan), (0.5, inf), (0.25, 0.5)]
)
@pytest.mark.parametrize("others", [1, 1e30])
def test_any_other_asymmetry_is_refused(build, above, below, others):
    with pytest.raises(InputError, match=r"cell 3: .* not symmetric: between '1' and '2'"):
        build([[0, above, others], [below, 0, others], [others, others, 0]])


def test_costs_are_rows_against_columns(build):
    loaded = build([[1, nan, 0], [4, 5, inf]], costs=True)
    assert edges(loaded) == [(0, 2, 1), (0, 4, 0), (1, 2, 4), (1, 3, 5)]
    assert loaded.instance.left.tolist() == [True, True, False, False, False]


def test_a_table_of_mostly_zeros_gets_a_warning(build):
    (warning,) = build([[0, 1, 0], [1, 0, 0], [0, 0, 0]]).warnings
    assert "2 of 3 pairs are zero, as in a sparse adjacency matrix" in warning
