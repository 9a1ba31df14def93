"""Tables in memory: both directions, who is left, and the streets of a postman."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from matchbench import InputError, postman, solve, verify
from tests.inputs.tables.small_tables import TABLES

LEAST = "cardinality-min-weight"
TWO_WAY = pd.DataFrame(
    [(u, v, 0, False, 100) for u in (1, 2, 3) for v in (1, 2, 3) if u != v],
    columns=["u", "v", "key", "oneway", "length"],
)
ROADS = [(1, 2, 1, 10), (2, 3, 2, 10), (3, 4, 3, 10), (4, 1, 4, 10), (5, 1, 3, 50)]


def frame_of(name, **options):
    return pd.read_csv(io.BytesIO(TABLES[name]), **options)


@pytest.mark.parametrize("kind", ["matrix", "distances"])
@pytest.mark.parametrize("form", [pd.DataFrame, np.array, scipy.sparse.csr_array])
def test_a_table_that_is_not_symmetric_advises_combine_which_works(form, kind):
    roads = form(frame_of("roads", index_col=0))
    with pytest.raises(InputError, match="combine='mean'"):
        solve(roads, LEAST, kind=kind)
    matching = solve(roads, LEAST, kind=kind, combine="mean")
    assert matching.weight == 23 and verify(roads, matching, kind=kind, combine="mean").certified


def test_a_list_of_both_directions_advises_combine_which_works():
    matching = solve(frame_of("ratings"), weight="score")
    assert matching.weight == 20 and "combine='sum'" in matching.notes[0]
    assert solve(frame_of("ratings"), weight="score", combine="sum").weight == 32


def test_near_spellings_get_a_warning():
    with pytest.warns(RuntimeWarning, match="took 'Ann' and 'ANN' for different vertices"):
        assert solve(frame_of("two spellings")).weight == 9


def test_coarse_rounding_advises_none_which_works():
    subjects = frame_of("whole covariates", index_col=0)
    with pytest.warns(RuntimeWarning, match="rounding='none'"):
        solve(subjects, LEAST, kind="points")
    exact = solve(subjects, LEAST, kind="points", rounding="none")
    assert exact.weight == pytest.approx(3**0.5 + 13**0.5)


def test_a_matching_says_who_is_left():
    assert solve([("a", "b", 1), ("b", "c", 2)]).unmatched == ["a"]
    assert solve(frame_of("staff", index_col=0), LEAST, kind="costs").unmatched == [17]


@pytest.mark.parametrize("index", [None, ["u", "v", "key"]])
def test_streets_listed_both_ways_get_a_warning_whose_mend_works(index):
    def indexed(table):
        return table.set_index(index) if index else table

    with pytest.warns(RuntimeWarning, match=r"listed twice.*table.query\('u < v'\)"):
        assert postman(indexed(TWO_WAY), weight="length").weight == 600
    tour = postman(indexed(TWO_WAY).query("u < v"), weight="length")
    assert (tour.weight, set(tour.walk)) == (300, {1, 2, 3})


def test_the_number_of_a_road_is_not_one_of_its_ends():
    roads = pd.DataFrame(ROADS, columns=["road", "a", "b", "length"])
    assert postman(roads, weight="length").weight == 110
    subjects = frame_of("id, age, weight").assign(height=1.5)
    with pytest.raises(InputError, match="which are the ends"):
        postman(subjects)


@pytest.mark.parametrize("lengths", [{}, {(0, 1): 5}])
def test_a_missing_length_is_refused_with_the_attributes(lengths):
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, 7, "metres")
    nx.set_edge_attributes(graph, lengths, "length")
    with pytest.raises(InputError, match=r"'length' is missing.*'metres'"):
        postman(graph, weight="length")


@pytest.mark.filterwarnings("error")
def test_an_unweighted_tour_gets_a_warning_only_if_edges_have_numbers():
    graph = nx.cycle_graph(3)
    assert postman(graph).weight == 3
    nx.set_edge_attributes(graph, 7, "metres")
    with pytest.warns(RuntimeWarning, match="'metres'"):
        assert postman(graph).weight == 3
    assert postman(graph, weight="metres").weight == 21
