"""Plain Python gives what compiled code gives, and is chosen where it is the quicker."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from matchbench.jit import cache, tiers

ROOT = Path(__file__).parents[2]
PROGRAM = """
import sys
import numpy as np
from matchbench import Graph, NotApplicable, Objective, PointSet, read
from matchbench.generate import Recipe
from matchbench.jit import tiers
from matchbench.model.limits import max_weight
from matchbench.solvers.edmonds import budgets
from matchbench.verifier import verify
from tests.oracles import random_graph
from tests.solving import random_bipartite, run

tiers.stop_interpreting()
budgets.FEW_PAIRS = budgets.FEW_EDGES = budgets.ROUND_COST = budgets.ROUND_COST_PER_VERTEX = 0
budgets.CANDIDATE_COST = budgets.TIED_SPEED = 1
np.set_printoptions(threshold=sys.maxsize)
instances = [random_graph(seed, 24) for seed in range(10)] + [random_bipartite(1)]
instances += [read(f"instances/{name}").instance for name in ("random50.edge", "partners.csv")]
instances += [PointSet("points", np.random.default_rng(0).integers(0, 999, (40, 2)))]
summed = Recipe("vertex-weighted", 40, 0).build()
widest = summed.weight * (max_weight(40) // summed.weight.max())
instances += [Graph("widest", 40, summed.u, summed.v, widest)]
for solver in sys.argv[1:]:
    for instance in instances:
        for objective in Objective:
            try:
                solution = run(solver, instance, objective)
            except NotApplicable:
                continue
            assert verify(instance, objective, solution).certified
            answer = f"{solution.counters} {solution.pairs} {solution.certificate}"
            print(solver, instance.n, objective, *answer.split())
"""


def output(*arguments, **environment):
    command = [sys.executable, "-W", "error::RuntimeWarning", *arguments]
    return subprocess.check_output(command, env=os.environ | environment, cwd=ROOT, text=True)


@pytest.mark.slow
def test_every_solver_gives_the_same_pairs_proof_and_counts_in_both_tiers():
    solvers = ["edmonds:k=2", "edmonds-thesis", "hungarian", "cutting-plane-highs:heuristics=none"]
    interpreted = output("-c", PROGRAM, *solvers, NUMBA_DISABLE_JIT="1")
    assert {line.split()[0] for line in interpreted.splitlines()} == set(solvers)
    assert interpreted == output("-c", PROGRAM, *solvers)


COMMAND = "from matchbench.cli import main; main({}, standalone_mode=False)"
SMALL = {
    "library": "import matchbench; matchbench.solve([('a', 'b', 0.5), ('b', 'c', 1.5)])",
    "backend": "import networkx as n; n.min_weight_matching(n.path_graph(9), backend='matchbench')",
    "solve": COMMAND.format(["solve", "instances/subjects.csv", "--solver", "edmonds"]),
}


@pytest.mark.parametrize("use", SMALL)
@pytest.mark.slow
def test_a_small_problem_needs_no_compiler_and_no_worker(use, tmp_path):
    program = f"import sys; {SMALL[use]}; print(*sys.modules)"
    loaded = output("-c", program, MATCHBENCH_CACHE=str(tmp_path)).split()
    assert "matchbench.verifier" in loaded
    assert not {"numba", "multiprocessing", "scipy", "pandas"} & set(loaded)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.slow
def test_a_solve_in_plain_python_shows_no_time_and_json_gets_a_compiled_one():
    solve = ["-m", "matchbench", "solve", "instances/triangles6.edge", "--solver", "edmonds"]
    plain = output(*solve)
    assert "certified" in plain and "Not timed" in plain and "Times on files" not in plain
    assert json.loads(output(*solve, "--json"))["results"][0]["seconds"] > 0


@pytest.mark.slow
def test_a_worker_never_interprets(tmp_path):
    plugin = tmp_path / "asking.py"
    plugin.write_text(
        "import matchbench\nfrom matchbench.jit import tiers\n"
        "def solve(graph, objective, options):\n"
        "    assert not tiers.should_interpret(solve, ())\n"
        "    return matchbench.Solution([(1, 2)])\n"
        "asking = matchbench.Solver('asking', '', solve)\n"
    )
    (tmp_path / "path.csv").write_text("u,v,weight\n1,2,3\n2,3,10\n3,4,3\n")
    solve = ["-m", "matchbench", "solve", tmp_path / "path.csv", "--plugin", plugin]
    [result] = json.loads(output(*solve, "--solver", "asking", "--json"))["results"]
    assert result["status"] == "optimal"


@pytest.mark.parametrize(
    ("cached", "spent", "size", "interpreted"),
    [
        (False, 0, 10**6, True),
        (False, 0, 10**7, False),
        (False, tiers.COMPILING, 1, False),
        (True, 0, 1000, True),
        (True, 0, 10**6, False),
        (True, tiers.STARTING, 1, False),
    ],
)
def test_the_choice_follows_the_work_the_cache_and_the_time_spent(
    cached, spent, size, interpreted, monkeypatch
):
    monkeypatch.setattr(tiers, "_patience", tiers.COMPILING)
    monkeypatch.setattr(tiers, "_spent", spent)
    monkeypatch.setattr(cache, "holds", lambda function: cached)
    assert tiers.should_interpret(output, (np.empty(size, np.uint8),)) == interpreted


@pytest.mark.slow
def test_a_loop_of_small_calls_moves_to_compiled_code():
    loop = "while 'numba' not in sys.modules: w = matchbench.solve(([1], [2], [4])).weight"
    assert output("-c", f"import sys, matchbench\n{loop}\nprint(w)") == "4\n"
