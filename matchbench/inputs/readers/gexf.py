"""GEXF, Gephi's format. networkx's reader would round the weights to doubles, and name no line."""

import re
from xml.etree.ElementTree import Element

from matchbench.inputs.networkx_files import Edge, from_declared, require_one_graph
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.markup import LINE, xml_tree
from matchbench.support import counted

_TIMES = {"start", "end", "timestamp", "timestamps", "intervals"}
_NO_DATA = {"source", "target", LINE, *_TIMES}


def recognises(head: Head) -> bool:
    """By `<gexf`."""
    start = head.text.data[:10_000]
    return bool(re.match(rb"\s*<", start) and re.search(rb"<(\w+:)?gexf\s*[\s>]", start))


def read(request: Request) -> Problem:
    """Read a graph. Its nodes are named by their labels if all differ, or else by their ids."""
    text = request.text
    graphs = list(xml_tree(text).iter("graph"))
    require_one_graph(text, len(graphs))
    graph, nodes = graphs[0], []
    for node in graph.iter("node"):
        if "id" not in node.attrib:
            raise text.error(int(node.attrib[LINE]), "this node has no id")
        nodes.append((node.attrib["id"], node.get("label", node.attrib["id"])))
    titles, defaults = {}, {}
    for column in graph.iterfind("attributes[@class='edge']/attribute"):
        titles[column.get("id", "")] = title = column.get("title", column.get("id", ""))
        if default := column.findtext("default"):
            defaults[title] = default
    edges, kinds = [], set()
    for edge in graph.iter("edge"):
        data, place = defaults | _attributes(edge, titles), text.at(int(edge.attrib[LINE]))
        edges.append(Edge(edge.get("source", ""), edge.get("target", ""), data, place))
        kinds.add(edge.get("type", graph.get("defaultedgetype", "")).lower())
    bare = [edge for edge in edges if "weight" not in edge.attributes]
    if 0 < len(bare) < len(edges):  # Gephi leaves out a weight of 1
        text.warn(None, f"took GEXF's default weight, 1, for {counted(len(bare), 'edge')}")
        for each in bare:
            each.attributes["weight"] = "1"
    if any(_TIMES & part.attrib.keys() for edge in graph.iter("edge") for part in edge.iter()):
        text.warn(None, "the graph changes over time: took all edges that ever exist")
    return from_declared(request, nodes, edges, "directed" in kinds)


def _attributes(edge: Element, titles: dict[str, str]) -> dict[str, str]:
    """The values by title. One that is given twice, or changes, is no number: `2 or 3`."""
    given = [pair for pair in edge.items() if pair[0] not in _NO_DATA]
    for value in edge.iter("attvalue"):
        key = value.get("for", value.get("id", ""))
        given.append((titles.get(key, key), value.get("value", "")))
    values: dict[str, set[str]] = {}
    for title, value_text in given:
        name = "weight" if title.lower() == "weight" else title
        values.setdefault(name, set()).add(value_text.removesuffix(".0"))
    return {name: " or ".join(sorted(each)) for name, each in values.items()}
