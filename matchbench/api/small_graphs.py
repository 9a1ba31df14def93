"""The backend's quick reader, for a small networkx graph with ordinary weights.

People match such graphs in loops, where reading them with all the care of `solve` takes several
times as long as the search and its check.
"""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from matchbench.model import Certificate, Graph, Objective, Solution
from matchbench.model.limits import max_weight
from matchbench.solvers.edmonds.calls import ANY_SIZE, MOST_EDGES
from matchbench.solvers.edmonds.subgraph import Subgraph
from matchbench.verifier import verify

_WHOLE = {int, np.int64}
_NUMBERS = {*_WHOLE, float, np.float64}

MOST_VERTICES = 64
LEAST_FLOAT = 2.0**30
"""Floats that are not 0 must scale to at least this, so that rounding keeps nine digits of each."""


def small_matching(
    graph: Any, objective: Objective, weight: Hashable | None
) -> set[tuple[Hashable, Hashable]] | None:
    """The pairs under an objective that is not perfect, or None if it takes the full reader."""
    if not objective.sign or (small := _read(graph, weight)) is None:
        return None
    whole = Subgraph(small.n, small.u, small.v, small.weight, objective.sign, reorder=False)
    pairs, duals, cover = whole.greatest_gain(MOST_EDGES if objective.size_first else ANY_SIZE)
    solution = Solution(pairs, Certificate(duals, whole.duals_of(cover) if cover else None))
    if not (verdict := verify(small, objective, solution)).certified:
        raise RuntimeError(f"solver edmonds gave a wrong answer: {verdict.reason}")
    return {(small.labels[u], small.labels[v]) for u, v in pairs.tolist()}


def _read(graph: Any, weight: Hashable | None) -> Graph | None:
    if len(graph) > MOST_VERTICES or graph.is_multigraph() or graph.is_directed():
        return None
    index: dict[Hashable, int] = {}
    u, v, weights = [], [], []
    for own, (label, around) in enumerate(graph.adjacency()):
        for other in around:
            if other in index:
                u.append(index[other])
                v.append(own)
                weights.append(around[other].get(weight, 1))
        index[label] = own
    labels = list(index)
    if (integers := _integers(weights, max_weight(n := len(labels)))) is None:
        return None
    return Graph("graph", n, np.array(u, np.int32), np.array(v, np.int32), integers, labels=labels)


def _integers(weights: list[Any], limit: int) -> Any:
    """Whole weights as they are, and floats times a power of two; or None if they do not fit."""
    kinds = set(map(type, weights))
    if not kinds or not kinds <= _NUMBERS:
        return None
    if kinds <= _WHOLE:
        fits = -limit <= min(weights) and max(weights) <= limit
        return np.array(weights, np.int64) if fits else None
    sizes = list(map(abs, weights))
    if not 1e-200 < (largest := max(sizes)) < 2**53 or math.isnan(sum(sizes)):
        return None
    scale = math.ldexp(1.0, math.frexp(limit / largest)[1] - 2)
    if min(filter(None, sizes)) * scale < LEAST_FLOAT:
        return None
    integers = np.rint(scaled := np.array(weights, np.float64) * scale)
    if min(weights) < 0 < max(weights) and (integers != scaled).any():  # a total could cancel
        return None
    return integers.astype(np.int64)
