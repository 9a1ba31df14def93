"""The networkx backend: `networkx.max_weight_matching(G, backend="matchbench")`.

Every `import networkx` imports this module to call `info`, so it imports nothing heavy itself.
"""

import functools
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from matchbench.model import Objective
from matchbench.support import InputError

NAME = "matchbench"

T = TypeVar("T")
Pairs = set[tuple[Hashable, Hashable]]


def info() -> dict[str, Any]:
    """What networkx adds to the documentation of its functions."""
    return {
        "backend_name": NAME,
        "project": NAME,
        "package": NAME,
        "short_summary": "A compiled blossom algorithm whose every answer is proved optimal.",
        "functions": {"max_weight_matching": {}, "min_weight_matching": {}},
    }


def convert_from_nx(graph: T, *args: Any, **kwargs: Any) -> T:
    """The graph itself. It is read afresh by each call, so an edited weight is never missed."""
    # There is nothing to cache, and networkx would warn of a stale copy on the next call.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop(NAME, None)
    return graph


def convert_to_nx(result: T, *args: Any, **kwargs: Any) -> T:
    """Results already have networkx's types."""
    return result


def max_weight_matching(
    G: Any, maxcardinality: bool = False, weight: Hashable | None = "weight"
) -> Pairs:
    """The heaviest matching; with `maxcardinality`, the heaviest of those with the most edges."""
    if maxcardinality:
        return _pairs(G, Objective.CARDINALITY_MAX_WEIGHT, weight)
    pairs = _pairs(G, Objective.MAX_WEIGHT, weight)
    for u, v in pairs:
        if G.get_edge_data(u, v).get(weight, 1) != 0:
            return pairs
    # No edge gains anything. networkx then takes as many edges of weight 0 as it can.
    zeros = [(u, v) for u, v, data in G.edges(data=True) if data.get(weight, 1) == 0]
    return _pairs(G.edge_subgraph(zeros), Objective.CARDINALITY, None) if zeros else pairs


def min_weight_matching(G: object, weight: Hashable | None = "weight") -> Pairs:
    """The lightest of the matchings with the most edges."""
    return _pairs(G, Objective.CARDINALITY_MIN_WEIGHT, weight)


def _pairs(graph: Any, objective: Objective, weight: Hashable | None) -> Pairs:
    pairs = _small_matching()(graph, objective, weight)
    return _by_solve(graph, objective, weight) if pairs is None else pairs


@functools.cache
def _small_matching() -> Callable[..., Pairs | None]:
    from matchbench.api.small_graphs import small_matching

    return small_matching


def _by_solve(graph: Any, objective: Objective, weight: Hashable | None) -> Pairs:
    from dataclasses import replace

    from matchbench.api.solving import solve
    from matchbench.inputs.read import as_problem

    if callable(weight):  # networkx's matchings take it for an attribute, which no edge has
        weight = None
    # On a NotImplementedError, networkx goes on to its next backend.
    try:
        problem = as_problem(graph, objective, weight, None, None)
    except InputError as error:
        raise NotImplementedError(str(error)) from error
    found = solve(replace(problem, doubts=()), objective)  # networkx warns of no attribute
    if not found.certified:
        raise NotImplementedError(found.notes[-1])
    return set(found.pairs)
