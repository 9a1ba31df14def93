"""The three routines, against enumeration and on cases that tell them apart."""

import itertools
import random

import numpy as np
import pytest

from matchbench.solvers.cutting_plane.duals.laminar import uncrossed
from matchbench.solvers.cutting_plane.separation import initial_cuts, separate
from matchbench.solvers.cutting_plane.separation.heuristics import tied_components
from matchbench.solvers.cutting_plane.separation.padberg_rao import SHRINK_ABOVE, padberg_rao
from matchbench.solvers.cutting_plane.separation.support import Support


def support_of(n, edges):
    u, v, x = np.array(edges, np.float64).reshape(-1, 3).T
    return Support(n, u.astype(np.int32), v.astype(np.int32), x.copy())


def cycle(vertices, x=0.5):
    return [(a, b, x) for a, b in itertools.pairwise([*vertices, vertices[0]])]


def found_in(support, heuristics="both", sets=()):
    """The cuts by routine, when the dual has these odd sets."""
    members, z = [np.array(s) for s in sets], np.ones(len(sets), np.int64)
    duals = uncrossed(1, np.zeros(support.n, np.int64), members, z)
    found = separate(support, duals, heuristics)
    return {name: sorted(cut.tolist() for cut in cuts) for name, cuts in found.items()}


def excess(support, members):
    assert len(members) % 2 == 1
    inside = np.isin(support.u, members) & np.isin(support.v, members)
    return support.x[inside].sum() - len(members) // 2


