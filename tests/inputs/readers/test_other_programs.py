"""Files as pandas, networkx and R write them."""

from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from matchbench.support.errors import InputError
from tests.inputs.samples import load, read

ROWS = [("a", "b", 3), ("b", "c", 1e-5), ("c", "d", -7)]
EDGES = {("a", "b"): 3, ("b", "c"): Decimal("0.00001"), ("c", "d"): -7}


def graph_of(rows, kind=nx.Graph, **attributes):
    graph = kind()
    graph.add_weighted_edges_from(rows, **attributes)
    return graph


def edge_list(graph, delimiter=" "):
    return "\n".join(nx.generate_edgelist(graph, delimiter)) + "\n"


@pytest.mark.parametrize("delimiter", " ,\t;|")
@pytest.mark.parametrize("others", [{}, {"colour": "red, {dark}", "via": {"weight": 9}}])
@pytest.mark.parametrize("number", [float, np.float64, np.float32])
def test_networkx_edge_lists_are_read(delimiter, others, number):
    graph = graph_of([(u, v, number(weight)) for u, v, weight in ROWS], **others)
    assert read(edge_list(graph, delimiter)) == EDGES


def test_a_networkx_edge_list_may_have_tuples_parallel_edges_or_no_weights():
    assert read(edge_list(nx.grid_2d_graph(1, 2))) == {("(0, 0)", "(0, 1)"): 1}
    assert read(edge_list(graph_of([(1, 2, 9), (1, 2, 4)], nx.MultiGraph))) == {("1", "2"): 9}
    assert read("cat dog {}\n") == {("cat", "dog"): 1}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("c d {}", "a number is missing"),
        ("c d {'weight': nan}", "'nan' is not a finite number"),
        ("c d {'weight': 1", "expected two names"),
        ("Li Wei d {'weight': 1}", "expected two names .* cannot hold ' '"),
        ("c d {'weight': f(1)}", ".* is not a dict of plain values"),
        ("c d {1, 2}", ".* is not a dict of plain values"),
    ],
)
def test_a_damaged_networkx_edge_list_is_refused_with_the_line(line, message):
    with pytest.raises(InputError, match=f"f:2: {message}"):
        read(f"a b {{'weight': 3}}\n{line}\n")


def test_numpy_weights_in_gml_are_read():
    graph = graph_of([(u, v, np.float64(weight)) for u, v, weight in ROWS])
    assert read("\n".join(nx.generate_gml(graph))) == EDGES


@pytest.mark.parametrize("columns", [["source", "target", "weight"], ["worker", "job", "cost"]])
@pytest.mark.parametrize("options", [{}, {"sep": " "}, {"sep": "\t", "index_label": False}])
def test_the_index_of_a_data_frame_is_passed_over(columns, options):
    assert read(pd.DataFrame(ROWS, columns=columns).to_csv(**options)) == EDGES


def test_the_row_names_of_r_are_no_coordinate():
    loaded = load('"x" "y"\n"1" 0 0\n"2" 3 4\n"3" 6 8\n')
    assert loaded.instance.coords.tolist() == [[0, 0], [3, 4], [6, 8]]
    assert "names: column 1" in loaded.notes[0]


@pytest.mark.parametrize("index", [True, False])
def test_the_column_numbers_of_a_data_frame_are_no_row(index):
    assert read(pd.DataFrame(ROWS).to_csv(index=index), format="edges") == EDGES
    points = [[0.5, 1.0], [3.5, 5.0]]
    loaded = load(pd.DataFrame(points).to_csv(index=index), format="points")
    assert loaded.instance.coords.tolist() == points


def test_a_first_row_that_could_number_the_columns_is_kept_with_a_warning():
    loaded = load("0,1,2\n1,2,5\n", format="edges")
    assert loaded.instance.m == 2
    assert "numbers the columns" in loaded.warnings[0]


def test_the_index_may_have_been_moved_to_the_end():
    assert read("u,v,weight,\na,b,3,0\nb,c,1e-5,1\nc,d,-7,2\n") == EDGES


def test_decimal_commas_are_not_taken_for_an_index():
    with pytest.raises(InputError, match="expected 3 cells, found 4"):
        read("u,v,weight\n1,2,3,1\n2,3,4,2\n3,4,5,3\n")
