"""A matching as rows of two names and a weight, for people and for spreadsheets."""

from collections.abc import Hashable
from decimal import Decimal
from pathlib import Path

import numpy as np

from matchbench.model import Graph, Instance, Int32s
from matchbench.model.totals import edges_of, user_weights
from matchbench.outputs.atomic import write_text
from matchbench.support.text import csv_cell


def named_pairs(instance: Instance, pairs: Int32s) -> list[tuple[Hashable, Hashable, str]]:
    """The pairs of a valid matching in the input's order and units.

    A row precedes its column, and the ends of a listed edge keep their order.
    """
    u, v = pairs.min(axis=1), pairs.max(axis=1)
    if isinstance(instance, Graph):
        edges = edges_of(instance, pairs)
        (u, v), weights = instance.ends(edges), user_weights(instance, edges)
        if instance.left is not None:
            u, v = np.where(instance.left[u], u, v), np.where(instance.left[u], v, u)
        elif instance.flipped is not None:
            u, v = np.where(instance.flipped[edges], (v, u), (u, v))
    else:
        weights = [instance.units.to_user(weight) for weight in instance.weights(u, v).tolist()]
    rows = sorted(zip(u.tolist(), v.tolist(), weights, strict=True))
    return [(instance.labels[a], instance.labels[b], f"{Decimal(w):f}") for a, b, w in rows]


def unmatched_names(instance: Instance, pairs: Int32s) -> list[Hashable]:
    """The names of the vertices that are in no pair, in the input's order."""
    is_left = np.ones(instance.n, np.bool_)
    is_left[pairs] = False
    return [instance.labels[vertex] for vertex in np.flatnonzero(is_left).tolist()]


def _cell(name: Hashable) -> str:
    return csv_cell(name) if isinstance(name, str) else str(name)


def write_pairs(instance: Instance, pairs: Int32s, path: str | Path) -> None:
    """Write `source,target,weight`. No name can become a formula."""
    rows = (f"{_cell(u)},{_cell(v)},{weight}\r\n" for u, v, weight in named_pairs(instance, pairs))
    content = "source,target,weight\r\n" + "".join(rows)
    # Without the mark, Excel takes UTF-8 for its legacy code page.
    write_text(["" if content.isascii() else "\ufeff", content], path)
