"""`run`, end to end: what it covers, what it stores and what it refuses."""

import json
import os
import pty
import re
import shlex
import socket
import sys
from pathlib import Path

import pytest

from matchbench.bench import plan, system
from matchbench.support.memory import Memory
from tests.bench.clock import stop_only_hangs
from tests.bench.rig import PATH_OF_FOUR, PATIENCE, TINY_GRID


@pytest.mark.slow
def test_a_grid_gives_certified_records_tables_and_a_report(rig):
    result = rig.call("run", *TINY_GRID, "--weights", "random,unit", "--seed", "5")
    assert result.exit_code == 0
    (rig.out,) = Path("results").iterdir()
    assert {path.name for path in rig.out.iterdir()} == {
        "run.json",
        "records.jsonl",
        "report.md",
        "experiment.toml",
    }
    records = rig.records()
    assert [(r["weights"], r["seed"], r["solver"]) for r in records] == [
        (weights, seed, solver)
        for weights in ("random", "unit")
        for seed in (5, 6)
        for solver in ("edmonds", "cutting-plane")
    ]
    for record in records:
        assert (record["status"], record["certified"]) == ("optimal", True)
        assert (record["vertices"], record["density"]) == (12, 0.5)
        assert record["host"] == socket.gethostname()
        assert min(record[key] for key in ("seconds", "cpu_seconds", "calibration_seconds")) > 0
        assert record["counters"]
    assert [r["weight"] for r in records[::2]] == [r["weight"] for r in records[1::2]]
    assert "cutting-plane" in result.stdout
    assert "[8/8] random-n12-p0.5-unit-s6 cutting-plane: optimal" in result.stderr
    assert rig.manifest()["others"] == []
    assert rig.is_clean()


@pytest.mark.slow
def test_files_and_folders_run_alone_and_a_changed_file_is_noticed(rig):
    for name in ("set/a/g.edge", "set/b/g.edge"):
        rig.write(name, PATH_OF_FOUR)
    rig.write("set/README.md", "No graph.")
    command = ("run", "set", "path.edge", "set/a/g.edge", "--solver", "edmonds", "--out", "out")
    assert rig.call(*command).exit_code == 0
    assert [r["instance"] for r in rig.records()] == ["a/g.edge", "b/g.edge", "path.edge"]
    before = rig.lines()
    again = rig.call(*command)
    assert (again.exit_code, rig.lines()) == (0, before)
    assert "3 records are kept" in again.stderr

    other = rig.call(*command, "--objective", "min-perfect")
    assert other.exit_code == 2
    assert "objective was max-weight, now min-perfect" in other.stderr
    rig.write("path.edge", PATH_OF_FOUR.replace("10", "11"))
    changed = rig.call(*command)
    assert (changed.exit_code, rig.lines()) == (2, before)
    assert "the content of path.edge has changed" in changed.stderr


@pytest.mark.slow
def test_a_wrong_answer_is_saved_and_can_be_replayed(rig):
    result = rig.call("run", *TINY_GRID[:-1], "1", "--solver", "lazy,stranger", "--out", "out")
    assert result.exit_code == 1
    assert [(r["status"], r["seconds"]) for r in rig.records()] == [("wrong", None)] * 2
    (saved,) = (rig.out / "wrong").glob("*lazy*")
    replay = rig.call("verify", saved / "instance.edge", saved / "solution.txt")
    assert replay.exit_code == 1
    assert (saved / "reason.txt").read_text() in replay.stdout
    (saved,) = (rig.out / "wrong").glob("*stranger*")
    replay = rig.call("verify", saved / "instance.edge", saved / "solution.txt")
    assert replay.exit_code == 1
    assert "stray vertex 17" in replay.stdout


