"""TSPLIB's symmetric instances, with LKH's additions: keywords, coordinates and matrices."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.building.points import METRICS, checked_diameter, dimension_of
from matchbench.inputs.building.symmetry import Entries, Halves
from matchbench.inputs.building.tables import triangle
from matchbench.inputs.limits import check_size
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.numbers.parsing import NOT_FINITE, NUMBER
from matchbench.inputs.problem import Problem
from matchbench.inputs.readers.tsplib.formulas import FORMULAS, all_edges
from matchbench.inputs.request import Request
from matchbench.inputs.text.columns import read_coordinates, read_stream
from matchbench.inputs.text.cursor import Cursor, Head
from matchbench.inputs.text.decoding import CUT_SHORT
from matchbench.model import Floats, PointSet, Units
from matchbench.model.distance import Metric
from matchbench.support import InputError, counted, shown

_WEIGHT_TYPES = (*METRICS, *FORMULAS, "EXPLICIT")
_SIGNATURE = re.compile(
    r"DIMENSION\s*[:=\s]\s*[-+\d]|EDGE_WEIGHT_TYPE\b|NODE_COORD_SECTION|TYPE\s*:\s*A?TSP", re.I
)
_KEYWORD = re.compile(r"(\w+)\s*[:=]?\s*(.*)")
_USED = ("TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "SCALE", "GRID_SIZE")

_TRIANGLE = re.compile(r"(UPPER|LOWER)(_DIAG)?_(ROW|COL)")


@dataclass
class _Header:
    """The keywords so far."""

    cursor: Cursor
    values: dict[str, str] = field(default_factory=dict)  # the first word of each, in upper case
    n: int = 0
    dimension_line: int = 0
    scale: int | None = None  # distances are multiplied by it before they are rounded
    side: float = 1e6  # of a torus

    def take(self, key: str, rest: str) -> None:
        """Check and keep a keyword on the current line."""
        value = (rest.split() or [""])[0].upper()
        if self.values.setdefault(key, value) != value:
            raise self.cursor.error(f"{key} is given twice")
        if key == "DIMENSION":
            self.n = self.cursor.count(rest.partition("#")[0].strip(), "number of vertices")
            self.dimension_line = self.cursor.line
            check_size(self.cursor.text.at(self.cursor.line), self.n)
        elif key == "TYPE" and value in ("ATSP", "SOP", "TOUR", "HCP"):
            raise self.cursor.error(f"TYPE {value} has no symmetric weights: expected TSP")
        elif key == "EDGE_WEIGHT_TYPE" and value not in _WEIGHT_TYPES:
            known = ", ".join(_WEIGHT_TYPES)
            raise self.cursor.error(f"cannot compute {key} {shown(value)}: expected one of {known}")
        elif key == "SCALE":
            self.scale = self.cursor.count(value, "SCALE as a whole number")
            if self.scale == 0:
                raise self.cursor.error("SCALE must be 1 or more")
        elif key == "GRID_SIZE":
            self.side = float(value) if re.fullmatch(r"[0-9]{1,12}(\.[0-9]*)?", value) else 0
            if self.side == 0:
                raise self.cursor.error(f"expected a positive GRID_SIZE, found {shown(value)}")

    def need(self, key: str) -> str:
        """A keyword that must precede the section on the current line."""
        if key not in self.values:
            raise self.cursor.error(f"expected {key} before this section")
        return self.values[key]


def recognises(head: Head) -> bool:
    """By a keyword."""
    return any(map(_SIGNATURE.match, head.lines))


def read(request: Request) -> Problem:
    """Read a file with coordinates or with explicit weights."""
    cursor = Cursor(request.text)
    header, problem = _Header(cursor), None
    sections: set[str] = set()
    while (line := cursor.peek()) and line.upper() != "EOF":
        keyword = _KEYWORD.fullmatch(line)
        key = keyword[1].upper() if keyword else ""
        if keyword and key in _USED:
            header.take(key, keyword[2])
            if problem and (key == "GRID_SIZE" or (key == "SCALE" and header.scale != 1)):
                raise cursor.error(f"{key} must come before the coordinates")
        elif key.endswith("_SECTION"):
            if key in sections or len(sections) > 20:
                raise cursor.error(f"found {shown(key)} again: a file holds one instance")
            sections.add(key)
            problem = _read_section(request, header, key) or problem
            continue
        elif "DIMENSION" in header.values and _is_data(line):
            raise cursor.error("found numbers outside a section such as NODE_COORD_SECTION")
        cursor.advance()
    cursor.expect_end()
    if problem is None:
        explicit = header.values.get("EDGE_WEIGHT_TYPE") == "EXPLICIT"
        section = "EDGE_WEIGHT_SECTION" if explicit else "NODE_COORD_SECTION"
        raise request.text.error(None, f"found no {section}: perhaps {CUT_SHORT}")
    return problem


def _is_data(line: str) -> bool:
    return bool(NUMBER.match(line) or NOT_FINITE.fullmatch(line.split(" ")[0]))


def _read_section(request: Request, header: _Header, key: str) -> Problem | None:
    """The instance, if this is the section that defines it."""
    cursor = header.cursor
    if key in ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"):
        header.need("DIMENSION")
        weight_type = header.need("EDGE_WEIGHT_TYPE")
        if weight_type == "EXPLICIT" and key == "EDGE_WEIGHT_SECTION":
            layout = header.need("EDGE_WEIGHT_FORMAT")
            edges = read_matrix(cursor, header.n, layout, header.dimension_line)
            if header.scale not in (None, 1):
                request.text.warn(None, "ignored SCALE: the file gives its own weights")
            return request.graph(edges)
        if weight_type != "EXPLICIT" and key == "NODE_COORD_SECTION":
            return _read_points(request, header, weight_type)
    if key == "EDGE_DATA_SECTION":
        raise cursor.error("cannot read EDGE_DATA_SECTION: write the edges as DIMACS or CSV")
    if key != "DISPLAY_DATA_SECTION":
        request.text.warn(cursor.line, f"ignored {shown(key)}")
    cursor.advance()
    for _ in cursor.blocks():
        pass
    return None


def _read_points(request: Request, header: _Header, weight_type: str) -> Problem:
    cursor, text = header.cursor, request.text
    cursor.advance()
    table, lines = read_coordinates(cursor, 1 + dimension_of(weight_type), b"\0", "number")
    if _is_data(cursor.peek()):
        raise cursor.not_a_row()
    cursor.require_count(len(table), header.n, "point", header.dimension_line)
    locate, coords = text.by_line(lines), table[:, 1:]
    labels = _labels(table[:, 0], locate)
    metric = METRICS.get(weight_type, Metric())
    scale = header.scale or (1000 if weight_type.startswith("EXACT") else 1)
    if scale != 1 and not weight_type.endswith(("2D", "3D")):
        raise text.error(None, f"SCALE has no known meaning under {weight_type}: delete it")
    digits = len(str(scale)) - 1 if str(scale).rstrip("0") == "1" else 0
    rule = f"distances are rounded by TSPLIB's rule {weight_type}"
    if scale != 1:
        rule += f", to {counted(digits, 'decimal')}" if digits else f", at {scale} times their size"
    text.notes.append(rule)
    if weight_type not in METRICS:
        edges = all_edges(coords, weight_type, scale, header.side, locate)
        problem = request.graph(replace(edges, labels=labels))
        if problem.instance.units != Units():  # they were too large to be held exactly
            raise text.error(None, "these distances could overflow: use a larger unit")
        return replace(problem, instance=replace(problem.instance, units=Units(digits)))
    request.ignore_rounding(f"the file has its own rule, {weight_type}")
    checked_diameter(coords, metric.norm, locate)
    checked_diameter(coords * scale, metric.norm, locate)
    metric = metric._replace(stretch=float(scale))
    return Problem(PointSet(text.name, coords, metric, Units(digits), labels))


def _labels(numbers: Floats, locate: Locate) -> Sequence[Hashable]:
    """The points' own numbers, which need not start at 1 or be in order."""
    if np.array_equal(numbers, np.arange(1, len(numbers) + 1)):
        return ()
    if (wrong := (np.rint(numbers) != numbers) | (np.abs(numbers) > 2**53)).any():
        point = int(wrong.argmax())
        raise InputError(f"{locate(point)}: expected a point's number, found {numbers[point]}")
    repeated = np.ones(len(numbers), np.bool_)
    repeated[np.unique(numbers, return_index=True)[1]] = False
    if repeated.any():
        point = int(repeated.argmax())
        raise InputError(f"{locate(point)}: point {numbers[point]:.0f} is given twice")
    return numbers.astype(np.int64).tolist()


