"""Lists of tuples, counted triples, durations, covariates and long lists, as people have them."""

import datetime
import io
import itertools
import pickle
import random

import numpy as np
import pandas as pd
import pytest

import matchbench
from matchbench import InputError, solve
from matchbench.inputs.read import as_problem
from matchbench.model import Objective
from matchbench.outputs.pairs import named_pairs
from matchbench.support import Fault
from tests.inputs.packing import workbook
from tests.inputs.samples import edges_of, load

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

RING = [(0, 1, 3), (1, 2, 10), (2, 3, 4), (3, 4, 6), (4, 5, 2), (0, 5, 1)]
ASSIGNMENT = "3\n1 1 4\n1 2 2\n2 1 3\n2 3 9\n3 2 1\n3 3 5\n"
COVARIATES = "id,age,income\nA,25,30000\nB,70,30100\nC,26,31000\nD,71,31200\n"
TIMES = {"A": [42.48, 47.10, 39.90], "B": [40.02, 49.55, 41.30], "C": [44.75, 45.20, 43.00]}
STROKES = ["back", "breast", "fly"]


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def optimum(problem, objective="max-weight"):
    """Without the warnings, which name the other readings."""
    return solve(matchbench.Problem(problem.instance), objective).weight


@pytest.mark.parametrize(
    "text",
    [
        f"{RING}\n",
        f"edges = {tuple(RING)}",
        "[\n" + "".join(f"    {edge},\n" for edge in RING) + "]\n",
        "".join(f"{edge}\n" for edge in RING),
        str([(f"v, {u}", f"v, {v}", np.float64(weight)) for u, v, weight in RING]),
    ],
)
def test_printed_tuples_are_edges(text):
    problem = load(text)
    assert optimum(problem) == 17 and not problem.warnings
    assert edges_of(load(text, **problem.layout).instance) == edges_of(problem.instance)


def test_printed_tuples_may_be_points_and_printed_lists_a_matrix():
    assert optimum(load("[(0, 0), (3, 4)]", format="points")) == 5
    assert optimum(load("[(0.5, 0), (3.5, 4)]", format="points")) == 5
    assert optimum(load("[[0, 3, 1], [3, 0, 7], [1, 7, 0]]")) == 7


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[(0, 1, 3), (1, 2, 10),", "cut short"),
        ("[(0, 1, 3), (1, 2, 1", "expected a row"),
        ("(0, 1, {'cost': 3})\n(1, 2, {'cost': 10})\n", "expected a row of plain values"),
        ("{(0, 1): 3, (1, 2): 10}", "expected a row of plain values"),
        ("[(0, 1, {'color': 2, 'weight': 3})]", "expected a row of plain values"),
        ("[(0, 1, 3),\n(1, 2)]", "f:2: expected 3 values"),
    ],
)
def test_damaged_tuples_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_a_list_of_tuples_is_edges_and_an_array_is_not():
    edges = [(0, 1, 3), (1, 2, 10), (2, 3, 3), (0, 3, 1)]
    assert solve(edges).weight == solve(iter(edges)).weight == 11
    with pytest.raises(InputError, match="could be edges or points"):
        solve(np.array(edges))
    with pytest.warns(RuntimeWarning, match="took the tuples for edges.*kind='points'"):
        solve([(0, 0), (3, 4), (10, 2)])


@pytest.mark.parametrize("delimiter", " ,")
def test_triples_under_a_count_are_edges(delimiter):
    assert optimum(load(lines([[6], *RING], delimiter))) == 17


def test_as_many_numbers_as_a_square_of_costs_has_are_still_triples():
    edges = [(u, v, 10 * u + v) for u, v in itertools.combinations(range(6), 2)][:12]
    assert load(lines([[6], *edges])).instance.m == 12


def test_counted_vertices_without_an_edge_get_a_warning():
    assert "only 6 of 8 vertices" in load(lines([[8], *RING])).doubts[0]


