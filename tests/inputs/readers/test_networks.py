"""Node-link JSON, GEXF, Pajek, LGF and graph6, and what they share with GraphML and GML."""

import json
import subprocess
import sys
from decimal import Decimal

import networkx as nx
import pytest

import matchbench
from matchbench.support.errors import InputError
from tests.inputs.packing import zipped
from tests.inputs.samples import (
    GEXF,
    GML,
    GRAPHML,
    LGF,
    NAMED,
    NODE_LINK,
    PAJEK,
    SAMPLES,
    UNIT_PATH,
    load,
    read,
)


def as_json(graph):
    return json.dumps(nx.node_link_data(graph, edges="edges"))


def as_lgf(graph):
    nodes = "".join(f'"{node}"\n' for node in graph)
    edges = "".join(f'"{u}" "{v}" {w}\n' for u, v, w in graph.edges(data="weight", default=""))
    heading = "@arcs" if graph.is_directed() else "@edges"
    return f"@nodes\nlabel\n{nodes}{heading}\nweight\n{edges}"


def by_lines(generate):
    return lambda graph: "\n".join(generate(graph)) + "\n"


WRITERS = {
    "graphml": by_lines(nx.generate_graphml),
    "gml": by_lines(nx.generate_gml),
    "gexf": by_lines(nx.generate_gexf),
    "pajek": by_lines(nx.generate_pajek),
    "node-link": as_json,
    "lgf": as_lgf,
}


@pytest.mark.parametrize("format", WRITERS)
def test_directions_repeats_and_loops_are_treated_alike(format):
    graph = nx.MultiDiGraph()
    edges = [("a b", "é", 1e-5), ("é", "z", -7), ("z", "é", 2.5), ("z", "é", 1), ("z", "z", 99)]
    graph.add_weighted_edges_from(edges)
    graph.add_node("alone")
    content = WRITERS[format](graph)
    expected = {("a b", "é"): Decimal("0.00001"), ("z", "é"): Decimal("2.5")}
    assert read(content) == read(content, format=format) == expected
    assert read(content, combine="sum")["z", "é"] == Decimal("-3.5")
    loaded = load(content)
    assert loaded.instance.n == 4
    assert "directed" in loaded.warnings[0]
    assert "1 self-loop and 2 parallel edges" in loaded.warnings[1]


@pytest.mark.parametrize("content", [GEXF, NODE_LINK, PAJEK, LGF])
def test_weights_keep_more_digits_than_a_double(content):
    weight = "200.00000000000001"
    assert read(content.replace("200", weight))["c", "d"] == Decimal(weight)


@pytest.mark.parametrize("content", [NODE_LINK, LGF, GEXF])
def test_weights_are_found_under_other_names(content):
    assert read(content.replace("weight", "value")) == NAMED
    assert "ignored the attribute 'year'" in load(content.replace("weight", "year")).warnings[0]


@pytest.mark.parametrize("content", [GRAPHML, GML, GEXF, NODE_LINK, LGF, SAMPLES["networkx"][0]])
def test_the_library_warns_of_numbers_that_went_unused(content, tmp_path):
    (tmp_path / "g").write_text(content.replace("weight", "year"), encoding="utf-8")
    with pytest.warns(RuntimeWarning, match="ignored the attribute 'year'"):
        found = matchbench.solve(tmp_path / "g")
    assert found.weight == 2 and sum("'year'" in note for note in found.notes) == 1


def test_gexf_has_a_default_weight_and_declared_attributes():
    content = GEXF.replace(' weight="3"', "")
    assert read(content) == NAMED | {("Zoë", "b c"): 1}
    assert "default weight, 1, for 1 edge" in load(content).warnings[0]
    graph = nx.Graph([("a", "b", {"cost": 4}), ("b", "c", {"cost": 6})])
    assert read(WRITERS["gexf"](graph)) == {("a", "b"): 4, ("b", "c"): 6}


def test_gexf_says_that_it_ignores_times():
    assert "over time" in load(GEXF.replace('weight="3"', 'weight="3" end="7"')).warnings[0]


