"""Solving one problem in the caller's process, with the answer checked."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from matchbench.inputs.problem import as_objective, warn_of
from matchbench.inputs.read import Kind, as_problem
from matchbench.model import Certificate, Objective
from matchbench.model.totals import as_error, as_number
from matchbench.outputs.pairs import unmatched_names
from matchbench.solvers.registry import Spec, parse_spec
from matchbench.solving.outcomes import solve_here


@dataclass(frozen=True, eq=False)
class Matching:
    """An optimal matching, in the user's labels and units."""

    pairs: list[tuple[Hashable, Hashable]]
    weight: int | float  # the pairs' total; their number under `cardinality`
    objective: Objective
    certified: bool  # the independent verifier accepted `certificate`, for your own numbers
    certificate: Certificate | None = field(repr=False)  # None where the solver has no proof
    labels: Sequence[Hashable] = field(repr=False)  # by the certificate's vertex numbers
    weight_error: float = 0.0  # the most that rounding can have left `weight` from the optimum
    notes: tuple[str, ...] = ()  # what was dropped, merged or rounded in the input
    max_pairs: int | None = None  # the limit under which it is optimal
    unmatched: list[Hashable] = field(default_factory=list, repr=False)  # those in no pair


class InfeasibleError(Exception):
    """The graph has no perfect matching. The message gives the odd count or a Tutte set."""

    def __init__(self, reason: str, certificate: Certificate | None = None) -> None:
        super().__init__(reason)
        self.certificate = certificate


def solve(
    graph: object,
    objective: Objective | str = Objective.MAX_WEIGHT,
    solver: str = "edmonds",
    *,
    weight: Hashable | None = "weight",
    kind: Kind | None = None,
    rounding: str | None = None,
    combine: str | None = None,
    standardize: bool = False,
    max_pairs: int | None = None,
) -> Matching:
    """Find an optimal matching and check its proof.

    `graph` is a networkx graph, a symmetric matrix (scipy sparse or dense), edge arrays
    `(u, v, weights)`, rows of edges, a DataFrame, an array of points, or what `read` returned.
    `solver` is a SPEC, as on the command line. `weight` names the edge attribute or column; None
    gives every edge weight 1. `kind` says what a table holds where its shape does not, and
    `rounding` how distances between points become weights. In a dense matrix a zero is no edge,
    unless the kind is "distances" (square) or "costs" (rows against columns): then NaN and
    infinity are. `max_pairs` admits only matchings of at most so many pairs, so that
    `cardinality-min-weight` gives the cheapest that many. `combine` is "mean", "sum", "min" or
    "max": one weight from the two directions of a square table or a list of edges.
    `standardize` turns each coordinate of the points into z-scores.

    Gives a `RuntimeWarning` where dropped zeros or rounding may have changed the answer.

    Raises `InputError` for unusable input, `InfeasibleError` where a perfect objective has no
    matching, `NotApplicable` where the solver does not handle the problem, and `RuntimeError` if
    the solver's answer fails the check.

    >>> solve(([1, 2, 3], [2, 3, 4], [3, 10, 3]), "min-perfect").weight
    6
    """
    objective, spec = as_objective(objective), parse_spec(solver)
    max_pairs = objective.cap(max_pairs)
    problem = as_problem(graph, objective, weight, kind, rounding, combine, standardize)
    instance = problem.instance
    _, solution, verdict = solve_here(instance, objective, spec, max_pairs)
    if solution.pairs is None or verdict.total is None:
        reason = verdict.reason if verdict.certified else f"so says {spec.label}, without a proof"
        if problem._hint and instance.n % 2 == 0:
            reason += f". Note that {problem._hint}"
        raise InfeasibleError(f"no perfect matching exists: {reason}", solution.certificate)
    labels, pairs = instance.labels, solution.pairs
    if problem._rows is not None:  # (row, column), in the order of the rows
        pairs = np.sort(pairs[np.argsort(pairs.min(axis=1))], axis=1)
    ends = map(labels.__getitem__, np.ravel(pairs).tolist())
    return Matching(
        pairs=list(zip(ends, ends, strict=True)),
        weight=as_number(verdict.total),
        objective=objective,
        certified=verdict.certified,
        certificate=solution.certificate,
        labels=labels,
        weight_error=as_error(verdict.doubt),
        notes=(*problem.notes, *_notes_on(spec), *warn_of(problem, verdict.warning)),
        max_pairs=max_pairs,
        unmatched=unmatched_names(instance, pairs),
    )


def _notes_on(spec: Spec) -> list[str]:
    if not spec.approximate:
        return []
    return [f"{spec.label} is approximate: the matching is valid, but may not be optimal"]
