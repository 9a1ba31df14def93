"""Tell the names of a matrix from its cells, though names may be numbers too."""

import re
from dataclasses import replace

from matchbench.formats.layout import Layout
from matchbench.formats.tables import headers
from matchbench.formats.tables.cells import WHOLE, are_ids, counts, is_word, trimmed
from matchbench.formats.tables.frame import with_numbers_as_names
from matchbench.formats.tables.squares import Matrix, matrix_of
from matchbench.formats.tables.table import Table

EITHER = "this could be names or distances"


def find_matrix(table: Table, layout: Layout, triangles: bool) -> tuple[Table, Matrix]:
    """Numbers are names where only that makes a matrix symmetric, or where its corner says so."""
    if not table.sample:
        raise table.error("found no table of numbers")
    table = table if layout.range else _below_sizes(table)
    first = table.margin
    top, found = trimmed(table.head[0][1])[first:], []
    may_head = layout.header is None and are_ids(top[not WHOLE.fullmatch(top[0]) :])
    for has_header in sorted({table.has_header, table.has_header or may_head}) * triangles:
        cells = (option := replace(table, has_header=has_header)).column(first)
        choices = [first] if any(map(is_word, cells)) else [None] + [first] * are_ids(cells)
        for names in choices[: 1 + (layout.names is None)] * bool(cells):
            chosen = _with_columns(replace(option, names=names), layout)
            if chosen.columns and (matrix := matrix_of(chosen, True)).symmetry:
                found.append((chosen, matrix))
    if not found:
        table = _with_columns(_as_written(table, layout, first), layout)
        return table, matrix_of(table, triangles)
    (table, plain), (numbered, matrix) = found[0], found[-1]
    ids, flags = matrix.row_names, "--header " * numbered.has_header + numbered.flag("names", first)
    mend = f"pass {flags} for names, or --no-header --names none for distances"
    undecided = table, replace(plain, fault=(table.start, f"{EITHER}: {mend}"))
    if found[1:] and (not top[0] or is_word(top[0])) and matrix.shared_names == matrix.shape[0]:
        # Ids and a symmetric matrix are themselves symmetric, if nothing stands on the diagonal.
        has_diagonal = any(any(row[first + i :][:1]) for i, row in enumerate(numbered.sample, 1))
        is_quoted = re.search(rb'^""[,;\t ]"', table.text.data[:10_000], re.M)  # as R does to names
        fractions = len(ids) > 4 and any(x and x % 1 for row in matrix.corner for x in row)
        return found[-1] if has_diagonal or counts(ids, 0) or is_quoted or fractions else undecided
    if found[1:] and not plain.row_names and ids[:3] == ["1", "2", "3"]:
        if plain.symmetry != "full" or not plain.has_zero_diagonal:
            return undecided
        table = table.doubting(f"took the first column for distances: for names, pass {flags}")
    if plain.is_completed and not plain.column_names:
        table = table.doubting("took the triangle for one without its diagonal")
    return table, plain


def _below_sizes(table: Table) -> Table:
    """Pass over the number of subjects, as in PHYLIP, or the numbers of rows and columns."""
    top, *rest = (trimmed(cells) for _, cells in table.head)
    widths, height = set(map(len, rest)), str(len(rest))
    # Above three columns or fewer, two numbers would count edges.
    is_size = len(widths) == 1 and max(widths) > 3 and top == [height, str(max(widths))]
    is_count = top == [height] and rest[1:] and (len(rest[0]) != 2 or is_word(rest[0][0]))
    return replace(table, top=table.head[1][0]) if rest[1:] and (is_size or is_count) else table


def _as_written(table: Table, layout: Layout, first: int) -> Table:
    """The header and the names of a table that is not symmetric."""
    top, below, is_named = trimmed(table.head[0][1])[first:], table.column(first)[1:], False
    if layout.header is None and not table.has_header and below:
        is_run = len(top) > 3 and counts(top[1:]) and not layout.released
        has_corner = not top[0] or (is_word(top[0]) and (is_run or not is_word(below[0])))
        is_named = has_corner and are_ids(top[1:]) and all(below)
        if is_named or (table.is_short and are_ids(top)) or counts(top, 0):
            table = replace(table, has_header=True)
            if top[0] and not counts(top[1:], 0):
                table = table.doubting(
                    "took this line for a header: if it is not, pass --no-header"
                )
    if table.has_header:
        is_named |= table.is_short or headers.is_no_weight(headers.key_of(top[0]))
    if is_named or layout.names or any(map(is_word, table.column(first))):
        return replace(table, names=first)
    is_square = len(table.sample) == len(table.filled) < 5 and not table.has_header
    is_used = layout.columns and first in table.under(layout).columns
    return (
        table
        if is_used
        else with_numbers_as_names(table, layout, first, layout.released or not is_square)
    )


def _with_columns(table: Table, layout: Layout) -> Table:
    """All columns but the names, the gaps that a header shows, and remarks at either side."""
    if (table := table.under(layout)).columns:
        return table

    def is_remark(column: int) -> bool:
        words = [cell for cell in table.column(column) if is_word(cell) and not cell[0].isdigit()]
        return bool(words) and not table.holds_numbers(column)

    width = max(len(table.header), *(len(cells) for _, cells in table.head))
    columns = [i for i in range(table.margin, width) if i != table.names]
    if table.has_header:
        columns = [i for i in columns if any(table.header[i : i + 1]) or any(table.column(i))]
    for end in (0, -1):
        while columns[1:] and is_remark(columns[end]):
            del columns[end]
    return replace(table, columns=columns)
