"""The duals of a shortest perfect matching as Jünger and Pulleyblank's discs and moats.

An odd set's moat has the width z / 2, and a point's disc the radius -y less the widths of all the
moats around it. The duals are then feasible just if no edge is shorter than the discs and moats
that it must cross. The matched edges cross each once, and are filled by them.
"""

from typing import NamedTuple

import numpy as np

from matchbench.model import NONE, Duals, Floats, Int32s


class Moats(NamedTuple):
    """In the unit of the integer weights."""

    radius: Floats  # by point
    width: Floats  # by odd set
    around: list[list[int]]  # by point: its sets, from the innermost


def _sets_around(duals: Duals) -> list[list[int]]:
    """Each vertex's odd sets, from the innermost. Those with no dual are left out."""
    chains: dict[int, list[int]] = {NONE: []}
    for index in reversed(range(len(duals.parent))):
        own = [index] if duals.odd_set[index] else []
        chains[index] = own + chains[int(duals.parent[index])]
    return [chains[index] for index in duals.innermost.tolist()]


def moats_of(duals: Duals, pairs: Int32s) -> Moats:
    """Discs and moats with the duals' total, none of them negative.

    A solver may leave a radius below 0. The point then lies that deep in what its matched edge
    crosses first, so that much is cut away there, and the radius becomes 0. The edge stays filled,
    and no other matched edge crosses what was cut. By the triangle inequality, any disc or moat
    that still covered the point would overlap those that reach it along the edge.
    """
    around, width = _sets_around(duals), duals.odd_set / duals.scale / 2
    radius = -duals.vertex / duals.scale - np.array([width[sets].sum() for sets in around])
    for point, mate in (*pairs.tolist(), *pairs[:, ::-1].tolist()):
        if (depth := -radius[point]) <= 0:
            continue
        shared = len({*around[point]} & {*around[mate]})
        outwards, inwards = (around[end][: len(around[end]) - shared] for end in (point, mate))
        for index in (*outwards, *reversed(inwards)):
            cut = min(depth, width[index])
            width[index] -= cut
            depth -= cut
        radius[point], radius[mate] = 0, radius[mate] - depth
    return Moats(np.maximum(radius, 0), width, around)
