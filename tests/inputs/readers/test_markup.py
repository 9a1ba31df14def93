"""GraphML and GML."""

from decimal import Decimal

import networkx as nx
import pytest

from matchbench.support.errors import InputError
from tests.inputs.samples import GML, GRAPHML, NAMED, load, read

EDGE = '<edge id="e" source="d" target="c"><data key="w">{}</data></edge>'


@pytest.mark.parametrize("generate", [nx.generate_graphml, nx.generate_gml])
def test_what_networkx_writes_reads_back(generate):
    graph = nx.Graph()
    graph.add_weighted_edges_from([("a & b", "é", 1e-5), ("é", "z", -7)])
    graph.add_node("alone")
    content = "\n".join(generate(graph))
    assert read(content) == {("a & b", "é"): Decimal("0.00001"), ("z", "é"): -7}
    assert load(content).instance.n == 4


@pytest.mark.parametrize(
    "content",
    [
        GRAPHML.replace("</graph>", EDGE.format(900) + EDGE.format(1) + "</graph>"),
        GML.replace("weight 200 ]", "weight 1 ] edge [ source 3 target 2 weight 9e+02 ]"),
    ],
)
def test_the_best_parallel_edge_is_kept(content):
    assert read(content) == NAMED | {("c", "d"): 900}


@pytest.mark.parametrize(
    "content",
    [GRAPHML.replace('"undirected"', '"directed"'), GML.replace("graph [", "graph [ directed 1")],
)
def test_directions_are_ignored_aloud(content):
    assert read(content) == NAMED
    assert "directed" in load(content).warnings[0]


@pytest.mark.parametrize("content", [GRAPHML, GML])
def test_weights_keep_more_digits_than_a_double(content):
    weight = "200.00000000000001"
    assert read(content.replace("200", weight))["c", "d"] == Decimal(weight)


@pytest.mark.parametrize("content", [GRAPHML, GML])
def test_weights_are_found_under_other_names(content):
    assert read(content.replace("weight", "Value")) == NAMED
    assert "ignored the attribute 'year'" in load(content.replace("weight", "year")).warnings[0]


def test_a_default_weight_fills_in():
    content = GRAPHML.replace('"double"/>', '"double"><default>200</default></key>')
    assert read(content.replace('<data key="w">200</data>', "")) == NAMED


def test_a_weight_may_stand_in_the_tag_of_its_edge():
    assert read(GRAPHML.replace('><data key="w">10.5</data>', ' weight="10.5">')) == NAMED


def test_gml_nodes_without_distinct_labels_go_by_their_ids():
    assert load(GML.replace('"d"', '"c"')).instance.labels == [0, 1, 2, 3]


@pytest.mark.parametrize("value", ["NaN", "nan", "-Inf", "Inf", "NA"])
def test_gml_may_lack_a_number_in_an_unrelated_attribute(value):
    assert (
        read(GML.replace("id 1", f"size {value} id 1").replace("t 3 ]", f"t 3 z {value} ]"))
        == NAMED
    )


def with_doctype(declaration):
    return GRAPHML.replace("<graphml", f"<!DOCTYPE graphml {declaration}><graphml", 1).replace(
        ">200<", ">&a;<"
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (with_doctype('[<!ENTITY a "1">]'), "f:2: XML entities are not supported"),
        (with_doctype('[<!ENTITY a SYSTEM "a.txt">]'), "f:2: XML entities are not supported"),
        (with_doctype('SYSTEM "a.dtd"'), "f:8: XML entities are not supported"),
        (GRAPHML[:-30], "f:8: this is not valid XML.*cut short"),
        (GRAPHML.replace(">200<", ">NaN<"), "f:8: 'NaN' is not a finite number"),
        (GRAPHML.replace('<data key="w">200</data>', ""), "f:8: a number is missing"),
        (GRAPHML.replace('target="d"', 'target="e"'), "f:8: the target 'e' is no declared node"),
        (GRAPHML.replace("</graph>", "</graph><graph/>"), "found 2 graphs"),
        (GRAPHML.replace("</graph>", "<hyperedge/></graph>"), "hyperedges"),
        (GML[:30], "f:2: a quote is never closed"),
        (GML[:-3], "cannot read the graph.*cut short"),
        (GML.replace("200", "NAN"), "f:5: 'nan' is not a finite number"),
        (GML.replace("200", "2,5"), "f:5: '2,5' has a comma"),
        (GML.replace("weight 200", ""), "f:5: a number is missing"),
        (GML.replace("target 3", "target 9"), "undefined target 9"),
        ("graph [ " + "a [ " * 5000, "nested more than 100 levels"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_fault_is_refused_with_its_line_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)
