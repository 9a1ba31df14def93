"""Tables of two vertex names and a weight."""

import itertools
import re
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.numbers.decimals import Decimals
from matchbench.inputs.numbers.parsing import ERROR, why_not_a_number
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import MISSING, split_names
from matchbench.inputs.tables.numbers import parse_columns
from matchbench.inputs.tables.table import NO_ROWS, Table
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.cursor import SNAP_COUNTS
from matchbench.inputs.text.decoding import CUT_SHORT, UNWEIGHTED, Text
from matchbench.inputs.text.labels import INTEGER, as_labels, two_sides
from matchbench.model import Int32s
from matchbench.support import InputError, Mend, counted, shown

_RESPELT_INTEGER = re.compile(rf"({INTEGER.pattern})([.,]0+|(\.[0-9]+)?[eE]\+[01]?[0-9])?")
_PIECE = 2**16
_LEFT_OUT = "left out the rest"


def build(request: Request, table: Table) -> Problem:
    """The graph. A name that is in both columns is one vertex, unless the format is `bipartite`."""
    text, ends, weight = request.text, table.columns[:2], table.columns[2:]
    if len(table.columns) not in (2, 3):
        raise table.error(
            "", Mend("{} takes an edge's two ends, and perhaps its weight", columns=...)
        )
    table.describe(ends=ends, weights=weight)
    (tails, heads, *rest), lines = table.cells(table.columns)
    if table.grid.delimiter and (marked := re.search("\n([#%].*)", "\n" + tails)):
        line = lines[tails.count("\n", 0, marked.start())]
        doubt = f"took {shown(marked[1])} for a cell: a comment needs a space after its mark"
        text.warn(line, doubt)
    check_ending(text, lines, typed=True)
    u, v, names = _number_vertices(table, lines, tails, heads)
    _check_snap_counts(text, len(names), len(u))
    locate, left = table.locate(lines, table.columns[-1]), None
    weights = parse_columns(table, rest, [locate])[0] if rest else Decimals.whole(np.ones(len(u)))
    if len(u):
        first = f"the first edge joins {shown(names[u[0]])} and {shown(names[v[0]])}"
        text.notes.append(f"{first}, with weight {weights.text(0)}" if rest else first)
    else:
        text.warn(None, NO_ROWS)
    if not rest:
        text.notes.append(UNWEIGHTED)
    declared = table.declared or 0
    if request.layout.format == "bipartite":
        rows, columns = np.unique(u), np.unique(v)
        sides = list(map(table.title, ends))
        names = two_sides([names[i] for i in rows], [names[i] for i in columns], sides)
        u, v = np.array([rows.searchsorted(u), len(rows) + columns.searchsorted(v)], np.int32)
        left, declared = np.arange(len(names)) < len(rows), 2 * declared
    else:
        doubt_sides(request, table, names, u, v)
    if len(names) < declared:
        text.warn(None, f"only {len(names):,} of {declared:,} vertices have an edge: {_LEFT_OUT}")
    labels = as_labels(text, names)
    return request.graph(EdgeList(len(names), u, v, weights, locate, labels, left, is_ordered=True))


def doubt_sides(
    request: Request, table: Table, names: Sequence[Hashable], u: Int32s, v: Int32s
) -> None:
    """Columns such as `worker,job` may each have their own numbering."""
    ends = table.columns[:2]
    keys = list(map(table.key, ends))
    are_alike = headers.alike_ends(keys) or headers.twin_columns(keys)
    if request.is_flagged or not table.has_header or are_alike:
        return
    shared = (str(names[vertex]) for vertex in np.intersect1d(u, v))
    if (number := next(filter(INTEGER.fullmatch, shared), None)) is None:
        return
    cause = f"{shown(number)} is in both {' and '.join(map(table.name, ends))}"
    two = Mend("pass {} for two sets of names", format="bipartite")
    one = Mend("pass {} for one set", format="edges")
    if headers.separate_ends(keys) and not request.layout.released:
        raise table.error(cause, two, one)
    request.text.warn(None, f"{cause}, and was taken for one vertex", two, one)


def _number_vertices(
    table: Table, lines: Sequence[int], tails: str, heads: str
) -> tuple[Int32s, Int32s, list[str]]:
    """Both ends of each edge, and the names in the order in which they first appear."""
    index: dict[str, int] = {}
    ends = itertools.chain.from_iterable(zip(_each_name(tails), _each_name(heads), strict=True))
    vertices = np.fromiter((index.setdefault(name, len(index)) for name in ends), np.int32)
    names = list(index)
    words = [name for name in names if not _RESPELT_INTEGER.fullmatch(name)]
    is_stray = len(words) == 1 and len(names) > 2  # one word among numbers
    if (word := _doubtful_name(words, is_stray)) is not None:
        row, end = divmod(int((vertices == index[word]).argmax()), 2)
        place = table.locate(lines, table.columns[end])(row)
        if ERROR.fullmatch(word):
            raise InputError(f"{place}: {why_not_a_number(word)}")
        if not word or (is_stray and word.lower() in MISSING):
            raise InputError(f"{place}: a vertex is missing: fill it in, or delete the row")
        table.text.warnings.append(f"{place}: took {shown(word)} for a vertex's name")
    if not words and not all(map(INTEGER.fullmatch, names)):
        vertices, names = _with_one_spelling(vertices, names)
    return vertices[0::2], vertices[1::2], names


def _doubtful_name(words: list[str], is_stray: bool) -> str | None:
    """A formula's error, or else a name that may stand for a gap."""
    errors = (word for word in words if word[:1] in "#E" and ERROR.fullmatch(word))
    gaps = (word for word in words if is_stray or word.lower() in MISSING)
    return next(errors, None) or min(gaps, default=None)


def _with_one_spelling(vertices: Int32s, names: list[str]) -> tuple[Int32s, list[str]]:
    """Make `7`, `7.0` and `7E+00` one vertex, since spreadsheets respell whole columns."""
    index: dict[str, int] = {}
    values = (Decimal(name.replace(",", ".")) for name in names)
    spellings = (str(int(value) if value == int(value) else value) for value in values)
    merged = np.fromiter((index.setdefault(name, len(index)) for name in spellings), np.int32)
    return merged[vertices], list(index)


def _each_name(column: str) -> Iterator[str]:
    """As `split_names`, without holding all at once."""
    start = 0
    while start < len(column):
        end = column.find("\n", start + _PIECE) + 1 or len(column)
        yield from split_names(column[start:end])
        start = end


def _check_snap_counts(text: Text, vertices: int, edges: int) -> None:
    """SNAP's counts are a comment, and not every file keeps to them."""
    if counts := SNAP_COUNTS.search(text.data, 0, 10_000):
        line = text.data.count(b"\n", 0, counts.start()) + 1
        if edges < int(counts[2]):
            text.warn(line, f"the file has only {counted(edges, 'edge')}: perhaps {CUT_SHORT}")
        elif vertices < int(counts[1]):
            text.warn(line, f"only {vertices:,} of these vertices have an edge: {_LEFT_OUT}")
