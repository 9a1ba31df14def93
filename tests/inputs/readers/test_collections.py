"""SNAP, KONECT, METIS, PACE and DIMACS's graphs, as they are distributed."""

import pytest

from matchbench.support.errors import InputError
from tests.inputs.samples import SAMPLES, edges_of, load, read

UNIT = {("1", "2"): 1, ("2", "3"): 1}


@pytest.mark.parametrize(
    ("content", "n"),
    [
        ("# Directed graph: a.txt\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n3\t2\n", 3),
        ("# Undirected graph: a.txt\n# NodeId\tNodeId\n1\t2\n3\t2\n", 3),
        ("% sym unweighted\n1 2 \n2 3 \n", 3),
        ("% asym positive\n% 3 5 5\n1 2  1 1262454010\n2 1  1 1262454010\n2 3  1 1262454011\n", 5),
        ("%sym unweighted\n1,2\n2,3\n", 3),
        ("% 2 4 4\n1 2\n2 3\n", 4),
        ("5 2\n2\n1 3\n2\n\n\n", 5),
        ("4 2 10 2\n7 7 2\n% 9\n7 7 1 3\n7 7 2\n7 7\n", 4),
        ("3 7 100\n1 2 2\n1 1 3\n2\n", 3),  # DIMACS 10: a loop, and an edge twice
        ("3 2 100\n9 2\n9 1 3\n9 2\n", 3),  # METIS 5: the vertices' sizes
        ("3 2 0\n2\n\n2\n", 3),  # PACE 2022: arcs
        ("p tdp 3 2\n1 2\nc x\n2 3\n", 3),
        ("p ocr 1 2 2\n1 2\n3 2\n", 3),
        ("p ocr 1 2 2 1\n3\n2\n1\n1 2\n3 2\n", 3),
        ("p edge 3 2\nx MINLENGTH 3\nd 2 L2S\nv 0 0\nv 1.5 2\nv 3 1\nf 1 2 3\ne 1 2\ne 2 3\n", 3),
        ("p band 3 3\ne 1 1 10\ne 1 2 1\ne 2 3 1\nn 1 5\n", 3),
        ("id_1,id_2\n1,2\n3,2\n", 3),
    ],
)
def test_a_path_reads_alike_from_every_collection(content, n):
    instance = load(content).instance
    assert (edges_of(instance), instance.n) == (UNIT, n)


@pytest.mark.parametrize(
    "header", ["% bip unweighted\n", "% bip unweighted\n% 2 2 1\n", "% 2 2 1\n"]
)
@pytest.mark.parametrize("flag", [None, "edges"])
def test_the_sides_of_a_bipartite_network_are_numbered_apart(header, flag):
    instance = load(header + "1 1\n2 1\n", format=flag).instance
    assert edges_of(instance) == {("1", "3"): 1, ("2", "3"): 1}
    assert instance.left.tolist() == [True, True, False]


def test_a_network_keeps_the_order_of_vertices_that_an_edge_list_has():
    """Certificates go by that order."""
    assert load("% sym unweighted\n% 2 4 4\n3 1\n1 4\n").instance.labels == [3, 1, 4, 2]


def test_a_snap_file_with_fewer_edges_than_it_says_is_pointed_out():
    assert "cut short" in load("# Nodes: 3 Edges: 9\n1 2\n2 3\n").warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("% sym unweighted\n% 3 4 4\n1 2\n2 3\n", "f.graph:2: the header declares 3 edges"),
        ("% bip unweighted\n% 1 2 2\n1 3\n", ":3: vertex 3 is out of range"),
        ("% sym unweighted\n1 2\n2 b\n", ":3: expected a number, found 'b'"),
        ("% sym dynamic\n1 2 +1 5\n1 2 -1 6\n", ":1: a dynamic network"),
        ("4 3\n2\n1 3\n2 4\n", ":1: the header declares 3 edges, but the file has 2"),
        ("4 3\n2\n1 3\n2 4\n1\n", ":4: vertex 3 lists 4, but 4 does not list 3"),
        ("3 2 1\n2 5\n1 6 3 1\n2 1\n", ":2: vertex 1 lists 2, but 2 does not list 1 alike"),
        ("3 2 1\n2 5\n1 5 3\n2 1\n", ":3: .* a weight after each neighbour"),
        ("3 2\n2\n1 3\n0\n", ":4: vertex 0 is out of range"),
        ("2 2\n2\n1 2\n2\n", ":4: the header declares 2 lists of neighbours"),
        ("p hs 3 2\n1 2 3\n2 3\n", ":1: cannot read the problem 'hs'"),
        ("p tw 3 2\n1 2\n", ":1: the header declares 2 edges"),
        (SAMPLES["stp"][0].replace("END\nEOF\n", ""), "no line END"),
        (SAMPLES["stp"][0].replace("Edges", "Arcs"), ":3: expected `Edges`"),
    ],
)
def test_a_fault_is_refused_with_its_line_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content, name="f.graph")
