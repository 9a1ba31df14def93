"""The rounds that the solvers tell of, as the lines of a trace."""

from dataclasses import replace
from decimal import Decimal
from types import SimpleNamespace

import numpy as np
import pytest

from matchbench.bench.measure.rounds import WatchedSpec
from matchbench.bench.process.warmup import Shape, clumps
from matchbench.inputs.read import read_instance
from matchbench.model import Graph, Objective, Units
from matchbench.solvers.cutting_plane import objectives
from matchbench.solvers.registry import parse_spec
from matchbench.solvers.watching import watched_by, watcher
from matchbench.solving.outcomes import solve_here
from matchbench.solving.refinement import refined
from tests.solving import price_small_instances

LP_SOLVERS = ["cutting-plane:k=2", "cutting-plane-highs:k=2"]


def watched(text):
    if "highs" in text:
        pytest.importorskip("highspy")
    lines = []
    return WatchedSpec(**vars(parse_spec(text)), pipe=SimpleNamespace(send=lines.append)), lines


def assert_traced(text, instance, objective, max_pairs=None):
    spec, lines = watched(text)
    _, solution, verdict = solve_here(instance, objective, spec, max_pairs)
    rounds = solution.counters["pricing_rounds" if spec.name == "edmonds" else "lps"]
    assert [line["round"] for line in lines] == list(range(1, rounds + 1))
    assert lines[-1]["bound"] == verdict.total
    assert lines[-1]["added_edges"] == 0 or spec.name != "edmonds"
    return lines, solution.counters


def in_hundredths(instance):
    return replace(instance, units=Units(digits=2))


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("shape", Shape)
def test_edmonds_tells_of_each_pricing_round_and_ends_at_the_optimum(objective, shape, monkeypatch):
    price_small_instances(monkeypatch)
    assert_traced("edmonds:k=1", in_hundredths(clumps(shape, 2, 47)), objective)


@pytest.mark.parametrize("shape", [Shape.POINTS, Shape.EQUAL_WEIGHTS])
def test_the_bound_keeps_to_a_limit_on_the_pairs(shape):
    assert_traced("edmonds", clumps(shape, 2, 47), Objective.CARDINALITY_MIN_WEIGHT, max_pairs=9)


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("solver", LP_SOLVERS)
def test_cutting_planes_tell_of_each_lp_and_end_at_the_optimum(objective, solver):
    assert_traced(solver, in_hundredths(clumps(Shape.POINTS, 2, 7)), objective)


def test_the_lines_add_up_to_the_counters_of_cuts_and_columns():
    lines, counters = assert_traced(
        LP_SOLVERS[1], clumps(Shape.POINTS, 4, 9), Objective.MIN_PERFECT
    )
    for routine in ("heuristic_1", "heuristic_2", "padberg_rao", "uncrossed"):
        assert sum(line["cuts"].get(routine, 0) for line in lines) == counters[f"cuts_{routine}"]
    assert counters["cuts_heuristic_1"] > 0
    assert lines[0]["edges"] + sum(line["added_edges"] for line in lines) == counters["columns"]


def test_lps_that_are_infeasible_or_only_count_pairs_have_no_bound():
    apart = clumps(Shape.WEIGHTED, 2, 5, joined=False)
    lines, _ = assert_traced(LP_SOLVERS[1], apart, Objective.CARDINALITY_MIN_WEIGHT)
    assert [line["bound"] for line in lines[1:3]] == [None, None]


@pytest.mark.parametrize("formulation", ["matching", "perfect"])
def test_the_bound_holds_what_a_presolve_took_out(monkeypatch, formulation):
    monkeypatch.setattr(objectives, "PRESOLVE_ABOVE", 0)
    u, v = np.array([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5)]).T
    triangle_with_tail = Graph("g", 6, u, v, np.array([9, 8, 7, 3, 6, 5]))
    solver = f"cutting-plane-highs:formulation={formulation}"
    assert_traced(solver, triangle_with_tail, Objective.MAX_WEIGHT)


@pytest.mark.parametrize("objective", [each for each in Objective if each.sign])
def test_the_bound_is_the_users_total_after_a_step_to_finer_weights(tmp_path, objective):
    edges = "e 1 2 1e30\ne 3 4 0.5\ne 1 3 0.25\ne 2 4 0.125\ne 2 3 7\n"
    (tmp_path / "a.edge").write_text(f"p edge 4 5\n{edges}")
    finer = refined(read_instance(tmp_path / "a.edge", objective).instance, objective)
    assert finer.units.rounds
    spec, lines = watched(LP_SOLVERS[1])
    total = solve_here(finer, objective, spec).verdict.total
    assert abs(lines[-1]["bound"] - total) <= total * Decimal("1e-6")


def test_neither_a_warm_up_nor_a_repeat_is_traced():
    spec, lines = watched(LP_SOLVERS[1])
    points, options = clumps(Shape.POINTS, 2, 3), spec.options_for(None)
    for handed in (spec.options, options, options):
        solution = spec.solver.solve(points, Objective.MIN_PERFECT, handed)
    assert len(lines) == solution.counters["lps"]


def test_a_watcher_is_gone_after_its_block():
    with watched_by(print):
        assert watcher() is print
    assert watcher() is None
