import pytest

from matchbench.generate import FAMILIES, Recipe
from matchbench.model.arrays import NONE
from matchbench.model.objective import Objective
from matchbench.solvers.edmonds import search as main_loop
from matchbench.solvers.edmonds.state import ODD
from tests.oracles import by_networkx, graph_of, random_graph
from tests.solvers.edmonds.invariants import Broken, View, check
from tests.solvers.edmonds.stepping import Search


@pytest.fixture(autouse=True)
def short_solo_searches(monkeypatch):
    """So that on these small graphs too, some trees are given up and some reach the forest."""
    monkeypatch.setattr(main_loop, "SOLO_BUDGET", 2)


@pytest.mark.slow
@pytest.mark.parametrize("objective", [Objective.MAX_WEIGHT, Objective.CARDINALITY_MIN_WEIGHT])
@pytest.mark.parametrize("start", [{}, {"greedy": True}, {"greedy": True, "alone": True}], ids=str)
def test_the_invariants_hold_after_every_scan(objective, start):
    for seed in range(60):
        graph = random_graph(seed, 18)
        assert Search(graph, objective, **start).value() == by_networkx(graph, objective), seed


@pytest.mark.slow
@pytest.mark.parametrize("objective", [Objective.MAX_WEIGHT, Objective.CARDINALITY_MIN_WEIGHT])
@pytest.mark.parametrize(
    ("family", "weights"),
    [
        *(
            (name, kind)
            for name in FAMILIES
            for kind in ("tied", "spread")
            if kind in FAMILIES[name].weights
        ),
        ("nearest", ""),
        ("syndromes", ""),
    ],
)
def test_the_invariants_hold_where_weights_tie_or_spread(family, weights, objective):
    parameter = {"density": {"density": 0.15}, "degree": {"degree": 4}}
    own = FAMILIES[family].parameter
    for seed in range(4) if weights == "tied" else (2, 3):
        n = 16 if family == "product" else seed + (31 if weights == "tied" else 19)
        graph = Recipe(family, n, seed, weights, **parameter[own.name] if own else {}).build()
        search = Search(graph, objective, greedy=seed % 2, alone=seed == 3)
        assert search.value() == by_networkx(graph, objective), seed


def with_an_odd_blossom():
    """The triangle 0, 1, 2 hangs from the root 4, and is matched to 3."""
    edges = [(0, 1, 20), (1, 2, 19), (0, 2, 18), (0, 3, 8), (1, 4, 6)]
    search = Search(graph_of(5, edges))
    for _ in search.steps():
        view = View(search.state, search.graph)
        if view.blossoms and view.parity[0] == ODD and not search.state.events.queued.any():
            return search, view.leader[0], view.blossoms[0]
    raise AssertionError("the blossom never became odd")


@pytest.mark.parametrize(
    ("array", "where", "field", "value", "complaint"),
    [
        ("vertex", 4, "dual", -99, "a slack is negative"),
        ("search", 0, "floor", 99, "below the floor"),
        ("node", "blossom", "dual", 999, "a cycle's edge is not tight"),
        ("node", "blossom", "size", 5, "size is wrong"),
        ("top", 3, "mate", NONE, "the mates disagree"),
        ("vertex", 3, "dual", 99, "a matched edge is not tight"),
        ("vertex", 4, "dual", 99, "a tree's edge is not tight"),
        ("top", "leader", "parent", 1, "does not alternate"),
        ("top", 3, "tree", 77, "two names"),
        ("search", 0, "trees", 2, "miscounted"),
    ],
)
def test_the_checker_sees_a_damaged_state(array, where, field, value, complaint):
    search, leader, blossom = with_an_odd_blossom()
    index = {"leader": leader, "blossom": blossom}.get(where, where)
    getattr(search.state, array)[field][index] = value
    with pytest.raises(Broken, match=complaint):
        check(search.state, search.graph)


def test_the_checker_sees_a_missing_event():
    search, _, blossom = with_an_odd_blossom()
    search.state.events.slot[blossom] = NONE
    with pytest.raises(Broken, match="δ4 has no event"):
        check(search.state, search.graph)
