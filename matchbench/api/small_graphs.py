"""The backend's quick reader, for a small networkx graph with ordinary weights.

People match such graphs in loops, where reading them with all the care of `solve` takes several
times as long as the search and its check.
"""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np

from matchbench.model.instance import Graph
from matchbench.model.limits import max_weight

_WHOLE = {int, np.int64}
_NUMBERS = {*_WHOLE, float, np.float64}

MOST_VERTICES = 64
LEAST_FLOAT = 2.0**30
"""Floats that are not 0 must scale to at least this, so that rounding keeps nine digits of each."""


def small_graph(graph: Any, weight: Hashable | None) -> Graph | None:
    """The instance, with its weights in some unit; or None if it takes the full reader."""
    if len(graph) > MOST_VERTICES or graph.is_multigraph() or graph.is_directed():
        return None
    labels = list(graph)
    index = dict(zip(labels, range(len(labels)), strict=True))
    u, v, weights = [], [], []
    for label, around in graph.adjacency():
        own = index[label]
        for other, data in around.items():
            if own < (theirs := index[other]):
                u.append(own)
                v.append(theirs)
                weights.append(data.get(weight, 1))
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
