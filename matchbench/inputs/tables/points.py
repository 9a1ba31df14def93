"""Tables of coordinates, with or without names."""

from collections.abc import Sequence

import numpy as np

from matchbench.inputs.building.graphs import Labels
from matchbench.inputs.building.points import coarse_rounding, deciding_column
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.tables import headers
from matchbench.inputs.tables.cells import is_word, split_names
from matchbench.inputs.tables.numbers import parse_columns
from matchbench.inputs.tables.table import NO_ROWS, Table
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.labels import as_labels
from matchbench.model import Floats
from matchbench.support import Mend, listed, shown


def build(request: Request, table: Table) -> Problem:
    """The points."""
    text, axes = request.text, table.columns
    table.describe(coordinates=axes)
    columns, lines = table.cells([*axes, *([] if table.names is None else [table.names])])
    check_ending(text, lines, typed=True)
    numbers = parse_columns(table, columns[: len(axes)], [table.locate(lines, i) for i in axes])
    labels = () if table.names is None else _labels(request, table, split_names(columns[-1]), lines)
    if lines:
        place = listed([axis.text(0) for axis in numbers], 8)
        text.notes.append(f"the first point is {shown(labels[0] if labels else 1)}, at {place}")
    else:
        text.warn(None, NO_ROWS)
    coords = np.column_stack([axis.floats() for axis in numbers])
    return subjects(request, coords, text.by_line(lines), labels, list(map(table.title, axes)))


def subjects(
    request: Request, coords: Floats, locate: Locate, labels: Labels, header: list[str]
) -> Problem:
    """Points that may be measurements, with a warning where their units spoil the distances."""
    problem, text = request.points(coords, locate, labels), request.text
    if request.layout.standardize:
        return problem
    if request.rounding is None:
        text.warnings += coarse_rounding(text.place, coords)
    keys = list(map(headers.key_of, header))
    is_in_space = headers.coordinate_columns(keys) or headers.angle_columns(keys)
    if all(map(is_word, header)) and not is_in_space:
        text.warnings += deciding_column(text.place, coords, list(map(shown, header)))
    return problem


def _labels(request: Request, table: Table, names: list[str], lines: Sequence[int]) -> Labels:
    """The names, if each point has its own."""
    text, distinct = request.text, set(names)
    if names[1:] and not request.layout.range and headers.is_summary(names[-1], False):
        area = table.grid.area._replace(top=table.start, bottom=lines[-2])
        cause = f"the row {shown(names[-1])} looks like a summary"
        raise text.error(lines[-1], cause, Mend("to leave it out, pass {}", range=str(area)))
    if len(distinct) == len(names) and "" not in distinct:
        return as_labels(text, names)
    if distinct != {""}:
        text.warn(None, "some points have no name or share one, so all are numbered from 1")
    return ()
