"""Every condition of the verifier, broken once."""

from dataclasses import replace

import numpy as np
import pytest

from matchbench.model.certificate import Certificate, Duals
from matchbench.model.instance import Graph, PointSet, Units
from matchbench.model.limits import MAX_DUAL
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.verifier import Verification, verify
from tests.oracles import graph_of

MAX_WEIGHT, MAX_PERFECT = Objective.MAX_WEIGHT, Objective.MAX_PERFECT
CARDINALITY, SIZE_FIRST = Objective.CARDINALITY, Objective.CARDINALITY_MAX_WEIGHT

# A triangle of 10s, with a tail c-d of 4. Only the triangle's set makes the duals tight.
KITE = replace(graph_of(4, [(0, 1, 10), (0, 2, 10), (1, 2, 10), (2, 3, 4)]), labels="abcd")
BEST = [[0, 1], [2, 3]]
TIGHT = Duals(1, [4, 4, 4, 0], [0, 0, 0, -1], [2], [-1])
PATH = graph_of(4, [(0, 1, 3), (1, 2, 10), (2, 3, 3)])
STAR = replace(graph_of(4, [(0, 1, 1), (0, 2, 2), (0, 3, 3)]), labels=["hub", "x", "y", "z"])
TRIANGLES = graph_of(6, [(t + a, t + b, 1) for t in (0, 3) for a, b in ((0, 1), (0, 2), (1, 2))])


def plain(y, scale=1):
    return Duals.without_sets(scale, np.array(y))


def check(graph, objective, pairs, gain=None, size=None):
    return verify(graph, objective, Solution(pairs, Certificate(gain, size)))


def test_an_optimum_with_tight_duals_is_certified():
    assert check(KITE, MAX_WEIGHT, BEST, TIGHT) == Verification(True, True, 14, 2, "", 14)


def test_the_order_of_pairs_and_their_integer_type_do_not_matter():
    assert check(KITE, MAX_WEIGHT, np.array([[3, 2], [1, 0]], np.uint8), TIGHT).certified


@pytest.mark.parametrize("objective", Objective)
def test_the_empty_graph_is_certified(objective):
    assert check(graph_of(0, []), objective, [], plain([])) == Verification(True, True, 0, 0, "", 0)


@pytest.mark.parametrize(
    ("pairs", "reason"),
    [
        ([[0, 1], [2, 4]], "pair 2 names a vertex that is not among the 4"),
        ([[-1, 0]], "pair 1 names a vertex"),
        ([[2**32, 1]], "pair 1 names a vertex"),
        ([[2**70, 1]], "not 64-bit integers"),
        ([[0.0, 1.0]], "not 64-bit integers"),
        ([[0, 1], [2]], "not an array"),
        ([0, 1], "not a list of pairs"),
        ([[0, 1, 2]], "not a list of pairs"),
        ([[1, 1]], "vertex b is matched to itself"),
        ([[0, 1], [1, 2]], "vertex b is matched twice"),
        ([[0, 1], [1, 0]], "vertex a is matched twice"),
        ([[1, 2], [3, 0]], "d and a are matched, but share no edge"),
    ],
)
def test_what_is_no_matching_is_invalid(pairs, reason):
    verdict = check(KITE, MAX_WEIGHT, pairs, TIGHT)
    assert (verdict.valid, verdict.certified, verdict.weight) == (False, False, None)
    assert reason in verdict.reason


def test_what_is_no_solution_is_invalid():
    assert not verify(KITE, MAX_WEIGHT, None).valid


def test_a_perfect_objective_needs_every_vertex():
    verdict = check(KITE, MAX_PERFECT, [[0, 1]], TIGHT)
    assert not verdict.valid
    assert "vertex c is unmatched" in verdict.reason


def test_a_stated_weight_must_be_true_and_is_shown_in_the_users_units():
    tenths = replace(KITE, units=Units(digits=1))
    assert verify(tenths, MAX_WEIGHT, Solution(BEST, claimed_weight=14)).valid
    verdict = verify(tenths, MAX_WEIGHT, Solution(BEST, claimed_weight=15))
    assert not verdict.valid
    assert verdict.reason == "the stated weight is 1.5, but the matching's is 1.4"
    for absurd in ("14", 10**5000):
        assert not verify(KITE, MAX_WEIGHT, Solution(BEST, claimed_weight=absurd)).valid


def test_under_cardinality_the_weight_is_the_size():
    assert verify(KITE, CARDINALITY, Solution(BEST, claimed_weight=2)).weight == 2


