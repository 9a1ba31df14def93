"""Huge weights through `solve`, `verify` and `run`, with the files that they write."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import matchbench
from matchbench.inputs.read import read_instance
from matchbench.outputs.instance import write_instance

EDMONDS = ("--solver", "edmonds")
LARGEST = "1.7976931348623157e308"


def square(penalty):
    return f"p edge 4 5\ne 1 2 {penalty}\ne 1 3 .4\ne 1 4 .1\ne 2 3 .1\ne 2 4 .4\n"


@pytest.mark.parametrize(
    ("objective", "weight"), [("min-perfect", "0.2"), ("max-perfect", f"{10**30}.3")]
)
def test_the_true_total_is_printed_written_and_verified(rig, objective, weight):
    text = square("1e30").replace("4 5", "4 6") + "e 3 4 .3\n"
    problem = (rig.write("a.edge", text), "--objective", objective)
    result = rig.call("solve", *problem, *EDMONDS, "--json", "--output=m", "--certificate=c")
    (answer,) = json.loads(result.stdout, parse_float=Decimal)["results"]
    assert (answer["weight"], answer["certified"]) == (Decimal(weight), True)
    assert "Warning" not in result.stderr
    assert Path("m").read_text().startswith(f"s {weight}\n")
    assert json.loads(Path("c").read_text())["version"] == 3
    verdict = rig.call("verify", *problem, "m", "--certificate=c")
    assert verdict.stdout == f"optimal: weight {weight}, size 2; certified\n"

    Path("m").write_text(Path("m").read_text().replace(weight, "2e30"))
    verdict = rig.call("verify", *problem, "m", "--certificate=c")
    assert f"is {2 * 10**30}, but the matching's is {weight}" in verdict.stdout


WIDE = "source,target,weight\na,b,4e20\na,c,9e15\na,d,9e40\nb,c,5e25\nb,d,7e40\nc,d,1e20\n"
OUTLIERS = "x,y\n0,0\n0.00001,0.00001\n1e9,0\n1e9,0.00001\n"


@pytest.mark.slow
def test_wide_weights_give_the_true_optimum_and_verify_knows_it(rig):
    problem = (rig.write("wide.csv", WIDE), "--objective=min-perfect")
    result = rig.call("solve", *problem, "--json")
    answers = [(each["weight"], each["certified"]) for each in json.loads(result.stdout)["results"]]
    assert answers == [(5 * 10**20, True)] * 2
    right = rig.call("verify", *problem, rig.write("m", "m a b\nm c d\n"))
    assert right.exit_code == 0 and right.stdout.startswith(f"optimal: weight {5 * 10**20},")
    assert rig.call("verify", *problem, rig.write("m", "m a c\nm b d\n")).exit_code == 1


@pytest.mark.slow
def test_what_rounding_leaves_in_doubt_is_neither_certified_nor_wrong(rig):
    problem = (rig.write("far.csv", OUTLIERS), "--objective=min-perfect")
    result = rig.call("solve", *problem, *EDMONDS, "--json", "--output=m", "--certificate=c")
    assert json.loads(result.stdout)["results"][0]["certified"] is False
    assert "Warning: the weights span too many digits" in result.stderr
    for proof in ((), ("--certificate=c",)):
        verdict = rig.call("verify", *problem, "m", *proof)
        assert (verdict.exit_code, verdict.stdout.split(":")[0]) == (5, "undecided")
    both = rig.call("run", *problem, "--solver=edmonds,edmonds:pricing=off", "--out=out")
    assert both.stderr.count("Warning: far.csv: the weights span too many digits") == 1
    assert {(r["certified"], r["confirmed"], r["undecided"]) for r in rig.records()} == {
        (False, False, True)
    }


@pytest.mark.slow
def test_a_run_stores_a_total_beyond_the_floats(rig):
    file = rig.write("a.edge", f"p edge 6 3\ne 1 2 {LARGEST}\ne 3 4 {LARGEST}\ne 5 6 .25\n")
    assert rig.call("run", file, *EDMONDS, "--out=out").exit_code == 0
    assert matchbench.load_results("out").weight.tolist() == [2 * int(Decimal(LARGEST))]


def test_an_instance_is_saved_with_its_true_weights(tmp_path):
    (tmp_path / "a").write_text(square(LARGEST))
    graph = read_instance(tmp_path / "a").instance
    write_instance(graph, tmp_path / "b")
    again = read_instance(tmp_path / "b").instance
    assert again.weight.tolist() == graph.weight.tolist()
    assert again.units.exact.values() == graph.units.exact.values()
    assert Decimal(LARGEST) in again.units.exact.values()
