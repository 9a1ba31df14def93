"""The odd sets as one tree, cut into paths so that the sets around two vertices are soon found.

The root is an extra set, last in the numbering, that holds every vertex and has z = 0.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel, shared
from matchbench.model import NONE, Int32s, Int64s
from matchbench.model.limits import MAX_DUAL


class Nesting(NamedTuple):
    """All arrays are indexed by set. Each set continues the path of its child with most sets."""

    parent: Int32s  # has a higher index; NONE at the root
    top: Int32s  # the outermost set of its path
    around: Int64s  # its own z and that of all sets that hold it; stops growing at MAX_DUAL


@kernel
def smallest_common(nesting: Nesting, a: int, b: int) -> int:
    """The smallest set that holds the sets a and b. O(log sets), however deep they lie."""
    while nesting.top[a] != nesting.top[b]:
        # The path whose top has the lower index cannot lie above the other.
        if nesting.top[a] < nesting.top[b]:
            a = nesting.parent[nesting.top[a]]
        else:
            b = nesting.parent[nesting.top[b]]
    return max(a, b)


@kernel
def shared_z(nesting: Nesting, a: int, b: int) -> int:
    """The z of all sets that hold both of the sets a and b."""
    return nesting.around[smallest_common(nesting, a, b)]


@shared
def nest(own_set: Int32s, own_parent: Int32s, z: Int64s) -> tuple[Int32s, Int64s, Nesting]:
    """Build the tree from a forest's arrays, in which NONE now means the root.

    Returns each vertex's innermost set and each set's size too.
    """
    root = len(z)
    innermost, size = np.empty(len(own_set), np.int32), np.zeros(root + 1, np.int64)
    for vertex in range(len(own_set)):
        innermost[vertex] = root if own_set[vertex] == NONE else own_set[vertex]
        size[innermost[vertex]] += 1
    parent, top = np.empty(root + 1, np.int32), np.empty(root + 1, np.int32)
    subsets, around = np.zeros(root + 1, np.int64), np.zeros(root + 1, np.int64)
    heaviest = np.zeros(root + 1, np.int64)
    for child in range(root):
        above = parent[child] = root if own_parent[child] == NONE else own_parent[child]
        if subsets[above] == 0 or subsets[child] > subsets[heaviest[above]]:
            heaviest[above] = child
        size[above] += size[child]
        subsets[above] += subsets[child] + 1
    parent[root], top[root] = NONE, root
    for child in range(root - 1, -1, -1):
        above = parent[child]
        top[child] = top[above] if heaviest[above] == child else child
        around[child] = min(around[above] + z[child], MAX_DUAL)
    return innermost, size, Nesting(parent, top, around)


@entry
def depth_first_rank(parent: Int32s) -> Int32s:
    """A numbering of the sets in which each is followed at once by all its subsets."""
    root = len(parent) - 1
    span = np.ones(root + 1, np.int32)
    for child in range(root):
        span[parent[child]] += span[child]
    rank = np.zeros(root + 1, np.int32)
    used = np.ones(root + 1, np.int32)  # of each set's span
    for child in range(root - 1, -1, -1):
        rank[child] = rank[parent[child]] + used[parent[child]]
        used[parent[child]] += span[child]
    return rank
