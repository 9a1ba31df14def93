"""Solutions and certificates exactly as the releases b90e768 and 426a1a9 wrote them."""

import pytest

TRIANGLES = "p edge 6 7\ne 1 2 10\ne 1 3 10\ne 2 3 10\ne 3 4 1\ne 4 5 10\ne 4 6 10\ne 5 6 10\n"
PROOF = (
    '{"format":"matchbench-certificate","version":1,"objective":"min-perfect","vertices":%d,'
    '"weight_digits":%d,"gain":{"scale":2,"vertex":%s,"innermost":%s,"odd_set":[],"parent":[]},'
    '"size":null}\n'
)


def verified(rig, graph, solution, digits, duals):
    proof = PROOF % (len(duals), digits, duals, [-1] * len(duals))
    files = rig.write("a.edge", graph), rig.write("m", solution), rig.write("c", proof)
    return rig.call("verify", *files[:2], "--certificate", files[2], "--objective=min-perfect")


def test_a_certificate_still_proves_its_solution(rig):
    duals = [-10, -10, -1, -1, -10, -10]
    result = verified(rig, TRIANGLES, "s 21\nm 1 2\nm 3 4\nm 5 6\n", 0, duals)
    assert (result.exit_code, result.stdout) == (0, "optimal: weight 21, size 3; certified\n")


@pytest.mark.parametrize(
    ("penalty", "solution", "digits", "dual", "code", "verdict"),
    [
        ("1e15", "s 0.2\nm 1 4\nm 2 3\n", 1, -1, 0, "optimal: weight 0.2"),
        ("2e16", "s 0\nm 1 3\nm 2 4\n", 0, 0, 1, "wrong: it found weight 0.824"),
    ],
)
def test_an_answer_for_weights_that_a_penalty_rounded_is_judged_afresh(
    rig, penalty, solution, digits, dual, code, verdict
):
    graph = f"p edge 4 5\ne 1 2 {penalty}\ne 1 3 0.412\ne 1 4 0.1\ne 2 3 0.1\ne 2 4 0.412\n"
    result = verified(rig, graph, solution, digits, [dual] * 4)
    assert result.exit_code == code and result.stdout.startswith(verdict)
    assert "held against a new optimum" in result.stderr


SQUARE = "p edge 4 6\ne 1 2 1e30\ne 1 3 .4\ne 1 4 .1\ne 2 3 .1\ne 2 4 .4\ne 3 4 .3\n"
WITH_STAND_INS = (
    '{"format":"matchbench-certificate","version":2,"objective":"%s","vertices":4,'
    '"weight_digits":1,"gain":{"scale":2,"vertex":%s,"innermost":[-1,-1,-1,-1],"odd_set":[],'
    '"parent":[]},"size":null,"stand_ins":{"1e+30":9}}\n'
)


@pytest.mark.parametrize(
    ("objective", "weight", "pairs", "duals"),
    [
        ("min-perfect", "0.2", "m 1 4\nm 2 3\n", [-1, -1, -1, -1]),
        ("max-perfect", f"{10**30}.3", "m 1 2\nm 3 4\n", [9, 9, 2, 4]),
    ],
)
def test_a_certificate_with_stand_ins_still_proves_its_solution(
    rig, objective, weight, pairs, duals
):
    def verdict(graph, duals):
        files = rig.write("a.edge", graph), rig.write("m", f"s {weight}\n{pairs}")
        proof = rig.write("c", WITH_STAND_INS % (objective, duals))
        return rig.call("verify", *files, "--certificate", proof, "--objective", objective)

    assert verdict(SQUARE, duals).stdout == f"optimal: weight {weight}, size 2; certified\n"
    assert verdict(SQUARE, [dual - 1 for dual in duals]).exit_code == 1
    assert "other huge weights" in verdict(SQUARE.replace("1e30", "1e31"), duals).stderr
