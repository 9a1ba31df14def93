"""`solve`, `verify` and `load_results`, and the names that the package offers."""

import doctest
import importlib
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import matchbench
from matchbench import InfeasibleError, InputError, NotApplicable, Objective, solve, verify
from matchbench.solvers import registry
from tests.oracles import brute_force, random_graph, value_of

MANUAL = Path(__file__).parents[2] / "docs" / "library.md"
PATH = [("a", "b", 3), ("b", "c", 10), ("c", "d", 3)]
STAR = [("hub", leaf, 1) for leaf in "xyz"]


def python(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


@pytest.mark.parametrize("objective", Objective)
def test_answers_equal_brute_force_and_verify(objective):
    for seed in range(40):
        instance = random_graph(seed)
        graph = nx.empty_graph(instance.n)
        columns = (instance.u, instance.v, instance.weight)
        graph.add_weighted_edges_from(zip(*(c.tolist() for c in columns), strict=True))
        try:
            found = solve(graph, objective)
            pairs, verdict = found.pairs, verify(graph, found)
            assert verdict.weight == found.weight
        except InfeasibleError as error:
            pairs, verdict = None, verify(graph, None, objective, error.certificate)
        assert value_of(instance, objective, pairs) == brute_force(instance, objective)
        assert verdict.certified


def test_weights_come_back_in_the_users_units():
    found = solve([("a", "b", 0.1), ("c", "d", 0.2)])
    assert (found.weight, found.weight_error) == (0.3, 0)
    assert solve([("a", "b", 0.1), ("c", "d", 0.2)], "cardinality").weight == 2
    assert solve([("a", "b", 10**16 + 1)]).weight == 10**16 + 1


def test_rounded_weights_come_with_their_error():
    found = solve([("a", "b", 100 / 3), ("c", "d", 1e-3 / 3)])
    assert 0 < found.weight_error < 1e-5
    assert found.weight == pytest.approx(100.001 / 3, abs=found.weight_error)


def test_a_spec_chooses_the_solver_and_its_options():
    assert solve(PATH, solver="edmonds:pricing=off").certified
    peer = solve(PATH, solver="networkx")
    assert (peer.weight, peer.certified, peer.certificate) == (10, False, None)
    with pytest.raises(NotApplicable):
        solve(nx.complete_graph(3), solver="hungarian")


def test_no_perfect_matching_is_an_error_with_its_reason():
    with pytest.raises(InfeasibleError, match="hub") as caught:
        solve(STAR, "min-perfect")
    sent = pickle.loads(pickle.dumps(caught.value))
    assert verify(STAR, None, "min-perfect", sent.certificate)
    assert not verify(STAR, None, "min-perfect")
    assert not verify(PATH, None, "min-perfect", sent.certificate)
    with pytest.raises(InfeasibleError, match="odd"):
        solve(PATH[:2], "max-perfect")


@pytest.mark.parametrize(
    "answer",
    [
        matchbench.Solution(np.array([[0, 2]])),
        matchbench.Solution(np.array([[0, 1]]), matchbench.Certificate()),
        matchbench.Solution(None),
        "no solution at all",
    ],
)
def test_a_wrong_answer_is_never_returned(answer, monkeypatch):
    liar = matchbench.Solver("liar", "", lambda *_: answer)
    monkeypatch.setitem(registry.BUILT_IN, "liar", liar)
    with pytest.raises(RuntimeError, match="liar gave a wrong answer"):
        solve(PATH, solver="liar")


@pytest.mark.parametrize(
    "pairs", [[("b", "a")], {("a", "b")}, {"a": "b"}, {"a": "b", "b": "a"}, np.array([["a", "b"]])]
)
def test_pairs_without_a_certificate_are_valid_and_no_more(pairs):
    verdict = verify(PATH, pairs)
    assert (bool(verdict), verdict.certified, verdict.weight) == (True, False, 3)


@pytest.mark.parametrize(
    ("pairs", "objective", "reason"),
    [
        ([("a", "c")], None, "share no edge"),
        ([("a", "b"), ("b", "c")], None, "b is matched twice"),
        ({"a": "b", "b": "c"}, None, "b is matched twice"),
        ([("a", "z")], None, "names a vertex"),
        ([("b", "c")], "min-perfect", "not perfect"),
    ],
)
def test_an_invalid_matching_fails_with_its_reason(pairs, objective, reason):
    verdict = verify(PATH, pairs, objective)
    assert (bool(verdict), verdict.valid) == (False, False)
    assert reason in verdict.reason


def test_a_certificate_proves_nothing_of_a_worse_matching_or_a_changed_graph():
    found = solve(PATH)
    assert verify(PATH, found.pairs, certificate=found.certificate).certified
    worse = verify(PATH, replace(found, pairs=[("a", "b")]))
    assert (bool(worse), worse.valid) == (False, True)
    assert not verify([*PATH, ("a", "d", 1000)], found)


def test_a_matching_is_verified_whatever_the_order_of_the_vertices():
    found = solve(PATH)
    assert verify([(v, u, w) for u, v, w in PATH[1:] + PATH[:1]], found).certified


def test_something_else_than_pairs_is_refused():
    with pytest.raises(InputError, match="pairs of vertex labels"):
        verify(PATH, [1, 2])


@pytest.mark.slow
def test_the_library_prints_nothing():
    done = python(
        "import matchbench\n"
        "for solver in ('edmonds', 'cutting-plane', 'cutting-plane-highs'):\n"
        "    matchbench.solve([('a', 'a', 1), ('a', 'b', 2), ('b', 'a', 3)], solver=solver)"
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@pytest.mark.slow
def test_results_load_as_a_frame(tmp_path):
    arguments = ["--sizes", "10", "--density", "1", "--instances", "2", "--solver", "networkx"]
    command = [sys.executable, "-m", "matchbench", "run", *arguments, "--out", tmp_path / "run"]
    subprocess.run(command, check=True, capture_output=True)
    frame = matchbench.load_results(str(tmp_path / "run"))
    assert frame[["solver", "vertices", "edges"]].to_numpy().tolist() == [["networkx", 10, 45]] * 2
    assert frame.attrs["manifest"]["format"] == 1
    with pytest.raises(InputError):
        matchbench.load_results(tmp_path)


@pytest.mark.parametrize("name", matchbench.__all__)
def test_each_public_name_exists_and_is_in_the_manual(name):
    assert getattr(matchbench, name) is not None
    assert name in dir(matchbench)
    assert f"`{name}" in MANUAL.read_text(encoding="utf-8")


def test_other_names_are_missing():
    assert not hasattr(matchbench, "no_such_name")


@pytest.mark.parametrize("module", ["", ".api.solving", ".api.checking"])
def test_the_examples_in_docstrings_hold(module):
    failed, tried = doctest.testmod(importlib.import_module(f"matchbench{module}"))
    assert tried > failed == 0


def test_the_examples_in_the_manual_hold(monkeypatch):
    monkeypatch.chdir(MANUAL.parents[1])
    text = MANUAL.read_text(encoding="utf-8").replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, MANUAL.name, str(MANUAL), 0)
    failed, tried = doctest.DocTestRunner().run(examples)
    assert tried > failed == 0


def test_an_approximate_solver_is_named_as_such():
    path = [(0, 1, 3), (1, 2, 4), (2, 3, 3)]
    found = solve(path, solver="greedy")
    assert (found.weight, found.certified) == (4, False)
    assert "greedy is approximate" in found.notes[-1]
    assert not any("approximate" in note for note in solve(path).notes)


def test_points_can_be_standardized():
    people = [[25, 50_000], [70, 50_100], [26, 53_000], [71, 53_100]]
    found = solve(people, "min-perfect", kind="points", standardize=True)
    scores = (people - np.mean(people, axis=0)) / np.std(people, axis=0, ddof=1)
    assert found.weight == pytest.approx(solve(scores, "min-perfect", kind="points").weight)
    assert verify(people, found, kind="points", standardize=True).certified