@pytest.mark.slow
def test_wrong_error_and_timeout_in_one_run_each_leave_their_own_trace(rig, monkeypatch):
    stop_only_hangs(monkeypatch)
    square = rig.write("square.geom", "p geom 4 2\nv 0 0\nv 0 9\nv 7 0\nv 7 9\n")
    programs = {
        "longest": r"print('s 24\nm 1 4\nm 2 3')",  # right under max-weight
        "crash": "raise SystemExit('boom')",
        "hang": "import time; print('hanging', file=open('log', 'a'), flush=True); time.sleep(600)",
    }
    externals = [f"--external={rig.program(*entry)}" for entry in programs.items()]
    terms = ("--objective=min-perfect", "--rounding=up", "--out=out")
    result = rig.call("run", square, "--solver=edmonds", *externals, *terms)
    assert result.exit_code == 1
    assert [r["status"] for r in rig.records()] == ["optimal", "wrong", "error", "timeout"]
    assert rig.records()[2]["message"] == "the program exited with code 1: 'boom'"
    assert "boom" in (rig.out / "report.md").read_text()
    (saved,) = (rig.out / "wrong").iterdir()
    monkeypatch.chdir(saved)
    replay = rig.call(*shlex.split(Path("replay.txt").read_text())[1:])
    assert replay.exit_code == 1
    assert "weight 24 and size 2; edmonds found weight 14" in replay.stdout
    assert rig.is_clean()


@pytest.mark.slow
def test_equal_crashes_are_all_saved_and_explained_once(rig):
    rig.write("crash.py", "import sys; sys.exit(f'{sys.argv[1]}: {open(sys.argv[1]).readline()}')")
    program = f"--external=crash='{sys.executable}' -S crash.py {{file}}"
    result = rig.call("run", *TINY_GRID, "--solver=crash", program, "--out=out")
    assert result.exit_code == 1
    assert result.stderr.count("p edge 12") == result.stderr.count("is saved in") == 1
    assert (rig.out / "report.md").read_text().count("p edge 12") == 1
    saved, _ = (rig.out / "errors").iterdir()
    replay = rig.shell((saved / "replay.txt").read_text(), saved)
    assert replay.returncode == 1
    assert (saved / "instance.edge").read_text().splitlines()[1] in " ".join(replay.stdout.split())


@pytest.mark.slow
@pytest.mark.parametrize("command", ["./mine {file}", "sh -e mine {file} log"])
def test_a_rebuilt_program_is_not_resumed(rig, command):
    source = "#!/bin/sh\necho ran >> log; echo s 10; echo m 2 3\n"
    Path(rig.write("mine", source)).chmod(0o755)
    run = ("run", "path.edge", "--solver=mine", f"--external=mine={command}", "--out=out")
    assert [rig.call(*run).exit_code for _ in range(2)] == [0, 0]
    rig.write("mine", f"{source}# faster\n")
    refused = rig.call(*run)
    assert refused.exit_code == 2
    assert "another build of mine" in refused.stderr


@pytest.mark.slow
def test_nothing_finished_is_exit_4(rig):
    assert rig.call("run", "path.edge", "--solver", "picky").exit_code == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("path.edge", "bad.edge", "absent.edge"), r"(?s)bad\.edge:2.*absent\.edge"),
        (("empty",), "no instance files"),
        (("-",), "save this one first"),
        (("--sizes", "10,1000000"), "limit"),
        (("--sizes", "10,20000"), "cannot fit"),
        (("--sizes", "10", "--instances", "1000000000000"), "a run takes"),
        (("random-n12-p0.5-s0", *TINY_GRID), "rename the file"),
        (("--sizes", "9..3"), "upwards"),
        (("--density", "1.5"), "up to 1"),
        (("path.edge", "--out", "path.edge/out"), "cannot write here"),
        (("--fresh-workers",), "add --repeats"),
        (("--jobs", "2", "--scheduler", "tcp://127.0.0.1:8786"), "--jobs is for this machine"),
    ],
)
def test_what_cannot_run_is_refused_before_anything_starts(rig, monkeypatch, arguments, cause):
    monkeypatch.setattr(plan, "usable_memory", lambda: Memory(2**30, 2**30))
    rig.write("bad.edge", "p edge 2 1\ne 1 x\n")
    rig.write("random-n12-p0.5-s0", PATH_OF_FOUR)
    Path("empty").mkdir()
    result = rig.call("run", *arguments, "--solver", "proved")
    assert (result.exit_code, rig.logged()) == (2, [])
    assert re.search(cause, result.stderr)
    assert not Path("results").exists()


