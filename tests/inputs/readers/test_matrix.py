"""Distance matrices and tables of costs. The round trip covers their layouts."""

from decimal import Decimal

import pytest

from matchbench.support.errors import InputError
from tests.inputs.samples import edges_of, load, read

LETTERS = ",T,U,V,W\nT,0,2,9,7\nU,2,0,8,6\nV,9,8,0,3\nW,7,6,3,0\n"
EDGES = {
    tuple(pair): int(w)
    for pair, w in zip(["TU", "TV", "TW", "UV", "UW", "VW"], "297863", strict=True)
}


@pytest.mark.parametrize(
    "content",
    [
        "subject" + LETTERS,
        "".join(f",{line[:-2]},{line[-2:]}\n" for line in LETTERS.split()),
        "Distances in May,,,,\n,,,,\n" + LETTERS + ",,,,\n",
        LETTERS.replace("\n", ",\n"),
        ",W,U,V,T\nT,7,2,9,0\nU,6,0,8,2\nV,3,8,0,9\nW,0,6,3,7\n",
        "# T,U,V,W\n0,2,9,7\n2,0,8,6\n9,8,0,3\n7,6,3,0\n",
        LETTERS.replace(",0", ",-"),
        LETTERS.replace(",0", ",1e99"),
        ",U,V,W\nT,2,9,7\nU,,8,6\nV,,,3\n",
        LETTERS.replace("W,7", "W,7.000000000000001"),
        LETTERS.replace(",T,U,V,W", ",X1,X2,X3,X4"),
    ],
)
def test_a_matrix_reads_alike_however_it_is_typed(content):
    assert read(content) == read(content, format="matrix") == EDGES


@pytest.mark.parametrize("cell", ["Inf", "inf", "NA", "NaN", "nan", "", "#N/A", "<NA>"])
def test_a_zero_is_an_edge_and_a_cell_without_a_number_is_none(cell):
    loaded = load(LETTERS.replace("2", "0").replace("9", cell))
    assert edges_of(loaded.instance) == {k: w for k, w in EDGES.items() if w != 9} | {("T", "U"): 0}
    assert "a zero is an edge" in loaded.notes[-2] and "forbids" in loaded.notes[-1]


def test_a_subject_with_no_allowed_pair_is_kept():
    assert load(",1.5,2,\n1.5,,3,\n2,3,,\n,,,\n").instance.n == 4


def test_a_line_of_sizes_is_no_row():
    assert load("4 4\n0 2 9 7\n2 0 8 6\n9 8 0 3\n7 6 3 0\n").instance.m == 6


def test_a_row_that_is_spelt_unlike_its_column_is_pointed_out():
    assert "the row 'w' and the column 'W'" in load(LETTERS.replace("W,7", "w,7")).warnings[0]


def test_an_adjacency_matrix_is_pointed_out():
    assert "adjacency" in load("0 1 0 0\n1 0 0 0\n0 0 0 1\n0 0 1 0\n").warnings[0]


def test_a_rectangular_table_is_rows_against_columns():
    loaded = load(",cook,drive\nana,2.5,1.5\nbo,1.25,\ncy,3.5,2\n")
    assert edges_of(loaded.instance)["bo", "cook"] == Decimal("1.25") and loaded.instance.m == 5
    assert loaded.summary == "3 rows against 2 columns from a table of costs"
    for flag in ("matrix", "costs"):
        assert read("5 7 9\n4 2 8\n", format=flag)["column 3", "row 2"] == 8


def test_the_flag_makes_a_square_table_rows_against_columns():
    edges = read(LETTERS.replace("U,2", "U,4"), format="costs")
    assert (len(edges), edges["column T", "row U"], edges["column T", "row T"]) == (16, 4, 0)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LETTERS.replace("U,2", "U,4"), "f:3: .*between 'T' and 'U' .* 2 and 4.*--combine mean"),
        ("T,U,V,W\n0,1,2,3\n4,0,5,6\n7,8,0,9\n1,2,3,0\n", "not symmetric.*--format costs"),
        (",job1,job2\nana,2,1\nbo,1,4\nTotal,3,5\n", "'Total' looks like a summary"),
        ("W,X,Y,Z\n0,2,9,7\n2,0,8,6\n9,8,0,3\n", "4 columns has only 3 rows.*cut short"),
        (",0,1,2,3\n0,0,2,9,7\n1,2,0,8,6\n2,9,8,0,3\n", "4 columns has only 3 rows"),
        (",V1,V2,V3\nV1,0,2,9\nV2,2,0,8\n", "'V3' has no row"),
        (",0,1,2\n0,.5,2,9\n1,2,3,8\n2,9,1,4\n3,1,1,7\n", "--format points .*--format costs"),
        ("a,0,2,9,7\nb,2,0,8,6\nc,9,8,0,3\n", "4 columns has only 3 rows"),
        (",east,north\na,1,2\nb,5,3\nc,2,7\n", "--format points .*--format costs"),
        ("name,a,b,c\np,1,2,3\nq,5,3,1\n", "--format points .*--format costs"),
        (",age,bmi,size\np,-1,.2,.3\nq,1,-.2,-.3\n", "--format points .*--format costs"),
        (LETTERS[:-10], "'W' has no row.*cut short"),
        (LETTERS[:-5] + "\n", "f:5: expected 5 cells, found 3"),
        (LETTERS.replace("T,0,2", "T,0,2x"), "f:2: expected a number, found '2x'"),
        (",1,2,3\n1,,4,5\n2,4,,6\n3,5,6,\n", "f:1: this could be names or distances"),
        ("1\n2 5\n3 6 7\n4 8 9 1\n", "f:1: this could be names or distances"),
    ],
)
def test_a_fault_or_a_doubt_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize("columns", ["U,V,W", "X,Y,Z"])
def test_columns_lettered_like_a_known_header_may_be_costs(columns):
    warnings = load(f",{columns}\nA,9,2,7\nB,6,4,3\nC,5,8,1\nD,7,3,7\n").warnings
    assert "--format costs" in warnings[0]


def test_costs_are_among_the_advice_for_a_table_with_names_on_both_sides():
    with pytest.raises(InputError, match="--format costs"):
        load(",T,U,V,W,X,Y\nA,9,2,7,5,5,5\nB,6,4,3,5,5,5\n")


def test_a_matrix_as_r_prints_it():
    printed = "     [,1] [,2] [,3] [,4]\n[1,] 0 2 9 7\n[2,] 2 0 8 6\n[3,] 9 8 0 3\n[4,] 7 6 3 0\n"
    assert sorted(read(printed).items()) == [
        ((f"[{'TUVW'.index(u) + 1},]", f"[{'TUVW'.index(v) + 1},]"), w)
        for (u, v), w in EDGES.items()
    ]
    with pytest.raises(InputError, match="--format costs"):  # these could be measurements
        load("     [,1] [,2] [,3]\n[1,] 0.3 1.5 2\n[2,] 1.5 0.2 3\n[3,] 4 5 1\n[4,] 6 7 5\n")
