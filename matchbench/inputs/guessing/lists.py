"""The columns of a list of edges or of points."""

from dataclasses import replace

from matchbench.inputs.guessing.ends import evident_ends, first_two
from matchbench.inputs.guessing.start import as_list, below_count, with_numbers_as_names
from matchbench.inputs.layout import Layout
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import WHOLE, are_made_up
from matchbench.inputs.tables.table import Table
from matchbench.support import Fault, Mend

_UNIX_TIMES = range(630_000_001, 2_200_000_000)  # from 1990 to 2039


class UnclearWeights(Fault):
    """Several columns could hold the weights, or none of those that are left."""


def guess_edges(table: Table, layout: Layout) -> Table:
    """Choose the two ends and the weight."""
    table = as_list(below_count(table), layout)
    if layout.header is None and not table.grid.is_tuples:
        table = _with_doubt_of_header(table)
    if table.columns:
        return table
    may_move = table.has_header and (len(table.filled) > 3 or headers.end_columns(table.keys))
    ends = evident_ends(table) if may_move else []
    if not ends and not layout.released:
        ends = beside_weight(table)
    if len(ends := ends or first_two(table)) != 2:
        cause = "the header names an end of the edges twice" if ends[2:] else "found no two columns"
        mend = Mend("an edge list needs two ends, which {} can choose", columns=...)
        raise table.error(cause, mend)
    return with_weight(table, ends)


def beside_weight(table: Table) -> list[int]:
    """The two columns other than the one that is named like a weight. `w` may be an end's name."""
    weights = [i for i in headers.weight_columns(table.keys) if table.key(i) != "w"]
    others = [i for i in table.filled if i not in (*weights, table.names)]
    is_clear = len(weights) == 1 and len(others) == 2 and table.holds_numbers(weights[0])
    return others if is_clear and not headers.weight_columns(list(map(table.key, others))) else []


def _with_doubt_of_header(table: Table) -> Table:
    """With two columns of names, nothing but its words tells a header from an edge."""
    if len(table.filled) != 2 or table.holds_numbers(table.filled[1]):
        return table
    top, *rest = (set(cells) - {""} for _, cells in table.head)
    if table.has_header != any(top & row for row in rest):
        return table
    mend = Mend("if it is not, pass {}", header=not table.has_header)
    return table.doubting(
        f"took this line for {'a header' if table.has_header else 'an edge'}", mend
    )


def with_weight(table: Table, ends: list[int]) -> Table:
    """The column that is named like a weight, or else the only other one of numbers."""
    others = [i for i in table.filled if i not in (*ends, table.names)]
    unweighted = Mend("pass {} for no weights", columns=table.option(*ends))
    if table.keys:
        others = [i for i in others if not headers.is_no_weight(table.key(i))]
        named = [i for i in headers.weight_columns(table.keys) if i in others]
    else:
        table, others = _without_times(table, others, unweighted)
        named = others if len(others) == 1 else []
    found = named or list(filter(table.holds_numbers, others))
    if others and len(found) != 1:
        choices = [(table.option(*ends, i), table.name(i)) for i in found[:4]]
        mends = [Mend("pass {} for " + name, columns=option) for option, name in choices]
        cause = "cannot tell which column holds the weights"
        raise UnclearWeights(table.text.at(table.start), cause, *mends, unweighted)
    if found and not named and set(table.filled) - {*ends, *found, table.names}:
        table = table.doubting(f"took {table.name(found[0])} for the weights", unweighted)
    return replace(table, columns=ends + found)


def _without_times(table: Table, others: list[int], unweighted: Mend) -> tuple[Table, list[int]]:
    """In a list without a header, a fourth column may say when an edge came to be."""
    if len(others) not in (1, 2) or not _are_times(table.column(others[-1])):
        return table, others
    if len(others) == 2:
        return table.doubting("took the fourth column for times, and ignored it"), others[:1]
    return table.doubting("took the third column for weights, not for times", unweighted), others


def _are_times(cells: list[str]) -> bool:
    seconds = (cell.partition(".")[0] for cell in cells)
    return len(cells) > 1 and all(WHOLE.fullmatch(s) and int(s) in _UNIX_TIMES for s in seconds)


def guess_points(table: Table, layout: Layout) -> Table:
    """Choose the coordinates and the names."""
    table = as_list(table, layout)
    keys, is_open = table.keys, layout.names is None
    labels = [i for i in headers.label_columns(keys) if i in table.filled] if is_open else []
    axes = list(table.columns) or headers.coordinate_columns(keys) or headers.angle_columns(keys)
    if not axes:
        table, axes, labels = _by_numbers(table, layout, labels)
    if is_open:
        labels += [i for i in table.filled if not table.holds_numbers(i)]
        table = replace(table, names=next((i for i in labels if i not in axes), None))
    if headers.angle_columns(keys) == axes:
        table = table.doubting("took degrees for coordinates in the plane")
    return replace(table, columns=axes)


def _by_numbers(
    table: Table, layout: Layout, labels: list[int]
) -> tuple[Table, list[int], list[int]]:
    """All columns of numbers as the axes, but for a first one that joins the labels."""
    axes = [i for i in filter(table.holds_numbers, table.filled) if i not in (*labels, table.names)]
    if not axes:
        raise table.error("found no column of coordinates")
    if layout.names is None and axes[1:] and (labels or axes[0] == table.filled[0]):
        is_nameless_axis = bool(labels) and are_made_up(table.header[axes[0] :][:1])  # `V1`
        has_room = len(axes) > 2 or bool(table.keys)
        may_count = has_room and not (layout.released or is_nameless_axis)
        table = with_numbers_as_names(table, layout, axes[0], may_count)
        if table.names == axes[0]:
            return table, axes[1:], [*labels, axes[0]]
    return table, axes, labels
