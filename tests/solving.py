"""Running a solver by its SPEC in this process, and holding it against the oracles."""

import numpy as np

from matchbench.model.instance import Graph
from matchbench.solvers.edmonds import budgets
from matchbench.solvers.interface import converted
from matchbench.solvers.outside.lineup import line_up
from matchbench.solvers.registry import parse_spec
from matchbench.verifier import verify
from tests.oracles import WEIGHT_RANGES, value_of


def run(spec, instance, objective):
    """The solution of a Spec, or of a SPEC's text."""
    spec = parse_spec(spec) if isinstance(spec, str) else spec
    return spec.solver.solve(converted(spec.solver, instance, objective), objective, spec.options)


def certified(spec, instance, objective):
    """A solution whose proof holds."""
    solution = run(spec, instance, objective)
    verdict = verify(instance, objective, solution)
    assert verdict.certified, verdict.reason
    return solution


def price_small_instances(monkeypatch):
    """The oracles reach only instances so small that `edmonds` would take them whole."""
    for threshold in ("FEW_PAIRS", "FEW_EDGES", "ROUND_COST", "ROUND_COST_PER_VERTEX"):
        monkeypatch.setattr(budgets, threshold, 0)
    monkeypatch.setattr(budgets, "CANDIDATE_COST", 1)
    monkeypatch.setattr(budgets, "TIED_SPEED", 1)


def checked_value(spec, instance, objective, *, proved):
    """The value of a solution that is valid, and certified too if it is to be `proved`."""
    solution = run(spec, instance, objective)
    verdict = verify(instance, objective, solution)
    assert verdict.certified if proved else verdict.valid, verdict.reason
    return value_of(instance, objective, solution.pairs)


def random_bipartite(seed, most=5):
    """Up to `most` vertices a side, often as many on both, in a shuffled numbering."""
    rng = np.random.default_rng(seed)
    rows = int(rng.integers(most + 1))
    columns = rows if rng.random() < 0.6 else int(rng.integers(most + 1))
    density = rng.choice([1.5 / (rows + 1), 4 / (rows + 1), 0.6, 1.0])
    row, column = np.nonzero(rng.random((rows, columns)) < density)
    vertex = rng.permutation(rows + columns)
    ends = np.sort([vertex[row], vertex[rows + column]], axis=0)
    low, high = WEIGHT_RANGES[rng.integers(len(WEIGHT_RANGES))]
    return Graph("bipartite", rows + columns, *ends, rng.integers(low, high + 1, len(row)))


def parse_external(text, **flags):
    """The Spec of one `NAME=COMMAND`."""
    (spec,) = line_up(external=[text], **flags)
    return spec
