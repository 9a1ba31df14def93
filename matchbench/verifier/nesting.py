"""The odd sets as one tree, cut into paths so that the sets around two vertices are soon found.

The root is an extra set, last in the numbering, that holds every vertex and has z = 0.
"""

from typing import NamedTuple

import numpy as np

from matchbench.model.arrays import NONE, Int32s, Int64s
from matchbench.model.compiled import entry, kernel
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


@kernel
def nest(nesting: Nesting, own_parent: Int64s, z: Int64s, size: Int64s) -> None:
    """Build the tree from a forest's arrays, in which NONE now means the root.

    `size` comes with the number of each set's own vertices, and is given those of its subsets.
    """
    parent, top, around, root = nesting.parent, nesting.top, nesting.around, len(z)
    # The two arrays serve as scratch first. Children come before parents, so that no cell is
    # overwritten before its last use.
    subsets, heaviest = around, top
    for each in range(root + 1):
        parent[each], subsets[each], heaviest[each] = NONE, 0, NONE
    for child in range(root):
        above = parent[child] = root if own_parent[child] == NONE else own_parent[child]
        size[above] += size[child]
        subsets[above] += subsets[child] + 1
        if heaviest[above] == NONE or subsets[child] > subsets[heaviest[above]]:
            heaviest[above] = child
    for child in range(root):
        top[child] = NONE if heaviest[parent[child]] == child else child
    top[root], around[root] = root, 0
    for child in range(root - 1, -1, -1):
        above = parent[child]
        top[child] = top[above] if top[child] == NONE else child
        around[child] = min(around[above] + z[child], MAX_DUAL)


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
