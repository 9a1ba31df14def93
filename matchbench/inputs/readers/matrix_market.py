"""Matrix Market: a square matrix is a graph, and any other one is rows against columns.

`scipy.io.mmread` is not used: it reads `3,5` as 3 and `1.5D+02` as 1.5, and a file that is cut
inside an exponent crashes the interpreter (scipy 1.17).
"""

import re
from dataclasses import replace

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, with_two_sides
from matchbench.inputs.building.symmetry import without_mirror
from matchbench.inputs.building.tables import triangle
from matchbench.inputs.limits import check_size
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import edges_in, read_stream
from matchbench.inputs.text.cursor import Cursor, Head
from matchbench.inputs.text.decoding import Text
from matchbench.support import Fault, Mend, shown

_BANNER = re.compile(rb"^[ \t]*%+MatrixMarket\b(.*)", re.I | re.M)

_CHOICES = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric", "hermitian"),
)


def recognises(head: Head) -> bool:
    """By the banner."""
    return bool(_BANNER.search(head.text.data, 0, 10_000))


def read(request: Request) -> Problem:
    """Read the stored entries of a `coordinate` matrix, or the non-zero ones of an `array`."""
    cursor = Cursor(request.text)
    layout, field, symmetry = _banner(cursor)
    expected = ["rows", "columns", "entries"][: 2 if layout == "array" else 3]
    words, header = cursor.peek().split(), cursor.line
    if len(words) != len(expected):
        raise cursor.error(f"expected the numbers of {', '.join(expected)}")
    rows, columns, *stored = (
        cursor.count(word, f"number of {what}") for word, what in zip(words, expected, strict=True)
    )
    general, square = symmetry == "general", rows == columns
    if not general and not square:
        raise cursor.error("a symmetric matrix must be square")
    count = stored[0] if stored else rows * columns if general else rows * (rows + 1) // 2
    check_size(request.text.at(header), rows if square else rows + columns, count)
    cursor.advance()
    if stored:
        width = 2 if field == "pattern" else 3
        edges = edges_in(cursor, cursor.blocks(), (rows, columns), base=1, width=width)
        cursor.require_count(len(edges.u), count, "value", header)
    else:
        edges = _array(cursor, (rows, columns), count, general, header)
    if not square or request.layout.format == "costs":
        request.text.notes.append(f"row i is vertex i, and column j is vertex {rows} + j")
        entries = edges if general else _mirrored(edges)
        return request.graph(with_two_sides(request.text.place, entries, rows, columns))
    if general and request.layout.format != "edges" and not request.layout.combine:
        # An array comes by columns: transposed, its edges keep the order of the upper triangle.
        entries = edges if stored else replace(edges, u=edges.v, v=edges.u)
        edges = _one_triangle(request.text, entries)
        edges = edges if stored else edges.where(edges.u != edges.v)
    return request.graph(edges)


def _banner(cursor: Cursor) -> list[str]:
    """Move past the banner, and return its layout, field and symmetry."""
    banner = _BANNER.search(cursor.data, 0, 10_000)
    if banner is None:
        raise cursor.error("expected `%%MatrixMarket matrix coordinate real symmetric` or the like")
    cursor.offset, cursor.line = banner.start(), cursor.data.count(b"\n", 0, banner.start()) + 1
    words = banner[1].decode(errors="replace").lower().split()
    for word, choices in zip([*words, "", "", "", ""], _CHOICES, strict=False):
        if word not in choices:
            expected = " or ".join(choices)
            raise cursor.error(f"expected {expected} in the banner, found {shown(word)}")
    cursor.advance()
    return words[1:4]


def _array(
    cursor: Cursor, shape: tuple[int, int], count: int, general: bool, line: int
) -> EdgeList:
    """The entries come column by column; of a symmetric matrix, the lower triangle's only."""
    numbers, locate = read_stream(cursor)
    cursor.expect_end()
    cursor.require_count(len(numbers), count, "value", line)
    if general:
        v, u = np.divmod(np.arange(count, dtype=np.int32), max(1, shape[0]))
        edges = EdgeList(shape[0], u, v, numbers, locate)
    else:
        edges = EdgeList(shape[0], *triangle(shape[0], upper=True, diagonal=True), numbers, locate)
    cursor.text.notes.append("a zero in a dense matrix is no edge")
    return edges.where(edges.weights.mantissa != 0)


def _one_triangle(text: Text, entries: EdgeList) -> EdgeList:
    """Each edge once, from a `general` square matrix that is symmetric or triangular."""
    above, below = np.flatnonzero(entries.u < entries.v), np.flatnonzero(entries.u > entries.v)
    if len(above) == 0 or len(below) == 0:
        if len(above) or len(below):
            text.warn(None, "the matrix is triangular: took it for half of a symmetric one")
        return entries
    if (entry := without_mirror(entries)) is not None:
        row, column = entries.u[entry] + 1, entries.v[entry] + 1
        raise Fault(
            entries.locate(entry),
            f"the matrix is not symmetric: ({row}, {column}) has no equal at ({column}, {row})",
            Mend("pass {} for a graph whose directions are ignored", format="edges"),
            Mend("or {} to match rows with columns", format="costs"),
        )
    return entries.where(entries.u <= entries.v)


def _mirrored(entries: EdgeList) -> EdgeList:
    """Both triangles, from the one that a `symmetric` file stores."""
    each = np.r_[np.arange(len(entries.u)), np.flatnonzero(entries.u != entries.v)]
    mirrors = each[len(entries.u) :]
    u, v = np.r_[entries.u, entries.v[mirrors]], np.r_[entries.v, entries.u[mirrors]]
    return EdgeList(entries.n, u, v, entries.weights[each], lambda i: entries.locate(each[i]))
