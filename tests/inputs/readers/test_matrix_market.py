import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from matchbench.support.errors import InputError
from tests.inputs.samples import SAMPLES, load, read

HEAD = "%%MatrixMarket matrix coordinate real general\n"


def written_by_scipy(matrix, sparse, **options):
    buffer = io.BytesIO()
    scipy.io.mmwrite(buffer, scipy.sparse.coo_array(matrix) if sparse else matrix, **options)
    return buffer.getvalue()


def as_matrix(graph):
    matrix = np.zeros((graph.n, graph.n))
    matrix[graph.u, graph.v] = [graph.units.to_user(weight) for weight in graph.weight.tolist()]
    return matrix


@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
@pytest.mark.parametrize("sparse", [True, False])
def test_a_symmetric_matrix_from_scipy_is_its_graph(sparse, symmetry):
    upper = np.triu(np.random.default_rng(0).integers(-3, 4, (9, 9)) / 8, 1)
    loaded = load(written_by_scipy(upper + upper.T, sparse, symmetry=symmetry))
    assert (as_matrix(loaded.instance) == upper).all()
    assert loaded.instance.m == np.count_nonzero(upper) and loaded.warnings == []


@pytest.mark.parametrize("sparse", [True, False])
def test_a_rectangular_matrix_is_a_bipartite_graph(sparse):
    matrix = np.array([[1, 0, 2], [3, 4, 0]])
    graph = load(written_by_scipy(matrix, sparse)).instance
    assert (as_matrix(graph)[:2, 2:] == matrix).all() and graph.m == 4
    assert graph.left.tolist() == [True, True, False, False, False]


@pytest.mark.parametrize("sparse", [True, False])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_the_flag_makes_a_square_matrix_rows_against_columns(sparse, symmetry):
    matrix = np.array([[1, 2], [2 if symmetry == "symmetric" else 3, 0]])
    graph = load(written_by_scipy(matrix, sparse, symmetry=symmetry), format="costs").instance
    assert (as_matrix(graph)[:2, 2:] == matrix).all() and graph.m == 3


def test_a_pattern_has_unit_weights():
    content = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n"
    assert read(content) == {("1", "2"): 1, ("2", "3"): 1}


def test_a_triangle_stands_for_the_whole_with_a_warning():
    content = HEAD + "3 3 2\n1 2 0\n1 3 1.5D+02\n"
    assert read(content) == {("1", "2"): 0, ("1", "3"): 150}
    assert "triangular" in load(content).warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEAD + "3 3 2\n1 2 5\n2 1 6\n", r"f:3: the matrix is not symmetric: \(1, 2\)"),
        (HEAD + "3 3 2\n1 2 5\n", "f:2: the header declares 2 values, but the file has 1"),
        (HEAD + "3 3 1\n1 2 3,5\n", "f:3: '3,5' has a comma"),
        (HEAD + "3 3 1\n1 2 3.5e", "f:3: .*cut short"),
        (HEAD + "3 3 1\n1 2 nan\n", "f:3: 'nan' is not a finite number"),
        (HEAD + "2 3 1\n3 1 5\n", "f:3: vertex 3 is out of range"),
        (HEAD + f"{10**12} {10**12} 0\n", "f:2: .* vertices are more than the limit"),
        (HEAD.replace("real", "complex") + "1 1 0\n", "f:1: .*found 'complex'"),
        (HEAD.replace("general", "skew-symmetric") + "1 1 0\n", "f:1: .*found 'skew-symmetric'"),
    ],
)
def test_a_fault_is_refused_with_its_line_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_the_flag_for_a_distance_matrix_does_not_make_its_lines_a_table():
    content, expected = SAMPLES["mtx"]
    assert read(content, format="matrix") == expected
