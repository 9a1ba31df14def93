"""Exact arithmetic on duals: their scale, their repair, and the gap that they leave."""

import dataclasses
import math

import numpy as np

from matchbench.model import NONE, Duals, Floats, Int64s
from matchbench.model.limits import MAX_DUAL
from matchbench.solvers.pricing import Edges


def scale_for(n: int, reach: float) -> int:
    """A power of two that leaves room for gains and duals as large as `reach`.

    Where it can, it is so fine that n roundings add up to far less than 1. Much finer would
    only keep more of the LP's noise.
    """
    room = math.floor(math.log2(MAX_DUAL / (2 * max(reach, 1.0))))
    return 1 << max(0, min(room, n.bit_length() + 16))


def corrected(values: Int64s, old_scale: int, correction: Floats, scale: int) -> Int64s:
    """Values plus a correction in units of gain, to the nearest step of a new scale.

    The result must fit the scale, as `scale_for` ensures. Whole gains never pass through a double,
    so the error is half a step, plus that of a double as large as the correction. Linear time.
    """
    whole, remainder = np.divmod(values, old_scale)
    return whole * scale + np.rint((remainder / old_scale + correction) * scale).astype(np.int64)


def raised(duals: Duals, worst: Edges, violation: Int64s) -> Duals:
    """Feasible duals: every y rises by half of its vertex's worst violation, rounded up.

    `worst` must hold the most violated edge of each vertex that has one. Any violated edge then
    gets at least half of what it lacks from each end. No z changes and no y falls, so no other
    edge becomes violated. The bound rises by at most the sum of the rises. Linear time.
    """
    lack = np.zeros(len(duals.vertex), np.int64)
    np.maximum.at(lack, worst.u, violation)
    np.maximum.at(lack, worst.v, violation)
    return dataclasses.replace(duals, vertex=duals.vertex + (lack + 1) // 2)


def gap(duals: Duals, matching: Edges, uncovered: int | None) -> int:
    """By how much, on their scale, feasible duals' bound passes the gain of a matching.

    The bound is for matchings that leave `uncovered` vertices free. If that is None it is for all
    matchings, and no y may be negative. Each set must be numbered before its parent.

    A matching gains at most what covers its edges: y for each matched vertex, and z for each edge
    within a set, of which there are at most size // 2. The free vertices hold at least the least
    y each. Gains are whole, so a gap below the scale leaves no room for a better matching.
    Linear time, in Python's integers, since the sum may pass 64 bits.
    """
    held = duals.innermost[duals.innermost != NONE]
    sizes = np.bincount(held, minlength=len(duals.odd_set)).tolist()
    bound = sum(duals.vertex.tolist())
    for index, parent in enumerate(duals.parent.tolist()):
        bound += int(duals.odd_set[index]) * (sizes[index] // 2)
        if parent != NONE:
            sizes[parent] += sizes[index]
    if uncovered:
        bound -= uncovered * int(duals.vertex.min())
    return int(bound - duals.scale * sum(matching.gain.tolist()))
