"""The steps, replayed in exact arithmetic by code that knows nothing of the solvers."""

import functools
from collections import Counter
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from matchbench.explain import MAX_VERTICES, cutting_planes, explain
from matchbench.explain.steps import OddSet, Step, Words
from matchbench.inputs.read import read_instance
from matchbench.model import Objective, PointSet, Solution
from matchbench.model.instance import Graph, Units
from matchbench.solvers import thesis
from matchbench.solvers.cutting_plane.work import COUNTERS
from matchbench.solvers.thesis.state import EVEN, ODD
from matchbench.support import InputError
from tests.oracles import brute_force, graph_of, nested_blossoms, random_graph, value_of
from tests.solving import run

SAMPLE = Path(__file__).parents[2] / "instances" / "blossoms8.csv"
OBJECTIVES = list(Objective)
TRIANGLES = [(0, 1, 10), (0, 2, 10), (1, 2, 10), (3, 4, 10), (3, 5, 10), (4, 5, 10)]


def seeded(seed):
    """The oracles' awkward graphs, points with ties, and close weights that make blossoms."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(6, 13))
    if seed % 5 == 0:
        return PointSet("points", rng.integers(0, 12, (n, 2)))
    if seed % 5 < 3:
        return random_graph(seed)
    pairs = nx.gnm_random_graph(n, 3 * n // 2, seed).edges
    return graph_of(n, [(u, v, int(rng.integers(5, 12))) for u, v in pairs])


@functools.cache
def explained(seed):
    return explain(seeded(seed), OBJECTIVES[seed % len(OBJECTIVES)])


def inside(words, step, members):
    return sum(share for edge, share in step.x.items() if set(words.ends[edge]) <= set(members))


def degrees(words, step):
    return [sum(x for e, x in step.x.items() if v in words.ends[e]) for v in range(words.graph.n)]


def slacks(words, step):
    return [
        step.y[u]
        + step.y[v]
        + sum(each.z for each in step.sets if {u, v} <= set(each.members))
        - (1 if step.counts_pairs else gain)
        for (u, v), gain in zip(words.ends, words.gains, strict=True)
    ]


def check_feasible(words, step):
    assert step.sentence.endswith(".") and "{}" not in step.sentence
    assert all(0 < share <= 1 for share in step.x.values())
    assert max(degrees(words, step), default=0) <= 1
    assert all(len(each.members) % 2 == 1 for each in step.sets)
    if step.y:
        assert min(slacks(words, step), default=0) >= 0
        assert all(each.z >= 0 for each in step.sets)
        if step.counts_pairs or words.objective is Objective.MAX_WEIGHT:
            assert min(step.y) >= 0


def check_forest(words, step):
    """Complementary slackness, and trees that each have one free root and one even node more."""
    tight = [edge for edge, slack in enumerate(slacks(words, step)) if slack == 0]
    assert step.tight == tight and {*step.x, *step.links} <= {*tight}
    assert not step.x.keys() & step.links
    assert all(inside(words, step, s.members) == len(s.members) // 2 for s in step.sets)
    free = {v for v, degree in enumerate(degrees(words, step)) if degree == 0}
    assert all(step.parity[v] == EVEN and step.y[v] == min(step.y) for v in free)
    top = list(range(words.graph.n))
    for blossom in sorted(step.sets, key=lambda each: len(each.members)):
        for vertex in blossom.members:
            top[vertex] = blossom.members[0]
    forest = nx.Graph()
    forest.add_nodes_from(top[v] for v, parity in enumerate(step.parity) if parity in (EVEN, ODD))
    for u, v in (words.ends[edge] for edge in (*step.x, *step.links)):
        if top[u] != top[v] and top[u] in forest:
            assert {step.parity[u], step.parity[v]} == {EVEN, ODD}
            forest.add_edge(top[u], top[v])
    trees = list(nx.connected_components(forest))
    assert len(trees) == len(free) == len(forest) - len(forest.edges)


def check_edmonds_move(words, before, step):
    """Each kind of step changes what it says, and nothing else."""
    flipped = set(before.marked) if step.kind == "Flip" else set()
    assert before.x.keys() ^ step.x.keys() == flipped
    assert (before.y != step.y) == (step.kind == "Change duals")
    assert len(step.sets) - len(before.sets) == {"Shrink": 1, "Expand": -1}.get(step.kind, 0)
    if step.kind == "Augment":
        path = nx.Graph(words.ends[edge] for edge in step.marked)
        assert nx.is_tree(path) and len(step.marked) == 2 * len(step.x.keys() & step.marked) + 1
    if step.kind == "Expand":
        [gone] = set(before.sets) - set(step.sets)
        assert gone.z == 0 and before.parity[gone.members[0]] == ODD
        assert len(step.marked) % 2 == 0
    if step.kind == "Change duals":
        delta = min(before.y) - min(step.y)
        assert step.y == [y + sign * delta for y, sign in zip(before.y, step.parity, strict=True)]
        assert f" by {words.amount(delta)} " in step.sentence and "now ." not in step.sentence


def check_lp(words, step):
    if step.kind == "Solve LP":
        assert all(inside(words, step, s.members) <= len(s.members) // 2 for s in step.sets)
    if step.kind == "Solve LP" and step.bound is not None:
        assert ("in part" in step.sentence) == any(share < 1 for share in step.x.values())
    if step.kind == "Cut":
        members = step.sets[-1].members
        is_violated = inside(words, step, members) > len(members) // 2
        assert is_violated == ("not violated" not in step.sentence)


def replay(instance, objective, words, stories):
    optimum = brute_force(instance, objective)
    for steps, answer in stories:
        assert answer.verdict.certified and steps[-1].kind == "Verdict"
        pairs = np.array([words.ends[edge] for edge in steps[-1].x], np.int32).reshape(-1, 2)
        is_feasible = answer.solution.pairs is not None
        assert value_of(instance, objective, pairs if is_feasible else None) == optimum
        best = words.gain(steps[-1].x)
        for at, step in enumerate(steps):
            check_feasible(words, step)
            check_lp(words, step)
            if step.parity:
                check_forest(words, step)
            if step.parity and at:
                check_edmonds_move(words, steps[at - 1], step)
            if step.kind == "Certificate" and is_feasible:
                assert 0 <= step.bound - (len(pairs) if step.counts_pairs else best) < 1
            elif step.kind == "Certificate":
                assert step.bound < instance.n // 2
            elif step.bound is not None and is_feasible and not step.counts_pairs:
                assert step.bound >= best or objective.size_first
        searched = [step for step in steps if step.kind in ("Stop", "Solve LP")]
        if searched and is_feasible:
            assert searched[-1].x == steps[-1].x


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 200, 20))
def test_every_state_is_feasible_and_the_last_is_the_certified_optimum(first):
    for seed in range(first, first + 20):
        replay(seeded(seed), OBJECTIVES[seed % len(OBJECTIVES)], *explained(seed))


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize(
    "instance",
    [graph_of(0, []), graph_of(1, []), graph_of(4, []), graph_of(6, TRIANGLES), nested_blossoms(4)],
    ids=["empty", "one vertex", "no edges", "no perfect matching", "nested"],
)
def test_the_corner_cases_replay_under_every_objective(instance, objective):
    replay(instance, objective, *explain(instance, objective))


def test_the_steps_are_the_work_that_the_unwatched_solvers_count():
    for seed in range(30):
        words, (edmonds, lps) = explained(seed)
        kinds = Counter(step.kind for step in edmonds.steps + lps.steps)
        work = Counter(run("edmonds-thesis", words.graph, words.objective).counters)
        work.update(run("cutting-plane-highs:pricing=off", words.graph, words.objective).counters)
        told = [kinds[kind] for kind in ("Augment", "Shrink", "Expand", "Solve LP")]
        assert told == [work[name] for name in ("augmentations", "blossoms", "expansions", "lps")]


def test_the_sample_shows_a_nested_blossom_an_expansion_and_a_cut():
    instance = read_instance(SAMPLE, Objective.MAX_WEIGHT).instance
    words, (edmonds, lps) = explain(instance, Objective.MAX_WEIGHT)
    replay(instance, Objective.MAX_WEIGHT, words, [edmonds, lps])
    inner, outer = [step for step in edmonds.steps if step.kind == "Shrink"][1].sets
    assert set(inner.members) < set(outer.members)
    [expansion] = [step for step in edmonds.steps if step.kind == "Expand"]
    assert expansion.sentence.startswith("Blossom B2 is odd and has z = 0")
    assert edmonds.steps[-2].sentence.endswith(": 28 + 4·1 + 2·3 = 38.")
    assert [step.bound for step in lps.steps if step.kind == "Solve LP"] == [41, 39, 38]
    assert lps.steps[2].sentence.startswith("Heuristic 1")
    assert "S1 = {a, b, c}: its edges' shares add up to 1.5" in lps.steps[2].sentence


@pytest.mark.parametrize(("heuristics", "name"), [("2", "Heuristic 2"), ("none", "Padberg")])
def test_a_cut_names_the_routine_that_found_it(monkeypatch, heuristics, name):
    spec = f"cutting-plane-highs:pricing=off:heuristics={heuristics}"
    monkeypatch.setattr(cutting_planes, "_SPEC", spec)
    _, (_, lps) = explain(graph_of(6, TRIANGLES), Objective.MAX_WEIGHT)
    assert [step.sentence.startswith(name) for step in lps.steps if step.kind == "Cut"] == [
        True
    ] * 2


def test_a_cut_that_the_lp_already_keeps_is_not_called_violated():
    words = Words(graph_of(6, TRIANGLES), Objective.MAX_WEIGHT)
    solved = Step(x=words.matching([(0, 1)]))
    step = cutting_planes._cut(words, solved, OddSet("S1", (0, 1, 2)), "uncrossed")
    assert "S1 = {1, 2, 3}, whose limit of 1 pair is not violated" in step.sentence


def test_every_routine_that_finds_cuts_has_a_name():
    words = Words(graph_of(0, []), Objective.MAX_WEIGHT)
    routines = {name.removeprefix("cuts_") for name in COUNTERS if name.startswith("cuts_")}
    assert len({words.say(routine) for routine in routines - {"dropped"}}) == 4


def test_an_lp_that_misses_its_optimum_among_huge_weights_shows_no_bound():
    pairs = nx.complete_graph(8).edges
    graph = graph_of(8, [(u, v, 10**12 + u * v % 4) for u, v in pairs])
    words, stories = explain(graph, Objective.MAX_WEIGHT)
    replay(graph, Objective.MAX_WEIGHT, words, stories)
    assert any("no bound" in step.sentence for step in stories[1].steps)


def test_a_wrong_answer_is_not_called_optimal(monkeypatch):
    solve = thesis.solve

    def careless(*arguments):
        solution = solve(*arguments)
        return Solution(solution.pairs[1:], solution.certificate)

    monkeypatch.setattr(thesis, "solve", careless)
    _, (edmonds, _) = explain(graph_of(6, TRIANGLES), Objective.MAX_WEIGHT)
    assert edmonds.steps[-1].sentence.startswith("The verifier does not certify this answer")


def test_no_odd_set_has_the_name_of_a_vertex():
    triangle = Graph("triangle", 3, [0, 0, 1], [1, 2, 2], [2, 2, 2], labels=["B1", "S1", "c"])
    _, stories = explain(triangle, Objective.MAX_WEIGHT)
    names = {each.name for steps, _ in stories for step in steps for each in step.sets}
    assert names == {"B1\N{PRIME}", "S1\N{PRIME}"}


def test_the_limit_on_vertices_is_exact():
    assert explain(graph_of(MAX_VERTICES, []), Objective.MAX_WEIGHT)
    with pytest.raises(InputError, match="it has 41 vertices, and a page can show 40"):
        explain(graph_of(MAX_VERTICES + 1, []), Objective.MAX_WEIGHT)


@pytest.mark.parametrize(
    ("weight", "units", "objective", "gain", "written"),
    [
        (425, Units(2), "max-weight", Fraction(425, 2), "2.125"),
        (425, Units(2), "min-perfect", -425, "4.25"),
        (425, Units(2), "min-perfect", Fraction(1, 10**6), "0"),
        (425, Units(2), "cardinality", Fraction(3, 2), "1.5"),
        (1200, Units(), "max-weight", 1200, "1200"),
        (123456789, Units(), "max-weight", 123456789, "123456789"),
        (123456789, Units.rounded(7), "max-weight", 123456789, "12.35"),
        (123456789, Units.rounded(7), "max-weight", 3, "0.0000003"),
        (15, Units(-300), "max-weight", 15, "1.5e+301"),
    ],
)
def test_numbers_are_written_in_the_users_units(weight, units, objective, gain, written):
    graph = Graph("one edge", 2, [0], [1], [weight], units)
    assert Words(graph, Objective(objective)).weight(gain) == written