@pytest.mark.parametrize(
    "document",
    [
        {
            "nodes": [{"name": "a"}, {"name": "b"}],
            "links": [{"source": 1, "target": 0, "value": 4}],
        },
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0, "weight": "4"}]},
        {"graph": {"nodes": ["a", "b"], "edges": [{"from": "a", "to": "b", "cost": 4}]}},
        {
            "nodes": [{"key": "a"}, {"key": "b"}],
            "edges": [{"source": "a", "target": "b", "attributes": {"weight": 4}}],
        },
    ],
)
def test_the_dialects_of_node_link(document):
    assert read(json.dumps(document)) == {("a", "b"): 4}


def test_an_end_is_an_id_before_it_is_a_position():
    def with_edge(u, v):
        nodes = [{"id": 2}, {"id": 1}, {"id": 7}]
        return json.dumps({"nodes": nodes, "links": [{"source": u, "target": v}]})

    assert read(with_edge(1, 2)) == {("1", "2"): 1} and not load(with_edge(1, 2)).warnings
    assert read(with_edge(0, 2)) == {("2", "7"): 1}
    assert "positions" in load(with_edge(0, 2)).warnings[0]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("*Vertices 3\n*Arcs\n1 2 5 c Blue\n*Edges\n2 3 6\n", {("1", "2"): 5, ("2", "3"): 6}),
        ("*Vertices 3\n*Edges\n1 2 c Blue\n2 3 [1-4]\n", {("1", "2"): 1, ("2", "3"): 1}),
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", {("1", "2"): 1, ("1", "3"): 1}),
        ("*Vertices 2\n*Matrix\n0.0 4\n0 0\n", {("1", "2"): 4}),
        ("*Vertices 3 1\n*Matrix\n0 4\n", {("1", "3"): 4}),
        ("*Vertices 2\n1 a\n2 a\n*Edges\n1 2 4\n", {("1", "2"): 4}),
        ("*Network n\n*Vertices 2\n*Edges\n1 2 4\n*Vector v\n*Vertices 2\n1\n2\n", {("1", "2"): 4}),
    ],
)
def test_the_sections_of_pajek(content, expected):
    assert read(content) == expected


def test_pajek_says_that_it_joins_relations():
    content = '*Vertices 3\n*Edges :1 "road"\n1 2 5\n*Edges\n2: 2 3 6\n'
    assert read(content) == {("1", "2"): 5, ("2", "3"): 6}
    assert "several relations" in load(content).warnings[0]
    assert not load(content.replace("2:", "1:")).warnings


def test_lgf_may_have_two_sides_and_no_columns():
    content = "@red_nodes\nlabel\na\n@blue_nodes\nlabel\nb\n@edges\n-\na b\n@attributes\nx 1\n"
    assert read(content) == {("a", "b"): 1}


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("n", [2, 4, 16, 36, 62, 63, 130])
def test_graph6_and_sparse6_of_every_size(n, write, header):
    graph = nx.gnm_random_graph(n, n, seed=n)
    content = write(graph, header=header)
    assert load(content).instance.n == n
    assert read(content) == {tuple(sorted(map(str, edge))): 1 for edge in graph.edges}


def test_a_flag_names_either_of_the_two():
    assert read(":Cdv\n", format="sparse6") == read("Ch\n", format="graph6") == UNIT_PATH


def test_an_export_does_not_displace_the_data_beside_it():
    files = {"a.csv": SAMPLES["points"][0], "a.gexf": GEXF}
    assert read(zipped(files)) == SAMPLES["points"][1]
    assert read(zipped({"a.gexf": GEXF, "notes.txt": "x"})) == NAMED


