"""Find loops and parallel edges in linear time."""

import numpy as np

from matchbench.jit.compiled import brief_entry, entry
from matchbench.model import Bools, Int32s, Int64s


@brief_entry
def orient(u: Int32s, v: Int32s, is_loop: Bools) -> tuple[int, bool]:
    """Make u <= v and mark the loops.

    Returns their number, and whether the edges strictly ascend, so that none are parallel.
    """
    loops, ascending, last = 0, True, -1
    for edge in range(len(u)):
        u[edge], v[edge] = min(u[edge], v[edge]), max(u[edge], v[edge])
        is_loop[edge] = u[edge] == v[edge]
        loops += is_loop[edge]
        key = int(u[edge]) * 2**31 + int(v[edge])
        ascending &= key > last
        last = key
    return loops, ascending


@entry
def mark_parallel(
    u: Int32s, v: Int32s, weight: Int64s, sign: int, scratch: Int32s, dropped: Bools
) -> bool:
    """Of each set of parallel edges, drop all but the first with the largest `sign * weight`.

    Needs u <= v, and zeros in `scratch`: one for each edge, two for each vertex and two more.
    Returns whether any parallel edges differ in weight.
    """
    m = len(u)
    n = (len(scratch) - m) // 2
    by_lower_end, end, best_to = scratch[:m], scratch[m : m + n], scratch[m + n :]
    for edge in range(m):
        end[u[edge] + 1] += 1
    for vertex in range(1, n):
        end[vertex] += end[vertex - 1]
    for edge in range(m):
        by_lower_end[end[u[edge]]] = edge
        end[u[edge]] += 1
    start, differ = 0, False
    for vertex in range(n):
        for position in range(start, end[vertex]):
            edge = by_lower_end[position]
            rival = np.int64(best_to[v[edge]]) - 1  # a position; before `start` it is stale
            if rival >= start:
                surplus = weight[edge] - weight[by_lower_end[rival]]
                differ |= surplus != 0
                if sign * surplus <= 0:
                    dropped[edge] = True
                    continue
                dropped[by_lower_end[rival]] = True
            best_to[v[edge]] = position + 1
        start = end[vertex]
    return differ