def greatest_excess(support):
    masks = (np.arange(2**support.n)[:, None] >> np.arange(support.n)) & 1
    odd = masks[masks.sum(axis=1) % 2 == 1]
    return ((odd[:, support.u] & odd[:, support.v]) @ support.x - odd.sum(axis=1) // 2).max()


def random_support(seed):
    """The mean of a few half-integral solutions, which may leave vertices out."""
    rng = random.Random(seed)
    n, layers, x = rng.randint(3, 10), rng.randint(1, 3), {}
    order = list(range(n))
    for _ in range(layers):
        a, b = rng.sample(range(n), 2)
        order[a], order[b] = order[b], order[a]
        cuts = sorted({0, n, *rng.sample(range(n), rng.randint(0, 3))})
        for start, end in itertools.pairwise(cuts):
            for u, v, half in cycle(order[start:end]) if end - start > 1 else []:
                pair = min(u, v), max(u, v)
                x[pair] = x.get(pair, 0) + half / layers
    return support_of(n, [(*pair, value) for pair, value in x.items()])


TRIANGLES = [[0, 1, 2], [3, 4, 5]]
APART = support_of(6, cycle([0, 1, 2]) + cycle([3, 4, 5]))
PRISM = support_of(
    6, cycle([0, 1, 2], 0.4) + cycle([3, 4, 5], 0.4) + [(v, v + 3, 0.2) for v in range(3)]
)
BRIDGED = support_of(
    6, [(0, 1, 0.3), (0, 2, 0.3), (1, 2, 0.7), (3, 4, 0.3), (3, 5, 0.3), (4, 5, 0.7), (0, 3, 0.4)]
)


def test_heuristic_1_cuts_odd_components():
    assert found_in(APART) == {"heuristic_1": TRIANGLES}


def test_only_heuristic_2_sees_through_light_edges():
    assert found_in(PRISM) == {"heuristic_2": TRIANGLES}


def test_only_padberg_rao_cuts_across_a_heavy_edge():
    found = found_in(BRIDGED)
    assert list(found) == ["padberg_rao"]
    assert found["padberg_rao"][0] in TRIANGLES


@pytest.mark.parametrize(
    ("support", "heuristics", "routine"),
    [
        (APART, "1", "heuristic_1"),
        (APART, "2", "heuristic_2"),
        (APART, "none", "padberg_rao"),
        (PRISM, "1", "padberg_rao"),
    ],
)
def test_a_heuristic_that_is_switched_off_leaves_its_cuts_to_the_next(support, heuristics, routine):
    assert list(found_in(support, heuristics)) == [routine]


def test_every_component_gets_a_cut_in_the_same_round():
    parts = [APART, PRISM, BRIDGED]
    edges = [np.column_stack((s.u + 6 * i, s.v + 6 * i, s.x)) for i, s in enumerate(parts)]
    found = found_in(support_of(18, np.vstack(edges)))
    assert list(found) == ["heuristic_1", "heuristic_2", "padberg_rao"]


def test_an_odd_component_with_enough_slack_is_no_cut():
    assert found_in(support_of(3, cycle([0, 1, 2], 1 / 3))) == {}


@pytest.mark.slow
def test_padberg_rao_finds_the_most_violated_set_that_enumeration_does():
    outcomes = set()
    for support in map(random_support, range(600)):
        excesses = [excess(support, cut) for cut in padberg_rao(support.fractional())]
        assert all(amount > 0 for amount in excesses)
        assert max(excesses, default=0) == pytest.approx(greatest_excess(support), abs=1e-9)
        outcomes.add(bool(excesses))
    assert outcomes == {True, False}


@pytest.mark.slow
def test_separation_is_exact_whatever_sets_the_dual_has():
    for seed, support in enumerate(map(random_support, range(600))):
        rng = random.Random(seed)
        sets = [sorted(rng.sample(range(support.n), 3)) for _ in range(3)]
        cuts = [cut for cuts in found_in(support, sets=sets).values() for cut in cuts]
        assert all(excess(support, cut) > 0 for cut in cuts)
        assert bool(cuts) == (greatest_excess(support) > 1e-9)


def test_shrinking_long_paths_neither_hides_nor_invents_a_violation():
    """Drawing an edge out into a path of alternating values keeps the least odd cut below 1."""
    for support in map(random_support, range(60)):
        support = support.fractional()
        n, edges = support.n, []
        for u, v, x in zip(support.u, support.v, support.x, strict=True):
            path = [u, *range(n, n + SHRINK_ABOVE // 2 * 2), v]
            n += len(path) - 2
            edges += [(*e, 1 - x if i % 2 else x) for i, e in enumerate(itertools.pairwise(path))]
        longer = support_of(n, edges)
        cuts = padberg_rao(longer)
        assert all(excess(longer, cut) > 0 for cut in cuts)
        assert bool(cuts) == (greatest_excess(support) > 1e-9)


def test_a_cut_takes_in_the_sets_of_the_dual_that_it_runs_through():
    support = support_of(5, [*cycle([0, 1, 2]), (3, 4, 1)])
    assert found_in(support) == {"heuristic_1": [[0, 1, 2]]}
    assert found_in(support, sets=[[2, 3, 4]]) == {"heuristic_1": [[0, 1, 2, 3, 4]]}


def test_a_set_around_the_whole_cycle_stays_open():
    support = support_of(7, [*cycle([0, 1, 2]), (3, 4, 1), (5, 6, 1)])
    sets = [[2, 3, 4], list(range(7))]
    assert found_in(support, sets=sets) == {"heuristic_1": [[0, 1, 2, 3, 4]]}


@pytest.mark.parametrize(
    ("reduced_costs", "sizes"),
    [
        ([0, 5, 6], [5]),
        ([1, 2, 3], [3]),
        ([1, 2, 300], [3, 7]),
        ([1e6, 1e9, 1e12], [3, 5, 7]),
    ],
    ids=["a tie", "no gap", "one gap", "two gaps"],
)
def test_heuristic_1_follows_unused_edges_up_to_each_wide_gap_in_reduced_cost(reduced_costs, sizes):
    pairs, links = [(v, v + 1, 1) for v in (3, 5, 7)], [(v, v + 1, 0) for v in (2, 4, 6)]
    columns = support_of(9, [*cycle([0, 1, 2]), *pairs, *links])
    found = tied_components(columns, np.array([0.0] * 6 + reduced_costs), tie=0.01)
    assert [members.tolist() for members in found] == [list(range(size)) for size in sizes]


def test_odd_components_with_a_cycle_are_cut_before_the_first_lp():
    graph = support_of(10, [*cycle([0, 1, 2]), *cycle([3, 4, 5, 6]), (7, 8, 0), (8, 9, 0)])
    [sets] = initial_cuts(graph.n, graph.u, graph.v, "both").values()
    assert [members.tolist() for members in sets] == [[0, 1, 2]]
    assert initial_cuts(graph.n, graph.u, graph.v, "2") == {}
