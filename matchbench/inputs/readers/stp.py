"""The graph of a Steiner tree problem, in the format of SteinLib and PACE 2018."""

import re

from matchbench.inputs.limits import check_size
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import EdgeRows
from matchbench.inputs.text.cursor import Cursor, Head
from matchbench.inputs.text.decoding import CUT_SHORT

_SECTION = re.compile(r"section\s+graph$", re.I)


def recognises(head: Head) -> bool:
    """By `SECTION Graph`."""
    return any(map(_SECTION.match, head.lines))


def read(request: Request) -> Problem:
    """Read `Nodes N`, `Edges M` and the lines `E U V W`. The other sections have no bearing."""
    cursor = Cursor(request.text)
    while not _SECTION.match(line := cursor.peek()):
        if not line:
            raise request.text.error(None, "found no line `SECTION Graph`")
        cursor.advance()
    cursor.advance()
    n, m = _count(cursor, "Nodes"), _count(cursor, "Edges")
    header = cursor.line - 1
    check_size(request.text.at(header), n, m)
    edge_rows = EdgeRows(cursor, (n, n), base=1, width=3)
    for rows in cursor.blocks():
        cursor.require_tags(rows, b"e", "`E U V WEIGHT`")
        edge_rows.add(rows)
    if cursor.peek().upper() != "END":
        cut = request.text.error(None, f"the graph has no line END: {CUT_SHORT}")
        raise cursor.not_a_row() if cursor.peek() else cut
    cursor.offset = len(cursor.data)
    edges = edge_rows.finish()
    cursor.require_count(len(edges.u), m, "edge", header)
    return request.graph(edges)


def _count(cursor: Cursor, keyword: str) -> int:
    words = cursor.words()
    if len(words) != 2 or words[0].title() != keyword:
        raise cursor.error(f"expected `{keyword}` and their number")
    count = cursor.count(words[1], f"number of {keyword.lower()}")
    cursor.advance()
    return count
