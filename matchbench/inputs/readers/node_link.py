"""Node-link JSON, as networkx, D3 and graphology write it."""

import re
from typing import Any

from matchbench.inputs.networkx_files import Edge, from_declared, require_one_graph
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.tables.headers import key_of, weight_columns
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import Text
from matchbench.inputs.text.markup import json_document

_START = re.compile(rb'(?:\s|(?://|```).*+)*+(\[\s*+)?\{\s*+"')  # under a comment, it is refused
_IDS = ("id", "key", "name", "label")  # what the ends of edges may refer to


def recognises(head: Head) -> bool:
    """Any JSON object, or list of them: node-link is the only kind that is read."""
    return bool(_START.match(head.text.data))


def read(request: Request) -> Problem:
    """Read an object with `nodes`, and `links` or `edges` that have a `source` and a `target`."""
    text = request.text
    graph = _the_graph(text, json_document(text))
    edges = []
    for number, link in enumerate(graph["links" if "links" in graph else "edges"], 1):
        place, data = f"{text.place}: edge {number:,}", _flat(link)
        ends = ("source", "target") if "source" in data else ("from", "to")
        if not all(end in data for end in ends):
            raise text.error(None, f"edge {number:,} needs a `source` and a `target`")
        edges.append(Edge(data.pop(ends[0]), data.pop(ends[1]), data, place))
    nodes = _nodes(text, list(map(_flat, graph["nodes"])), edges)
    is_directed = graph.get("directed") is True or _flat(graph).get("type") == "directed"
    return from_declared(request, nodes, edges, is_directed)


def _the_graph(text: Text, document: Any) -> dict[str, Any]:
    if isinstance(document, dict) and "nodes" not in document:
        document = document.get("graphs", document.get("graph"))
    candidates = document if isinstance(document, list) else [document]
    graphs = [each for each in candidates if isinstance(each, dict) and "nodes" in each]
    if graphs:
        require_one_graph(text, len(graphs))
        lists = [graphs[0][key] for key in ("nodes", "links", "edges") if key in graphs[0]]
        if list(map(type, lists)) == [list, list]:
            return graphs[0]
    raise text.error(None, "expected node-link JSON: a list `nodes`, and one of `links` or `edges`")


def _flat(item: Any) -> dict[str, str]:
    """An object's values as text, with those of an object in it such as `attributes`."""
    if not isinstance(item, dict):
        item = {"id": item}
    inner = [pair for each in item.values() if isinstance(each, dict) for pair in each.items()]
    if inner and weight_columns(list(map(key_of, item))):  # then `style.weight` is a font's
        inner = [(key, value) for key, value in inner if not weight_columns([key_of(key)])]
    return {
        key: str(value).encode(errors="replace").decode()  # JSON allows half a character
        for key, value in [*inner, *item.items()]
        if value is not None
    }


def _nodes(text: Text, nodes: list[dict[str, str]], edges: list[Edge]) -> list[tuple[str, str]]:
    """What the edges call each node, which is an id or else its position from 0, and its name."""
    ends = {end for edge in edges for end in (edge.source, edge.target)}
    choices = [[node[key] for node in nodes] for key in _IDS if all(key in node for node in nodes)]
    positions = list(map(str, range(len(nodes))))
    names = choices[0] if choices else positions
    ids = max([*choices, positions], key=lambda ids: len(ends.intersection(ids)))
    if ids is not positions:
        return list(zip(ids, ids, strict=True))
    if choices and all(map(str.isdecimal, names)):
        text.warn(None, "some ends are no ids, so took all for positions in `nodes`, from 0")
    return list(zip(positions, names, strict=True))
