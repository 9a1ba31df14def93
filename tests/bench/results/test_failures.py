"""Which failures count as one kind, and what the tables and the saved files make of that."""

import pytest

from matchbench.bench.measure.evidence import LARGE, is_wanted
from matchbench.bench.results.record import Record, StoredRun, kind_of
from matchbench.report.results import Results
from matchbench.report.tables.overall import failures_table

EXITED = "the program exited with code"


def failure(message, status="error", solver="mine", edges=9):
    return Record(f"m{edges}", solver, status, "max-weight", 6, edges, message=message)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("it found weight -3 and size 1", "it found weight 120.5 and size 14"),
        ("vertex 3 is matched twice", "vertex 41 is matched twice"),
        (f"{EXITED} 1: 'bad free at 0x55f0a'", f"{EXITED} 1: 'bad free at 0x7ffe12'"),
        (f"{EXITED} 1: 'stuck at 1, 2, 3'", f"{EXITED} 1: 'stuck at 7'"),
        (f"{EXITED} 1: 'ase 7\\nphase 8\\nno root'", f"{EXITED} 1: 'no root'"),
        (f"{EXITED} 1: '/t/matchbench-a_b/g: bad'", f"{EXITED} 1: '/t/matchbench-xyz/g: bad'"),
    ],
)
def test_what_the_instance_decides_makes_no_new_kind(one, other):
    assert kind_of(failure(one)) == kind_of(failure(other))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("vertex 3 is matched twice", "vertex 3 is matched to itself"),
        (f"{EXITED} 1", f"{EXITED} 2"),
        ("KeyError: 3 (mine.py:10)", "KeyError: 3 (mine.py:20)"),
        (f"{EXITED} 1: 'phase 1\\nno root'", f"{EXITED} 1: 'phase 1\\nno base'"),
    ],
)
def test_another_cause_is_another_kind(one, other):
    assert kind_of(failure(one)) != kind_of(failure(other))


def test_the_table_has_one_row_per_kind_with_its_smallest_instance():
    records = [
        failure(f"vertex {edges} is matched twice", "wrong", edges=edges) for edges in (8, 5)
    ]
    records += [failure("boom"), failure("boom", solver="other")]
    run = StoredRun({"parameters": {"solvers": ["mine", "other"]}}, records)
    assert [[entry.text for entry in row] for row in failures_table(Results(run)).rows] == [
        ["m5", "mine", "wrong: vertex 5 is matched twice", "2"],
        ["m9", "mine", "error: boom", "1"],
        ["m9", "other", "error: boom", "1"],
    ]


def test_a_large_instance_is_saved_for_a_wrong_answer_or_a_new_kind_of_error():
    seen = set()
    large = [("a", "error"), ("a", "error"), ("b", "error"), ("a", "wrong"), ("a", "timeout")]
    wanted = [is_wanted(failure(*each, edges=LARGE + 1), seen) for each in large]
    assert wanted == [True, False, True, True, False]
    assert is_wanted(failure("a", edges=LARGE), seen)
