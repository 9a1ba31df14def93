"""`solve` and `verify`, end to end."""

import json
import os
import pty
import signal
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

from tests.bench.rig import PATH_OF_FOUR, PATIENCE, wait_for

EDMONDS = ("--solver", "edmonds")
PHASES = ["lp", "separation", "pricing"]
STAR = "p edge 4 3\ne 1 2 1\ne 1 3 1\ne 1 4 1\n"


def test_json_is_one_object_of_the_promised_shape(rig):
    noisy = rig.write("noisy.edge", "p edge 4 4\ne 1 2 3\ne 2 3 10\ne 3 4 3\ne 1 1 5\n")
    result = rig.call("solve", noisy, "--json")
    answer = json.loads(result.stdout)
    assert result.exit_code == 0
    assert "loop" in result.stderr
    assert all(entry.pop("seconds") > 0 for entry in answer["results"])
    assert [entry.pop("counters")["pricing_rounds"] for entry in answer["results"]] == [0, 1]
    assert [list(entry.pop("phases")) for entry in answer["results"]] == [[], PHASES]
    assert "dropped 1 self-loop" in answer.pop("notes")[-1]
    assert answer == {
        "unmatched": [1, 4],
        "instance": {"name": "noisy.edge", "vertices": 4, "edges": 3},
        "objective": "max-weight",
        "results": [
            {"solver": solver, "status": "optimal", "weight": 10, "size": 1, "certified": True}
            for solver in ("edmonds", "cutting-plane")
        ],
    }
    assert rig.is_clean()


def test_json_weights_keep_digits_that_a_float_would_lose(rig):
    file = rig.write("a.edge", "p edge 4 2\ne 1 2 2000000.0000000001\ne 3 4 2000000.0000000002\n")
    answer = json.loads(rig.call("solve", file, *EDMONDS, "--json").stdout, parse_float=Decimal)
    assert answer["results"][0]["weight"] == Decimal("4000000.0000000003")


def test_cardinality_counts_edges_whatever_the_units(rig):
    file = rig.write("a.edge", "p edge 4 2\ne 1 2 0.25\ne 3 4 0.5\n")
    result = rig.call("solve", file, *EDMONDS, "--json", "--objective=cardinality", "--output=m")
    assert json.loads(result.stdout)["results"][0]["weight"] == 2
    assert Path("m").read_text().startswith("s 2\n")


def test_it_says_what_it_read_and_shows_a_few_pairs(rig):
    file = rig.write("d.csv", ",A,B,C\x1b,D\nA,0,2,9,7\nB,2,0,8,6\nC\x1b,9,8,0,3.5\nD,7,6,3.5,0\n")
    result = rig.call("solve", file, *EDMONDS, "--objective=min-perfect")
    assert "Read 4 subjects from a distance matrix.\n" in result.stderr
    assert result.stdout.endswith("  A      B  2.0\n  C\\x1b  D  3.5\n")


def test_a_pair_is_shown_with_its_own_weight_however_large(rig):
    file = rig.write("a.edge", "p edge 4 2\ne 1 2 1e30\ne 3 4 0.5\n")
    assert f"1  2  {10**30}" in rig.call("solve", file, *EDMONDS).stdout


def test_many_pairs_are_not_shown_but_can_be_had(rig):
    file = rig.write(
        "m.edge", "p edge 60 30\n" + "".join(f"e {i} {i + 30} 1\n" for i in range(1, 31))
    )
    assert "30 pairs. To get them, add --csv" in rig.call("solve", file, *EDMONDS).stdout


def test_the_pairs_are_written_for_a_spreadsheet(rig):
    file = rig.write("a.csv", 'u,v,weight\n=1+1,"Lee, Zoë",3\n@x,b,-0.5\nb,=1+1,1\n')
    rig.call("solve", file, *EDMONDS, "--objective=min-perfect", "--csv", "p.csv", "--json")
    expected = "source,target,weight\n'=1+1,\"Lee, Zoë\",3.0\n'@x,b,-0.5\n"
    assert Path("p.csv").read_text(encoding="utf-8-sig") == expected


def test_the_table_comes_from_standard_input_too(rig):
    result = rig.call("solve", "-", *EDMONDS, input=PATH_OF_FOUR)
    assert result.exit_code == 0
    assert "edmonds" in result.stdout
    assert "10" in result.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (("--solver", "edmonds,lazy"), 1),
        (("--solver", "raiser,edmonds"), 1),
        (("--solver", "edmonds,slow", "--timeout", "0.05s"), 0),
        (("--solver", "slow", "--max-time", "0.05"), 4),
        (("--solver", "picky"), 4),
    ],
)
def test_exit_codes(rig, arguments, code):
    assert rig.call("solve", "path.edge", *arguments).exit_code == code


