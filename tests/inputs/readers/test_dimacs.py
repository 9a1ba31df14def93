"""DIMACS, Blossom and bare points."""

import random

import pytest

from matchbench.inputs.read import read_instance
from matchbench.model.instance import PointSet
from matchbench.model.objective import Objective
from matchbench.support.errors import InputError
from tests.inputs.samples import SAMPLES, edges_of, load, read


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("p edge 3 2\ne 1 2 5\n", "f:1: the header declares 2 edges, but the file has 1: .* cut"),
        ("p edge 3 1\ne 1 2 5\ne 2 3 5\n", "f:1: the header declares 1 edge, but the file has 2"),
        ("p edge 3 1\nc\ne 1 4 5\n", "f:3: vertex 4 is out of range: the header allows 1 to 3"),
        ("p edge 3 1\ne 0 2 5\n", "f:2: .*numbers vertices from 1, not from 0"),
        ("p edge 30 1\ne 1.5 2 5\n", "f:2: vertex 1.5"),
        ("p edge 3 1\ne 4294967297 2 5\n", "f:2: vertex 4294967297 is out of range"),
        ("p edge 3 2\ne 1 2 5\ne 2 3", r"f:3: expected 3 numbers .* found 2 .*cut short"),
        ("p edge 3 2\ne 1 2\ne 2 3 5\n", r"f:3: expected 2 numbers \(U V\) as on line 2"),
        ("p edge 3 1\ne 1 2 5e", "f:2: expected a number, found '5e'.*cut short"),
        ("p edge 3 1\ne 1 2 NaN\n", "f:2: 'NaN' is not a finite number"),
        ("p edge 3 1\ne 1 2 -inf\n", "f:2: '-inf' is not a finite number"),
        ("p edge 3 1\ne 1 2 3,5\n", "f:2: '3,5' has a comma"),
        ("p edge 3 1\ne 1 2 \x1b[2J\n", r"found '\\x1b\[2J'"),
        ("p edge 3 2\ne 1 2 1\ne 2 3 1e400\n", r"f:3: the weight 1e\+400 could overflow"),
        (f"p edge 3 1\ne 1 2 {2**1100}\n", "f:2: the weight .* could overflow"),
        ("p edge 3 1\nx 1 2 5\n", "f:2: .*opens with `x`"),
        ("p edge 3 1\ne 1 2 5\np edge 3 1\n", "f:3: found a second `p` line"),
        ("p edge 3 1\ne 1 2 5\nEOF\ne 2 3 5\n", "f:4: found more text after EOF"),
        ("e 1 2 5\np edge 3 1\n", "f:1: expected a line such as `p edge N M`"),
        ("e 1 2 5\ne 2 3 5\n", "f:1: expected a line such as `p edge N M`"),
        ("p edge 3\n", "f:1: expected `p edge`, the number of vertices and the number of edges"),
        ("p edge -3 0\n", "f:1: expected the number of vertices, found '-3'"),
        ("p max 3 0\n", "f:1: cannot read the problem 'max'"),
        ("p edge 1000000000000 1\ne 1 2 1\n", "f:1: 1,000,000,000,000 vertices are more than"),
        ("p edge 5 1000000000000\n", "f:1: 1,000,000,000,000 edges are more than"),
        ("p geom 1000000000000 2\n", "f:1: 1,000,000,000,000 vertices are more than"),
        ("1000000000000 1\n0 1 1\n", "f:1: 1,000,000,000,000 vertices are more than"),
        ("p geom 2 0\n", "f:1: the dimension must be"),
        ("p geom 2 2\nv 1 2\nv 3\n", "f:3: expected 2 coordinates, found 1"),
        ("p geom 3 2\nv 1 2\nv 3 4\n", "f:1: the header declares 3 points, but the file has 2"),
        ("p geom 2 2\nv 1 2\nv 3 1e999\n", "f:3: the coordinate inf is not a finite number"),
        ("p geom 3 2\nv 1 2\nv 3 1e20\nv 0 0\n", "f:3: distances of up to 1e.20 could overflow"),
        ("p asn 4 1\nn 1\nn 2\na 1 2 5\n", "f:4: .*both of 1 and 2"),
        ("p asn 4 1\nn 1\na 3 4 5\n", "f:3: .*neither of 3 and 4"),
        ("3 2\n0 1 5\n", "f:1: the header declares 2 edges, but the file has 1"),
        ("3 2\n", "f:1: the header declares 2 edges, but the file has 0"),
        ("3 2\n0 1 5\n2 3 5\n", "f:3: vertex 3 is out of range: the header allows 0 to 2"),
        ("nan 5\n10 70\n30 90\n50 50\n", "f:1: 'nan' is not a finite number"),
        ("1O 5\n10 70\n30 90\n50 50\n", "f:1: expected a number, found '1O'"),
        ("10 70\n30 90\n50\n", "f:3: expected 2 coordinates, found 1"),
        ("2\n10\n30\n", "f:2: expected 2 coordinates, found 1"),
        ("3\n10 70\n30 90\n", "f:1: the header declares 3 points"),
        ("1 2\n2 3\n3 4\n4 1\n", "pass --format edges .*; or --format geom"),
        ("1 2 5\n7 3 9\n", "pass --format edges .*; or --format geom"),
    ],
)
def test_a_fault_is_refused_with_its_line_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_the_format_flag_settles_what_could_be_points_or_edges():
    content = "4 2\n0 1\n2 3\n"
    assert read(content) == read(content, format="blossom") == {("0", "1"): 1, ("2", "3"): 1}
    assert read(content, format="geom") == {("1", "2"): 4, ("1", "3"): 2, ("2", "3"): 3}
    assert read(content, name="a.geom") == read(content, format="geom")


