"""Points as bare numbers, without a `p geom` line."""

import numpy as np

from matchbench.inputs.limits import check_size
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import POINT_TAGS, read_coordinates
from matchbench.inputs.text.cursor import Cursor
from matchbench.support import Mend


def read(request: Request) -> Problem:
    """Read `X Y` lines, after an optional count."""
    cursor = Cursor(request.text)
    cursor.skip_title()
    declared, words, header = None, cursor.peek().split(), cursor.line
    if len(words) == 1 and words[0].isdigit():
        declared = cursor.count(words[0], "number of points")
        check_size(request.text.at(header), declared)
        cursor.advance()
    coords, lines = read_coordinates(cursor, None, POINT_TAGS)
    cursor.expect_end()
    if declared is not None:
        cursor.require_count(len(coords), declared, "point", header)
    elif len(coords) == 0:
        raise request.text.error(None, "found no points")
    if coords.shape[1] == 1:
        raise cursor.error("expected 2 coordinates, found 1", lines[0])
    if min(coords.shape) > 2 and coords[0, 0] in (0, 1) and (np.diff(coords[:, 0]) == 1).all():
        as_names = Mend("pass {} for names", format="points", names=1)
        as_coordinate = Mend("or {}", format="points", names="none")
        cause = "the first column could number the points or be a coordinate"
        raise request.text.error(header, cause, as_names, as_coordinate)
    return request.points(coords, request.text.by_line(lines))
