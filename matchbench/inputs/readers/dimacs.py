"""Files with a `p` line: DIMACS's `p edge`, `p asn` and `p geom`, and PACE's graphs."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.limits import MAX_DIMENSIONS, check_size
from matchbench.inputs.numbers.parsing import NUMBER, Rows
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import POINT_TAGS, Column, EdgeRows, read_coordinates
from matchbench.inputs.text.cursor import Cursor, Head, is_title
from matchbench.model import Bools, Int32s
from matchbench.support import InputError, shown

_PACE_KINDS = ("tw", "td", "tdp", "cep", "tww", "ds", "ocr")
_GRAPH_KINDS = ("edge", "edges", "mat", "col", "band", "sp", "asn", *_PACE_KINDS)

_PROBLEM_LINE = re.compile(
    r"p\s+((edges?|mat|col|sp|asn|geom|max|min|cnf)(\s+[-+\d]|$)"
    rf"|(band|{'|'.join(_PACE_KINDS)})(\s+\d+){{2,4}}$)",
    re.I,
)
_ANY_PROBLEM = re.compile(r"p\s+[a-z]+(\s+\d+){2,}$", re.I)
_DESCRIPTOR = re.compile(r"[dx]\s", re.I)  # with words: a metric, or a parameter's name
_EDGE_LINE = re.compile(r"[ea](\s+[-+.\deE]+){2,3}$", re.I)
_ROUNDING_COMMENT = re.compile(rb"^c rounding: (nearest|up|down|none) *$", re.M | re.I)
_NODE = ord("n")
_UNUSED = list(b"dvf")  # the dimension, coordinates, and allowed colours


def recognises(head: Head) -> bool:
    """By the `p` line. Edges without one are taken too, to say that it is missing."""
    lines = head.lines
    only_edges = all(map(_EDGE_LINE.match, lines)) and len({line[0] for line in lines}) == 1
    opens_so = any(map(_ANY_PROBLEM.match, lines[:1])) and not any(map(is_title, lines[1:2]))
    return any(map(_PROBLEM_LINE.match, lines)) or only_edges or opens_so


def read(request: Request) -> Problem:
    """Read a file with a `p` line."""
    cursor = Cursor(request.text)
    words = _problem_line(cursor)
    kind = words[1].lower()
    if kind != "geom" and kind not in _GRAPH_KINDS:
        raise cursor.error(f"cannot read the problem {shown(kind)}: expected edge, asn or geom")
    if kind == "ocr":
        return _read_two_layers(request, cursor, words[2:])
    second = "dimension" if kind == "geom" else "number of edges"
    if len(words) != 4:
        raise cursor.error(f"expected `p {kind}`, the number of vertices and the {second}")
    n, size = cursor.count(words[2], "number of vertices"), cursor.count(words[3], second)
    check_size(request.text.at(cursor.line), n, 0 if kind == "geom" else size)
    if kind == "geom":
        return _read_points(request, cursor, n, size)
    return _read_graph(request, cursor, n, size, kind)


def _problem_line(cursor: Cursor) -> list[str]:
    """The words of the `p` line, passing over a title."""
    while line := cursor.peek():
        words = line.partition("#")[0].split()
        if len(words) > 1 and words[0].lower() == "p":
            return words
        if len(words) > 2 and len(words[0]) == 1 and all(map(NUMBER.fullmatch, words[1:])):
            raise cursor.error("expected a line such as `p edge N M` before the first edge")
        cursor.advance()
    raise cursor.text.error(None, "found no line such as `p edge N M`")


def _read_points(request: Request, cursor: Cursor, n: int, dimension: int) -> Problem:
    if not 1 <= dimension <= MAX_DIMENSIONS:
        raise cursor.error(f"the dimension must be from 1 to {MAX_DIMENSIONS:,}, not {dimension}")
    header = cursor.line
    stated = _ROUNDING_COMMENT.search(cursor.data, 0, cursor.offset)
    if stated and request.rounding is None:
        request = replace(request, rounding=stated[1].decode().lower())
    cursor.advance()
    coords, lines = read_coordinates(cursor, dimension, POINT_TAGS)
    cursor.expect_end()
    cursor.require_count(len(coords), n, "point", header)
    return request.points(coords, request.text.by_line(lines))


def _read_two_layers(request: Request, cursor: Cursor, words: list[str]) -> Problem:
    """`p ocr LEFT RIGHT M`. With a fourth number, an order of the vertices precedes the edges."""
    if len(words) not in (3, 4):
        raise cursor.error("expected `p ocr`, the sizes of both sides and the number of edges")
    left, right, m = (cursor.count(word, "number of vertices or edges") for word in words[:3])
    check_size(request.text.at(cursor.line), left + right, m)
    return _read_graph(request, cursor, left + right, m, "ocr", ordered=len(words) == 4)


def _read_graph(
    request: Request, cursor: Cursor, n: int, m: int, kind: str, ordered: bool = False
) -> Problem:
    header, bipartite = cursor.line, kind == "asn"
    tags, expected = b"ean", "`a U V WEIGHT`" if bipartite else "`e U V WEIGHT`"
    if kind in _PACE_KINDS:
        tags, expected = b"\0", "`U V`"
    cursor.advance()
    edge_rows, listed = EdgeRows(cursor, (n, n), base=1), Column(np.int32)
    for rows in _without_descriptors(cursor):
        cursor.require_tags(rows, tags, expected)
        edge_rows.add(rows.where(rows.width != 1 if ordered else rows.tag != _NODE))
        nodes = rows.where(rows.tag == _NODE)
        cursor.require_width(nodes, 1 if bipartite else 2, "number", " after `n`")
        listed.extend(cursor.vertices(nodes, 0, n, base=1))
    edges = edge_rows.finish()
    if len(edges.u) < m:
        cursor.require_count(len(edges.u), m, "edge", header)
    if bipartite:
        edges = replace(edges, left=_left_side(edges, listed.array()))
    elif len(listed.array()):
        request.text.warn(None, "ignored the vertex values on the `n` lines")
    problem = request.graph(edges)
    if problem.instance.m != m:  # some headers count an edge once that is listed both ways
        cursor.require_count(len(edges.u), m, "edge", header)
    return problem


def _without_descriptors(cursor: Cursor) -> Iterator[Rows]:
    """The rows, but for the optional lines that say how a graph was made or may be coloured."""
    unused, passed = np.zeros(256, np.bool_), set()
    unused[_UNUSED] = True
    while True:
        for rows in cursor.blocks():
            skipped = unused[rows.tag]
            passed |= set(map(chr, np.unique(rows.tag[skipped])))
            yield rows.where(~skipped)
        if not _DESCRIPTOR.match(line := cursor.peek()):
            break
        passed.add(line[0].lower())
        cursor.advance()
    if passed:
        letters = ", ".join(f"`{letter}`" for letter in sorted(passed))
        cursor.text.warn(None, f"ignored the lines that open with {letters}")


def _left_side(edges: EdgeList, listed: Int32s) -> Bools:
    left = np.zeros(edges.n, np.bool_)
    left[listed] = True
    if (inside := left[edges.u] == left[edges.v]).any():
        edge = int(inside.argmax())
        which = "both" if left[edges.u[edge]] else "neither"
        cause = f"an arc needs exactly one end with an `n` line, but {which} of"
        ends = f"{edges.u[edge] + 1} and {edges.v[edge] + 1}"
        raise InputError(f"{edges.locate(edge)}: {cause} {ends} have one")
    return left
