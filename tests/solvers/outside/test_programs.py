import errno
import os
import shlex
import subprocess
import sys
import tempfile
from dataclasses import replace

import numpy as np
import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from matchbench.model.instance import PointSet, Units
from matchbench.model.objective import Objective
from matchbench.solvers.outside import programs
from matchbench.solvers.outside.lineup import line_up
from matchbench.solvers.outside.programs.answers import read_answer, read_pairs
from matchbench.solvers.outside.programs.process import ProgramError
from matchbench.support.errors import InputError, MachineFault
from matchbench.verifier import verify
from tests.oracles import graph_of
from tests.solving import parse_external, run

PATH = graph_of(4, [(0, 1, 3), (1, 2, 10), (2, 3, 3)])
HEAVIEST_EDGE = """
edges = [line.split() for line in open(sys.argv[1]) if line.startswith("e")]
_, u, v, weight = max(edges, key=lambda edge: int(edge[3]))
print("s", weight); print("m", u, v)
"""


def program(source, arguments="{file}", **flags):
    command = shlex.join([sys.executable, "-S", "-c", f"import os, sys\n{source}"])
    return parse_external(f"mine={command} {arguments}", **flags)


def answer(source, arguments="{file}"):
    return run(program(source, arguments), PATH, Objective.MAX_WEIGHT)


@pytest.mark.parametrize(
    ("instance", "objective", "weight"),
    [
        (replace(PATH, labels="wxyz", units=Units(digits=2)), Objective.MAX_WEIGHT, 10),
        (PATH, Objective.CARDINALITY, 1),
        (PointSet("points", np.array([[0, 0], [1, 1], [3, 4]])), Objective.MAX_WEIGHT, 5),
    ],
)
def test_a_program_reads_integer_edges_numbered_from_one(instance, objective, weight):
    verdict = verify(instance, objective, run(program(HEAVIEST_EDGE), instance, objective))
    assert (verdict.valid, verdict.certified, verdict.weight) == (True, False, weight)


def test_placeholders_are_filled_once_and_no_shell_runs(tmp_path, monkeypatch):
    folder = tmp_path / "a {objective} $HOME; b"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    source = """
assert os.path.exists(sys.argv[1][5:])
assert sys.argv[2:] == ["max-weight", "$HOME", ";", "*", "{0}"], sys.argv
print("s 0")
"""
    assert answer(source, "--in={file} {objective} $HOME ; * {0}").claimed_weight == 0
    assert list(folder.iterdir()) == []


@pytest.mark.skipif(os.name != "posix", reason="process groups")
def test_a_program_stays_in_our_process_group_and_gets_no_input():
    assert answer("print('s', os.getpgrp(), sys.stdin.read())").claimed_weight == os.getpgrp()


def test_much_talk_on_both_streams_does_not_block():
    source = "sys.stderr.write('x' * 10**6); print('c', 'y' * 10**6); print('s 0')"
    assert answer(source).claimed_weight == 0


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_a_flood_ends_the_program(stream):
    before = psutil.Process().children()
    with pytest.raises(ProgramError, match="printed more than"):
        answer(f"while True: sys.{stream}.write('c' * 9999)")
    assert set(psutil.Process().children()) <= set(before)


def test_a_failure_quotes_the_programs_last_words_as_text():
    with pytest.raises(ProgramError, match=r"code 1: '\\x1b\[31mno licence'"):
        answer("print('s 0'); sys.exit('\\x1b[31mno licence')")


@pytest.mark.skipif(os.name != "posix", reason="signals")
def test_a_crash_names_its_signal():
    with pytest.raises(ProgramError, match="signal 15"):
        answer("os.kill(os.getpid(), 15)")


def test_a_failure_without_standard_error_quotes_the_output_that_is_no_answer():
    with pytest.raises(ProgramError, match=r"code 1: 'could not reserve the heap'$"):
        answer("print('c hello\\ncould not reserve the heap\\nm 1 2'); sys.exit(1)")


def test_a_machine_that_can_start_no_process_is_not_the_programs_fault(monkeypatch):
    def exhausted(*_, **__):
        raise OSError(errno.EAGAIN, "Resource temporarily unavailable")

    monkeypatch.setattr(subprocess, "Popen", exhausted)
    with pytest.raises(MachineFault, match="cannot start"):
        answer("")


@pytest.mark.parametrize("content", [b"\0", b"#!/bin/sh\r\necho s 0\r\n"])
def test_a_program_that_cannot_start_is_named(tmp_path, content):
    script = tmp_path / "broken"
    script.write_bytes(content)
    script.chmod(0o755)
    spec = parse_external(f"mine={shlex.quote(str(script))} {{file}}")
    with pytest.raises(ProgramError, match=r"cannot start .*broken.*#!INTERPRETER"):
        run(spec, PATH, Objective.MAX_WEIGHT)


