"""Whatever the weights, `certified` speaks of the user's own numbers. The oracle is exact."""

import itertools
import random
import sys
import warnings
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from matchbench import InfeasibleError, Objective, Solution, solve, verifier, verify
from matchbench.inputs.building.graphs import build_graph
from matchbench.model.certificate import Round
from matchbench.model.instance import Units
from matchbench.model.limits import max_weight
from matchbench.solving.refinement import refined

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

LARGEST = sys.float_info.max
USUAL = [1e9, 10**9, 999_999_999, 1e15, 1e30, 10**30, sys.maxsize, 3.4028235e38, LARGEST]
WEIGHTED = [objective for objective in Objective if objective.sign]


def cost(rng):
    return rng.randint(-9999, 99999) / 10**5


PENALTIES = {
    "one value": lambda rng: 1e30,
    "either sign": lambda rng: rng.choice([1e30, -1e30]),
    "the usual ones": lambda rng: rng.choice(USUAL),
    "multiples": lambda rng: rng.choice([1e18, 2e18, 3.5e18, -1.25e18]),
    "added to the cost": lambda rng: 10**30 + Fraction(str(cost(rng))),
    "added as floats": lambda rng: 1e14 * rng.randint(1, 3) + cost(rng),
    "one decade": lambda rng: rng.uniform(1e14, 1e15),
    "many decades": lambda rng: rng.choice([1, -1]) * 10 ** rng.uniform(9, 300),
    "long integers": lambda rng: rng.randrange(10**25),
}
SPREAD = {
    "100 decades": lambda rng: 10 ** rng.uniform(-50, 50),
    "either sign": lambda rng: rng.choice([1, -1]) * 10 ** rng.uniform(-50, 50),
    "one digit": lambda rng: float(f"{rng.randint(-9, 9)}e{rng.randint(-50, 50)}"),
    "cancelling": lambda rng: rng.choice([1e50, -1e50, 1 / 3, -1 / 3, 1e-50, 0]),
    "small": lambda rng: rng.choice([1, -1]) * 10 ** rng.uniform(-100, 0),
}


def random_problem(rng, draw):
    """Edges, an objective and a cap."""
    ends = itertools.combinations(range(rng.randint(2, 8)), 2)
    edges = {(f"v{u}", f"v{v}"): draw() for u, v in ends if v == u + 1 or rng.random() < 0.8}
    objective = rng.choice(WEIGHTED)
    return edges, objective, None if objective.perfect else rng.choice([None, None, 1, 2])


def ranked(edges, objective, cap):
    """The admitted matchings with their true totals, from the best down."""
    found = [()]
    for u, v in edges:
        found += [(*pairs, (u, v)) for pairs in found if not any({u, v} & {*p} for p in pairs)]
    found = [pairs for pairs in found if cap is None or len(pairs) <= cap]
    if objective is not Objective.MAX_WEIGHT:
        size = max(map(len, found))
        found = [pairs for pairs in found if len(pairs) == size]
    true = {pair: Fraction(str(weight)) for pair, weight in edges.items()}
    totals = {frozenset(pairs): sum(map(true.get, pairs)) for pairs in found}
    return dict(sorted(totals.items(), key=lambda item: -objective.sign * item[1]))


def solved(style, draw, count):
    """For each feasible problem: its rows, the answer, its true total, and all the totals."""
    rng = random.Random(style)
    for _ in range(count):
        edges, objective, cap = random_problem(rng, draw(rng))
        rows = [(*pair, weight) for pair, weight in edges.items()]
        try:
            found = solve(rows, objective, max_pairs=cap)
        except InfeasibleError:
            continue
        totals = ranked(edges, objective, cap)
        yield rows, found, totals[frozenset(tuple(sorted(pair)) for pair in found.pairs)], totals


@pytest.mark.slow
@pytest.mark.parametrize("style", SPREAD)
def test_every_answer_is_certified_and_within_a_millionth(style):
    for rows, found, own, totals in solved(style, lambda rng: lambda: SPREAD[style](rng), 120):
        best, worst = next(iter(totals.values())), [*totals][-1]
        assert found.certified and verify(rows, found).certified, rows
        assert abs(own - best) <= min(abs(best) / 10**6, found.weight_error * 1.001), rows
        assert found.weight in (own, float(own))
        if abs(totals[worst] - best) > abs(best) / 10**6:
            rival = replace(found, pairs=list(worst))
            with warnings.catch_warnings(action="ignore"):
                assert not verify(rows, rival).certified, rows


@pytest.mark.slow
@pytest.mark.parametrize("style", PENALTIES)
def test_beside_a_penalty_the_optimum_is_exact_whether_it_is_paid_or_not(style):
    def draw(rng):
        share = rng.choice([0.2, 0.5, 0.8, 1])
        return lambda: PENALTIES[style](rng) if rng.random() < share else cost(rng)

    for rows, found, own, totals in solved(style, draw, 60):
        best = next(iter(totals.values()))
        assert (own, found.certified, found.weight_error) == (best, True, 0), rows


