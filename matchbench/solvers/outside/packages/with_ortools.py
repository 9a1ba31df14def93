"""OR-Tools' assignment solver: Goldberg and Kennedy's cost scaling, in 64-bit integers."""

from typing import Any

import numpy as np
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment

from matchbench.model import Instance, Objective, Solution
from matchbench.solvers.interface import Options
from matchbench.solvers.outside.packages.assignment import Cells, cells_of, square
from matchbench.support import NotApplicable


def convert(instance: Instance, objective: Objective) -> tuple[Cells, Any]:
    """A problem that holds the arcs. Each of its solves starts afresh."""
    cells, problem = cells_of(instance, objective), SimpleLinearSumAssignment()
    problem.add_arcs_with_cost(*square(cells, objective.perfect))
    return cells, problem


def solve(task: tuple[Cells, Any], objective: Objective, options: Options) -> Solution:
    """The library itself says where the weights are too large for it."""
    cells, problem = task
    rows, columns = cells.shape
    if objective.perfect and not rows == columns == problem.num_nodes():
        return Solution(None)
    status = problem.solve()
    if status == problem.POSSIBLE_OVERFLOW:
        raise NotApplicable("OR-Tools finds the weights too large for its integers")
    if status == problem.INFEASIBLE:
        return Solution(None)
    column = np.fromiter(map(problem.right_mate, range(rows)), np.int32, rows)
    return cells.solution(np.flatnonzero(column < columns), column[column < columns])
