"""Tables of two vertex names and a weight."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np

from matchbench.inputs.building.graphs import EdgeList, Loaded
from matchbench.inputs.layout import Layout
from matchbench.inputs.numbers.decimals import Decimals
from matchbench.inputs.numbers.parsing import ERROR, why_not_a_number
from matchbench.inputs.request import Request
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import MISSING, WHOLE, split_names
from matchbench.inputs.tables.ends import evident_ends, first_two
from matchbench.inputs.tables.frame import as_list
from matchbench.inputs.tables.numbers import parse_columns
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.cursor import SNAP_COUNTS
from matchbench.inputs.text.decoding import CUT_SHORT, UNWEIGHTED, Text
from matchbench.inputs.text.labels import INTEGER, as_labels, two_sides
from matchbench.model import Int32s
from matchbench.support import InputError, counted, shown

_RESPELT_INTEGER = re.compile(rf"({INTEGER.pattern})([.,]0+|(\.[0-9]+)?[eE]\+[01]?[0-9])?")
_PIECE = 2**16


def guess(table: Table, layout: Layout) -> tuple[Table, str | None]:
    """Choose the two ends and the weight."""
    table = as_list(table, layout)
    is_pairs = len(table.filled) == 2 and not table.holds_numbers(table.filled[1])
    if layout.header is None and is_pairs:
        # With two columns of names, nothing but its words tells a header from an edge.
        top, *rest = (set(cells) - {""} for _, cells in table.head)
        if table.has_header == any(top & row for row in rest):
            kind, flag = ("a header", "no-header") if table.has_header else ("an edge", "header")
            table = table.doubting(f"took this line for {kind}: if it is not, pass --{flag}")
    if table.columns:
        return table, layout.format
    may_move = table.has_header and (len(table.filled) > 3 or headers.end_columns(table.keys))
    if len(ends := (may_move and evident_ends(table)) or first_two(table)) != 2:
        cause = "the header names an end of the edges twice" if ends[2:] else "found no two columns"
        raise table.error(f"{cause}: an edge list needs two ends, which --columns can choose")
    others, keys = [i for i in table.filled if i not in (*ends, table.names)], table.keys
    unweighted = f"{table.flag('columns', *ends)} for no weights"
    if keys:
        others = [i for i in others if not headers.is_no_weight(keys[i])]
    elif len(others) == 2 and _are_times(table.column(others[1])):
        others.pop()
        table = table.doubting("took the fourth column for times, and ignored it")
    elif len(others) == 1 and _are_times(table.column(others[0])):
        doubt = f"took the third column for weights, not for times: pass {unweighted}"
        table = table.doubting(doubt)
    named = [i for i in headers.weight_columns(keys) if i in others]
    named = others if not keys and len(others) == 1 else named
    if len(found := named or list(filter(table.holds_numbers, others))) != bool(others):
        flags = [f"{table.flag('columns', *ends, i)} for {table.name(i)}" for i in found[:4]]
        cause = "cannot tell which column holds the weights"
        raise table.error(f"{cause}: pass {', or '.join([*flags, unweighted])}")
    if found and not named and set(table.filled) - {*ends, *found, table.names}:
        table = table.doubting(f"took {table.name(found[0])} for the weights: pass {unweighted}")
    return replace(table, columns=ends + found), layout.format


def _are_times(cells: list[str]) -> bool:
    """Whether numbers look like Unix times, from 1990 to 2039."""
    seconds = (cell.partition(".")[0] for cell in cells)
    return len(cells) > 1 and all(WHOLE.fullmatch(s) and 6.3e8 < int(s) < 2.2e9 for s in seconds)


def build(request: Request, table: Table) -> Loaded:
    """The graph. A name that is in both columns is one vertex, unless the format is `bipartite`."""
    text, ends, weight = request.text, table.columns[:2], table.columns[2:]
    if len(table.columns) not in (2, 3):
        raise table.error("--columns takes an edge's two ends, and perhaps its weight")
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
        text.notes.append(first + f", with weight {weights.text(0)}" * bool(rest))
    text.notes.extend([UNWEIGHTED] * (not rest))
    if request.layout.format == "bipartite":
        rows, columns = np.unique(u), np.unique(v)
        sides = ["".join(table.header[end:][:1]) for end in ends]
        names = two_sides([names[i] for i in rows], [names[i] for i in columns], sides)
        u, v = np.array([rows.searchsorted(u), len(rows) + columns.searchsorted(v)], np.int32)
        left = np.arange(len(names)) < len(rows)
    elif table.has_header:
        _doubt_sides(request, table, names, u, v)
    return request.graph(EdgeList(len(names), u, v, weights, locate, as_labels(text, names), left))


def _doubt_sides(request: Request, table: Table, names: list[str], u: Int32s, v: Int32s) -> None:
    """Columns such as `worker,job` may each have their own numbering."""
    ends = tuple(table.columns[:2])
    keys = ["".join(table.keys[end : end + 1]) for end in ends]
    if request.is_flagged or headers.alike_ends(keys) or headers.twin_columns(keys):
        return
    shared = (names[vertex] for vertex in np.intersect1d(u, v))
    if (number := next(filter(INTEGER.fullmatch, shared), None)) is not None:
        cause = f"{shown(number)} is in both {' and '.join(map(table.name, ends))}"
        mend = "pass --format bipartite for two sets of names, or --format edges for one"
        if headers.separate_ends(keys) and not request.layout.released:
            raise table.error(f"{cause}: {mend}")
        request.text.warn(None, f"{cause}, and was taken for one vertex: {mend}")


def _number_vertices(
    table: Table, lines: Sequence[int], tails: str, heads: str
) -> tuple[Int32s, Int32s, list[str]]:
    """Both ends of each edge, and the names in the order in which they first appear."""
    index: dict[str, int] = {}
    ends = itertools.chain.from_iterable(zip(_each_name(tails), _each_name(heads), strict=True))
    vertices = np.fromiter((index.setdefault(name, len(index)) for name in ends), np.int32)
    names = list(index)
    words = [name for name in names if not _RESPELT_INTEGER.fullmatch(name)]
    stray = len(words) == 1 and len(names) > 2  # one word among numbers
    errors = [word for word in words if word[:1] in "#E" and ERROR.fullmatch(word)]
    if doubtful := errors[:1] or [word for word in words if stray or word.lower() in MISSING]:
        word = min(doubtful)
        row, end = divmod(int((vertices == index[word]).argmax()), 2)
        place = table.locate(lines, table.columns[end])(row)
        if errors:
            raise InputError(f"{place}: {why_not_a_number(word)}")
        if not word or (stray and word.lower() in MISSING):
            raise InputError(f"{place}: a vertex is missing: fill it in, or delete the row")
        table.text.warnings.append(f"{place}: took {shown(word)} for a vertex's name")
    if not words and not all(map(INTEGER.fullmatch, names)):
        # Make `7`, `7.0` and `7E+00` one vertex, since spreadsheets respell whole columns.
        index, values = {}, (Decimal(name.replace(",", ".")) for name in names)
        spellings = (str(int(value) if value == int(value) else value) for value in values)
        merged = np.fromiter((index.setdefault(name, len(index)) for name in spellings), np.int32)
        vertices, names = merged[vertices], list(index)
    return vertices[0::2], vertices[1::2], names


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
            text.warn(line, f"only {vertices:,} of these vertices have an edge: left out the rest")
