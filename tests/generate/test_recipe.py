import hashlib
import itertools
import math
import subprocess
import sys
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from matchbench.generate import FAMILIES, Recipe
from matchbench.model.instance import Graph
from matchbench.support.errors import InputError

POINT_FAMILIES = ("geometric", "clustered", "board")


def pairs_of(graph):
    return list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))


def checksum(instance):
    graph = isinstance(instance, Graph)
    arrays = (instance.u, instance.v, instance.weight) if graph else (instance.coords,)
    return hashlib.sha256(repr([each.tolist() for each in arrays]).encode()).hexdigest()[:12]


PINNED = [
    (Recipe("random", 200, 0, density=0.3), "random-n200-p0.3-s0", "a5c40c1b8e7c"),
    (Recipe("random", 50, 1, "unit", density=1), "random-n50-p1-unit-s1", "6d31c990fb51"),
    (
        Recipe("bipartite", 99, 2, density=0.8, max_weight=9),
        "bipartite-n99-p0.8-w9-s2",
        "cb9158251c4c",
    ),
    (Recipe("sparse", 5000, 3, degree=4.5), "sparse-n5000-d4.5-s3", "3b97045b0043"),
    (Recipe("geometric", 300, 4), "geometric-n300-s4", "bff48dd8da30"),
    (Recipe("clustered", 300, 5), "clustered-n300-s5", "a76eaa7ceb8c"),
    (Recipe("board", 300, 6), "board-n300-s6", "032f4c56d3a3"),
    (Recipe("sparse", 900, 7, "tied", degree=10), "sparse-n900-d10-tied-s7", "2042094ff23d"),
    (Recipe("delaunay", 900, 8), "delaunay-n900-s8", "ce244a3ddd59"),
    (Recipe("delaunay", 900, 8, "tied"), "delaunay-n900-tied-s8", "70c20edf59da"),
    (Recipe("planar", 900, 9), "planar-n900-s9", "1580ed463bb6"),
    (Recipe("planar", 900, 9, "tied"), "planar-n900-tied-s9", "c1dc7310b799"),
    (Recipe("disc", 900, 10), "disc-n900-s10", "dca800074c56"),
    (Recipe("disc", 900, 10, "tied"), "disc-n900-tied-s10", "c56561565617"),
    (Recipe("planar-cut", 900, 11), "planar-cut-n900-s11", "b998e4a3ce12"),
    (Recipe("planar-cut", 900, 11, "tied"), "planar-cut-n900-tied-s11", "48985f6081de"),
    (Recipe("spin-glass", 900, 12), "spin-glass-n900-s12", "05bd5289fb73"),
    (Recipe("spin-glass", 900, 12, "tied"), "spin-glass-n900-tied-s12", "13999555cadd"),
    (Recipe("vertex-weighted", 900, 13), "vertex-weighted-n900-s13", "82bb550e3f7e"),
    (Recipe("vertex-weighted", 900, 13, "tied"), "vertex-weighted-n900-tied-s13", "b724da977817"),
    (Recipe("product", 100, 14), "product-n100-s14", "31c5fb5d7c35"),
    (Recipe("product", 100, 14, "tied"), "product-n100-tied-s14", "5fc5c6e646d4"),
    (Recipe("swiss", 100, 15), "swiss-n100-s15", "0e6dd0ff2155"),
    (Recipe("traps", 900, 16), "traps-n900-unit-s16", "c5496641da31"),
    (Recipe("odd-clusters", 900, 17), "odd-clusters-n900-s17", "f75e5e6cc921"),
    (Recipe("streets", 900, 18), "streets-n900-s18", "aa75c484977b"),
    (Recipe("streets", 900, 18, "tied"), "streets-n900-tied-s18", "3a8cfa376928"),
    (Recipe("nearest", 900, 19), "nearest-n900-s19", "63b023602287"),
    (Recipe("syndromes", 900, 20), "syndromes-n900-s20", "7bbe226676c5"),
    (Recipe("planar", 900, 9, "spread"), "planar-n900-spread-s9", "c59fab0b3b57"),
    (Recipe("disc", 900, 10, "spread"), "disc-n900-spread-s10", "57b837a5a5bd"),
    (Recipe("spin-glass", 900, 12, "spread"), "spin-glass-n900-spread-s12", "0a7ffe4e7ef4"),
    (Recipe("sparse-relay", 900, 21), "sparse-relay-n900-s21", "24bb161f59a1"),
    (Recipe("dense-relay", 100, 22), "dense-relay-n100-s22", "777e3ebca7f1"),
    (Recipe("unique-matching", 900, 23), "unique-matching-n900-unit-s23", "ae1e055a9032"),
    (Recipe("augmented-cycle", 900, 24), "augmented-cycle-n900-unit-s24", "0f3c758ee456"),
]


