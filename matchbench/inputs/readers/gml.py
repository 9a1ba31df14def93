"""GML, through networkx. The text is prepared so that weights stay text, with a line."""

import re

from matchbench.inputs.networkx_files import from_parsed, parsed, without_numpy_types
from matchbench.inputs.numbers.parsing import NOT_FINITE
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import CUT_SHORT, Text
from matchbench.inputs.text.markup import LINE

_GML_START = re.compile(r"^(?:\w+\s+(?:\"[^\"\n]*\"|[\d.]+)\s+)?graph\s*\[", re.I | re.M)
_GML_KEYWORDS = ("graph", "directed", "node", "edge", "id", "label", "source", "target")
_GML_TOKEN = re.compile(
    r'"[^"]*"?|#.*|\n|\b(graph|edge)\s*\[|\[|[A-Za-z]\w*|([-+.\d][^\s\[\]"#]*)',
    re.I,
)


def recognises(head: Head) -> bool:
    """By `graph [`."""
    return bool(_GML_START.search("\n".join(head.lines)))


def read(request: Request) -> Problem:
    """Read a graph. Its nodes are named by their labels if all differ, or else by their ids."""
    import networkx as nx

    text = request.text
    source = _prepare_gml(text)
    graph = parsed(text, lambda: nx.parse_gml(source.split("\n"), label=None))
    names = [label for _, label in graph.nodes(data="label") if isinstance(label, str | int)]
    if len(set(map(str, names))) < len(graph):
        names = list(graph)
    return from_parsed(request, graph, names)


def _prepare_gml(text: Text) -> str:
    """Allow parallel edges, and quote decimals: networkx reads `1e-5` as 1 and a key `e`."""
    line, after_key = 1, False

    def replacement(token: re.Match[str]) -> str:
        nonlocal line, after_key
        word, first = token[0], line
        line += word.count("\n")
        if word[0] not in "#\n":
            is_word = word[0].isalpha() and not token[1]
            is_value, after_key = after_key, is_word and not after_key
            if is_word and is_value:  # NaN, Inf or NA, which each program spells its own way
                return f'"{word.lower() if NOT_FINITE.fullmatch(word) else word}"'
        if token[1]:
            extra = f"{LINE} {first}" if token[1].lower() == "edge" else "multigraph 1"
            return f"{word.lower()} {extra} "
        if token[2]:
            return word if re.fullmatch(r"[+-]?[0-9]{1,30}", word) else f'"{word}"'
        if word.count('"') == 1 and word[0] == '"':
            raise text.error(first, f"a quote is never closed: perhaps {CUT_SHORT}")
        if word[0] == '"':
            return word.replace("\n", " ") + "\n" * (line - first)
        return word.lower() if word.lower() in _GML_KEYWORDS else word.partition("#")[0]

    return _GML_TOKEN.sub(replacement, without_numpy_types(text.data.decode()))
