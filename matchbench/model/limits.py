"""The largest instances that matchbench accepts."""

MAX_VERTICES = 200_000_000
MAX_EDGES = 1_000_000_000
"""Both directions of every edge must be numbered in 32 bits."""

MAX_DISTANCE = 2**46
"""The largest weight of a point set, which leaves a double seven bits to round it by."""

MAX_DIGITS = 323
"""The most decimals of an integer weight. Half of the last is the least double."""

MAX_DUAL = 2**61
"""Scaled gains, vertex duals and nested sums of set duals stay below this, so slacks fit."""


def max_weight(vertices: int) -> int:
    """The largest magnitude of an integer weight in a graph of this size.

    The duals of a perfect matching can reach the number of vertices times the largest weight,
    and the solvers add a few of them on a doubled scale.
    """
    return 2**58 // (vertices + 2)
