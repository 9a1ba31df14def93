from decimal import Decimal

import pytest

from matchbench.support.errors import InputError
from tests.inputs.samples import NAMED, TRIANGLE, load, read

ROWS = "Zoë,b c,3\nb c,c,10.5\nc,d,200\n"


@pytest.mark.parametrize(
    "content",
    [
        "From,To,Cost (EUR)\n" + ROWS,
        "worker,job,weight\n" + ROWS,
        "# node_1,node_2,w\n" + ROWS,
        "worker,job,minutes\n" + ROWS,
        ROWS,
        "Pairs for May,,\n,,\nu,v,weight\n" + ROWS + ",,\n",
        "u,v,weight\n" + ROWS.replace("\n", "\nu,v,weight\n"),
        "u\tv\tweight\n" + ROWS.replace(",", "\t"),
        "u|v|weight\n" + ROWS.replace(",", "|"),
        "sep=;\nu;v;weight\n" + ROWS.replace(",", ";").replace(".", ","),
        "u,v,weight,\n" + ROWS.replace("\n", ",\n"),
        'u v weight\nZoë "b c" 3\n"b c"\tc  10.5\nc d 200\n',
        '"u" , "v" , "weight"\n"Zoë" , "b c" , "3"\nb c , c , "10,5"\nc,d,200\n',
        ",weight,Target,Type,Source\n0,3,b c,x,Zoë\n1,10.5,c,x,b c\n2,200,d,x,c\n",
        "u,v,weight\nZoe\u0308,b\u00a0c,3\nb c,c,10.5\nc,d,200\n",
    ],
)
def test_an_edge_list_reads_alike_in_every_layout(content):
    assert read(content) == NAMED


@pytest.mark.parametrize(
    "content",
    [
        "X;Y\n0;0\n30,0;0\n0;40\n",
        "id,y,x,colour\n1,0,0,red\n2,0,30,red\n3,40,0,blue\n",
        "x,y,z\n0,0,0\n30,0,0\n0,0,40\n",
        "# x y\n0 0\n30 0\n0 40\n",
        "x_coord\ty_coord\n0\t0\n30\t0\n0\t40\n",
    ],
)
def test_a_point_list_reads_alike_in_every_layout(content):
    assert read(content) == TRIANGLE


def test_points_keep_their_names():
    assert read("x,y,city\n0,0,São Paulo\n3,4,Rio\n") == {("Rio", "São Paulo"): 5}


def test_the_flag_decides_a_table_without_a_header():
    assert read("0,3\n4,0\n", format="edges") == {("0", "3"): 1, ("0", "4"): 1}
    assert read("0,3\n4,0\n", format="points") == {("1", "2"): 5}
    assert read("0,5 3,5\n4,5 0,5\n", format="points") == {("1", "2"): 5}


def test_vertices_that_are_named_like_comments_or_headers_are_kept():
    assert len(read("a b 1\nc d 2\nx y 3\np q 4\n#e f 5\n", format="edges")) == 5
    assert len(read("a,b\nc,d\nu,v\nx,y\n", format="edges")) == 4


def test_integer_names_are_integers_however_a_spreadsheet_spells_them():
    assert load("u,v\n1.0,20\n2E+01,3\n").instance.labels == [1, 20, 3]
    assert load("u,v\n007,7\n").instance.labels == ["007", "7"]