def test_no_perfect_matching_is_exit_3_with_a_proof(rig):
    terms = ("--objective", "min-perfect", "--certificate", "proof")
    result = rig.call("solve", rig.write("s.edge", STAR), *EDMONDS, *terms, "--json", "--output=m")
    assert result.exit_code == 3
    assert json.loads(result.stdout)["results"][0]["status"] == "infeasible"
    assert "odd" in result.stderr
    checked = rig.call("verify", "s.edge", "m", *terms)
    assert (checked.exit_code, checked.stdout[:10]) == (0, "infeasible")


@pytest.mark.parametrize("solver", ["edmonds", "unproved"])
def test_the_written_matching_and_proof_verify(rig, solver):
    file = rig.write("a.csv", "source,target,weight\nana,bo,3\nbo,cy,10.5\ncy,di,3\n")
    rig.call("solve", file, "--solver", solver, "--output", "m", "--certificate", "proof")
    assert Path("m").read_text() == "s 10.5\nm bo cy\n"
    result = rig.call("verify", file, "m", "--certificate", "proof")
    assert (result.exit_code, result.stdout) == (0, "optimal: weight 10.5, size 1; certified\n")
    rig.write("m", "s 6\nm ana bo\nm cy di\n")
    assert rig.call("verify", file, "m", "--certificate", "proof").exit_code == 1


@pytest.mark.parametrize(
    ("solution", "code"),
    [
        ("s 10\nm 2 3\n", 0),
        ("s 6\nm 1 2\nm 3 4\n", 1),
        ("s 11\nm 2 3\n", 1),
        ("m 1 2\nm 2 3\n", 1),
        ("m 1 4\n", 1),
        ("m 1 9\n", 1),
        ("nonsense\n", 2),
    ],
)
def test_verify_without_a_certificate_finds_the_optimum_itself(rig, solution, code):
    assert rig.call("verify", "path.edge", rig.write("m", solution)).exit_code == code


def test_verify_under_a_mistaken_command_is_no_verdict(rig):
    terms = ("--certificate", "proof")
    rig.call("solve", "path.edge", *EDMONDS, "--objective=min-perfect", "--output=m", *terms)
    other = rig.call("verify", "path.edge", "m", *terms)
    assert (other.exit_code, other.stdout) == (2, "")
    assert "min-perfect" in other.stderr
    assert "standard input" in rig.call("verify", "-", "-", input=PATH_OF_FOUR).stderr


def test_a_wrong_answer_is_not_written(rig):
    result = rig.call("solve", "path.edge", "--solver", "lazy", "--output", "m")
    assert "not written" in result.stderr
    assert "matchbench check" in result.stderr
    assert not Path("m").exists()


def test_plot_draws_the_matching(rig):
    file = rig.write("a.geom", "p geom 4 2\nv 0 0\nv 0 9\nv 7 0\nv 7 9\n")
    assert rig.call("solve", file, *EDMONDS, "--plot", "a.svg").exit_code == 0
    assert "<svg" in Path("a.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("absent.edge",), "absent.edge"),
        (("cut.edge",), "cut.edge:3"),
        (("path.edge", "--solver", "edmunds"), "did you mean edmonds"),
        (("path.edge", "--solver", "proved"), "twice"),
        (("path.edge", "--timeout", "5"), "60x"),
        (("path.edge", "--output", "nowhere/m"), "no folder"),
        (("path.edge", "--output", "./path.edge"), "overwrite the input"),
        (("path.edge", "--output", "m", "--certificate", "m"), "overwrite --output"),
        (("path.edge", "--plot", "a.doc"), "a.doc"),
        (("path.edge", "--plot", "nowhere/a.svg"), "no folder"),
        (("path.edge", "--duals"), "add --plot"),
        (("path.edge", "--csv", "pairs.XLSX"), "name it pairs.csv"),
        (("path.edge", "--csv", "pairs.xls.gz"), "not .xls"),
        (("path.edge", "--trace", "t.jsonl.gz"), "name it t.jsonl"),
        (("path.edge", "--trace", "path.edge"), "overwrite the input"),
    ],
)
def test_bad_input_is_refused_before_solving(rig, arguments, cause):
    rig.write("cut.edge", "p edge 3 2\ne 1 2 1\ne 1 9 1\n")
    result = rig.call("solve", *arguments, "--solver", "proved")
    assert (result.exit_code, result.stdout, rig.logged()) == (2, "", [])
    assert cause in result.stderr


