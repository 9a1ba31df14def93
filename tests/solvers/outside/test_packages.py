import networkx as nx
import numpy as np
import pytest

from matchbench.model.objective import Objective
from matchbench.solvers.outside.packages import with_scipy
from matchbench.support.errors import NotApplicable
from tests.oracles import brute_force, graph_of, random_graph, value_of
from tests.solving import checked_value, random_bipartite, run


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("peer", ["networkx", "rustworkx"])
def test_blossom_codes_agree_with_brute_force(peer, objective):
    pytest.importorskip(peer)
    for seed in range(200):
        graph = random_graph(seed)
        value = checked_value(peer, graph, objective, proved=False)
        assert value == brute_force(graph, objective), seed


@pytest.mark.slow
@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("routine", ["dense", "sparse"])
def test_scipy_agrees_with_brute_force(routine, objective, monkeypatch):
    monkeypatch.setattr(with_scipy, "routine_for", lambda *_: getattr(with_scipy, routine))
    for seed in range(200):
        graph = random_bipartite(seed)
        value = checked_value("scipy", graph, objective, proved=False)
        assert value == brute_force(graph, objective), seed


@pytest.mark.parametrize("objective", Objective)
def test_scipy_agrees_with_a_proof_on_larger_graphs_and_on_a_second_solve(objective):
    kinds = set()
    for seed in range(20):
        graph = random_bipartite(seed, most=160)
        task = with_scipy.convert(graph, objective)
        kinds.add(isinstance(task[1], np.ndarray))
        best = checked_value("hungarian", graph, objective, proved=True)
        for _ in range(2):
            assert value_of(graph, objective, with_scipy.solve(task, objective, {}).pairs) == best
    assert kinds == ({False} if objective is Objective.CARDINALITY else {True, False})


@pytest.mark.parametrize("objective", [o for o in Objective if o.sign])
def test_scipy_is_skipped_where_doubles_would_round(objective):
    square = graph_of(4, [(0, 1, 2**54), (1, 2, 2**54 + 1), (2, 3, 1), (0, 3, 1)])
    with pytest.raises(NotApplicable, match="floating point"):
        run("scipy", square, objective)


def test_networkx_is_never_handed_to_a_backend(monkeypatch):
    backends, match = [], nx.max_weight_matching

    def spy(*arguments, backend=None):
        backends.append(backend)
        return match(*arguments, backend=backend)

    monkeypatch.setattr(nx, "max_weight_matching", spy)
    run("networkx", graph_of(2, [(0, 1, 1)]), Objective.MAX_WEIGHT)
    assert backends == ["networkx"]
