"""The six objectives, as problems for the one loop."""

import dataclasses
import functools
from collections.abc import Callable

import numpy as np

from matchbench.model import NONE, Certificate, Duals, Instance, Objective, Solution
from matchbench.solvers.cutting_plane.duals.forest import crossing, sets_of
from matchbench.solvers.cutting_plane.loop import Method, Outcome, Problem, optimise
from matchbench.solvers.cutting_plane.presolve import load_presolve, without_pendant_trees
from matchbench.solvers.cutting_plane.program import PRESOLVE_ABOVE, Program
from matchbench.solvers.cutting_plane.reduction import optimise_as_perfect
from matchbench.solvers.cutting_plane.separation import initial_cuts, load_kernels
from matchbench.solvers.cutting_plane.work import Work
from matchbench.solvers.interface import Options
from matchbench.solvers.pricing import Edges, pricer_for

Answer = tuple[Edges | None, Certificate | None]
"""A matching, or None if no perfect one exists; and the proof, if there is one."""


def solve(
    instance: Instance, objective: Objective, options: Options, new_program: Callable[[], Program]
) -> Solution:
    """Solve with LPs alone. The certificate is None unless it is a proof in exact arithmetic."""
    _load_rare_kernels()
    work = Work()
    solver = _Solver(instance, options, Method(new_program, options["heuristics"], work))
    matching, certificate = solver.answer(objective)
    pairs = None if matching is None else np.column_stack((matching.u, matching.v))
    return Solution(pairs, certificate, work.counters, work.phases)


@functools.cache
def _load_rare_kernels() -> None:
    """Load the kernels that few solves need, so that no later solve pays for it."""
    load_kernels()
    load_presolve()
    crossing(0, [], [])


@dataclasses.dataclass(frozen=True)
class _Solver:
    instance: Instance
    options: Options
    method: Method

    def answer(self, objective: Objective) -> Answer:
        n = self.instance.n
        if objective.perfect and n % 2 == 1:
            return None, Certificate()
        if n == 0:
            nothing = Duals.without_sets(1, np.empty(0, np.int64))
            return pricer_for(self.instance, 0).everything(), Certificate(nothing, nothing)
        if objective.perfect or objective.size_first:
            return self._of_most_edges(objective)
        found = self._of_any_size(self._problem(objective.sign, None))
        if found.proof is None:
            return found.matching, None
        if objective is Objective.CARDINALITY:
            return found.matching, Certificate(size=found.proof)
        return found.matching, Certificate(found.proof)

    def _problem(self, sign: int, uncovered: int | None) -> Problem:
        with self.method.work.phase("pricing"):
            pricer = pricer_for(self.instance, sign)
            priced = self.options["pricing"] == "on"
            edges = pricer.candidates(self.options["k"]) if priced else pricer.everything()
        complete = len(edges.u) == self.instance.m
        if uncovered is None:
            edges = edges.take(edges.gain > 0)
        return Problem(self.instance.n, pricer, uncovered, edges, complete=complete)

    def _of_any_size(self, problem: Problem) -> Outcome:
        if problem.complete and problem.n > PRESOLVE_ABOVE:
            return without_pendant_trees(problem, self._with_free_slacks)
        return self._with_free_slacks(problem)

    def _with_free_slacks(self, problem: Problem) -> Outcome:
        run = optimise_as_perfect if self.options["formulation"] == "perfect" else optimise
        edges, work = problem.edges, self.method.work
        with work.phase("separation"):
            sets = work.count_cuts(
                initial_cuts(problem.n, edges.u, edges.v, self.method.heuristics)
            )
        found = run(dataclasses.replace(problem, sets=tuple(sets)), self.method)
        if found is None:
            raise RuntimeError("the LP solver calls an LP infeasible that x = 0 satisfies")
        return found

    def _of_most_edges(self, objective: Objective) -> Answer:
        """Hope to cover all vertices but an odd one. If the candidates cannot, see what can be."""
        n = self.instance.n
        problem = self._problem(objective.sign, n % 2)
        size: Duals | None = Duals.without_sets(2, np.ones(n, np.int64))
        found = optimise(problem, self.method)
        if found is None:
            largest = self._of_any_size(dataclasses.replace(self._problem(0, None), settled=None))
            size = largest.proof
            if objective.perfect and 2 * len(largest.matching.u) < n:
                return None, None if size is None else Certificate(size=size)
            found = optimise(self._around(largest, problem, objective.sign), self.method)
        if found is None:
            raise RuntimeError("the LP solver calls an LP infeasible that a matching satisfies")
        if found.proof is None or size is None:
            return found.matching, None
        return found.matching, Certificate(found.proof, size if objective.size_first else None)

    def _around(self, largest: Outcome, problem: Problem, sign: int) -> Problem:
        """The problem for matchings as large as this one, with its edges and its proof's sets."""
        n, matching = problem.n, largest.matching
        graph = self.instance.as_graph()  # not a point set, whose candidates always suffice
        mate = np.full(n, NONE, np.int32)
        mate[matching.u] = matching.v
        matched = mate[graph.u] == graph.v
        edges = Edges(graph.u[matched], graph.v[matched], sign * graph.weight[matched])
        return dataclasses.replace(
            problem,
            uncovered=n - 2 * len(matching.u),
            edges=problem.edges.merged(edges),
            sets=tuple(sets_of(largest.duals)),
        )