def test_comments_blank_lines_and_line_ends_are_free():
    solution = read_answer("c hello\r\n\r\nm\t4 3\r\nc seconds 2.5e-3\r\nc\n s -6\nm 1 2", 4)
    assert solution.pairs.tolist() == [[3, 2], [0, 1]]
    assert (solution.claimed_weight, solution.own_seconds) == (-6, 0.0025)


def test_infeasibility_is_a_claim():
    solution = read_answer("s infeasible\nc seconds 1\n", 4)
    assert (solution.pairs, solution.own_seconds) == (None, 1)


@pytest.mark.parametrize("text", ["s 11\nm 2 3", "s 3\nm 0 1", f"s 3\nm {2**32 + 1} 2"])
def test_a_lie_is_left_for_the_verifier(text):
    assert not verify(PATH, Objective.MAX_WEIGHT, read_answer(text, 4)).valid


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no `s WEIGHT`"),
        ("m 1 2\n", "no `s WEIGHT`"),
        ("s 1\ns 1\n", "line 2: expected one `s WEIGHT`"),
        ("s 1.5\n", "line 1: expected one `s WEIGHT` with an integer"),
        ("s " + "9" * 5000, "line 1: expected one `s WEIGHT`"),
        ("s 3\nm 1", "line 2: expected `m U V`"),
        ("s 3\nm a b", "line 2: expected `m U V`"),
        ("Welcome!\ns 3", "line 1: expected an `s`, `m` or `c` line, found 'Welcome!'"),
        ("s 0\nc seconds nan", "line 2: expected `c seconds T`"),
        ("s 0\nc seconds -1", "line 2: expected `c seconds T`"),
        ("s 0\nc seconds", "line 2: expected `c seconds T`"),
        ("s infeasible\nm 1 2", "both"),
    ],
)
def test_malformed_output_is_named(text, message):
    with pytest.raises(ProgramError, match=message) as error:
        read_answer(text, 4)
    assert len(str(error.value)) < 400


WORDS = st.sampled_from(["s", "m", "c", "seconds", "infeasible", "1", "2", "-3", "\n", "\n"])


@pytest.mark.slow
@given(st.lists(WORDS | st.text(max_size=3), max_size=12))
def test_any_output_is_an_error_or_an_uncertified_answer(words):
    try:
        solution = read_answer(" ".join(words), 4)
    except ProgramError:
        return
    assert not verify(PATH, Objective.MAX_WEIGHT, solution).certified


BLOSSOM_STYLE = """
assert open(sys.argv[1]).read() == "4 3\\n0 1 3\\n1 2 10\\n2 3 3\\n"
assert sorted(os.listdir(os.path.dirname(sys.argv[1]))) == ["graph.blossom"]
print("perfect matching with 4 nodes", "done [0.125 secs]. 2 grows", "s 99", sep="\\n")
open(sys.argv[2], "w").write("4 2\\n0 1\\n2 3\\n")
"""


def timed(source, pattern, arguments="{file}"):
    spec = program(source, arguments, reported_time=[f"mine={pattern}"])
    return run(spec, PATH, Objective.MIN_PERFECT)


def test_a_program_reads_blossoms_file_and_writes_pairs_whose_weight_is_ours():
    solution = timed(BLOSSOM_STYLE, r"done \[(\S+) secs", "{blossom} {pairs}")
    verdict = verify(PATH, Objective.MIN_PERFECT, solution)
    assert (verdict.valid, verdict.weight, solution.own_seconds) == (True, 6, 0.125)


@pytest.mark.parametrize(
    "text",
    [
        "4 2\n1 0 3\n3 2 3\n",  # Blossom IV
        "4 2\n0 1\n2 3\n",  # Blossom V
        "0 1\n2 3\n",  # Blossom VI
        "c cost 6\r\n\r\n4 2\r\n0\t1 3.0\r\n# done\r\n2 3",
    ],
)
def test_pairs_may_have_counts_weights_and_comments(text):
    assert np.sort(read_pairs(text, 4, True).pairs).tolist() == [[0, 1], [2, 3]]


@pytest.mark.parametrize("text", ["", "4 0\n"])
def test_no_pairs_claim_infeasibility_only_under_a_perfect_objective(text):
    assert read_pairs(text, 4, True).pairs is None
    assert read_pairs(text, 4, False).pairs.shape == (0, 2)
    assert read_pairs("0 0\n", 0, True).pairs.shape == (0, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [("4 2\n0 1\n", "says 2 pairs, and 1 follow"), ("0 1\n2\n", "line 2 of its pairs: expected")],
)
def test_malformed_pairs_are_named(text, message):
    with pytest.raises(ProgramError, match=message):
        read_pairs(text, 4, False)


def test_pairs_that_are_numbered_from_one_are_refuted():
    assert not verify(PATH, Objective.MIN_PERFECT, read_pairs("1 2\n3 4\n", 4, True)).valid


