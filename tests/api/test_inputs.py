"""Every way to hand over a graph gives the same answer, and an unclear one is refused."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from matchbench import InputError, read, solve
from tests.oracles import graph_of

U, V, W = [0, 1, 2], [1, 2, 3], [3, 10, 3]
ROWS = list(zip(U, V, W, strict=True))
MATRIX = np.array([[0, 3, 0, 0], [3, 0, 10, 0], [0, 10, 0, 3], [0, 0, 3, 0]])
NAMES = list("abcd")
NAMED_ROWS = [(NAMES[u], NAMES[v], w) for u, v, w in ROWS]
POINTS = np.array([[0, 0], [1.5, 0], [10, 0], [10, 2.25]])


def weighted(kind, rows=ROWS, **keywords):
    graph = kind()
    graph.add_weighted_edges_from(rows, **keywords)
    return graph


def unordered(pairs):
    return {frozenset(pair) for pair in pairs}


NUMBERED = {
    "networkx": (weighted(nx.Graph), {}),
    "attribute": (weighted(nx.Graph, weight="cost"), {"weight": "cost"}),
    "dense": (MATRIX, {}),
    "dense floats": (MATRIX.astype(np.float32), {}),
    "nested lists": (MATRIX.tolist(), {}),
    "csr array": (scipy.sparse.csr_array(MATRIX), {}),
    "coo matrix": (scipy.sparse.coo_matrix(MATRIX), {"kind": "matrix"}),
    "lists": ((U, V, W), {}),
    "arrays": ((np.array(U, np.uint8), np.array(V), np.array(W, float)), {}),
    "series": (tuple(pd.Series(column, index=[7, 5, 3]) for column in (U, V, W)), {}),
    "rows": (ROWS, {}),
    "float rows": (np.array(ROWS, float), {"kind": "edges"}),
    "edge view": (weighted(nx.Graph).edges(data="weight"), {"kind": "edges"}),
    "frame": (pd.DataFrame({"Weight": W, "Source": U, "Target": V}), {}),
    "nullable frame": (pd.DataFrame({"u": U, "v": V, "weight": W}, dtype="Int64"), {}),
    "frame named as a file": (pd.DataFrame({"weight": W, "Node 1": U, "Node 2": V}), {}),
    "bare frame": (pd.DataFrame(ROWS), {"kind": "edges", "weight": 2}),
}
NAMED = {
    "rows": (NAMED_ROWS, {}),
    "arrays": ((np.array(NAMES[:3]), np.array(NAMES[1:]), W), {}),
    "frame": (pd.DataFrame(NAMED_ROWS, columns=["from", "to", "km"]), {"weight": "km"}),
    "matrix frame": (pd.DataFrame(MATRIX, NAMES, NAMES), {}),
    "shuffled matrix frame": (pd.DataFrame(MATRIX, NAMES, NAMES)[list("dbac")], {}),
}


@pytest.mark.parametrize(
    ("graph", "keywords", "labels"),
    [pytest.param(*given, range(4), id=name) for name, given in NUMBERED.items()]
    + [pytest.param(*given, NAMES, id=f"named {name}") for name, given in NAMED.items()],
)
def test_a_path_in_any_form(graph, keywords, labels):
    heaviest, perfect = solve(graph, **keywords), solve(graph, "max-perfect", **keywords)
    assert (heaviest.weight, unordered(heaviest.pairs)) == (10, unordered([labels[1:3]]))
    assert (perfect.weight, unordered(perfect.pairs)) == (6, unordered([labels[:2], labels[2:]]))
    assert {type(end) for pair in perfect.pairs for end in pair} == {type(labels[0])}


def test_labels_may_be_any_hashable_and_need_no_order():
    a, b, c, d = (0, 1), "1", 1, frozenset({2})
    rows = [(a, b, 3), (b, c, 10), (c, d, 3)]
    for graph in (rows, iter(rows), weighted(nx.Graph, rows)):
        assert unordered(solve(graph, "min-perfect").pairs) == unordered([(a, b), (c, d)])


def test_integer_labels_may_be_large_or_negative():
    ends = np.array([-5, 10**18 + 1]), np.array([10**18 + 1, 10**18 + 2], np.uint64)
    assert unordered(solve((*ends, [1, 2])).pairs) == unordered([(10**18 + 1, 10**18 + 2)])


@pytest.mark.parametrize(
    ("graph", "keywords"),
    [
        ((U, V), {}),
        ([row[:2] for row in NAMED_ROWS], {}),
        (nx.path_graph(4), {}),
        (weighted(nx.Graph), {"weight": None}),
        (pd.DataFrame({"u": U, "v": V}), {}),
        (pd.DataFrame({"u": U, "v": V, "weight": W}), {"weight": None}),
        (MATRIX > 0, {}),
    ],
)
def test_edges_without_weights_weigh_one(graph, keywords):
    assert solve(graph, **keywords).weight == 2


@pytest.mark.parametrize(
    "graph",
    [
        [],
        ([], []),
        nx.Graph(),
        nx.empty_graph(3),
        np.zeros((0, 0)),
        np.zeros((0, 2)),
        np.zeros((3, 3)),
    ],
)
def test_no_edges_give_no_pairs(graph):
    found = solve(graph)
    assert (found.pairs, found.weight, found.certified) == ([], 0, True)


@pytest.mark.parametrize(
    ("points", "labels"),
    [
        (POINTS, range(4)),
        ([tuple(point) for point in POINTS], range(4)),
        (pd.DataFrame(POINTS, NAMES, ["x_coord", "y_coord"]).assign(age=[1, 9, 5, 3]), NAMES),
        (pd.DataFrame(POINTS, NAMES, ["X", "Y"]).assign(note="ignored"), NAMES),
    ],
)
def test_points_are_matched_by_distance(points, labels):
    found = solve(points, "min-perfect")
    assert (found.weight, unordered(found.pairs)) == (3.75, unordered([labels[:2], labels[2:]]))


@pytest.mark.parametrize(
    ("rounding", "weight"), [(None, 1), ("up", 2), ("none", pytest.approx(2**0.5))]
)
def test_whole_coordinates_give_whole_distances_unless_told_otherwise(rounding, weight):
    assert solve([(0, 0), (1, 1)], kind="points", rounding=rounding).weight == weight


def test_a_square_array_is_a_matrix_unless_told_otherwise():
    square = np.array([[0, 3], [3, 0]])
    assert solve(square).weight == 3
    assert solve(square, kind="points").weight == 4


def test_zeros_are_no_edge_in_a_dense_matrix_unless_it_has_a_mask():
    costs = np.array([[0, 0, 5, 9], [0, 0, 9, 5], [5, 9, 0, 0], [9, 5, 0, 0]])
    with pytest.warns(RuntimeWarning, match="kind='distances'"):
        plain = solve(costs, "min-perfect")
    assert plain.weight == 10
    assert any("zero" in note for note in plain.notes)
    assert solve(np.ma.array(costs), "min-perfect").weight == 0
    assert solve(np.ma.masked_less(costs, 6), "min-perfect").weight == 18


def test_a_stored_zero_is_an_edge_in_a_sparse_matrix():
    matrix = scipy.sparse.coo_array(([0, 0], ([0, 1], [1, 0])), (2, 2))
    assert solve(matrix, "min-perfect").pairs == [(0, 1)]


def test_the_best_parallel_edge_is_kept_and_noted():
    graph = weighted(nx.MultiGraph, [(0, 1, 2), (0, 1, 7), (1, 1, 99)])
    assert solve(graph).weight == 7
    assert solve(graph, "min-perfect").weight == 2
    assert "parallel" in " ".join(solve(graph).notes)


def test_a_file_is_solved_by_its_path_or_after_reading(tmp_path):
    path = tmp_path / "path.edge"
    path.write_text("p edge 4 3\ne 1 2 3\ne 2 3 10\ne 3 4 3\n")
    for graph in (path, str(path), read(path)):
        assert solve(graph).pairs == [(2, 3)]
        assert solve(graph, "min-perfect").weight == 6
    assert "4 vertices, 3 edges" in repr(read(path))


def test_parallel_edges_merged_for_one_objective_are_not_solved_for_its_opposite(tmp_path):
    path = tmp_path / "parallel.edge"
    path.write_text("p edge 2 2\ne 1 2 2\ne 2 1 7\n")
    assert solve(read(path), "max-perfect").weight == 7
    assert solve(read(path, "min-perfect"), "cardinality-min-weight").weight == 2
    with pytest.raises(InputError, match="read it with objective='min-perfect'"):
        solve(read(path), "min-perfect")
    assert solve(read(path), "cardinality").weight == 1
    for objective in ("max-weight", "min-perfect"):  # `cardinality` keeps the first
        with pytest.raises(InputError, match="has parallel edges"):
            solve(read(path, "cardinality"), objective)


def test_edges_without_the_weight_attribute_are_noted():
    found = solve(nx.path_graph(4))
    assert found.notes == ("took the weight 1 for 3 edges without the attribute 'weight'",)
    assert solve(weighted(nx.Graph)).notes == ()


def test_the_costs_of_an_assignment_are_solved_as_their_refusal_says():
    costs = np.array([[4, 1, 3, 9], [2, 1, 5, 9]])
    with pytest.raises(InputError, match="kind='costs'"):
        solve(costs)
    assert solve(costs, "cardinality-min-weight", kind="costs").weight == 3
    assert solve(costs, kind="points").weight == 3


def test_an_open_file_is_refused(tmp_path):
    with (tmp_path / "f").open("w") as file, pytest.raises(InputError, match="the path of a file"):
        read(file)


@pytest.mark.parametrize(
    ("graph", "keywords", "message"),
    [
        (weighted(nx.DiGraph), {}, "directed"),
        (np.triu(MATRIX), {}, "symmetric"),
        (np.ma.array(MATRIX, mask=np.tri(4)), {}, "symmetric"),
        (scipy.sparse.csr_array(np.triu(MATRIX)), {}, "symmetric"),
        (scipy.sparse.csr_array(MATRIX[:3]), {}, "square"),
        (MATRIX[:3], {"kind": "matrix"}, "square"),
        (np.array(ROWS), {}, "pass kind="),
        ([*map(list, ROWS), [3, 4, 0.5]], {}, "could be edges or points"),
        (np.array([[0, 0], [1, 1], [2, 5]]), {}, "could be edges or points"),
        ([(0.0, 1.0), (1.0, 2.0)], {}, "could be edges or points"),
        ([[0, 1, 2], [1, 2, 3], [2, 3, 4]], {}, "kind='matrix' for a matrix with loops"),
        (tuple(POINTS.T), {}, "points go in an array"),
        ((U, [1, pd.NA, 3]), {}, "an end of an edge is missing"),
        ((U, [1, pd.NaT, 3]), {}, "an end of an edge is missing"),
        ((U, [1, np.nan, 3]), {}, "an end of an edge is missing"),
        (MATRIX * (1 + 1e-8 * np.tri(4)), {}, "both 3 and 3.00000003.*combine=.mean."),
        (np.where(MATRIX > 5, np.nan, MATRIX), {}, "not a finite number"),
        (POINTS * 1j + 0.5, {}, "real numbers"),
        (graph_of(2, [(0, 1, 1)]), {}, "not its instance"),
        ((U, V, W[:2]), {}, "differ in length: 3, 3, 2"),
        ((U, [1, None, 3]), {}, "None is not a vertex"),
        ((U, V, [1, np.nan, 2]), {}, "(?i)nan"),
        ((U, V, [1, None, 2]), {}, "a number is missing"),
        ((U, V, np.ma.masked_equal(W, 10)), {}, "masked"),
        ([("a", "b", "heavy")], {}, "heavy"),
        ([("a", "b", {"weight": 1})], {}, "weight"),
        ([("a", "b", 1), ("b", "c")], {}, "row 1: expected 3 values, found 2"),
        ([(["a"], "b")], {}, "hashable"),
        (["ab", "bc"], {}, "row 0: expected a tuple"),
        (MATRIX, {"kind": "edges"}, "not 4 values"),
        (NAMED_ROWS, {"kind": "points"}, "must be real numbers"),
        (NAMED_ROWS, {"kind": "matrix"}, "number"),
        (POINTS * [1, np.nan], {}, "(?i)nan|finite"),
        (np.zeros(4), {}, "two axes"),
        (pd.DataFrame(ROWS, columns=list("pqr")), {}, "pass kind="),
        (pd.DataFrame({"u": U, "v": V, "cost": W, "value": W}), {}, "weights.*weight=None"),
        (pd.DataFrame({"u": U, "v": V}), {"weight": "cost"}, "no column 'cost'"),
        (pd.DataFrame({"u": U, "v": ["a", None, "c"]}), {}, "row 1: the column 'v' has no value"),
        (pd.DataFrame(POINTS, [0, 0, 1, 2], ["x", "y"]), {}, "must not repeat"),
        (pd.DataFrame(MATRIX, NAMES, list("wxyz")), {"kind": "matrix"}, "same distinct labels"),
        ({0: [1]}, {}, "cannot read a graph from a dict"),
        (None, {}, "cannot read a graph"),
        ("no such file", {}, "no such file"),
        (MATRIX, {"kind": "graph"}, "kind must be one of"),
        (MATRIX, {"rounding": "up"}, "does not apply"),
        (MATRIX, {"weight": None}, "use the objective 'cardinality'"),
        (POINTS, {"rounding": "sideways"}, "sideways"),
        (nx.Graph(), {"kind": "points"}, "does not apply"),
        (MATRIX, {"objective": "max"}, "choose from max-weight"),
        (MATRIX, {"solver": "edmond"}, "did you mean edmonds"),
    ],
)
def test_unusable_input_is_refused_with_its_cause(graph, keywords, message):
    with pytest.raises(InputError, match=message):
        solve(graph, **keywords)


@pytest.mark.parametrize("kind", [np.int8, np.uint8, np.int32, np.int64, np.uint64])
@pytest.mark.parametrize("spread", ["low", "high", "both ends"])
def test_integer_labels_keep_their_values_at_the_ends_of_their_type(kind, spread):
    low, high = np.iinfo(kind).min, np.iinfo(kind).max
    a, b, c, d = labels = {
        "low": [low, low + 1, low + 3, low + 7],
        "high": [high - 7, high - 3, high - 1, high],
        "both ends": [low, low + 1, high - 1, high],
    }[spread]
    found = solve((np.array([d, a, b], kind), np.array([a, c, d], kind), np.array([1, 5, 6])))
    assert list(found.labels) == labels
    assert found.pairs == [(a, c), (b, d)]