@pytest.mark.slow
def test_the_thesis_preset_has_no_floor_on_unit_weights_and_yields_to_flags(rig):
    rig.call("run", *TINY_GRID[:-1], "1", "--preset", "thesis", "--out", "out")
    parameters = rig.manifest()["parameters"]
    assert parameters["solvers"] == ["edmonds-thesis", "cutting-plane"]
    assert (parameters["sizes"], parameters["preset"]) == ([12], "thesis")
    _, weighted, reference, unit = rig.records()
    assert weighted["limit_seconds"] >= 30
    assert unit["limit_seconds"] == pytest.approx(60 * reference["seconds"])


@pytest.mark.slow
def test_the_hard_preset_covers_its_families_and_ends_with_who_won(rig):
    flags = ("--sizes", "36", "--solver", "edmonds,cutting-plane-highs", "--out", "out")
    result = rig.call("run", "--preset", "hard", *flags)
    records = rig.records()
    assert result.exit_code == 0 and len(records) == 2 * 32
    assert all(record["certified"] and record["size"] == 18 for record in records)
    assert "Time and growth by family" in result.stdout and "Table 6.2" not in result.stdout
    summary = " ".join(result.stdout.split("\n\n")[-1].split())
    assert re.search(r"was the fastest on \d+ of 32 instances", summary)


@pytest.mark.slow
def test_the_ci_preset_times_repeats_on_any_family(rig):
    families = ["random", "bipartite", "sparse", "geometric"]
    grid = (*TINY_GRID[:-1], "1", "--family", ",".join(families), "--degree", "3")
    rig.call("run", "--preset", "ci", *grid, "--solver", "edmonds,hungarian", "--out", "out")
    repeats = rig.manifest()["parameters"]["repeats"]
    records = rig.records()
    assert [(r["family"], len(r["samples"])) for r in records[::2]] == [
        (family, repeats) for family in families
    ]
    assert [r["degree"] for r in records[::2]] == [None, None, 3, None]
    assert [r["status"] for r in records[1:4:2]] == ["skipped", "optimal"]


@pytest.mark.skipif(len(system.pinnable_cores()) < 2, reason="needs two cores to pin to")
@pytest.mark.slow
def test_jobs_are_pinned_to_a_core_each(rig):
    rig.call("run", *TINY_GRID, "--solver", "core_counter", "--jobs", "2", "--out", "out")
    assert [record["counters"] for record in rig.records()] == [{"cores": 1}] * 2
    assert (rig.manifest()["pinned"], rig.manifest()["parameters"]["jobs"]) == (True, 2)


@pytest.mark.slow
def test_a_terminal_gets_a_bar_and_no_colour_if_asked(rig):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "NO_COLOR": "1", "COLUMNS": "80"}
    arguments = ("run", *TINY_GRID, "--solver", "slow")
    process = rig.start(*arguments, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    shown = b""
    with os.fdopen(ours, "rb", buffering=0) as terminal, pytest.raises(OSError, match="Input/"):
        while True:
            shown += terminal.read(4096)
    assert process.wait(PATIENCE) == 0
    assert b"2/2 random-n12-p0.5-s1 slow" in shown
    assert b"[2/2]" not in shown
    assert not re.search(rb"\x1b\[(\d+;)*[349]\d[;m]", shown)


@pytest.mark.slow
def test_a_resume_elsewhere_is_said_and_recorded(rig):
    command = ("run", *TINY_GRID[:-1], "1", "--solver", "edmonds,edmonds:k=3", "--out", "out")
    rig.call(*command)
    manifest, (first, _) = rig.manifest(), rig.records()
    manifest["versions"]["matchbench"] = "0.9"
    manifest["machine"]["host"] = first["host"] = "elsewhere"
    rig.write("out/run.json", json.dumps(manifest))
    rig.write("out/records.jsonl", json.dumps(first) + "\n")
    result = rig.call(*command)
    assert "host was elsewhere" in result.stderr
    assert "matchbench was 0.9" in result.stderr
    assert len(rig.manifest()["others"]) == 1
    assert [record["host"] for record in rig.records()] == [socket.gethostname()] * 2
