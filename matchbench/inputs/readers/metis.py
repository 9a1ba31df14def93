"""METIS's graphs, which are also those of the 10th DIMACS challenge and of PACE 2022.

`N M [FLAGS [VALUES]]` is followed by one line per vertex, which lists its neighbours from 1. The
three digits of FLAGS say whether a line opens with a size, whether VALUES vertex weights follow,
and whether each neighbour has an edge weight after it.
"""

import re

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.building.symmetry import without_mirror
from matchbench.inputs.limits import check_size
from matchbench.inputs.numbers.decimals import Decimals
from matchbench.inputs.numbers.parsing import Rows
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import all_rows, check_ending
from matchbench.inputs.text.cursor import Cursor
from matchbench.inputs.text.decoding import DIRECTED, UNWEIGHTED
from matchbench.model import Int32s
from matchbench.support import InputError, counted, shown

_COMMENT = re.compile(rb"^[ \t\f]*+(?:[cC#%]|//)", re.M)


def read(request: Request) -> Problem:
    """Read the lists. Each edge must stand in those of both its ends, unless M counts arcs."""
    text, cursor = request.text, Cursor(request.text)
    cursor.skip_title()
    words, header = cursor.words(), cursor.line
    if not 2 <= len(words) <= 4:
        raise cursor.error("expected the numbers of vertices and edges, and perhaps METIS's flags")
    n, m = cursor.count(words[0], "number of vertices"), cursor.count(words[1], "number of edges")
    check_size(text.at(header), n, m)
    flags = words[2].zfill(3) if words[2:] else "000"
    if not re.fullmatch("[01]{3}", flags):
        raise cursor.error(f"expected flags such as 1, 10 or 011, found {shown(words[2])}")
    values = cursor.count(words[3], "number of vertex weights") if words[3:] else 1
    cursor.advance()
    start, rows = cursor.offset, all_rows(cursor)
    cursor.expect_end()
    cursor.require_tags(rows, b"\0", "neighbours")
    check_ending(text, rows.line)
    # DIMACS 10 flags loops and parallel edges with 100, and then counts the entries.
    multigraph = flags == "100" and len(rows.numbers) == m
    skipped = 0 if multigraph else int(flags[0]) + int(flags[1]) * min(max(values, 1), 2**30)
    if skipped:
        cursor.require_count(len(rows), n, "list", header)
        text.warn(None, "ignored the weights and sizes of the vertices")
    owners = _owners(cursor, rows, n, header, start)
    entries = _entries(cursor, rows, owners, n, skipped, weighted=flags[2] == "1")
    listed, loops = len(entries.u), int(np.count_nonzero(entries.u == entries.v))
    if listed == m > 0 and words[2:] == ["0"]:
        text.warn(None, f"the header counts arcs, so {DIRECTED}")
        return request.graph(entries)
    if not multigraph and listed != 2 * m:
        cursor.require_count((listed + loops) // 2, m, "edge", header)
    if (entry := without_mirror(entries)) is not None:
        one, other = entries.u[entry] + 1, entries.v[entry] + 1
        cause = f"vertex {one} lists {other}, but {other} does not list {one} alike"
        raise InputError(f"{entries.locate(entry)}: {cause}")
    return request.graph(entries.where(entries.u <= entries.v))


def _owners(cursor: Cursor, rows: Rows, n: int, header: int, start: int) -> Int32s:
    """The vertex of each row. A blank line is a vertex without neighbours; a comment is none."""
    if len(rows) == n:
        return np.arange(n, dtype=np.int32)
    comments, line = [], header + 1
    for comment in _COMMENT.finditer(cursor.data, start):
        line, start = line + cursor.data.count(b"\n", start, comment.start()), comment.start()
        comments.append(line)
    owners = rows.line.astype(np.int64) - (header + 1) - np.searchsorted(comments, rows.line)
    if (beyond := owners >= n).any():
        cause = f"the header declares {counted(n, 'list')} of neighbours, and this is one more"
        raise cursor.error(cause, rows.line[beyond.argmax()])
    return owners.astype(np.int32)


def _entries(
    cursor: Cursor, rows: Rows, owners: Int32s, n: int, skipped: int, weighted: bool
) -> EdgeList:
    """An entry for each neighbour in each list."""
    step = 2 if weighted else 1
    degrees, odd = np.divmod(rows.width - skipped, step)
    if (wrong := (degrees < 0) | (odd != 0)).any():
        expected = [f"{counted(skipped, 'number')} for the vertex"] if skipped else []
        expected += ["a weight after each neighbour"] if weighted else []
        cause = f"the header's flags call for {' and '.join(expected)}"
        raise cursor.error(cause, rows.line[wrong.argmax()])
    before = np.cumsum(degrees) - degrees
    at = np.repeat(rows.first + skipped - step * before, degrees) + step * np.arange(degrees.sum())
    lines = np.repeat(rows.line, degrees)
    each = Rows(np.zeros(len(at), np.uint8), np.ones(len(at), np.int32), lines, at, rows.numbers)
    neighbours = cursor.vertices(each, 0, n, base=1)
    if not weighted:
        cursor.text.notes.append(UNWEIGHTED)
    weights = each.column(1) if weighted else Decimals.whole(np.ones(len(at)))
    return EdgeList(n, np.repeat(owners, degrees), neighbours, weights, cursor.text.by_line(lines))