def read_matrix(cursor: Cursor, n: int, layout: str, header_line: int) -> EdgeList:
    """Read the EDGE_WEIGHT_SECTION on the current line. The diagonal is ignored."""
    shape = _TRIANGLE.fullmatch(layout)
    if shape is None and layout != "FULL_MATRIX":
        cause = f"unknown EDGE_WEIGHT_FORMAT {shown(layout)}"
        raise cursor.error(f"{cause}: expected FULL_MATRIX, UPPER_ROW, LOWER_DIAG_ROW or the like")
    pairs = n * (n - 1) // 2
    check_size(cursor.text.at(header_line), n, pairs)
    cursor.advance()
    numbers, locate = read_stream(cursor)
    if (line := cursor.peek()) and not re.match(r"(?i)EOF|\w+_SECTION|\w+\s*:", line):
        raise cursor.not_a_row()
    expected = n * n if shape is None else pairs + (n if shape[2] else 0)
    cursor.require_count(len(numbers), expected, f"{layout} weight", header_line)
    if shape is None:
        halves = Halves.of_square(table := Entries(numbers, np.ones((n, n), np.bool_), locate))
        if len(halves.unequal):
            raise halves.fault(int(halves.unequal[0]), range(1, n + 1))
        return EdgeList(n, halves.u, halves.v, *table.weights(halves.above))
    # By columns, a triangle lists what the other one does by rows.
    u, v = triangle(n, upper=(shape[1] == "UPPER") == (shape[3] == "ROW"), diagonal=bool(shape[2]))
    return EdgeList(n, u, v, numbers, locate).where(u != v)
