"""What the readers of networkx's formats share: edges that have named attributes."""

import re
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.numbers.decimals import Decimals, Locate
from matchbench.inputs.numbers.parsing import NUMBER, parse_cells
from matchbench.inputs.tables.headers import is_no_weight, key_of, weight_columns
from matchbench.inputs.text.decoding import CUT_SHORT, DIRECTED, UNWEIGHTED, Text, plain
from matchbench.inputs.text.labels import as_labels
from matchbench.support import printable, shown

LINE = "matchbench_line"
"""An attribute that a reader gives each edge before networkx parses it."""

_NUMPY_SCALAR = re.compile(r"\bnp\.(?:float|u?int)\d\d?\(([-+.\w]*+)\)", re.I)


def without_numpy_types(source: str) -> str:
    """`0.5` for `np.float64(0.5)`, which is how networkx writes the scalars of NumPy 2."""
    return _NUMPY_SCALAR.sub(r"\1", source)


def parsed(text: Text, parse: Callable[[], Any]) -> Any:
    """What networkx parses, with its errors made input errors."""
    try:
        return parse()
    except MemoryError:
        raise
    except Exception as error:  # networkx meets malformed input with errors of every kind
        cause = printable(str(error)[:200]) or type(error).__name__
        if "found EOF" in cause:
            cause += f" (perhaps {CUT_SHORT})"
        place = re.search(r" at \((\d+), \d+\)", cause)
        line = min(int(place[1]), text.last_line()) if place else None
        cause = cause.replace(place[0], "") if place else cause
        raise text.error(line, f"cannot read the graph: {cause}") from None


def edge_list(text: Text, graph: Any, nodes: Sequence[Hashable]) -> EdgeList:
    """The edges of a parsed graph, whose nodes have these names."""
    if graph.is_directed():
        text.warn(None, DIRECTED)
    index = {node: vertex for vertex, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    lines = [data.pop(LINE, None) for *_, data in edges]
    if not all(isinstance(line, int) for line in lines):
        raise text.error(None, "cannot read the graph: an edge is malformed")
    u, v = (np.array([index[edge[end]] for edge in edges], np.int32) for end in (0, 1))
    locate = text.by_line(lines)
    weights = weights_of(text, [data for *_, data in edges], locate)
    return EdgeList(len(index), u, v, weights, locate, as_labels(text, list(map(str, nodes))))


def weights_of(text: Text, edges: list[dict[str, Any]], locate: Locate) -> Decimals:
    """The attribute that is named like a weight. If any edge has it, all must."""
    key = _weight_attribute(text, edges)
    cells = (str(data.get(key, "")) if key else "1" for data in edges)
    return parse_cells("".join(f"{' '.join(plain(cell).split())}\n" for cell in cells), locate)


def _weight_attribute(text: Text, edges: list[dict[str, Any]]) -> str | None:
    names = sorted({name for data in edges for name in data})
    found = [names[index] for index in weight_columns([key_of(name) for name in names])]
    if len(found) > 1:
        both = f"{shown(found[0])} or {shown(found[1])}"
        raise text.error(None, f"the weight could be {both}: name one of them `weight`")
    if found:
        text.notes.append(f"the weights are the attribute {shown(found[0])}")
        return found[0]
    for name, value in edges[0].items() if edges else ():
        if not is_no_weight(key_of(name)) and NUMBER.fullmatch(str(value).strip()):
            text.warn(None, f"ignored the attribute {shown(name)}: name it `weight` to use it")
    text.notes.append(UNWEIGHTED)
    return None