def test_a_solver_cannot_send_escape_codes_to_the_terminal(rig):
    for extra in ((), ("--json",)):
        result = rig.call("solve", "path.edge", "--solver", "raiser", *extra, color=True)
        assert "fault" in result.output
        assert "\x1b" not in result.output


@pytest.mark.slow
def test_a_program_named_in_solver_takes_that_place(rig):
    mine = rig.program("mine", r"print('s 10\nm 2 3')")
    for solvers, order in (("edmonds", ["edmonds", "mine"]), ("mine,edmonds", ["mine", "edmonds"])):
        result = rig.call("solve", "path.edge", "--solver", solvers, "--external", mine, "--json")
        assert [entry["solver"] for entry in json.loads(result.stdout)["results"]] == order


@pytest.mark.slow
@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 130), (signal.SIGKILL, -9)])
def test_a_signal_leaves_no_process_or_file(rig, number, code):
    process = rig.start("solve", "path.edge", "--solver", "hanger")
    wait_for(rig.logged, during=process)
    process.send_signal(number)
    assert process.wait(PATIENCE) == code
    wait_for(rig.is_clean, 20)
    assert "Traceback" not in process.stderr.read()


@pytest.mark.slow
@pytest.mark.parametrize("step", ["inputs.read.read_instance", "solving.judge.verify"])
def test_ctrl_c_on_a_terminal_does_not_wait_for_compiled_code(rig, step):
    """The step becomes a call that, like a kernel, runs no signal handler while it lasts."""
    rig.write(
        "stuck.py",
        "import ctypes, matchbench.solving.judge, matchbench.cli, matchbench.inputs.read\n"
        "def stuck(*arguments, **keywords):\n"
        "    libc, lock = ctypes.PyDLL(None), ctypes.create_string_buffer(64)\n"
        "    libc.pthread_mutex_init(lock, None), libc.pthread_mutex_lock(lock)\n"
        "    print('stuck', flush=True)\n"
        "    libc.pthread_mutex_lock(lock)\n"
        f"matchbench.{step} = stuck\n"
        "matchbench.cli.main()\n",
    )
    ours, theirs = pty.openpty()
    process = rig.start(
        *("solve", "path.edge", *EDMONDS),
        module="stuck",
        stderr=theirs,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline() == "stuck\n"
    process.send_signal(signal.SIGINT)
    assert process.wait(20) == -signal.SIGINT  # 130 in a shell
    wait_for(rig.is_clean, 20)
    os.close(ours)
    os.close(theirs)


@pytest.mark.slow
def test_a_closed_pipe_is_quiet_and_the_files_are_written(rig):
    process = rig.start("solve", "path.edge", *EDMONDS, "--output", "m")
    process.stdout.close()
    assert process.wait(PATIENCE) == 141
    assert "Error" not in process.stderr.read()
    assert Path("m").read_text() == "s 10\nm 2 3\n"


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_under_standard_output_is_an_error(rig):
    with Path("/dev/full").open("w") as full:
        process = rig.start("solvers", stdout=full)
    assert process.wait(PATIENCE) == 2
    assert process.stderr.read() == "Error: No space left on device\n"


@pytest.mark.slow
def test_first_starts_compile_side_by_side_and_survive_a_bad_cache(rig):
    """A graph that is too large for plain Python, and takes one small function to generate."""
    command = ("generate", "--size", "3000", "--density", "0.05", "--output", "large.edge")

    def start(cache):
        environment = os.environ | {"MATCHBENCH_CACHE": str(rig.folder / cache)}
        return rig.start(*command, env=environment, stderr=subprocess.STDOUT)

    def compiled(process):
        output = process.communicate(timeout=PATIENCE)[0]
        assert process.returncode == 0, output
        return output.count("Compiling")

    assert max(map(compiled, [start("cache"), start("cache")])) == 1
    assert compiled(start("cache")) == 0
    for path in Path("cache").rglob("*.nb?"):
        path.write_bytes(path.read_bytes()[:50])
    assert compiled(start("cache")) == 1
    assert compiled(start("path.edge/unwritable")) == 1