def test_the_pairs_of_an_earlier_solve_do_not_answer_a_later_one(tmp_path):
    source = f"""
if os.path.exists({str(tmp_path / "ran")!r}):
    print("perfect_match failed")
else:
    open({str(tmp_path / "ran")!r}, "w"); open(sys.argv[2], "w").write("1 2")
"""
    solver = program(source, "{file} {pairs}").solver
    files = solver.convert(PATH, Objective.MAX_WEIGHT)
    assert solver.solve(files, Objective.MAX_WEIGHT, {}).pairs.tolist() == [[1, 2]]
    with pytest.raises(ProgramError, match=r"wrote no file for \{pairs\}: 'perfect_match failed'"):
        solver.solve(files, Objective.MAX_WEIGHT, {})


def test_a_program_that_writes_pairs_may_explain_a_failure_on_standard_output():
    with pytest.raises(ProgramError, match="code 1: '# of nodes is odd'"):
        answer("print('# of nodes is odd'); sys.exit(1)", "{blossom} {pairs}")


@pytest.mark.parametrize(
    ("source", "seconds"),
    [
        ("print('took 9 s\\ns 0\\ntook 2.5e-05 s')", 2.5e-05),
        ("print('s 0\\nc seconds 9'); print('took 3 s', file=sys.stderr)", 3),
        ("print('s 0\\ntook 0.000 s')", None),
        ("print('s infeasible')", None),
    ],
)
def test_the_reported_time_is_the_last_match_on_either_stream(source, seconds):
    assert timed(source, r"^took (\S+) s$").own_seconds == seconds


@pytest.mark.parametrize(
    ("line", "message"),
    [("c", "matches nothing it printed"), ("took -1", "'-1', which is no time")],
)
def test_a_reported_time_that_is_missing_or_senseless_is_an_error(line, message):
    with pytest.raises(ProgramError, match=message):
        timed(f"print('s 0\\n{line}')", r"took (\S+)")


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["took (.*)"], "expected NAME=REGEX"),
        (["mien=(.*)"], "did you mean mine"),
        (["mine=("], "no regular expression"),
        (["mine=took .*"], "put the seconds in a group"),
        (["mine=(a)", "mine=(b)"], "given twice"),
    ],
)
def test_a_bad_reported_time_is_explained(texts, message):
    with pytest.raises(InputError, match=message):
        program("", reported_time=texts)


@pytest.mark.parametrize(("name", "first"), [("file", "c"), ("blossom", "4")])
def test_a_program_may_read_standard_input(name, first):
    source = f"assert sys.argv[1:] == ['1']; assert input()[0] in 'p{first}'; print('s 0')"
    assert answer(source, f"1 < {{{name}}}").claimed_weight == 0


@pytest.mark.parametrize("arguments", ["< {file} 1", "<{blossom} > {pairs}", "< {file} 2>log"])
def test_standard_input_before_the_end_of_a_command_is_refused(arguments):
    with pytest.raises(InputError, match="must end the command"):
        program("", arguments)


def test_a_program_may_report_counters():
    lines = "c count a 1", "c count b -2\r", "c count a 3", "c count c 1.5", "c count d", "s 0"
    assert answer(f"print(*{lines}, sep='\\n')").counters == {"a": 3, "b": -2}


@pytest.mark.parametrize("seconds", ["0.000", "1e-320", "4.6e18"])
def test_a_time_that_no_clock_can_have_measured_is_no_time(seconds):
    assert answer(f"print('s 0\\nc seconds {seconds}')").own_seconds is None
    assert timed(f"print('s 0\\ntook {seconds}')", r"took (\S+)").own_seconds is None


def resident(source, **flags):
    command = shlex.join([sys.executable, "-S", "-c", f"import os, sys\n{source}"])
    (spec,) = line_up(resident=[f"mine={command}"], **flags)
    files = spec.solver.convert(PATH, Objective.MAX_WEIGHT)
    return lambda: spec.solver.solve(files, Objective.MAX_WEIGHT, {})


@pytest.mark.parametrize("order", ["time, answer", "answer, time"])
def test_a_resident_programs_time_on_standard_error_is_never_lost(order, monkeypatch):
    monkeypatch.setattr(programs, "LATE_SECONDS", 600 if order.endswith("time") else 0)
    source = f"""
for count in range(1, 501):
    input()
    time, answer = (2, b"took %d\\n" % count), (1, b"s 0\\nend\\n")
    for stream, text in ({order}):
        os.write(stream, text)
"""
    ask = resident(source, reported_time=[r"mine=took (\d+)"])
    assert [ask().own_seconds for _ in range(500)] == list(range(1, 501))
    with pytest.raises(ProgramError, match="ended before it printed `end`"):
        ask()


def test_a_resident_program_that_dies_is_quoted_from_both_streams():
    with pytest.raises(ProgramError, match="code 1: 'no room for the heap' and 'a notice'"):
        resident("print('no room for the heap'); sys.exit('a notice')")()


def test_a_resident_programs_last_line_need_not_be_ended():
    ask = resident("input(); print('s 0\\nend', end='')")
    assert ask().claimed_weight == 0
    with pytest.raises(ProgramError, match="ended before"):
        ask()