def build(n, edges, objective=Objective.MAX_WEIGHT):
    u, v = np.array(list(edges), int).reshape(-1, 2).T
    return build_graph("g", n, u, v, list(edges.values()), objective).instance


@pytest.mark.parametrize(
    ("weights", "integers", "digits", "error"),
    [
        ([1, 10**15, 2], [1, 10**15, 2], 0, 0),
        ([0.25, 1e9, 0.5], [25, 10**11, 50], 2, 0),
        ([4e20, 9e20, 1e20], [4 * 10**15, 9 * 10**15, 10**15], -5, 0),
        ([1 / 3, 9999, 0.5], [333333333333, 9999 * 10**12, 5 * 10**11], 12, 5e-13),
        ([1e-30, 1, 1e-30], [0, 10**16, 0], 16, 5e-17),
    ],
)
def test_weights_are_scaled_by_one_power_of_ten(weights, integers, digits, error):
    graph = build(4, dict(zip([(0, 1), (1, 2), (2, 3)], weights, strict=True)))
    assert graph.weight.tolist() == integers
    assert (graph.units.digits, graph.units.error) == (digits, error)


def test_ordinary_floats_take_no_round():
    rng = random.Random(0)
    graph = build(30, {pair: rng.random() for pair in itertools.combinations(range(30), 2)})
    assert graph.units.error and refined(graph, Objective.MIN_PERFECT) is graph


def test_a_large_graph_with_every_usual_penalty_is_solved_exactly():
    rng, n = np.random.default_rng(0), 20_000
    costs = rng.integers(1, 10**6, n) / 10**6
    ring = np.where(np.arange(n) % 3, costs, rng.choice(USUAL, n).astype(float))
    found = solve((np.arange(n), np.roll(np.arange(n), -1), ring), "min-perfect")
    halves = [sum(Fraction(str(weight)) for weight in ring[i::2].tolist()) for i in (0, 1)]
    assert (found.certified, found.weight_error) == (True, 0)
    assert ((0, 1) in found.pairs) == (halves[0] < halves[1])


@pytest.mark.parametrize(
    ("objective", "total"), [("min-perfect", 10**30 + 1), ("max-weight", 10**99 + 2)]
)
def test_the_best_of_parallel_edges_is_chosen_by_the_true_weights(objective, total):
    rows = [("a", "b", 10**99), ("b", "a", 10**30 + 1), ("a", "b", 10**30)]
    assert solve([*rows, ("c", "d", 2), ("c", "d", 1)], objective).weight == total


def test_digits_that_a_reader_cut_leave_a_cancelling_total_uncertified(tmp_path):
    big = 10**30
    path = tmp_path / "a.edge"
    path.write_text(f"p edge 4 4\ne 1 2 {big + 5}\ne 3 4 {-big - 1}\ne 1 3 9\ne 2 4 9\n")
    with pytest.warns(RuntimeWarning, match="true optimum may be up to"):
        assert not solve(path, "min-perfect").certified
    assert solve(path, "max-weight").certified


SQUARE = {(0, 1): 1e30, (2, 3): 0.3, (0, 2): 0.4, (1, 3): 0.4, (0, 3): 0.1, (1, 2): 0.1}


@pytest.mark.parametrize(
    "damage",
    [
        lambda step: "a round",
        lambda step: replace(step, digits=0),
        lambda step: replace(step, digits=10**9),
        lambda step: replace(step, digits=1.5),
        lambda step: replace(step, cap=-1),
        lambda step: replace(step, cap=max_weight(4) + 1),
        lambda step: replace(step, cap=0),
        lambda step: replace(step, duals=None),
        lambda step: replace(step, duals=replace(step.duals, scale=4)),
        lambda step: replace(step, duals=replace(step.duals, vertex=step.duals.vertex - 1)),
    ],
)
def test_a_damaged_round_proves_nothing(damage):
    rows = [(str(u), str(v), weight) for (u, v), weight in SQUARE.items()]
    found = solve(rows, "min-perfect")
    (step,) = found.certificate.rounds
    proof = replace(found.certificate, rounds=(damage(step),))
    with warnings.catch_warnings(action="ignore"):
        assert not verify(rows, found, certificate=proof).certified


def test_a_cap_of_nothing_cannot_make_a_worse_matching_certified():
    graph, objective = build(4, SQUARE), Objective.MIN_PERFECT
    (step,) = refined(graph, objective).units.rounds
    flat = solve([("a", "b", 0), ("c", "d", 0)], objective).certificate
    proof = replace(flat, rounds=(Round(step.duals, step.digits, 0),))
    verdict = verifier.verify(graph, objective, Solution(np.array([[0, 2], [1, 3]]), proof))
    assert (verdict.certified, verdict.undecided) == (False, True)


def test_exact_weights_take_no_round():
    found = solve([("a", "b", 1)])
    proof = replace(found.certificate, rounds=(Round(found.certificate.gain, 1, 1),))
    assert "do not have" in verify([("a", "b", 1)], found, certificate=proof).reason
    assert build(2, {(0, 1): 1}).units == Units()