def test_a_sparse_assignment_is_advised_its_flag():
    with pytest.raises(Fault) as refusal:
        load(ASSIGNMENT)
    assert {"format": "bipartite"} in [mend.options for mend in refusal.value.mends]
    assert optimum(load(ASSIGNMENT, format="bipartite"), "min-perfect") == 10


def test_a_large_sparse_assignment_is_not_taken_for_a_graph():
    rng = random.Random(0)
    cells = sorted(rng.sample(list(itertools.permutations(range(1, 101), 2)), 2000))
    with pytest.raises(InputError, match="--format bipartite"):
        load(lines([[100], *((i, j, rng.randint(1, 99)) for i, j in cells)]))


@pytest.mark.parametrize("header", ["source,target,weight\n", "id,x,y\n"])
def test_a_header_without_rows_gets_a_warning(header):
    problem = load(header)
    assert optimum(problem) == 0 and "no rows" in problem.doubts[0]


def test_one_column_that_decides_is_warned_of_and_standardizing_mends_it(tmp_path):
    (path := tmp_path / "f.csv").write_text(COVARIATES)
    with pytest.warns(RuntimeWarning, match="'income' all but decides.*standardize=True"):
        plain = solve(matchbench.read(path, format="points"), "min-perfect")
    assert sorted(plain.pairs) == [("A", "B"), ("C", "D")]
    frame = pd.read_csv(path, index_col=0)
    scores = ((frame - frame.mean()) / frame.std()).to_numpy()
    for problem in (
        matchbench.read(path, format="points", standardize=True),
        as_problem(frame.assign(site=7), Objective.MIN_PERFECT, kind="points", standardize=True),
    ):
        found = solve(problem, "min-perfect")
        assert sorted(found.pairs) == [("A", "C"), ("B", "D")]
        assert found.weight == pytest.approx(np.hypot(*(scores[:2] - scores[2:]).T).sum())


def test_a_long_thin_map_is_no_table_of_covariates():
    assert not load("x,y\n0,0\n1000,1\n2000,3\n3500,0\n").warnings


def test_standardizing_weights_has_no_effect_and_says_so():
    assert "--standardize has no effect" in load("u,v,w\na,b,1\n", standardize=True).warnings[0]
    with pytest.raises(InputError, match="standardize=True does not apply"):
        as_problem(RING, Objective.MAX_WEIGHT, standardize=True)


def test_a_pair_keeps_the_order_of_its_row_and_the_vertices_their_numbers():
    text = "mentor,mentee,score\nAnn,Bob,4\nAnn,Ann,9\nAnn,Cy,3\nBob,Di,2\nDi,Bob,5\nDi,Ed,1\n"
    graph = load(text).instance
    assert graph.labels == ["Ann", "Bob", "Cy", "Di", "Ed"]
    pairs = named_pairs(graph, np.array([[0, 2], [1, 3]], np.int32))
    assert pairs == [("Ann", "Cy", "3"), ("Di", "Bob", "5")]


def test_the_weights_of_a_frame_are_found_as_in_a_file():
    frame = pd.read_csv(io.StringIO("from,to,cost\nAnn,Bob,4\nBob,Cy,2.5\nCy,Di,3\n"))
    found = solve(frame)
    assert found.weight == 7 and "weights: 'cost'" in found.notes[0]


def test_a_weight_may_stand_before_its_ends():
    text = "cost,a,b\n3,1,2\n10,2,3\n3,3,4\n"
    assert optimum(load(text, format="edges")) == 10
    assert solve(pd.read_csv(io.StringIO(text)), kind="edges").weight == 10


def test_a_first_edge_that_became_a_frames_header_gets_a_warning():
    with pytest.warns(RuntimeWarning, match="header=None"):
        solve(pd.read_csv(io.StringIO("a,b,4\nb,c,2\nc,d,3\nd,b,1\n")))


def relay(cell):
    return [["swimmer", *STROKES], *([name, *map(cell, row)] for name, row in TIMES.items())]


