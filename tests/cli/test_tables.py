"""What the commands say of a table, and that they read it again as they first did."""

import csv
import json
from pathlib import Path

import pytest

from tests.inputs.tables.small_tables import TABLES

EDMONDS, LEAST = "--solver=edmonds", "--objective=cardinality-min-weight"
ONCE = (EDMONDS, LEAST, "--repeats=1")


def table(rig, name):
    return rig.write("t.csv", TABLES[name].decode())


def test_the_json_has_the_reading_the_warnings_and_who_is_left(rig):
    result = rig.call("solve", table(rig, "staff"), EDMONDS, LEAST, "--format=costs", "--json")
    answer = json.loads(result.stdout)
    assert (answer["results"][0]["weight"], answer["unmatched"]) == (126, ["17"])
    said = [line.split(": ", 1) for line in result.stderr.splitlines()]
    remarks = [line[1] for line in said if line[0] in ("Note", "Warning")]
    assert answer["notes"][1:] == remarks and "Warning: " in result.stderr
    assert "names: 'employee'; costs: 'paint', 'weld', 'pack'" in remarks[0]


def test_costs_are_maximised_with_a_warning_whose_advice_works(rig):
    result = rig.call("solve", table(rig, "costs"), EDMONDS, "--json")
    assert json.loads(result.stdout)["results"][0]["weight"] == 23
    assert "pass --objective cardinality-min-weight" in result.stderr
    result = rig.call("solve", "t.csv", EDMONDS, LEAST, "--json")
    assert json.loads(result.stdout)["results"][0]["weight"] == 9
    assert "--objective" not in result.stderr


def test_solve_prints_who_is_left(rig):
    file = rig.write("t.csv", "u,v,weight\nAnn,Bob,1\nBob,Cy,2\n")
    assert rig.call("solve", file, EDMONDS).stdout.endswith("\nUnmatched: Ann\n")


def test_a_name_stays_one_cell_of_text_under_commas_and_semicolons(rig):
    file = rig.write("t.csv", 'u,v,weight\n"a;=1+1","b; @c",1\n')
    rig.call("solve", file, EDMONDS, "--csv=pairs.csv")
    lines = Path("pairs.csv").read_text().splitlines()[1:]
    assert list(csv.reader(lines)) == [["a;'=1+1", "b;' @c", "1"]]
    assert not any(cell.lstrip()[0] in "=@" for cell in next(csv.reader(lines, delimiter=";")))


def test_verify_reads_a_table_as_solve_did(rig):
    file, files = table(rig, "supply and demand"), ("--output=m", "--certificate=c")
    assert rig.call("solve", file, EDMONDS, LEAST, "--range=A1:D4", *files).exit_code == 0
    result = rig.call("verify", file, "m", "--certificate=c", LEAST)
    assert result.exit_code == 0
    assert result.stdout.startswith("optimal: weight 39, size 3; certified; this holds only for")


@pytest.mark.slow
def test_a_verdict_says_which_cells_it_holds_for_unless_the_reading_is_ignored(rig):
    file = rig.write("t.csv", "u,v,weight\na,b,3\nb,c,10\nc,d,3\n")
    assert rig.call("solve", file, EDMONDS, "--range=A1:C2", "--output=m").exit_code == 0
    result = rig.call("verify", file, "m")
    assert result.stdout.startswith("optimal: weight 3,") and "--range=A1:C2" in result.stdout
    verdict = json.loads(rig.call("verify", file, "m", "--json").stdout)
    assert (verdict["status"], verdict["weight"]) == ("optimal", 3)
    assert verdict["reading"]["range"] == "A1:C2"
    result = rig.call("verify", file, "m", "--ignore-reading", "--json")
    verdict = json.loads(result.stdout)
    assert (result.exit_code, verdict["status"], verdict["reading"]) == (1, "wrong", None)


def test_a_reading_that_the_file_gets_by_itself_limits_no_verdict(rig):
    file = rig.write("t.csv", "u,v,weight\na,b,3\nb,c,10\nc,d,3\n")
    assert rig.call("solve", file, EDMONDS, "--output=m", "--certificate=c").exit_code == 0
    result = rig.call("verify", file, "m", "--certificate=c")
    assert result.stdout == "optimal: weight 10, size 1; certified\n"


def test_check_takes_the_flags(rig):
    arguments = ("check", table(rig, "roads"), EDMONDS, LEAST)
    assert rig.call(*arguments).exit_code == 2
    assert rig.call(*arguments, "--combine=mean").exit_code == 0


@pytest.mark.slow
@pytest.mark.parametrize(("is_released", "optimum"), [(False, 126), (True, 143)])
def test_a_resumed_run_reads_a_table_as_it_first_did(rig, is_released, optimum):
    """426a1a9 stored no layout, and took the staff's numbers for a job."""
    arguments = ("run", table(rig, "staff"), *ONCE, "--format=costs", "--out", rig.out)
    assert rig.call(*arguments).exit_code == 0
    if is_released:
        manifest = rig.manifest()
        del manifest["study"], manifest["parameters"]["layouts"]
        (rig.out / "run.json").write_text(json.dumps(manifest))
    (rig.out / "records.jsonl").write_text("")
    assert rig.call(*arguments).exit_code == 0
    assert [record["weight"] for record in rig.records()] == [optimum]


@pytest.mark.slow
def test_covariates_get_a_note_and_a_warning_whose_mends_work_and_are_stored(rig):
    file = rig.write("t.csv", "id,age,income\nA,25,30000\nB,70,30100\nC,26,31000\nD,71,31200\n")
    said = rig.call("solve", file, EDMONDS, "--format=points").stderr
    assert "pass --objective cardinality-min-weight" in said and "pass --standardize" in said
    flags = ("--format=points", "--standardize", "--csv=pairs.csv", "--output=m.txt")
    assert "pass --" not in rig.call("solve", file, EDMONDS, LEAST, *flags).stderr
    with Path("pairs.csv").open(newline="") as pairs:
        assert [row[:2] for row in csv.reader(pairs)][1:] == [["A", "C"], ["B", "D"]]
    checked = rig.call("verify", file, "m.txt", LEAST)
    assert checked.exit_code == 0 and "--standardize" in checked.stderr
