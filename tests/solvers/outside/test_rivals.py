"""The rivals that are installed run for real. Stand-ins take the place of the two Blossoms."""

import contextlib
import os
import subprocess
import sys

import numpy as np
import pytest

from matchbench.model.limits import max_weight
from matchbench.model.objective import Objective
from matchbench.solvers.outside import supply
from matchbench.solvers.outside.lineup import line_up
from matchbench.solvers.outside.rivals import RIVALS
from matchbench.solvers.registry import parse_spec
from matchbench.support.errors import InputError, NotApplicable
from tests.oracles import brute_force, graph_of, random_graph
from tests.solving import checked_value, random_bipartite, run

STAND_IN = """
import sys
open(sys.argv[-1], "w").write("2 1\\n0 1\\n")
print("    starting init...done [0.125 secs].\\ndone [0.500 secs].\\nRuntime: 0.5 seconds")
"""


def installed(name):
    if RIVALS[name].supply.version() is None:
        pytest.skip(f"{name} is not installed")
    return parse_spec(name)


@pytest.fixture
def blossoms(tmp_path, monkeypatch):
    for name in ("blossom_vi", "blossom5"):
        (tmp_path / name).write_text(f"#!{sys.executable} -S\n{STAND_IN}")
        (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize("name", [name for name in RIVALS if not RIVALS[name].approximate])
@pytest.mark.slow
def test_an_exact_rival_agrees_with_brute_force_on_all_that_it_takes(name):
    spec, rival = installed(name), RIVALS[name]
    # Boost 1.74 fails on some blossoms, and the JVM warms up anew for each objective.
    draw = random_bipartite if name in ("lap", "ortools", "boost") else random_graph
    for objective in rival.objectives[: 2 if name == "jgrapht" else None]:
        for graph in map(draw, range(40)):
            best, span = brute_force(graph, objective), np.ptp([0, *graph.weight])
            too_wide = objective.sign and span >= 2 ** (rival.weight_bits or 63)
            no_pairs = objective.perfect and (best is None or graph.n == 0)
            if too_wide or (rival.needs_perfect_matching and no_pairs):
                with pytest.raises(NotApplicable):
                    run(spec, graph, objective)
            else:
                assert checked_value(spec, graph, objective, proved=False) == best, graph


@pytest.mark.parametrize("name", ["lemon", "boost", "jgrapht", "lap"])
@pytest.mark.slow
def test_an_exact_rival_is_right_at_the_end_of_its_stated_range(name):
    spec, rival = installed(name), RIVALS[name]
    for objective in rival.objectives[: 2 if name == "jgrapht" else None]:
        most = 2 ** (rival.weight_bits - 1) - 1 if rival.weight_bits else max_weight(12)
        # The only perfect matching takes every other edge, so the duals climb along the path.
        for sign in (1, -1):
            path = graph_of(12, [(v, v + 1, sign * most * (-1) ** v) for v in range(11)])
            assert checked_value(spec, path, objective, proved=False) == brute_force(
                path, objective
            )


@pytest.mark.parametrize("name", ["greedy", "suitor"])
@pytest.mark.slow
def test_an_approximate_rival_finds_half_of_the_optimum(name):
    spec, objective = installed(name), Objective.MAX_WEIGHT
    assert spec.approximate
    for graph in map(random_graph, range(40)):
        assert 2 * checked_value(spec, graph, objective, proved=False) >= brute_force(
            graph, objective
        )
    path = graph_of(4, [(0, 1, 3), (1, 2, 4), (2, 3, 3)])
    assert checked_value(spec, path, objective, proved=False) == 4


@pytest.mark.usefixtures("blossoms")
@pytest.mark.parametrize("name", ["blossom-vi", "blossom-v"])
def test_a_program_on_the_path_gets_only_what_it_takes(name):
    solution = run(name, graph_of(2, [(0, 1, 2**28 - 1)]), Objective.MIN_PERFECT)
    assert solution.pairs.tolist() == [[0, 1]] and solution.own_seconds == 0.5
    for n, edges, objective, reason in [
        (2, [(0, 1, 1)], Objective.MAX_WEIGHT, "takes only min-perfect"),
        (2, [(0, 1, 2**28)], Objective.MIN_PERFECT, r"less than 2\^28"),
        (4, [(0, 1, 2**27), (2, 3, -(2**27))], Objective.MIN_PERFECT, r"less than 2\^28"),
        (4, [(0, 1, 1), (0, 2, 1), (0, 3, 1)], Objective.MIN_PERFECT, "a perfect matching"),
    ]:
        with pytest.raises(NotApplicable, match=reason):
            run(name, graph_of(n, edges), objective)


def test_a_time_below_a_coarse_clock_counts_as_its_bound(blossoms, tmp_path):
    program = tmp_path / "blossom5"
    program.write_text(program.read_text().replace("0.500", "0.000"))
    assert run("blossom-v", graph_of(2, [(0, 1, 1)]), Objective.MIN_PERFECT).own_seconds == 0.0005


def lap_with(monkeypatch, routine):
    spec = installed("lap")
    from matchbench.solvers.outside.packages import with_lap

    monkeypatch.setattr(with_lap, "routine_for", lambda *_: getattr(with_lap, routine))
    return spec


@pytest.mark.parametrize("routine", ["dense", "sparse"])
def test_each_routine_of_lap_agrees_with_a_proof(monkeypatch, routine):
    spec, solved = lap_with(monkeypatch, routine), 0
    for objective in spec.rival.objectives:
        for graph in (random_bipartite(seed, most=40) for seed in range(30)):
            with contextlib.suppress(NotApplicable):
                value = checked_value(spec, graph, objective, proved=False)
                assert value == checked_value("hungarian", graph, objective, proved=True)
                solved += 1
    assert solved > 30


@pytest.mark.parametrize(
    ("rows", "columns", "degree", "is_dense"),
    [(2000, 2000, 5, False), (10, 500, 500, False), (50, 50, 50, True)],
)
def test_lap_gets_a_dense_square_only_for_a_table_like_one(rows, columns, degree, is_dense):
    installed("lap")
    from matchbench.solvers.outside.packages import with_lap

    edges = [(u, rows + (u + k) % columns, 1) for u in range(rows) for k in range(degree)]
    _, matrix = with_lap.convert(graph_of(rows + columns, edges), Objective.MAX_WEIGHT)
    assert isinstance(matrix, np.ndarray) == is_dense


@pytest.mark.parametrize("routine", ["dense", "sparse"])
def test_lap_takes_weights_beyond_its_own_infinity(monkeypatch, routine):
    spec = lap_with(monkeypatch, routine)
    graph = graph_of(5, [(1, 4, 10**6), (2, 4, 10**6), (0, 3, 2), (2, 3, 1)])
    assert checked_value(spec, graph, Objective.MAX_WEIGHT, proved=False) == 10**6 + 2


@pytest.mark.parametrize(
    ("name", "mend"),
    [("lemon", "liblemon-dev"), ("blossom-vi", "on the PATH; see https"), ("jgrapht", "CLASSPATH")],
)
def test_an_absent_rival_says_how_to_get_it(monkeypatch, name, mend):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("CXX", "absent")
    with pytest.raises(InputError, match=f"not installed: .*{mend}"):
        parse_spec(name)


def test_a_driver_is_built_once_and_a_failed_build_leaves_nothing(monkeypatch, tmp_path):
    monkeypatch.setenv("MATCHBENCH_CACHE", str(tmp_path))
    build = [sys.executable, "-Sc", "import sys; open(sys.argv[1], 'w')"]
    with pytest.raises(InputError, match="does not build with this library:\nno header"):
        supply._built("lemon.cpp", [sys.executable, "-Sc", "raise SystemExit('no header')"], "1")
    first = supply._built("lemon.cpp", build, "1")
    first.write_text("kept")
    assert supply._built("lemon.cpp", build, "1").read_text() == "kept"
    assert {supply._built("lemon.cpp", build, "2"), first} == set(first.parent.iterdir())


def test_a_users_own_solver_takes_the_place_of_a_rival(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("import matchbench\nMINE = matchbench.Solver('greedy', 'Mine', print)")
    lemon, greedy = line_up(
        solver=["lemon,greedy"], external=[f"lemon='{sys.executable}' {{file}}"], plugin=[str(file)]
    )
    assert lemon.command and not lemon.rival
    assert greedy.solver.summary == "Mine" and not greedy.approximate


@pytest.mark.slow
def test_jgrapht_is_skipped_only_where_it_gives_up_on_large_duals():
    spec, objective, weight = installed("jgrapht"), Objective.MIN_PERFECT, 2**28
    path = [(v, v + 1, 0 if v % 2 else weight) for v in range(399)]
    with pytest.raises(NotApplicable, match="once a dual passes"):
        run(spec, graph_of(400, [*path, (0, 2, 0), (397, 399, 0)]), objective)
    assert len(run(spec, graph_of(400, path), objective).pairs) == 200
    assert run(spec, graph_of(400, path[1:]), objective).pairs is None


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="ulimit -v")
def test_jgrapht_starts_in_a_limited_address_space():
    command = installed("jgrapht").rival.supply.build()
    limited = ["sh", "-c", f'ulimit -v {8 * 2**20} && exec "$@"', "sh", *command]
    assert subprocess.run(limited, stdin=subprocess.DEVNULL).returncode == 0