@pytest.mark.parametrize(
    "content",
    [
        lines(relay("00:00:{:05.2f}".format), ","),
        lines(relay("0:{:05.2f}".format), ";").replace(".", ","),
        lines(relay(lambda time: pd.Timedelta(seconds=time).round("ms")), ","),
        workbook(relay(lambda time: datetime.timedelta(seconds=time))),
    ],
    ids=["clock", "minutes", "pandas", "sheet"],
)
def test_durations_are_seconds(content):
    problem = load(content)
    assert optimum(problem, "min-perfect") == 125.12
    assert "the durations are in seconds" in problem.notes


def test_columns_of_durations_are_seconds():
    times = pd.DataFrame(TIMES, STROKES).T.map(lambda time: datetime.timedelta(seconds=time))
    listed = times.stack().rename_axis(["from", "to"]).reset_index(name="time")
    for table, kind in [(times, "costs"), (times.astype(str), "costs"), (listed, None)]:
        found = solve(table, "min-perfect", kind=kind)
        assert found.weight == 125.12 and "the durations are in seconds" in found.notes


def test_long_and_negative_durations_and_those_without_a_unit():
    text = 'u,v,time\na,b,"1 day, 0:00:01"\nc,d,36:00:10\ne,f,-00:00:05\ng,h,1:02.125\n'
    assert sorted(edges_of(load(text).instance).values()) == [-5, 62.125, 86401, 129610]
    with pytest.raises(InputError, match="f:2: '1:30' could be hours or minutes"):
        load("u,v,time\na,b,1:30\n")


def test_times_beside_numbers_stay_names():
    shifts = load(",09:00:00,10:00:00,11:00:00\nAnn,1,4,3\nBob,2,8,5\nCy,3,2,6\n")
    assert shifts.instance.labels[3:] == ["09:00:00", "10:00:00", "11:00:00"]


def test_names_that_first_recur_late_are_still_ends():
    """No name stands twice in the first thousand rows, as among a million names."""
    rows = [(f"n{i}", f"n{i + 1}", i % 7) for start in (0, 1) for i in range(start, 2000, 2)]
    assert load(lines(rows, ",")).instance.m == 2000
    assert len(as_problem(pd.DataFrame(rows), Objective.MAX_WEIGHT).instance.labels) == 2001
    with pytest.raises(InputError, match="--format edges"):
        load(lines(rows[:1000], ","))


def test_a_mend_is_a_flag_for_the_command_and_a_keyword_for_the_library(tmp_path):
    (path := tmp_path / "f.csv").write_text(COVARIATES)
    with pytest.raises(InputError, match="--format points"):
        load(COVARIATES)
    with pytest.raises(InputError, match="kind='points'"):
        solve(pd.read_csv(path))
    with pytest.raises(Fault, match="format='points' to read") as refusal:
        solve(path)
    sent = pickle.loads(pickle.dumps(refusal.value))
    assert (str(sent), sent.place) == (str(refusal.value), f"{path}:1")


def test_the_printed_edges_of_networkx_have_their_weights():
    text = "[(0, 1, {'weight': 3}), (1, 2, {'weight': np.float64(10.5)})]"
    assert optimum(load(text)) == optimum(load(f"EdgeDataView({text})")) == 10.5
    assert optimum(load("[(0, 1, {}), (1, 2, {}), (2, 3, {})]")) == 2


def test_a_printed_array_is_a_matrix():
    assert optimum(load("array([[0, 3, 1],\n       [3, 0, 7],\n       [1, 7, 0]])\n")) == 7


def test_tuples_that_a_release_split_at_their_commas_stay_so_in_its_run():
    text = "[(0, 1, 3), (1, 2, 10)]\n"
    stored = {"format": "points", "range": "A1:", "header": False, "names": 1, "columns": [2, 5]}
    problem = load(text, **stored, released=True)
    assert problem.instance.coords.tolist() == [[1, 2]]
    assert problem.layout == stored | {"released": True}
    assert "released" not in load("x,y\n0,0\n3,4\n", released=True).layout