@pytest.mark.parametrize(
    ("certificate", "reason"),
    [
        (None, "there is no certificate"),
        ("trust me", "wrong type"),
        (Certificate(), "no duals"),
        (Certificate(gain={}), "wrong type"),
    ],
)
def test_a_matching_without_a_proof_is_valid_only(certificate, reason):
    verdict = verify(KITE, MAX_WEIGHT, Solution(BEST, certificate))
    assert (verdict.valid, verdict.certified, verdict.weight) == (True, False, 14)
    assert reason in verdict.reason


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        ({"scale": 0}, "scale"),
        ({"scale": -1}, "scale"),
        ({"scale": 1.0}, "scale"),
        ({"scale": 2**64 + 1}, "scale"),
        ({"vertex": [4, 4, 4]}, "number 3, where 4 are needed"),
        ({"vertex": [[4, 4, 4, 0]]}, "not a flat list"),
        ({"vertex": [4.0, 4.0, 4.0, np.nan]}, "not 64-bit integers"),
        ({"vertex": None}, "not 64-bit integers"),
        ({"vertex": [4, MAX_DUAL, 4, 0]}, "vertex b is too large"),
        ({"vertex": [4, 4, -(2**63), 0]}, "vertex c is too large"),
        ({"vertex": np.array([2**64 - 1, 4, 4, 0], np.uint64)}, "vertex a is too large"),
        ({"vertex": [4, 4, 5, -1]}, "vertex d is negative"),
        ({"vertex": [4, 4, 4, 1]}, "allow a weight of 15, and the matching's is 14"),
        ({"vertex": [4, 3, 4, 1]}, "do not cover the edge between a and b"),
        ({"vertex": [5, 5, 3, 0], "odd_set": [1]}, "do not cover the edge between a and c"),
        ({"vertex": [3, 3, 3, 0], "odd_set": [5]}, "do not cover the edge between c and d"),
        ({"odd_set": [-1]}, "set 0 is negative"),
        ({"odd_set": [MAX_DUAL]}, "set 0 is too large"),
        ({"odd_set": [MAX_DUAL - 1] * 9, "parent": [*range(1, 9), -1]}, "together too large"),
        ({"innermost": [0, 0, 0]}, "number 3, where 4 are needed"),
        ({"innermost": [0, 0, 0, 1]}, "vertex d lies in set 1, which does not exist"),
        ({"innermost": [0, 0, 0, -2]}, "vertex d lies in set -2"),
        ({"innermost": [0, 0, 0, 2**32 - 1]}, "vertex d lies in set"),
        ({"innermost": [0, 0, 0, 0]}, "set 0 is not odd: it holds 4"),
        ({"innermost": [-1] * 4}, "set 0 is not odd: it holds 0"),
        ({"innermost": [0, 0, 0, 1], "odd_set": [2, 0], "parent": [1, -1]}, "set 1 is not odd"),
        ({"parent": []}, "number 0, where 1 are needed"),
        ({"parent": [1]}, "set 0 lies in set 1, which does not exist"),
        ({"parent": [0]}, "set 0 lies in set 0, which does not come after it"),
        ({"odd_set": [1, 1], "parent": [1, 0]}, "set 1 lies in set 0, which does not come after"),
    ],
)
def test_damaged_duals_prove_nothing(damage, reason):
    verdict = check(KITE, MAX_WEIGHT, BEST, replace(TIGHT, **damage))
    assert (verdict.valid, verdict.certified) == (True, False)
    assert reason in verdict.reason


def test_a_worse_matching_is_not_proved_by_good_duals():
    assert "allow a weight of 14" in check(KITE, MAX_WEIGHT, [[0, 2]], TIGHT).reason


def test_a_gap_below_one_is_a_proof_and_a_gap_of_one_is_not():
    assert check(PATH, MAX_WEIGHT, [[1, 2]], plain([0, 500, 500, 99], 100)).certified
    assert not check(PATH, MAX_WEIGHT, [[1, 2]], plain([0, 500, 500, 100], 100)).certified


def test_a_total_that_wraps_to_zero_in_64_bits_proves_nothing():
    edges = graph_of(16, [(v, v + 1, 5) for v in range(15)])
    assert f"allow a weight of {2**64}" in check(edges, MAX_WEIGHT, [], plain([2**60] * 16)).reason
    one_set = Duals(1, [0] * 33, [0] * 33, [2**60], [-1])
    verdict = check(graph_of(33, [(0, 1, 5)]), MAX_WEIGHT, [], one_set)
    assert f"allow a weight of {2**64}" in verdict.reason


def test_a_scaled_gain_that_wraps_in_64_bits_is_compared_exactly():
    assert "cover" in check(graph_of(2, [(0, 1, 16)]), MAX_WEIGHT, [], plain([0, 0], 2**60)).reason
    assert check(graph_of(2, [(0, 1, -9)]), MAX_WEIGHT, [], plain([0, 0], 2**60)).certified


def test_perfect_matchings_may_have_negative_duals():
    assert check(PATH, MAX_PERFECT, [[0, 1], [2, 3]], plain([-2, 5, 5, -2])).certified
    assert check(PATH, Objective.MIN_PERFECT, [[0, 1], [2, 3]], plain([-3, 0, 0, -3])).certified


