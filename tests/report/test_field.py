"""Approximate solvers, rivals and several runs in one report."""

from dataclasses import replace

import pytest

from matchbench.report.compare.gate import Gate, Rules
from matchbench.report.compare.pairing import across_runs
from matchbench.report.joining import joined
from matchbench.report.plots.profiles import gap_plot, performance_ratios
from matchbench.report.protocol import protocol_facts
from matchbench.report.ranking import standings, summary
from matchbench.report.results import Results
from matchbench.report.tables import all_tables
from matchbench.support.errors import InputError
from tests.report.synthetic import file_record, record, stored


def rough(gap, seed=0):
    return replace(record("rough", 0.001, seed), status="approximate", certified=False, gap=gap)


def table(results, name):
    found = next(each for each in all_tables(results) if each.name == name)
    return found, [[entry.text for entry in row] for row in found.rows]


def test_an_approximate_solver_shows_its_gap_and_wins_nothing():
    exact = [
        record(solver, seconds, seed) for solver, seconds in (("a", 1), ("b", 2)) for seed in (0, 1)
    ]
    results = Results(stored([*exact, rough(0.1), rough(0.3, 1)], preset="field"))
    assert [(s.solver, s.score, s.wins) for s in standings(results)] == [
        ("a", 1, 2),
        ("b", 2, 0),
    ]
    assert summary(results).startswith("a won") and "mean gap of 20.0%" in summary(results)
    assert performance_ratios(results, results.feasible)["a"] == [1, 1]
    assert table(results, "gaps-random-random")[1][0][-2:] == ["20.0%", "30.0%"]
    assert table(results, "field")[1] == [
        ["random n=100 p=0.5", "a", "1.00 s", "2.00 s", "1.00 ms"]
    ]
    assert gap_plot(results).figure.axes[0].lines[-1].get_ydata().tolist() == [0.1, 0.3]


def test_approximate_answers_are_compared_by_time_and_a_larger_gap_is_told():
    pairing = across_runs(stored([rough(0.1)]), stored([replace(rough(0.2), weight=6)]))
    assert len(pairing.pairs["rough", "rough"]) == 1 and not pairing.failures
    assert "is larger" in Gate(pairing, Rules(0.1)).warnings[-1]


def test_a_run_that_was_not_tried_counts_as_unfinished():
    untried = record("b", n=200, status="skipped", untried=True, limit_seconds=8.0)
    results = Results(stored([record("a"), record("b"), record("a", n=200), untried]))
    assert standings(results)[1][:3] == ("b", 2, pytest.approx(4))


def test_the_tables_say_what_a_rivals_time_covers_and_the_report_its_version():
    lemon = record("lemon", self_reported=True, clock="the solve alone")
    results = Results(stored([record(), lemon], rivals={"lemon": "1.3.1"}))
    assert "Timed for lemon: the solve alone." in table(results, "ranking")[0].clocks
    assert dict(protocol_facts(results))["Rivals"] == "lemon 1.3.1"


def test_joined_runs_keep_every_record_and_say_how_they_differ():
    a = stored([record("x"), file_record("f", "x")], files={"f": "1"}, rivals={"x": "1.0"})
    later = [record("x", 2), record("y"), record("y", n=200), file_record("f", "y")]
    b = stored(later, {"cores": 8}, files={"f": "2"}, rivals={"x": "2.0"}, max_time=5.0)
    run = joined({"A": a, "B": b})
    results, notes = Results(run), " ".join(run.manifest["joined"])
    assert results.solvers == ["x", "x@B", "y"] and len(run.records) == 6
    assert {cell.place.file for cell in results.cells} == {"", "f", "f@B"}
    assert results.parameters["rivals"] == {"x": "1.0", "x@B": "2.0"}
    assert "max_time" not in results.parameters
    for words in ("cores 2 -> 8", "1.0 -> 2.0", "f is not the same file", "has 3 instances"):
        assert words in notes


def test_runs_of_two_objectives_are_not_joined():
    with pytest.raises(InputError, match="cardinality and max-weight"):
        joined({"A": stored([record()]), "B": stored([record(objective="cardinality")])})