def test_a_numbering_is_not_taken_for_a_coordinate():
    rows = "1 0 0\n2 3 0\n3 0 4\n"
    with pytest.raises(InputError, match="number the points or be a coordinate"):
        load(rows, format="geom")
    assert read("id x y\n" + rows, format="geom")["2", "3"] == 5


@pytest.mark.parametrize("kind", ["edge", "mat", "col"])
def test_edges_without_weights_count_one(kind):
    assert read(f"p {kind} 3 2\ne 1 2\ne 3 2\n") == {("1", "2"): 1, ("2", "3"): 1}


@pytest.mark.parametrize(
    ("content", "n"),
    [("p edge 0 0\n", 0), ("p edge 5 0\n", 5), ("p geom 0 2\n", 0), ("7 0\n", 7), ("x,y\n", 0)],
)
def test_an_instance_may_have_no_edges(content, n):
    instance = load(content).instance
    assert (instance.n, instance.m) == (n, 0)


def test_an_assignment_keeps_its_left_side():
    assert load(SAMPLES["asn"][0]).instance.left.tolist() == [True, False, True, False]


@pytest.mark.parametrize(
    ("objective", "kept"), [(Objective.MAX_WEIGHT, 9), (Objective.MIN_PERFECT, -2)]
)
def test_loops_and_parallel_edges_give_one_warning(objective, kept):
    loaded = load("p edge 2 4\ne 1 2 5\ne 2 1 9\ne 1 1 1e40\ne 1 2 -2\n", objective)
    assert edges_of(loaded.instance) == {("1", "2"): kept}
    assert len(loaded.warnings) == 1 and "1 self-loop and 2 parallel edges" in loaded.warnings[0]


@pytest.mark.parametrize("declared", [1, 2])
def test_an_edge_listed_both_ways_may_count_once_or_twice(declared):
    loaded = load(f"p edge 2 {declared}\ne 1 2 5\ne 2 1 5\n")
    assert edges_of(loaded.instance) == {("1", "2"): 5}
    assert not loaded.merged_for


def test_a_cut_inside_a_number_of_fixed_layout_is_refused():
    content = "p geom 20 2\n" + "".join(f"v {i}.00e+02 {i}.50e+02\n" for i in range(20))
    for lost in (2, 5, 6, 8):
        with pytest.raises(InputError, match=r"f:21: the last number.*cut short"):
            load(content[:-lost])
    assert "no line end" in load(content[:-1]).warnings[0]


@pytest.mark.parametrize(("rounding", "weight"), [(None, 4), ("up", 4), ("down", 3)])
def test_integer_points_are_rounded_by_a_stated_rule(rounding, weight):
    loaded = load("p geom 2 2\nv 0 0\nv 2 3\n", rounding=rounding)
    assert isinstance(loaded.instance, PointSet)
    assert edges_of(loaded.instance) == {("1", "2"): weight}
    assert f"rounding {rounding or 'nearest'}" in loaded.notes[0]


def test_rounding_a_graph_is_said_to_have_no_effect():
    assert "no effect" in load(SAMPLES["edge"][0], rounding="up").warnings[0]


def test_a_file_of_many_blocks_keeps_its_values_and_line_numbers(tmp_path):
    rng, m = random.Random(1), 150_000
    weights = [rng.randint(-(10**9), 10**9) for _ in range(m)]
    lines = [f"p edge {m + 1} {m}", *(f"e {i + 2} {i + 1} {w}" for i, w in enumerate(weights))]
    (tmp_path / "g").write_text("\n".join(lines) + "\n")
    graph = read_instance(tmp_path / "g").instance
    assert graph.weight.tolist() == weights and graph.u.tolist() == list(range(m))
    lines[-2] = "e 1 2 1e317"
    with pytest.raises(InputError, match=f"f:{m}: the weight"):
        load("\n".join(lines) + "\n")


def test_a_huge_vertex_number_costs_no_memory():
    assert load("p edge 200000000 2\ne 5 200000000 1\ne 200000000 5 2\n").instance.weight == [2]