def test_cardinality_needs_a_cover_that_is_small_and_covers():
    assert check(STAR, CARDINALITY, [[0, 1]], size=plain([1, 0, 0, 0])).certified
    assert "no odd-set cover" in check(STAR, CARDINALITY, [[0, 1]]).reason
    assert "size 2" in check(STAR, CARDINALITY, [[0, 1]], size=plain([1, 1, 0, 0])).reason
    verdict = check(STAR, CARDINALITY, [[0, 1]], size=plain([0, 1, 0, 0]))
    assert verdict.reason == "the odd-set cover does not cover the edge between hub and y"


def test_negative_values_cannot_shrink_a_cover():
    lonely = graph_of(6, [(0, 1, 1), (2, 3, 1)])
    assert not check(lonely, CARDINALITY, [[0, 1]], size=plain([1, 0, 1, 0, -9, 0])).certified


def test_a_perfect_matching_needs_no_cover_but_a_given_one_must_hold():
    assert check(KITE, CARDINALITY, BEST).certified
    assert not check(KITE, CARDINALITY, BEST, size=plain([0] * 4)).certified


def test_most_edges_first_needs_both_proofs():
    gain, cover = plain([8, -5, -5, -5]), plain([1, 0, 0, 0])
    assert check(STAR, SIZE_FIRST, [[0, 3]], gain, cover).certified
    assert "no odd-set cover" in check(STAR, SIZE_FIRST, [[0, 3]], gain).reason
    assert "no duals" in check(STAR, SIZE_FIRST, [[0, 3]], size=cover).reason
    assert "allow a weight of 3" in check(STAR, SIZE_FIRST, [[0, 2]], gain, cover).reason


def test_the_heaviest_matching_fails_where_a_larger_one_exists():
    verdict = check(PATH, SIZE_FIRST, [[1, 2]], plain([0, 5, 5, 0]), plain([0, 1, 1, 0]))
    assert "does not rule out a matching of size 2" in verdict.reason


def test_only_a_perfect_objective_can_be_infeasible():
    assert not check(STAR, SIZE_FIRST, None, size=plain([1, 0, 0, 0])).valid


def test_an_odd_count_proves_infeasibility_by_itself():
    verdict = verify(graph_of(3, [(0, 1, 1)]), MAX_PERFECT, Solution(None))
    assert verdict == Verification(True, True, None, None, "the number of vertices, 3, is odd")


@pytest.mark.parametrize("instance", [PointSet("p", np.zeros((4, 2))), graph_of(0, [])])
def test_an_even_complete_graph_is_never_infeasible(instance):
    assert not verify(instance, MAX_PERFECT, Solution(None)).valid


@pytest.mark.parametrize("cover", [None, plain([0, 1, 1, 0]), plain([0, 1, 0, 0])])
def test_infeasibility_is_not_proved_by_a_missing_large_or_leaky_cover(cover):
    verdict = check(PATH, MAX_PERFECT, None, size=cover)
    assert (verdict.valid, verdict.certified) == (True, False)


@pytest.mark.parametrize("cover", [plain([1, 0, 0, 0]), plain([9, 1, 1, 1], 10)])
def test_infeasibility_names_a_tutte_set(cover):
    verdict = check(STAR, MAX_PERFECT, None, size=cover)
    assert verdict.certified
    assert "Tutte set {hub} leaves 3 components" in verdict.reason


def test_odd_components_need_no_tutte_set():
    cover = Duals(1, [0] * 6, [0, 0, 0, 1, 1, 1], [1, 1], [-1, -1])
    assert "has 2 components" in check(TRIANGLES, MAX_PERFECT, None, size=cover).reason


def test_a_long_tutte_set_is_cut_short():
    graph = graph_of(26, [(u, v, 1) for u in range(12) for v in range(12, 26)])
    reason = check(graph, MAX_PERFECT, None, size=plain([1] * 12 + [0] * 14)).reason
    assert "9, 10 and 2 more} leaves 14" in reason


def test_sets_nested_200_000_deep_are_counted_for_every_edge():
    """Set i holds vertices 0 to 2i + 2. An edge from vertex 0 gains all the z around its end."""
    depth = 200_000
    n = 2 * depth + 1
    innermost = np.maximum(np.arange(n) - 1, 0) // 2
    parent = np.append(np.arange(1, depth), -1)
    duals = Duals(1, np.zeros(n, np.int64), innermost, np.ones(depth, np.int64), parent)
    pairs = np.arange(1, n).reshape(-1, 2)
    u, v = np.append(pairs[:, 0], np.zeros(n - 1)), np.append(pairs[:, 1], np.arange(1, n))
    weight = depth - innermost[v]
    assert check(Graph("deep", n, u, v, weight), MAX_WEIGHT, pairs, duals).certified
    weight[-1000] += 1
    verdict = check(Graph("deep", n, u, v, weight), MAX_WEIGHT, pairs, duals)
    assert f"between 1 and {n - 999}" in verdict.reason
