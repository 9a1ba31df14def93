"""GraphML, through networkx. The document is prepared so that weights stay text, with a line."""

import re
from xml.etree import ElementTree

from matchbench.inputs.networkx_files import from_parsed, parsed, require_one_graph
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import Text
from matchbench.inputs.text.markup import LINE, xml_tree
from matchbench.support import shown

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"


def recognises(head: Head) -> bool:
    """Any XML document that is not GEXF, whose mark is looked for first."""
    start = head.text.data[:10_000]
    return bool(re.match(rb"\s*<", start) and re.search(rb"<(\?xml|(\w+:)?graphml)", start))


def read(request: Request) -> Problem:
    """Read a document with one graph."""
    import networkx as nx

    text = request.text
    root = xml_tree(text)
    _prepare_graphml(text, root)
    graph = parsed(
        text, lambda: nx.parse_graphml(ElementTree.tostring(root), force_multigraph=True)
    )
    defaults = graph.graph["edge_default"]
    # JUNG writes `<edge weight="3">`. An edge's key is its place in the document.
    own = [edge.get("weight") for edge in root.iter("edge")]
    for *_, key, data in graph.edges(keys=True, data=True):
        data.update(defaults | ({"weight": own[key]} if own[key] else {}) | data)
    return from_parsed(request, graph, list(graph))


def _prepare_graphml(text: Text, root: ElementTree.Element) -> None:
    """Refuse what networkx would pass over in silence, and keep it from merging or rounding."""
    graphs = list(root.iter("graph"))
    if root.tag != "graphml":
        raise text.error(None, f"expected <graphml> or <gexf>, found {shown(root.tag)}")
    require_one_graph(text, len(graphs))
    root.set("xmlns", _NAMESPACE)
    for port in root.iter("port"):  # networkx would warn of it
        port.tag = "desc"
    for key in root.iter("key"):
        key.attrib |= {"attr.type": "string", "attr.name": key.get("attr.name", key.get("id", ""))}
        if key.get("for", "all") == "all":
            key.set("for", "edge")
    ElementTree.SubElement(root, "key", {"id": LINE, "attr.name": LINE, "attr.type": "int"})
    nodes, edges = {node.get("id") for node in graphs[0].findall("node")}, list(root.iter("edge"))
    if None in nodes or len(edges) != len(graphs[0].findall("edge")):
        raise text.error(None, "every node needs an id, and every edge a place in the <graph>")
    for index, edge in enumerate(edges):
        for end in ("source", "target"):
            if edge.get(end) not in nodes:
                cause = f"the {end} {shown(edge.get(end, ''))} is no declared node"
                raise text.error(int(edge.attrib[LINE]), cause)
        edge.attrib |= {"id": str(index), "directed": ""}
        ElementTree.SubElement(edge, "data", key=LINE).text = edge.get(LINE)
