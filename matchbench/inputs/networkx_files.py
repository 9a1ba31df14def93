"""What the formats share whose edges have named attributes, as those of networkx do."""

import re
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.numbers.parsing import NUMBER, parse_cells
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.tables.headers import is_no_weight, key_of, weight_columns
from matchbench.inputs.text.decoding import CUT_SHORT, DIRECTED, UNWEIGHTED, Text, plain
from matchbench.inputs.text.labels import as_labels
from matchbench.inputs.text.markup import LINE, TOO_DEEP
from matchbench.support import Fault, Mend, Remark, printable, shown

_NUMPY_SCALAR = re.compile(r"\bnp\.(?:float|u?int)\d\d?\(([-+.\w]*+)\)", re.I)


class Edge(NamedTuple):
    """An edge as a file lists it."""

    source: Any
    target: Any
    attributes: dict[str, Any]
    place: str


def require_one_graph(text: Text, count: int) -> None:
    """Refuse a file of many graphs, or of none."""
    if count == 0:
        raise text.error(None, "found no graph")
    if count > 1:
        raise text.error(None, f"found {count:,} graphs", Mend("give each a file of its own"))


def without_numpy_types(source: str) -> str:
    """`0.5` for `np.float64(0.5)`, which is how networkx writes the scalars of NumPy 2."""
    return _NUMPY_SCALAR.sub(r"\1", source)


def parsed(text: Text, parse: Callable[[], Any]) -> Any:
    """What networkx parses, with its errors made input errors."""
    try:
        return parse()
    except MemoryError:
        raise
    except RecursionError:
        raise text.error(None, TOO_DEEP) from None
    except Exception as error:  # networkx meets malformed input with errors of every kind
        cause = printable(str(error)[:200]) or type(error).__name__
        if "found EOF" in cause:
            cause += f" (perhaps {CUT_SHORT})"
        place = re.search(r" at \((\d+), \d+\)", cause)
        line = min(int(place[1]), text.last_line()) if place else None
        cause = cause.replace(place[0], "") if place else cause
        raise text.error(line, f"cannot read the graph: {cause}") from None


def from_parsed(request: Request, graph: Any, names: list[Any]) -> Problem:
    """The problem in a graph that networkx parsed. Each edge has the attribute `LINE`."""
    edges = []
    for source, target, data in graph.edges(data=True):
        if not isinstance(line := data.pop(LINE, None), int):
            raise request.text.error(None, "cannot read the graph: an edge is malformed")
        edges.append(Edge(source, target, data, request.text.at(line)))
    nodes = list(zip(graph, map(str, names), strict=True))
    return from_declared(request, nodes, edges, graph.is_directed())


def from_declared(
    request: Request, declared: list[tuple[Any, str]], edges: list[Edge], is_directed: bool
) -> Problem:
    """The problem of edges between declared ids. These go by their labels if all differ."""
    nodes = dict(declared)
    if len(nodes) < len(declared):
        ((node, _),) = Counter(node for node, _ in declared).most_common(1)
        request.text.warn(None, f"took the nodes with the id {shown(node)} for one vertex")
    index = {node: vertex for vertex, node in enumerate(nodes)}
    numbered = []
    for source, target, attributes, place in edges:
        for role, end in (("source", source), ("target", target)):
            if end not in index:
                raise Fault(place, f"the {role} {shown(end)} is no declared node")
        numbered.append(Edge(index[source], index[target], attributes, place))
    are_names = len(set(nodes.values())) == len(nodes)
    names = list(nodes.values() if are_names else map(str, nodes))
    return from_numbered(request, len(names), names, numbered, is_directed)


def from_numbered(
    request: Request, n: int, names: list[str], edges: list[Edge], is_directed: bool = False
) -> Problem:
    """The problem of edges between the vertices 0 to n - 1, which have distinct names or none.

    The weight is the attribute that is named like one. If any edge has it, all must.
    """
    text = request.text

    def locate(edge: int) -> str:
        return edges[edge].place

    if is_directed:
        text.warn(None, DIRECTED)
    u = np.array([edge.source for edge in edges], np.int32)
    v = np.array([edge.target for edge in edges], np.int32)
    key, unused = _weight_attribute(text, [edge.attributes for edge in edges])
    cells = (str(edge.attributes.get(key, "")) if key else "1" for edge in edges)
    weights = parse_cells("".join(f"{' '.join(plain(cell).split())}\n" for cell in cells), locate)
    problem = request.graph(EdgeList(n, u, v, weights, locate, as_labels(text, names)))
    mend = Mend("name it `weight` to use it")
    ignored = (f"ignored the attribute {shown(name)}" for name in unused)
    return problem.doubting(*(Remark(text.place, cause, mend) for cause in ignored))


def _weight_attribute(text: Text, edges: list[dict[str, Any]]) -> tuple[str | None, list[str]]:
    """Its name; or None, and the attributes whose numbers go unused."""
    names = sorted({name for data in edges for name in data})
    found = [names[index] for index in weight_columns([key_of(name) for name in names])]
    if len(found) > 1:
        both = f"{shown(found[0])} or {shown(found[1])}"
        raise text.error(None, f"the weight could be {both}: name one of them `weight`")
    if found:
        text.notes.append(f"the weights are the attribute {shown(found[0])}")
        return found[0], []
    text.notes.append(UNWEIGHTED)
    first_values = {name: value for data in reversed(edges) for name, value in data.items()}
    numbers = [name for name, value in first_values.items() if NUMBER.fullmatch(str(value).strip())]
    return None, [name for name in numbers if not is_no_weight(key_of(name))]
