"""Bare numbers are what the evidence shows. Where it shows nothing, the user is told."""

import itertools
import math
import random

import networkx as nx
import pytest

from matchbench.inputs.read import read_instance
from matchbench.model.instance import PointSet
from matchbench.support.errors import InputError
from tests.inputs.layouts import by_names, lines
from tests.inputs.samples import SAMPLES, edges_of, load, read

KARATE = list(nx.karate_club_graph().edges)


def mail():
    """Directed, shuffled, with loops, and mostly answered."""
    rng = random.Random(0)
    sent = {(rng.randrange(200), rng.randrange(200)) for _ in range(600)}
    rows = sorted(sent | {(v, u) for u, v in sent if u % 3} | {(u, u) for u in range(0, 200, 2)})
    return rng.sample(rows, len(rows))


def citations():
    """Directed and shuffled, with ids that are far apart."""
    rng = random.Random(0)
    ids = rng.sample(range(10**6), 300)
    return [rng.sample(ids, 2) for _ in range(400)]


@pytest.mark.parametrize("delimiter", " \t,")
@pytest.mark.parametrize(
    "rows",
    [KARATE, mail(), citations(), [(v, u) for u, v in KARATE]],
    ids=["sorted", "with loops", "sparse ids", "larger end first"],
)
def test_ids_show_an_edge_list(rows, delimiter):
    assert read(lines(rows, delimiter)) == by_names((u, v, 1) for u, v in rows if u != v)


def test_ids_may_be_longer_than_an_integer():
    rng = random.Random(0)
    ids = [rng.randrange(10**20, 10**21) for _ in range(34)]
    assert read(lines((ids[u], ids[v]) for u, v in KARATE)) == by_names(
        ((u, v, 1) for u, v in KARATE), ids.__getitem__
    )


def cluster():
    rng = random.Random(0)
    return [(round(rng.gauss(500, 30)), round(rng.gauss(500, 30))) for _ in range(150)]


def board(pitch, strays):
    """Holes on a lattice, and some between its lines."""
    rng = random.Random(0)
    holes = rng.sample(list(itertools.product(range(40), repeat=2)), 400)
    between = [
        (rng.randrange(40 * int(pitch)), rng.randrange(40 * int(pitch))) for _ in range(strays)
    ]
    return [(round(pitch * x), round(pitch * y)) for x, y in holes] + between


def uneven_grid():
    rng = random.Random(0)
    return rng.sample(list(itertools.product(rng.sample(range(5000), 25), repeat=2)), 200)


TURNS = [i * math.pi / 12 for i in range(24)]
DRAWINGS = {
    "grid": list(itertools.product(range(12), repeat=2)),
    "circle": [(round(500 + 500 * math.cos(a)), round(500 + 500 * math.sin(a))) for a in TURNS],
    "board with strays": board(25, 60),
    "fine board with strays": board(5, 30),
    "board in millimetres": board(25.4, 0),
    "uneven grid": uneven_grid(),
    "board": [(100 * u, 100 * v) for u, v in KARATE],
    "cluster and outlier": [*cluster(), (10**6, 3)],
    "parabola": [(i, i * i) for i in range(300)],
    "half a grid": [(x, y) for x in range(20) for y in range(20 - x)],
}


@pytest.mark.parametrize("name", DRAWINGS)
def test_coordinates_that_recur_stay_points(name):
    instance = load(lines(DRAWINGS[name])).instance
    assert isinstance(instance, PointSet) and instance.n == len(DRAWINGS[name])


@pytest.mark.parametrize("name", ["pcb442", "pr1002", "pr2392", "a280", "d18512"])
def test_the_bare_coordinates_of_public_instances_stay_points(public_file, name):
    coords = read_instance(public_file(f"tsplib/{name}.tsp")).instance.coords
    assert isinstance(load(lines(coords.astype(int).tolist())).instance, PointSet)


@pytest.mark.parametrize("content", ["4 3\n2 3\n3 2\n5 4\n", "12 4\n3 2\n5 11\n4 4\n1 7\n"])
def test_a_few_points_whose_first_happens_to_count_the_rest_stay_points(content):
    loaded = load(content)
    assert isinstance(loaded.instance, PointSet) and "--format blossom" in loaded.warnings[0]


def test_points_that_could_be_edges_name_the_other_flag():
    assert "--format edges" in load("10 70\n70 31\n52 10\n").warnings[0]
    assert load("10 70\n71 31\n52 11\n").warnings == []


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("1 2\n2 3\n3 4\n4 1\n", {"edges", "geom", "costs"}),
        ("1.5,2\n7,3\n4,9\n", {"points", "costs"}),
        ("worker,job\nana,cook\nbo,drive\n", {"edges"}),
        ("5,1,2,8\n4,7,1,3\n9,2,6,6\n", {"points", "costs"}),
        (
            "id,age,income\nana,30.5,52000\nbo,41,31000\ncy,25,78000\ndi,33,900\n",
            {"points", "costs"},
        ),
    ],
)
def test_a_refusal_advises_just_the_flags_that_fit(content, flags):
    with pytest.raises(InputError) as refusal:
        load(content)
    assert {part.split()[0] for part in str(refusal.value).split("--format ")[1:]} == flags


def test_a_suffix_settles_what_the_numbers_leave_open():
    assert read("1,2\n2,3\n", name="a.edges") == {("1", "2"): 1, ("2", "3"): 1}
    assert isinstance(load(lines(KARATE), name="a.geom").instance, PointSet)


@pytest.mark.parametrize(
    ("content", "flag"),
    [("5 4\n1 2\n1 3\n1 4\n1 5\n", "edges"), ("0,2,9,7\n2,0,8,6\n9,8,0,3\n7,6,3,0\n", "points")],
)
def test_a_flag_is_obeyed_with_a_warning_where_the_content_speaks_against_it(content, flag):
    assert "leave out --format" in load(content, format=flag).warnings[0]


@pytest.mark.parametrize("ids", [range(34), random.Random(0).sample(range(10**6), 34)])
def test_a_cut_list_is_not_read_with_its_counts_as_an_edge(ids):
    rows = [(ids[u], ids[v]) for u, v in KARATE]
    with pytest.raises(InputError, match=r"f:1: the header declares 78 edges|out of range"):
        load("34 78\n" + lines(rows[:70]))


def test_a_first_row_that_could_be_counts_in_another_order_is_pointed_out():
    assert "if these are counts" in load("78 34\n" + lines(KARATE)).warnings[0]


def test_times_are_told_from_weights():
    rows = [(u, v, -3, 1_300_000_000.5 + i) for i, (u, v) in enumerate(KARATE)]
    loaded = load(lines(rows, ","))
    assert set(edges_of(loaded.instance).values()) == {-3}
    assert "fourth column for times" in loaded.warnings[0]
    assert "not for times" in load(lines((u, v, int(t)) for u, v, _, t in rows)).warnings[-1]


@pytest.mark.parametrize(
    ("name", "summary"),
    [
        ("bare", "3 points in the plane"),
        ("metis", "4 vertices and 3 edges from a METIS file"),
        ("named matrix", "4 subjects from a distance matrix"),
    ],
)
def test_what_was_read_is_said(name, summary):
    assert load(SAMPLES[name][0]).summary == summary