@pytest.mark.parametrize(
    ("delimiter", "cells", "values"),
    [
        (";", ["1.234,5", "2.000"], ["1234.5", "2000"]),
        (";", ["1,234.5", "2,000"], ["1234.5", "2000"]),
        (";", ["1 234,5", "\u22122"], ["1234.5", "-2"]),
        (";", ["1'234.5", "2"], ["1234.5", "2"]),
        (";", ["0,125", "1,250"], ["0.125", "1.25"]),
        (";", ["1.234.567", "1.000"], ["1234567", "1000"]),
        (";", ["1,5e+02", "2"], ["150", "2"]),
        (";", ["1.5", "1.250"], ["1.5", "1.25"]),
        ("\t", ["1,5", "1,250"], ["1.5", "1.25"]),
        (",", ["1.250", "2"], ["1.25", "2"]),
    ],
)
def test_the_decimal_mark_is_the_one_that_some_cell_proves(delimiter, cells, values):
    rows = [("u", "v", "w"), ("a", "b", cells[0]), ("c", "d", cells[1])]
    content = "".join(delimiter.join(row) + "\n" for row in rows)
    assert list(read(content).values()) == [Decimal(value) for value in values]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2,3\n2,3,4\n", "--format edges .*; or --format points"),
        ("1,2\n5,9\n", "--format edges .*; or --format points"),
        ("a,b,c\n1,2,3\n", "--format edges .*; or --format points"),
        ("x,y,weight\n1,2,3\n", "f:1: this header fits edges and points"),
        ("lat,lon,weight\n1,2,3\n", "not in a plane"),
        ("east,north,value\n1.5,2,3\n", "pass --format points"),
        ("city,lat,lon\na,1,2\n", "not in a plane"),
        ("u,v,w\na,b,1\n\nc,d,\n", "f:4: a number is missing"),
        ("u,v,w\na,b,1\nc,d,NaN\n", "f:3: 'NaN' is not a finite number"),
        ("u,v,w\na,b,#N/A\n", "f:2: found the error '#N/A'"),
        ("u,v,w\na,b,3 #4\n", "f:2: expected a number"),
        ("u,v,w\na,b,c\n", "f:2: expected a number, found 'c'"),
        ("a,b,\nb,c,2\nc,a,3\n", "f:1: a number is missing"),
        ("a,b\nc,d,2\ne,f,3\n", "f:1: expected 3 cells, found 2"),
        ("u,v,w\na,b,1\nc,d,1e400\n", "f:3: the weight .* could overflow"),
        ("u,v,w\na,b,1\nc,d", "f:3: expected 3 cells, found 2: perhaps the file is cut short"),
        ("u,v,w\na,b,1,5\n", "f:2: expected 3 cells, found 4: put quotes"),
        ("u,v,w\na,b,1\nTotal,,1\n", "f:3: a vertex is missing"),
        ("u,v,w\n1,2,1\n3,NaN,1\n", "f:3: a vertex is missing"),
        ('u,v,w,note\na,b,1,"open\nc,d,2,x\n', "f:2: cannot split this row"),
        ('u,v,w\n"a,b,1\nc",d,2\n', "f:2: the cell .* spans lines"),
        ("u;v;w\na;b;950\nc;d;1.250\n", "f:3: '1.250' could have a decimal mark or a thousands"),
        ("u\tv\tw\na\tb\t1,250\n", "f:2: '1,250' could have a decimal mark or a thousands"),
        ("u;v;w\na;b;1,5\nc;d;2.5\n", "f:3: '2.5' is no number in a table that has a decimal"),
        ("u,v,cost,distance\na,b,1,2\n", "f:1: cannot tell which .* 'cost'; .* 'distance'"),
        ("u,v,year,age\na,b,1,2\n", "f:1: cannot tell which .* 'year'; .* 'age'"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "f:4: the row 'Total' looks like a summary"),
    ],
)
def test_a_fault_or_a_doubt_is_refused_with_its_line_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("content", "format", "warning"),
    [
        ("u;v;w\na;b;1,250\n", None, "f:2: took the comma in '1,250' for a decimal comma"),
        ("u,v,year,at\na,b,1999,x\n", None, "f:1: took 'year' for the weights"),
        ("u,v\nAna,b\nana,c\n", None, "took 'Ana' and 'ana' for different vertices"),
        ("u,v\n1,2\nabout 2,3\n", None, "f:3: took 'about 2' for a vertex's name"),
        ("man,woman,cost\n1,2,5\n2,3,4\n", None, "'2' is in both 'man' and 'woman'"),
        ("u,v\nv,w\n", None, "f:1: took this line for a header"),
        ("u,v,w\n#a,b,1\n", None, "f:2: took '#a' for a cell"),
        ("one,other\na,b\n", "edges", "f:1: took this line for an edge"),
        ("name,x,y\na,1,2\na,3,4\n", None, "all are numbered from 1"),
        ("lat,lon\n1,2\n3,4\n", "points", "took degrees for coordinates in the plane"),
    ],
)
def test_an_assumption_is_said(content, format, warning):
    assert any(warning in each for each in load(content, format=format).warnings)


def test_a_long_table_keeps_its_values_and_line_numbers():
    rows = [f"n{i},n{i + 1},{i}.5" for i in range(20_000)]
    graph = load("\n".join(["u,v,w", *rows, ""])).instance
    assert graph.n == 20_001 and graph.weight.tolist() == list(range(5, 200_000, 10))
    with pytest.raises(InputError, match="f:20002: 'inf'"):
        load("\n".join(["u,v,w", *rows, "a,b,inf", ""]))
