"""Pajek's networks, and projects that hold one.

networkx's reader is not used: it needs a line for every vertex, merges vertices of one label,
and passes over lists of neighbours and weights that it cannot read.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from matchbench.inputs.limits import check_size
from matchbench.inputs.networkx_files import Edge, from_numbered, require_one_graph
from matchbench.inputs.numbers.parsing import NUMBER
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import CUT_SHORT, Text
from matchbench.inputs.text.sections import Row, Section, sections_of
from matchbench.support import shown

_OTHER_DATA = ("partition", "vector", "permutation", "cluster", "hierarchy")  # in a project
_NO_WEIGHT = re.compile(r"\[.*|[wcpsal]|ap|l[prca]|lphi|fos|font|[hak][12]")  # times and styles
_RELATION = re.compile(r":\d+|\d+:")
_ZERO = re.compile(r"[+-]?(0++\.?0*+|\.0++)(e[+-]?\d+)?", re.I)

Link: TypeAlias = tuple[int, str, str, list[str]]  # a line, two ends, and the weight if any


class _Sizes(NamedTuple):
    vertices: int
    left: int  # the first of two modes, or 0


def recognises(head: Head) -> bool:
    """By `*Vertices`."""
    return any(re.match(r"\* ?vertices\s+\d", line, re.I) for line in head.lines)


def read(request: Request) -> Problem:
    """Read a network. Its vertices are named by their labels if all differ, or else from 1."""
    text = request.text
    vertices, *relations = _the_network(text)
    sizes = _sizes(text, vertices)

    def vertex(line: int, word: str) -> int:
        if not (re.fullmatch(r"[0-9]{1,18}", word) and 1 <= int(word) <= sizes.vertices):
            cause = f"expected a vertex from 1 to {sizes.vertices}, found {shown(word)}"
            raise text.error(line, cause)
        return int(word) - 1

    labels = {}
    for line, words in vertices.rows:
        if (number := vertex(line, words[0])) in labels:
            raise text.error(line, f"the vertex {number + 1} is listed twice")
        labels[number] = words[:2][-1]
    edges, is_directed = [], False
    for section in relations:
        for line, tail, head, weight in _links(text, section, sizes):
            data = {"weight": weight[0]} if weight else {}
            edges.append(Edge(vertex(line, tail), vertex(line, head), data, text.at(line)))
            is_directed |= not section.name.startswith("edges")
    if _has_several(relations):
        text.warn(None, "the network has several relations: took the edges of all")
    are_names = len(set(labels.values())) == sizes.vertices
    names = [labels[number] for number in sorted(labels)] if are_names else []
    return from_numbered(request, sizes.vertices, names, edges, is_directed)


def _the_network(text: Text) -> list[Section]:
    """The section of vertices, and then those of edges."""
    sections, is_other = [], False
    for section in sections_of(text, "*"):
        if section.name in ("network", *_OTHER_DATA):
            is_other = section.name != "network"
        elif not is_other:
            sections.append(section)
    require_one_graph(text, [section.name for section in sections].count("vertices"))
    if sections[0].name != "vertices":
        raise text.error(sections[0].line, "expected `*Vertices` and their number")
    if len(sections) == 1:
        raise text.error(None, f"found no `*Edges` or `*Arcs`: perhaps {CUT_SHORT}")
    return sections


def _has_several(relations: list[Section]) -> bool:
    """A relation has its number in a heading, as `:2`, or before an edge, as `2:`."""
    words = [word for section in relations for word in section.words[:1]]
    words += [row[0] for section in relations for _, row in section.rows]
    return len({word.strip(":") for word in words if _RELATION.fullmatch(word)}) > 1


def _sizes(text: Text, vertices: Section) -> _Sizes:
    counts = re.fullmatch(r"([0-9]{1,18})(?: ([0-9]{1,18}))?", " ".join(vertices.words))
    if not counts or int(counts[2] or 0) > int(counts[1]):
        raise text.error(vertices.line, "expected the number of vertices, and of the first mode")
    check_size(text.at(vertices.line), int(counts[1]))
    return _Sizes(int(counts[1]), int(counts[2] or 0))


def _links(text: Text, section: Section, sizes: _Sizes) -> Iterator[Link]:
    if section.name == "matrix":
        yield from _entries(text, section, sizes)
    elif section.name in ("edgeslist", "arcslist"):
        for line, (tail, *heads) in section.rows:
            yield from ((line, tail, head, []) for head in heads)
    elif section.name in ("edges", "arcs", "links"):
        yield from (_link(text, row) for row in section.rows)
    else:
        raise text.error(section.line, f"unknown section {shown('*' + section.name)}")


def _link(text: Text, row: Row) -> Link:
    line, words = row
    if _RELATION.fullmatch(words[0]):
        words = words[1:]
    if len(words) < 2:
        raise text.error(line, f"expected two vertices, found {len(words)}")
    weight = [word for word in words[2:3] if not _NO_WEIGHT.fullmatch(word)]
    if weight and words[3:] and NUMBER.fullmatch(words[3]):
        raise text.error(line, f"found a second number, {shown(words[3])}, after the weight")
    return line, words[0], words[1], weight


def _entries(text: Text, matrix: Section, sizes: _Sizes) -> Iterator[Link]:
    """A zero is no edge. Of two modes, the first has the rows and the second the columns."""
    height, width = sizes.left or sizes.vertices, sizes.vertices - sizes.left
    entries = [(line, word) for line, words in matrix.rows for word in words]
    if len(entries) != height * width:
        cause = f"expected {height:,} rows of {width:,} numbers, found {len(entries):,} numbers"
        raise text.error(matrix.line, cause)
    for index, (line, word) in enumerate(entries):
        if not _ZERO.fullmatch(word):
            yield line, str(index // width + 1), str(sizes.left + index % width + 1), [word]
