import itertools
from decimal import Decimal

import pytest

from matchbench.support.errors import InputError
from tests.inputs.samples import load, read

MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
EDGES = {(str(i + 1), str(j + 1)): MATRIX[i][j] for i, j in itertools.combinations(range(4), 2)}


def points(kind, *rows, n=None):
    body = "".join(f"{i} {row}\n" for i, row in enumerate(rows, 1))
    return f"DIMENSION: {n or len(rows)}\nEDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n{body}"


def explicit(layout, numbers):
    head = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{numbers}\n"


@pytest.mark.parametrize(
    ("kind", "first", "second", "weight"),
    [
        ("EUC_2D", "0 0", "2.5 0", 3),  # half-to-even would give 2
        ("EUC_3D", "0 0 0", "2 3 6", 7),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("MAN_2D", "0 0", "1.3 -1.3", 3),
        ("MAN_3D", "0 0 0", "1 -2 4", 7),
        ("MAX_2D", "0 0", "2.5 -1", 3),
        ("MAX_3D", "0 0 0", "1 2 -4", 4),
        ("ATT", "0 0", "10 0", 4),  # the square root of 10, rounded up
        ("ATT", "0 0", "30 10", 10),
        ("GEO", "0 0", "0.30 0", 56),  # 30 minutes are 55.66 km
        ("GEO", "0 -0.45", "0 0.45", 167),  # degrees are truncated, not rounded or floored
        ("CEIL_3D", "0 0 0", "1 1 1", 2),
        ("FLOOR_2D", "0 0", "2 3", 3),
        ("FLOOR_3D", "0 0 0", "1 1 1", 1),
        ("EXACT_2D", "0 0", "2 3", Decimal("3.606")),
        ("EXACT_3D\nSCALE : 100", "0 0 0", "1 1 1", Decimal("1.73")),
        ("FLOOR_2D\nSCALE : 10", "0 0", "2 2", Decimal("2.8")),
        ("EUC_2D\nSCALE : 4", "0 0", "2 2", 11),
        ("TOR_2D", "1 1", "999998 5", 5),
        ("TOR_3D\nGRID_SIZE : 10\nSCALE : 10", "0 0 0", "9 1 1", Decimal("1.7")),
        ("GEOM", "0 0", "0 1", 111_324),  # 111,323.9 m on a sphere of radius 6,378,388 m
        ("GEOM", "5 5", "5 5", 1),
        ("GEOM_MEEUS", "0 0", "0 1", 111_319),  # a degree of the equator
        ("GEO_MEEUS", "0 0", "90 0", 10_002),  # from there to the pole
        ("GEO_MEEUS", "0.30 7", "0 7", 55),
        ("GEO_MEEUS", "5 5", "5 5", 0),
        ("XRAY1", "350 0 0", "10 5 15", 2000),  # 20 degrees the short way round
        ("XRAY2", "350 0 0", "10 5 23", 2000),  # 23 / 1.15 beats 20 / 1.25
        ("XRAY2", "0 0 0", "1 30 1", 2000),
    ],
)
def test_each_weight_type_follows_its_definition(kind, first, second, weight):
    assert read(points(kind, first, second)) == {("1", "2"): weight}


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3 1 9999\n4 5 2 4 9999 6 3 5 6 9999"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_each_layout_gives_the_same_matrix(layout, numbers):
    content = explicit(layout, numbers) + "DISPLAY_DATA_SECTION\n1 5 5\n2 6 6\nEOF\n"
    assert read(content) == EDGES
    assert load(content).warnings == []


def test_points_keep_their_own_numbers():
    content = points("EUC_2D", n=2) + "7 0 0\n0 3 4\n"
    assert read(content) == {("0", "7"): 5}


def test_the_file_rule_beats_the_flag_and_says_so():
    content = points("EUC_2D", "0 0", "1 1")
    assert read(content, rounding="up") == {("1", "2"): 1}
    assert "its own rule, EUC_2D" in load(content, rounding="up").warnings[0]


def test_a_section_that_has_no_bearing_on_matching_is_ignored_aloud():
    content = points("EUC_2D", "0 0", "3 4") + "FIXED_EDGES_SECTION\n1 2\n-1\nEOF\n"
    assert "f:6: ignored 'FIXED_EDGES_SECTION'" in load(content).warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (points("EUC_2D", "0 0", "1 1", n=3), "f:1: the header declares 3 points, but .* 2"),
        (points("EUC_2D", "0 0", "1"), "f:5: expected 3 numbers, found 2"),
        (points("EUC_2D", "0 0", "1 nan"), "f:5: 'nan' is not a finite number"),
        (points("EUC_2D", "0 0", "1 1,5"), "f:5: '1,5' has a comma"),
        (points("EUC_2D", "0 0", n=2) + "1 3 4\n", "f:5: point 1 is given twice"),
        (points("EUC_2D", "0 0", n=10**12), "f:1: .* vertices are more than the limit"),
        (points("GEO\nSCALE : 10", "0 0"), "SCALE has no known meaning under GEO"),
        (points("EUC_2D\nSCALE : 0.5", "0 0"), "f:3: expected the SCALE as a whole number"),
        (points("EUC_2D", "0 0") + "SCALE : 10\n", "f:5: SCALE must come before"),
        (points("SPECIAL", "0 0"), "f:2: cannot compute EDGE_WEIGHT_TYPE 'SPECIAL'"),
        (points("EUC_2D", "0 0") + "DIMENSION: 2\n", "f:5: DIMENSION is given twice"),
        ("TYPE: ATSP\n" + explicit("UPPER_ROW", "1"), "f:1: TYPE ATSP has no symmetric weights"),
        ("DIMENSION: 2\nNODE_COORD_SECTION\n", "f:2: expected EDGE_WEIGHT_TYPE"),
        ("DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\n", "found no NODE_COORD_SECTION"),
        (explicit("UPPER_ROW", "1 2 3 4 5"), "declares 6 UPPER_ROW weights, but the file has 5"),
        (explicit("UPPER_ROW", "1 2 3\ninf 5 6"), "f:6: 'inf' is not a finite number"),
        (explicit("UPPER_ROW", "1 2 3\n4 5\n1e318"), "f:7: the weight .* could overflow"),
        (explicit("DIAGONAL", "1"), "unknown EDGE_WEIGHT_FORMAT"),
        (explicit("UPPER_ROW", "1").replace(": 4", ": 99999"), "edges are more than the limit"),
        (
            explicit("FULL_MATRIX", "0 1 2 3\n1 0 4 5\n2 7 0 6\n3 5 6 0"),
            "f:7: the matrix is not symmetric: between '2' and '3' it has both 4 and 7",
        ),
    ],
)
def test_a_fault_is_refused_with_its_line_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)