ENTITY = '<!DOCTYPE gexf [<!ENTITY a "1">]><gexf'
CHANGING = '><attvalues><attvalue for="weight" value="5"/></attvalues></edge>'


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Ch\nCh\nC~\n", "found 3 graphs"),
        (":Cdv\n:Cdv\n", "found 2 graphs"),
        (PAJEK + PAJEK, "found 2 graphs"),
        (LGF + LGF, "found 2 graphs"),
        (f"[{NODE_LINK}, {NODE_LINK}]", "found 2 graphs"),
        (NODE_LINK + NODE_LINK, "a file holds one graph"),
        (GEXF.replace("</graph>", "</graph><graph/>"), "found 2 graphs"),
        (GEXF.replace("<gexf", ENTITY), "f:2: XML entities are not supported"),
        (GEXF.replace("<edges>", "<a>" * 10**5), "f:5: the document is nested more than 100"),
        (GRAPHML.replace("</graph>", "<a>" * 10**5), "f:9: the document is nested more than 100"),
        ('{"a":' + "[" * 10**5, "nested more than 100"),
        ('{"a":' + "9" * 10**4 + "}", "thousands of digits"),
        ("*Vertices 999999999999\n*Edges\n", "f:1: 999,999,999,999 vertices are more than the"),
        (":~~~~~~~~\n", "68,719,476,735 vertices are more than the limit"),
        (">>graph6<<~??~h\n", "63 vertices take 326 letters, and 1 follow"),
        (NODE_LINK.replace(', "weight": 200', ""), "f: edge 3: a number is missing"),
        (NODE_LINK.replace("200", "null"), "f: edge 3: a number is missing"),
        (PAJEK.replace(" 200", ""), "f:9: a number is missing"),
        (LGF.replace(" 200", ""), "f:11: expected 3 values, found 2"),
        (NODE_LINK.replace("200", "NaN"), "f: edge 3: 'NaN' is not a finite number"),
        (PAJEK.replace("10.5", "10,5"), "f:8: '10,5' has a comma"),
        (GEXF.replace('"200"/>', '"200"' + CHANGING), "f:8: expected a number, found '200 or 5'"),
        (NODE_LINK.replace('"target": "d"', '"target": "e"'), "edge 3: the target 'e' is no decl"),
        (GEXF.replace('target="d"', 'target="e"'), "f:8: the target 'e' is no declared node"),
        (LGF.replace("c d", "c e"), "f:11: the target 'e' is no declared node"),
        (PAJEK.replace("3 4 200", "3 0 200"), "f:9: expected a vertex from 1 to 4, found '0'"),
        (PAJEK.replace("*Edges\n", "") + "*Arcs\n", "f:6: the vertex 1 is listed twice"),
        (PAJEK.replace("*Edges", "*Events"), r"f:6: unknown section '\*events'"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "expected 2 rows of 2 numbers, found 3"),
        ("@nodes\nlabel\n1\n2\n@edges\n1 2\n", "f:6: expected the names of the columns"),
        ("@nodes\nlabel\na\nb\n@edges\na b\n", "f:6: expected the names of the columns"),
        (PAJEK.replace("200", "1 200"), "f:9: found a second number, '200', after the weight"),
        ("// from May\n" + NODE_LINK, "f:1: this is not valid JSON"),
        (NODE_LINK[:-9], "not valid JSON.*cut short"),
        ('{"name": "a package"}', "expected node-link JSON"),
        ('{"nodes": [], "links": [[1, 2]]}', "edge 1 needs a `source` and a `target`"),
    ],
    ids=lambda value: value if "\n" not in value and len(value) < 70 else "",
)
def test_a_fault_is_refused_with_its_place_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_brackets_in_a_name_are_no_nesting():
    name = '\\"' + "[" * 200
    assert load(NODE_LINK.replace("Zoë", name)).instance.labels[0] == name[1:]


@pytest.mark.slow
def test_only_the_formats_that_need_networkx_import_it():
    contents = [SAMPLES["csv"][0], GEXF, NODE_LINK, PAJEK, LGF, GML]
    script = (
        "import sys; from tests.inputs.samples import load\n"
        f"for each in {contents!r}: load(each); print('networkx' in sys.modules)"
    )
    said = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert said.split() == ["False"] * 5 + ["True"]


@pytest.mark.parametrize(
    "text",
    [
        '{"nodes": [{"id": 1}, {"id": "1"}, {"id": 2}], "links": [{"source": 1, "target": 2}]}',
        "@nodes\nlabel\n1\n1\n2\n@edges\n-\n1 2\n",
        '<gexf><graph><node id="1"/><node id="1"/><node id="2"/></graph></gexf>\n',
    ],
)
def test_nodes_that_share_an_id_get_a_warning(text):
    assert load(text).warnings == ["f: took the nodes with the id '1' for one vertex"]


def test_a_links_own_weight_beats_one_in_its_style():
    link = {"source": "a", "target": "b", "value": 2, "style": {"weight": 700}}
    assert read(json.dumps({"nodes": ["a", "b"], "links": [link]})) == {("a", "b"): 2}
