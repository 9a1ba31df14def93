"""nauty's graph6 and sparse6, through networkx. Each line is a graph, in six bits a letter."""

import re

import numpy as np

from matchbench.inputs.building.graphs import listed_edges
from matchbench.inputs.limits import check_memory, check_size
from matchbench.inputs.networkx_files import parsed, require_one_graph
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import CUT_SHORT, UNWEIGHTED

_LINES = re.compile(rb"\s*+(?:(?:>>(?:graph|sparse)6<<)?[:;]?[?-~]++\s*+)++")
_FIRST = re.compile(rb"\s*+(>>\w+<<)?([:;]?)(?:~~([?-~]{6})|~([?-~]{3})|([?-}]))([?-~]*+)")
_NETWORKX_BYTES = 400  # what a vertex or an edge takes in a graph of networkx


def recognises(head: Head) -> bool:
    """By the alphabet; and by a mark, the suffix, or a length that fits the number of vertices."""
    data = head.text.data
    if not _LINES.fullmatch(data) or not (first := _FIRST.match(data)):
        return False
    is_marked = first[1] or first[2] or head.text.suffix in (".g6", ".s6")
    return bool(is_marked) or 0 < len(first[6]) == _letters_for(_vertices(first))


def read(request: Request) -> Problem:
    """Read a file of one graph, whose vertices count from 0."""
    import networkx as nx

    text = request.text
    if not _LINES.fullmatch(text.data) or not (first := _FIRST.match(text.data)):
        raise text.error(None, "expected graph6 or sparse6: a line of the letters from ? to ~")
    lines = text.data.split()
    require_one_graph(text, len(lines))
    n, is_sparse, body = _vertices(first), bool(first[2]), first[6]
    check_size(text.place, n)
    if first.end() < len(text.data.rstrip()):
        raise text.error(None, "found more text after the graph")
    if not is_sparse and len(body) != _letters_for(n):
        cause = f"{n:,} vertices take {_letters_for(n):,} letters, and {len(body):,} follow"
        raise text.error(None, f"{cause}: {CUT_SHORT} or damaged")
    if is_sparse and not text.terminated:
        text.warn(None, "the line has no line end: make sure that it is not cut short")
    most_edges = 6 * (len(body) if is_sparse else len(body) - body.count(b"?"))
    check_memory(text.place, _NETWORKX_BYTES * (n + most_edges))
    parse = nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes
    graph = parsed(text, lambda: parse(lines[0]))
    u, v = np.array(list(graph.edges()), np.int32).reshape(-1, 2).T
    text.notes.append(UNWEIGHTED)
    return request.graph(listed_edges(text.place, n, u, v, None, range(n)))


def _vertices(first: re.Match[bytes]) -> int:
    digits = first[3] or first[4] or first[5]
    return sum((digit - ord("?")) * 64**place for place, digit in enumerate(reversed(digits)))


def _letters_for(n: int) -> int:
    """In graph6, with a bit for each pair."""
    return (n * (n - 1) // 2 + 5) // 6
