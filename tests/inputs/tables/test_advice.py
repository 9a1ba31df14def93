"""Following a refusal or a warning to the letter gives the right answer."""

import math

import pytest

import matchbench
from matchbench import InputError
from tests.inputs.packing import workbook
from tests.inputs.tables.small_tables import DAYS, advised, problem_of

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

TOTALS = ",a,b,c,Total/X,4,9,7,20/Y,8,3,6,17/Z,5,8,2,15/Total,17,20,15,52"
TWO_WEIGHTS = "u,v,cost,distance/a,b,1,20/c,d,3,40"
IDS_OR_DISTANCES = ",1,2,3,4/1,,5,6,7/2,5,,8,9/3,6,8,,4/4,7,9,4,"
COUNTED = "1 0 0/2 3 4/3 20 0/4 26 8"

REFUSALS = [  # the table, the flags that were typed, the advice that is taken, and the optimum
    ("id, age, weight", "", "--format points", 3.885266),
    ("standings", "", "--format points", 200),
    ("one covariate", "", "--format points", 0.05),
    ("rownames", "", "--format points", 2.243223),
    ("staff", "", "--format costs", 126),
    ("first column counts", "", "--format costs", 10),
    ("supply and demand", "", "--range A1:D4", 39),
    (TOTALS, "--format costs", "--range A1:D4", 9),
    ("name,x,y/a,0,0/b,3,4/Total,3,4", "", "--range A1:3", 5),
    ("roads", "", "--combine mean", 23),
    ("worker, job", "", "--format bipartite", 6),
    ("worker,job,cost/1,2,5/2,3,1/3,4,5", "", "--format edges", 10),
    ("1,2,3/3,4,5", "", "--format edges", 8),
    ("1 2/2 3/3 4/4 1", "", "--format geom", 4),
    ("solver sheet", "", "--range A2:D5", 9),
    (TWO_WEIGHTS, "", "--columns u,v,cost", 4),
    (TWO_WEIGHTS, "", "--columns u,v,distance", 60),
    (TWO_WEIGHTS, "", "--columns u,v", 2),
    (IDS_OR_DISTANCES, "", "--header --names A", 9),
    (IDS_OR_DISTANCES, "", "--no-header --names none", 5),
    (COUNTED, "--format geom", "--format points --names 1", 15),
    (COUNTED, "--format geom", "--format points --names none", 15),
    (",A,B,C/A,1,5,7/B,6,2,8/C,9,4,3", "", "--format costs", 6),
]
WARNINGS = [
    ("ratings", "", "--combine sum", 20),
    (TOTALS, "--range A1:E5 --format costs", "--range A1:D4", 9),
    ("charts", "--format points", "--names chart", 2.243223),
    ("patients", "--format points", "--names none", 62.13),
    ("whole covariates", "--format points", "--rounding none", math.sqrt(3) + math.sqrt(13)),
    ("one,other/a,b/c,d", "--format edges", "--header", 2),
    ("u,v/v,w/w,x", "", "--no-header", 2),
    ("0,1,2/3,4,5/6,7,8", "--format edges", "--header", 13),
    ("u,v,year,age/a,b,1999,old/c,d,2001,new", "", "--columns u,v", 2),
    ("a,b,1300000000/b,c,1300000005/c,d,1300000009", "", "--columns 1,2", 2),
    ("left,right,cost/1,1,1/1,2,8/2,1,7/2,2,2", "", "--format bipartite", 3),
    ("roads", "--format costs", "--format matrix --combine mean", 23),
    ("costs", "", "--format points", 5),
    ("a,1,2,3/b,1,2,4/c,5,5,5/d,5,5,7", "--format points", "--no-header", 3),
    ("name,start,end,wars/A,1565,1603,4/B,1625,1649,3", "", "--columns start,end", 2),
    ("line", "", "--header --names 0", 1),
    (workbook([["u", "v", "w"], ["a", "b", 1]], DAYS), "", "--sheet Sheet1", 9),
]


def optimum_under(folder, table, flags):
    matching = matchbench.solve(problem_of(folder, table, flags), "cardinality-min-weight")
    return pytest.approx(matching.weight, rel=1e-4)


@pytest.mark.parametrize(("table", "flags", "advice", "optimum"), REFUSALS)
def test_the_advice_of_a_refusal_works(tmp_path, table, flags, advice, optimum):
    with pytest.raises(InputError) as refusal:
        problem_of(tmp_path, table, flags)
    assert advice in advised(str(refusal.value))
    assert optimum_under(tmp_path, table, f"{flags} {advice}") == optimum
    for other in advised(str(refusal.value)):
        if not other.startswith("--range"):  # another block may need flags of its own
            assert problem_of(tmp_path, table, f"{flags} {other}").instance.m > 0


@pytest.mark.parametrize(
    ("table", "flags", "advice", "optimum"), WARNINGS, ids=lambda x: str(x)[:20]
)
def test_the_advice_of_a_warning_works(tmp_path, table, flags, advice, optimum):
    assert advice in advised("\n".join(problem_of(tmp_path, table, flags).notes))
    assert optimum_under(tmp_path, table, f"{flags} {advice}") == optimum


def test_road_distances_are_never_sent_to_pair_each_town_with_itself(tmp_path):
    with pytest.raises(InputError) as refusal:
        problem_of(tmp_path, "roads")
    assert advised(str(refusal.value)) == ["--combine mean"]


@pytest.mark.parametrize(("flags", "optimum"), [("", 20), ("--combine sum", 32)])
def test_the_better_direction_counts_unless_both_are_combined(tmp_path, flags, optimum):
    assert matchbench.solve(problem_of(tmp_path, "ratings", flags)).weight == optimum
