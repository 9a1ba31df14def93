"""One weight for a pair of vertices from those of both its directions."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from matchbench.formats.build.graphs import EdgeList, simplify
from matchbench.formats.build.loaded import Loaded
from matchbench.formats.numbers.values import parse_cells
from matchbench.model.objective import Objective

_PLACES = 20  # more decimals of a mean than a weight keeps


def simplify_directions(
    name: str, place: str, edges: EdgeList, objective: Objective, how: str | None, flag: str
) -> Loaded:
    """As `simplify`, after combining if told `how`. `flag` is how to ask for the sum."""
    loaded = simplify(name, place, combined(edges, how) if how else edges, objective)
    if how:
        loaded.notes.insert(0, f"each pair has the {how} of the weights that are listed for it")
    elif loaded.depends_on_objective:
        loaded.warnings[0] += f". For one weight from all, pass {flag} (or mean, min or max)"
    return loaded


def combined(edges: EdgeList, how: str) -> EdgeList:
    """Each pair once, with the `mean`, `sum`, `min` or `max` of the weights listed for it."""
    if len(edges.u) == 0:
        return edges
    pairs = np.minimum(edges.u, edges.v) * np.int64(edges.n) + np.maximum(edges.u, edges.v)
    order = np.argsort(pairs, kind="stable")
    starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
    exact = edges.weights.exact()[order]
    least = int(exact.exponent.min()) - _PLACES * (how == "mean")
    values = exact.mantissa.astype(object) * 10 ** (exact.exponent.astype(object) - least)
    values = {"min": np.minimum, "max": np.maximum}.get(how, np.add).reduceat(values, starts)
    if how == "mean":
        values //= np.diff(starts, append=len(order)).astype(object)
    first = order[starts]

    def locate(edge: int) -> str:
        return edges.locate(first[edge])

    weights = parse_cells("".join(f"{Decimal(value)}e{least}\n" for value in values), locate)
    return replace(edges, u=edges.u[first], v=edges.v[first], weights=weights, locate=locate)
