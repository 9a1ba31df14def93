"""The benchmarks judge targets rightly, and their rival and instances are what they claim."""

import itertools
from dataclasses import dataclass, replace
from unittest.mock import Mock

import numpy as np
import pytest

from benchmarks import commands, contestants, costs, instances, long_edges, points, scaling, speed
from benchmarks.contestants import Timing
from benchmarks.process import run_python
from benchmarks.subgraph import final_subgraph
from benchmarks.table import Failed, Skipped, print_table
from matchbench.generate import Recipe
from matchbench.model.instance import PointSet
from matchbench.model.objective import Objective
from matchbench.solvers.outside.rivals import RIVALS
from tests.solving import checked_value


@pytest.mark.parametrize("module", [speed, scaling, points, commands, costs, long_edges])
def test_rows_have_distinct_names(module):
    assert len({row.name for row in module.ROWS}) == len(module.ROWS) > 0


@pytest.mark.parametrize("row", points.ROWS, ids=lambda row: row.name)
def test_each_point_set_is_solved_at_a_small_size_and_judged_by_its_ratio(row, monkeypatch):
    for ours, result in ((0.001, "met"), (1000, "**missed**")):
        monkeypatch.setattr(points, "_seconds", Mock(side_effect=itertools.cycle((ours, 1))))
        assert points.measure(replace(row, n=60))[-1] == result


@pytest.mark.parametrize(
    ("targets", "result"),
    [({}, "met"), ({"time": 0}, "**missed**"), ({"memory": 1}, "**missed**")],
)
def test_a_table_of_costs_is_judged_by_time_and_by_memory(targets, result):
    assert costs.measure(costs.Row(20, 50, **targets))[-1] == result


@pytest.mark.parametrize(("release", "result"), [(4, "met"), (3.9, "**missed**")])
def test_long_edges_are_judged_by_the_whole_command(release, result, monkeypatch):
    monkeypatch.setattr(long_edges, "_timed", Mock(side_effect=[(1, 0.1, 7), (release, 3, 7)]))
    assert long_edges.measure(long_edges.Row("row", lambda folder: folder, 4))[-1] == result


def test_a_long_solve_runs_once_and_short_ones_take_turns():
    calls = []

    def contestant(name, *seconds):
        samples = iter(seconds)
        return lambda repeats: calls.append((name, repeats)) or Timing(next(samples), 7)

    timings = contestants.race(
        {
            "brief": contestant("brief", 0.1, 0.9, 0.2, 0.3),
            "short": contestant("short", *[2] * 6),
            "long": contestant("long", 99),
        }
    )
    assert timings == {"brief": Timing(0.3, 7), "short": Timing(2, 7), "long": Timing(99, 7)}
    assert calls == [("brief", 1), ("short", 1), ("long", 1), *[("brief", 5), ("short", 1)] * 3]


def test_values_that_differ_fail_the_row():
    with pytest.raises(Failed, match="differ"):
        contestants.race({"a": lambda _: Timing(1, 7), "b": lambda _: Timing(99, 8)})


@pytest.mark.parametrize(("target", "result"), [(50, "met"), (50.1, "**missed**")])
def test_a_priced_row_shows_both_ratios_and_meets_or_misses_its_target(target, result):
    timings = {"edmonds": Timing(2, 7), speed.LEMON: Timing(100, 7), speed.HELPED: Timing(3, 7)}
    cells = speed.cells(speed.Row(speed.ROWS[0].case, target), timings)
    assert cells[2:6] == ["100 s", "50", "3 s", "1.5"] and cells[-1] == result


def test_the_headline_counts_only_like_rows_and_names_those_that_we_lose():
    def row(name, lemon, ours=speed.SEARCH):
        timings = {ours: Timing(2, 7), speed.LEMON: Timing(lemon, 7)}
        return speed.Row(speed.Case(name, None), 1, ours), timings

    rows = [row("a", 60), row("b", 1), row("c", 8), row("d", 999, "edmonds")]
    assert speed.headline(dict(rows)) == (
        "Like for like, LEMON's time over ours runs from 0.5 (like/b/max-weight) to 30 "
        "(like/a/max-weight), with a median of 4. Rows where LEMON is faster: like/b/max-weight."
    )


@pytest.mark.parametrize(
    ("recipe", "objective"),
    [
        (Recipe("random", 800, 0, density=1), Objective.MIN_PERFECT),
        (Recipe("clustered", 400, 0), Objective.MAX_WEIGHT),
        (Recipe("random", 800, 0, "unit", density=1), Objective.MAX_WEIGHT),
    ],
)
def test_the_final_subgraph_is_small_and_holds_the_optimum(recipe, objective):
    whole = recipe.build()
    part = final_subgraph(whole, objective)
    values = [checked_value("edmonds", each, objective, proved=True) for each in (whole, part)]
    assert part.m < whole.m / 4 and values[0] == values[1]


@pytest.mark.parametrize(("trouble", "code"), [(Skipped, 0), (Failed, 1)])
def test_the_table_goes_on_after_a_row_in_trouble(trouble, code, capsys):
    @dataclass
    class Row:
        name: str

    def measure(row):
        if row.name == "first":
            raise trouble("a | b\nc")
        return ["1 s", "met"]

    assert print_table(["Time", "Result"], [Row("first"), Row("second")], measure) == code
    first, second = capsys.readouterr().out.splitlines()[-2:]
    assert first.endswith(r": a \| b c |")
    assert second == "| second | 1 s | met |"


def test_public_data_that_is_absent_skips_the_row(monkeypatch, tmp_path):
    monkeypatch.setenv("MATCHBENCH_DATA", str(tmp_path))
    with pytest.raises(Skipped, match="MATCHBENCH_DATA"):
        instances.public("tsplib/pr2392.tsp")


def test_nearest_neighbours_joins_each_point_to_its_nearest():
    graph = instances.nearest_neighbours(PointSet("line", np.array([[0], [1], [3], [7]])), 1)
    assert list(zip(graph.u, graph.v, graph.weight, strict=True)) == [
        (0, 1, 1),
        (1, 2, 2),
        (2, 3, 4),
    ]


@pytest.mark.slow
def test_memory_counts_a_commands_children():
    child = "import time; data = b'x' * 200_000_000; time.sleep(1)"
    usage = run_python(
        ["-c", f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"]
    )
    assert usage.peak_bytes > 200_000_000


def test_a_command_that_fails_fails_its_row():
    with pytest.raises(Failed, match="exit code 1: cause"):
        run_python(["-c", "raise SystemExit('cause')"])


@pytest.mark.slow
@pytest.mark.skipif(not RIVALS["lemon"].supply.version(), reason="LEMON is not installed")
def test_a_priced_row_also_times_lemon_on_our_subgraph(monkeypatch):
    monkeypatch.setattr(contestants, "TURNS", 1)
    row = speed.Row(speed.Case("small", Recipe("random", 400, 0, density=0.3).build))
    timings = speed.timed(row)
    assert list(timings) == ["edmonds", speed.LEMON, speed.HELPED]
    assert all(speed.cells(row, timings))
