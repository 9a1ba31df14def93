"""Tables of coordinates, with or without names."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from matchbench.inputs.building.graphs import Loaded
from matchbench.inputs.building.points import coarse_rounding
from matchbench.inputs.layout import Layout
from matchbench.inputs.request import Request
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import split_names
from matchbench.inputs.tables.frame import as_list, with_numbers_as_names
from matchbench.inputs.tables.numbers import parse_columns
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.labels import as_labels
from matchbench.support import listed, shown


def guess(table: Table, layout: Layout) -> tuple[Table, str | None]:
    """Choose the coordinates and the names."""
    table = as_list(table, layout)
    keys, is_open = table.keys, layout.names is None
    labels = [i for i in headers.label_columns(keys) if i in table.filled] if is_open else []
    axes = list(table.columns) or headers.coordinate_columns(keys) or headers.angle_columns(keys)
    if not axes:
        numeric = filter(table.holds_numbers, table.filled)
        axes = [i for i in numeric if i not in (*labels, table.names)]
        if is_open and axes[1:] and (labels or axes[0] == table.filled[0]):
            may_count = len(axes) + len(keys[:1]) > 2 and not layout.released
            table = with_numbers_as_names(table, layout, axes[0], may_count)
            labels += [axes.pop(0)] if table.names == axes[0] else []
    if not axes:
        raise table.error("found no column of coordinates")
    if is_open:
        labels += [i for i in table.filled if not table.holds_numbers(i)]
        table = replace(table, names=next((i for i in labels if i not in axes), None))
    if headers.angle_columns(keys) == axes:
        table = table.doubting("took degrees for coordinates in the plane")
    return replace(table, columns=axes), "points"


def build(request: Request, table: Table) -> Loaded:
    """The points."""
    text, axes = request.text, table.columns
    table.describe(coordinates=axes)
    columns, lines = table.cells([*axes, *([] if table.names is None else [table.names])])
    check_ending(text, lines, typed=True)
    numbers = parse_columns(table, columns[: len(axes)], [table.locate(lines, i) for i in axes])
    labels: Sequence[Hashable] = ()
    if table.names is not None:
        distinct = set(names := split_names(columns[-1]))
        if names[1:] and not request.layout.range and headers.is_summary(names[-1], False):
            area = table.grid.area._replace(top=table.start, bottom=lines[-2])
            cause = f"the row {shown(names[-1])} looks like a summary"
            raise text.error(lines[-1], f"{cause}: to leave it out, pass --range {area}")
        if len(distinct) == len(names) and "" not in distinct:
            labels = as_labels(text, names)
        elif distinct != {""}:
            text.warn(None, "some points have no name or share one, so all are numbered from 1")
    if lines:
        place = listed([axis.text(0) for axis in numbers], 8)
        text.notes.append(f"the first point is {shown(labels[0] if labels else 1)}, at {place}")
    coords = np.column_stack([axis.floats() for axis in numbers])
    loaded = request.points(coords, text.by_line(lines), labels)
    if request.rounding is None and (doubt := coarse_rounding(coords)):
        text.warn(None, f"{doubt}: to keep their decimals, pass --rounding none")
    return loaded
