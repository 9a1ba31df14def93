"""Checking a matching from anywhere, given in the user's labels."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from matchbench.api.solving import Matching
from matchbench.inputs.problem import as_objective, warn_of
from matchbench.inputs.read import Kind, as_problem
from matchbench.model import NONE, Certificate, Int32s, Objective, Solution
from matchbench.model.totals import as_number
from matchbench.support import InputError
from matchbench.verifier import verify as verify_solution

Pairs = Iterable[Iterable[Hashable]] | Mapping[Any, Any]


@dataclass(frozen=True)
class Verdict:
    """What the verifier found. As a truth value it is `passed`."""

    passed: bool  # certified; or valid, for pairs that came without a certificate
    valid: bool  # a matching of the graph, and perfect where the objective needs that
    certified: bool  # the certificate proves it optimal, or proves that there is none
    weight: int | float | None  # in the user's units; None unless there is a valid matching
    reason: str  # the first broken condition, or why there is no perfect matching; else empty
    undecided: bool = False  # the proof holds, but rounding leaves too much doubt to certify it

    def __bool__(self) -> bool:
        return self.passed


def verify(
    graph: object,
    matching: Matching | Pairs | None,
    objective: Objective | str | None = None,
    certificate: Certificate | None = None,
    *,
    weight: Hashable | None = "weight",
    kind: Kind | None = None,
    rounding: str | None = None,
    combine: str | None = None,
    standardize: bool = False,
    max_pairs: int | None = None,
) -> Verdict:
    """Check a matching, and its certificate against every edge. No solver is run.

    `graph` and the keywords are as for `solve`. `matching` is a `Matching`, which brings its own
    objective, certificate and `max_pairs`; or pairs of labels, or a dict of mates; or None, the
    claim that no perfect matching exists. The objective is otherwise `max-weight`.

    >>> verify([("a", "b", 3), ("b", "c", 10)], [("a", "c")]).reason
    'a and c are matched, but share no edge'
    """
    stated = matching.objective if isinstance(matching, Matching) else Objective.MAX_WEIGHT
    objective = as_objective(objective or stated)
    if max_pairs is None and isinstance(matching, Matching) and not objective.perfect:
        max_pairs = matching.max_pairs
    max_pairs = objective.cap(max_pairs)
    problem = as_problem(graph, objective, weight, kind, rounding, combine, standardize)
    instance, rows = problem.instance, problem._rows
    number = {key: vertex for vertex, key in enumerate(_keys(instance.labels, rows))}
    if isinstance(matching, Matching):
        certificate = certificate or _certificate_of(matching, number, rows)
        matching = matching.pairs
    pairs = None if matching is None else _numbered(matching, number, rows)
    found = verify_solution(instance, objective, Solution(pairs, certificate), max_pairs)
    needs_proof = certificate is not None or pairs is None
    warn_of(problem, found.reason if found.undecided else "")
    return Verdict(
        passed=found.certified if needs_proof else found.valid,
        valid=found.valid,
        certified=found.certified,
        weight=None if found.total is None else as_number(found.total),
        reason=found.reason,
        undecided=found.undecided,
    )


def _keys(labels: Sequence[Hashable], rows: int | None) -> Sequence[Hashable]:
    """What tells the vertices apart: their labels, and in a table of costs also their side."""
    if rows is None:
        return labels
    return [("row" if vertex < rows else "column", label) for vertex, label in enumerate(labels)]


def _numbered(matching: Pairs, number: Mapping[Hashable, int], rows: int | None) -> Int32s:
    """The pairs as vertex numbers, with NONE for a label that the graph does not have."""
    listed = matching.items() if isinstance(matching, Mapping) else matching
    try:
        if rows is not None:
            listed = [(("row", u), ("column", v)) for u, v in listed]
        pairs = [(number.get(u, NONE), number.get(v, NONE)) for u, v in listed]
    except (TypeError, ValueError):
        raise InputError("a matching must be pairs of vertex labels, or a dict of mates") from None
    if isinstance(matching, Mapping):  # which may hold each pair in both directions
        pairs = list(dict.fromkeys((min(pair), max(pair)) for pair in pairs))
    return np.array(pairs, np.int32).reshape(-1, 2)


def _certificate_of(
    matching: Matching, number: Mapping[Hashable, int], rows: int | None
) -> Certificate | None:
    """Its certificate for a graph that may list the same vertices in another order."""
    keys = _keys(matching.labels, rows)
    if matching.certificate is None or len(keys) != len(number) or number.keys() != set(keys):
        return matching.certificate
    numbers = np.array([number[key] for key in keys], np.int64)
    return matching.certificate.renumbered(numbers)
