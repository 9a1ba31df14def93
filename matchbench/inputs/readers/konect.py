"""KONECT's `out.` files, and Network Repository's copies of them.

They open with `% sym`, `% asym` or `% bip` and the kind of weights, and mostly go on with
`% EDGES ROWS COLUMNS`. A row is two ids from 1, then perhaps a weight, then perhaps a time.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, with_two_sides
from matchbench.inputs.limits import check_memory, check_size
from matchbench.inputs.numbers.decimals import Decimals
from matchbench.inputs.numbers.parsing import Rows
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import all_rows, edges_in, ends_of, renumber
from matchbench.inputs.text.cursor import Cursor, Head, with_blanks
from matchbench.inputs.text.decoding import CUT_SHORT, DIRECTED

_KIND = re.compile(rb"^[ \t]*%[ \t]*(sym|asym|bip)(?:[ \t]+(\w+))?[ \t]*$", re.I | re.M)
_COUNTS = re.compile(rb"^[ \t]*%[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*$", re.M)


def recognises(head: Head) -> bool:
    """By the first comment; or by the counts alone, if as many lines follow as they say."""
    cursor = Cursor(head.text.draft())
    cursor.skip_title()
    above = cursor.data[: cursor.offset]
    if _KIND.search(above):
        return True
    counts = _COUNTS.fullmatch(above.strip())
    return bool(counts and int(counts[1]) == cursor.data.count(b"\n", cursor.offset))


class _Header(NamedTuple):
    """What the comments above the rows say."""

    structure: bytes = b""  # sym, asym or bip
    weights: bytes = b""  # their kind, such as `positive`
    edges: int = 0
    sizes: tuple[int, int] | None = None  # the rows and columns of the adjacency matrix
    line: int = 0  # of these counts

    @property
    def is_bipartite(self) -> bool:
        if self.structure:
            return self.structure == b"bip"
        return self.sizes is not None and self.sizes[0] != self.sizes[1]


def read(request: Request) -> Problem:
    """Read a network. The two sides of a bipartite one each count from 1."""
    text, cursor = request.text, Cursor(with_blanks(request.text))
    header = _read_header(cursor)
    rows = all_rows(cursor)
    cursor.expect_end()
    if len(rows) == 0 and not header.sizes:
        raise text.error(None, f"found no edges: perhaps {CUT_SHORT}")
    are_repeats = header.weights == b"positive" and _repeat_to(rows, header.edges)
    if len(rows) < header.edges and not are_repeats:
        cursor.require_count(len(rows), header.edges, "edge", header.line)
    if (rows.width > 3).any():
        text.notes.append("ignored the times in the fourth column")
        rows = replace(rows, width=np.minimum(rows.width, 3))
    if header.weights in (b"positive", b"unweighted") and 0 < (rows.width == 2).sum() < len(rows):
        rows = _with_counts(rows)
    if header.structure == b"asym":
        text.warn(None, DIRECTED)
    if header.is_bipartite:
        return request.graph(_two_sides(cursor, rows, header.sizes))
    return request.graph(_one_side(cursor, rows, header.sizes[0] if header.sizes else 0))


def _read_header(cursor: Cursor) -> _Header:
    cursor.skip_title()
    above, header = cursor.data[: cursor.offset].lower(), _Header()
    if kind := _KIND.search(above):
        header = _Header(kind[1], kind[2] or b"")
        if header.weights == b"dynamic":
            cause = "a dynamic network lists the adding and removing of edges, and is no one graph"
            raise cursor.text.error(above.count(b"\n", 0, kind.start()) + 1, cause)
    if counts := _COUNTS.search(above):
        edges, left, right = map(int, counts.groups())
        line = above.count(b"\n", 0, counts.start()) + 1
        header = header._replace(edges=edges, sizes=(left, right), line=line)
    return header


def _with_counts(rows: Rows) -> Rows:
    """The rows with a count of 1 where they have none."""
    numbers = Decimals.joined([rows.numbers, Decimals.whole(np.ones(1))])
    cells = np.where(np.arange(3) < rows.width[:, None], rows.first[:, None] + np.arange(3), -1)
    width, first = np.where(rows.width == 2, 3, rows.width), 3 * np.arange(len(rows))
    return replace(rows, width=width, first=first, numbers=numbers[cells.ravel()])


def _repeat_to(rows: Rows, total: int) -> bool:
    """Whether the third column says how often each edge occurs, and adds up to this."""
    return bool((rows.width > 1).all() and _with_counts(rows).column(2).floats().sum() == total)


def _one_side(cursor: Cursor, rows: Rows, n: int) -> EdgeList:
    """Vertices come as they first appear, like those of any edge list; then the isolated ones."""
    check_size(cursor.text.place, n)
    if (ends := ends_of(rows)) is None:  # to name the faulty line
        return edges_in(cursor, [rows], (n or 2**31 - 1,) * 2, base=1)
    labels = renumber(rows, ends)
    if len(labels) < n:
        check_memory(cursor.text.place, 64 * n)
        labels += np.setdiff1d(np.arange(1, n + 1), labels)[: n - len(labels)].tolist()
    return replace(edges_in(cursor, [rows], (len(labels),) * 2, base=0), labels=labels)


def _two_sides(cursor: Cursor, rows: Rows, sizes: tuple[int, int] | None) -> EdgeList:
    if sizes is None:
        ends = ends_of(rows)
        left, right = (2**30,) * 2 if ends is None else ends.max(axis=0, initial=0).tolist()
    else:
        left, right = sizes
    edges = edges_in(cursor, [rows], (min(left, 2**30), min(right, 2**30)), base=1)
    cursor.text.notes.append(f"the graph is bipartite: j in the second column is {left} + j")
    return with_two_sides(cursor.text.place, edges, left, right)
