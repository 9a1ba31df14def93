"""After its warm-up a solver loads no code, so no loading lands on the clock."""

import subprocess
import sys

import pytest

CHECK = """
import contextlib, sys
from numba.core import event
from matchbench.bench.process.warmup import Shape, warm_up
from matchbench.generate import Recipe
from matchbench.support.errors import NotApplicable
from matchbench.model.objective import Objective
from matchbench.solvers.registry import parse_spec

spec, objective = parse_spec(sys.argv[1]), Objective(sys.argv[2])
for recipe in [
    Recipe("random", 101, 0, "unit", density=0.3),
    Recipe("sparse", 200, 0, degree=3),
    Recipe("random", 120, 0, density=0.8),
    Recipe("bipartite", 60, 0, density=0.3),
    Recipe("clustered", 200, 0),
    *[Recipe("disc", 40_000, 0), Recipe("product", 300, 0)] * (spec.name == "edmonds"),
]:
    instance = recipe.build()
    warm_up(spec, objective, Shape.of(instance), thorough=True)
    before = set(sys.modules)
    with event.install_recorder("numba:compiler_lock") as loads, contextlib.suppress(NotApplicable):
        spec.solver.solve(instance, objective, spec.options)
    if loads.buffer or set(sys.modules) - before:
        print(recipe.name, "loaded", len(loads.buffer), set(sys.modules) - before)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "objective"),
    [
        ("edmonds", "max-weight"),
        ("edmonds", "min-perfect"),
        ("cutting-plane-highs", "max-weight"),
        ("cutting-plane-highs", "cardinality-min-weight"),
        ("edmonds-thesis", "max-weight"),
        ("hungarian", "max-weight"),
    ],
)
def test_nothing_is_loaded_after_the_warm_up(solver, objective):
    assert subprocess.check_output([sys.executable, "-c", CHECK, solver, objective]) == b""