@pytest.mark.parametrize(("recipe", "name", "expected"), PINNED, ids=[row[1] for row in PINNED])
def test_a_recipe_builds_the_same_instance_for_ever(recipe, name, expected):
    instance = recipe.build()
    assert (instance.name, checksum(instance)) == (name, expected)


def test_every_family_is_pinned():
    assert {recipe.family for recipe, _, _ in PINNED} == set(FAMILIES)


@pytest.mark.parametrize("density", [0.02, 0.3, 0.8])
def test_every_pair_is_an_edge_with_the_given_probability(density):
    seeds, counts = 1500, Counter()
    for seed in range(seeds):
        counts.update(pairs_of(Recipe("random", 6, seed, density=density).build()))
    assert set(counts) == set(itertools.combinations(range(6), 2))
    deviation = math.sqrt(seeds * density * (1 - density))
    assert all(abs(count - seeds * density) < 4 * deviation for count in counts.values())


@pytest.mark.parametrize("n", [0, 1, 2, 3, 10, 11])
def test_the_extreme_densities_give_empty_and_complete_graphs(n):
    everything = list(itertools.combinations(range(n), 2))
    across = [(u, v) for u, v in everything if u < n // 2 <= v]
    assert Recipe("random", n, 0, density=0).build().m == 0
    assert pairs_of(Recipe("random", n, 0, density=1).build()) == everything
    assert pairs_of(Recipe("sparse", n, 0, degree=50).build()) == everything
    bipartite = Recipe("bipartite", n, 0, density=1).build()
    assert pairs_of(bipartite) == across and bipartite.left.sum() == n // 2


def test_weights_fill_their_range_and_both_kinds_share_the_edges():
    weighted = Recipe("random", 60, 0, density=0.5, max_weight=5).build()
    unit = Recipe("random", 60, 0, "unit", density=0.5).build()
    assert set(weighted.weight.tolist()) == {1, 2, 3, 4, 5} and set(unit.weight.tolist()) == {1}
    assert pairs_of(weighted) == pairs_of(unit)


@pytest.mark.parametrize("degree", [1, 1.5, 6])
def test_a_sparse_graph_is_simple_and_has_a_perfect_matching(degree):
    pairs = pairs_of(Recipe("sparse", 100, 0, degree=degree).build())
    assert pairs == sorted(set(pairs)) and all(u < v for u, v in pairs)
    assert len(nx.max_weight_matching(nx.Graph(pairs), maxcardinality=True)) == 50


@pytest.mark.parametrize(
    "recipe", [Recipe("sparse", 10**6, 0, degree=3), Recipe("random", 10**7, 0, density=1e-9)]
)
def test_a_huge_sparse_graph_has_its_expected_edges(recipe):
    graph = recipe.build()
    assert abs(graph.m - recipe.expected_edges) < 5 * math.sqrt(recipe.expected_edges)
    assert graph.v.max() < recipe.n and graph.u.max() > 0.9 * recipe.n


@pytest.mark.parametrize("family", [*POINT_FAMILIES, "odd-clusters"])
@pytest.mark.parametrize("n", [0, 1, 7, 2000])
def test_points_are_integers_in_their_square(family, n):
    coords = Recipe(family, n, 0, max_weight=5000).build().coords
    assert coords.shape == (n, 2)
    assert ((coords >= 0) & (coords <= 5000) & (coords == np.rint(coords))).all()


def test_the_point_families_differ_as_their_names_say():
    uniform, clustered, board = (Recipe(each, 2000, 0).build().coords for each in POINT_FAMILIES)
    cells = [len(np.unique(coords // 25_000, axis=0)) for coords in (uniform, clustered)]
    assert cells[1] < cells[0] / 3
    assert len(np.unique(board, axis=0)) == 2000 and len(np.unique(board[:, 0])) < 250


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"family": "tree"}, "unknown family 'tree'"),
        ({"weights": "heavy"}, "unknown kind of weights"),
        ({"n": 10**12}, "the number of vertices must be"),
        ({"n": 2.5}, "the number of vertices must be"),
        ({"n": 10**6}, "edges, and the limit is"),
        ({"density": None}, "needs a density"),
        ({"density": 1.5}, "the density must be from 0 to 1"),
        ({"density": math.nan}, "the density must be from 0 to 1"),
        ({"degree": 3}, "takes no degree"),
        ({"max_weight": 2**58}, "the largest weight must be"),
        ({"family": "sparse", "density": None, "degree": 0.5}, "the degree must be from 1"),
        ({"family": "board", "density": None, "weights": "unit"}, "no unit weights"),
    ],
)
def test_an_impossible_recipe_is_refused(fields, message):
    with pytest.raises(InputError, match=message):
        Recipe(**{"family": "random", "n": 10, "seed": 0, "density": 0.5} | fields)


def test_recipes_and_format_names_import_no_heavy_library():
    code = (
        "import sys, matchbench.generate, matchbench.inputs.registry\nprint('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
