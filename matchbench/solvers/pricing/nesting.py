"""The total dual of the odd sets that hold two vertices, in constant time at any depth.

Lay the vertices in a row so that every set is a stretch of it. The sets that hold two vertices
are those that hold every neighbouring pair between them, so their total is a range minimum.
"""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Duals, Int32s, Int64s

BLOCK_BITS = 4
BLOCK = 1 << BLOCK_BITS


class Nesting(NamedTuple):
    """A range-minimum index in O(n) space."""

    place: Int32s  # by vertex: where it stands in the row
    joint: Int64s  # by place p: the total of the sets that hold both p and p + 1
    from_start: Int64s  # by place: the least joint from the start of its block up to it
    to_end: Int64s  # by place: the least joint from it to the end of its block
    blocks: Int64s  # [level, b]: the least joint in the 2**level blocks from b on
    level: Int32s  # by number of blocks: its logarithm, rounded down


def nesting_of(duals: Duals) -> Nesting:
    """Index the odd sets of some duals."""
    place, joint = _lay_out(duals.innermost, duals.parent, duals.odd_set)
    rows = joint.reshape(-1, BLOCK)
    from_start = np.minimum.accumulate(rows, axis=1)
    to_end = np.minimum.accumulate(rows[:, ::-1], axis=1)[:, ::-1]
    count = len(rows)
    blocks = np.zeros((count.bit_length(), count), np.int64)
    blocks[0] = from_start[:, -1]
    for level in range(1, len(blocks)):
        half = 1 << (level - 1)
        np.minimum(blocks[level - 1, :-half], blocks[level - 1, half:], out=blocks[level, :-half])
    levels = (np.frexp(np.arange(count + 1))[1] - 1).astype(np.int32)
    return Nesting(place, joint, from_start.ravel(), to_end.ravel(), blocks, levels)


@entry
def _lay_out(innermost: Int32s, parent: Int32s, dual: Int64s) -> tuple[Int32s, Int64s]:
    """Each vertex's place and the joints, padded to whole blocks."""
    n, sets = len(innermost), len(parent)
    # These have one more slot, which NONE indexes: the whole graph, as a set with no dual.
    size = np.zeros(sets + 1, np.int32)
    total = np.zeros(sets + 1, np.int64)
    free = np.zeros(sets + 1, np.int32)  # the set's next unused place
    for vertex in range(n):
        size[innermost[vertex]] += 1
    for inner in range(sets):
        size[parent[inner]] += size[inner]
    place = np.zeros(n, np.int32)
    joint = np.zeros((n // BLOCK + 1) * BLOCK, np.int64)
    # Each member writes the joint after its last place. Outer sets come first and know better.
    written = np.zeros(n, np.bool_)
    for inner in range(sets - 1, -1, -1):
        outer = parent[inner]
        total[inner] = total[outer] + dual[inner]
        free[inner] = free[outer]
        free[outer] += size[inner]
        last = free[outer] - 1
        if size[inner] and not written[last]:
            joint[last], written[last] = total[outer], True
    for vertex in range(n):
        outer = innermost[vertex]
        place[vertex] = free[outer]
        free[outer] += 1
        if not written[place[vertex]]:
            joint[place[vertex]] = total[outer]
    return place, joint


@kernel
def shared_dual(nesting: Nesting, one: int, other: int) -> int:
    """The total dual of the sets that hold two different places, and so all between them."""
    first, last = min(one, other), max(one, other) - 1
    first_block, last_block = first >> BLOCK_BITS, last >> BLOCK_BITS
    if first_block == last_block:
        least = nesting.joint[last]
        for place in range(first, last):
            least = min(least, nesting.joint[place])
        return least
    least = min(nesting.to_end[first], nesting.from_start[last])
    between = last_block - first_block - 1
    if between > 0 and least > 0:
        level = nesting.level[between]
        left = nesting.blocks[level, first_block + 1]
        least = min(least, left, nesting.blocks[level, last_block - (1 << level)])
    return least
