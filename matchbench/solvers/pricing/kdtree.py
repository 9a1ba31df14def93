"""A balanced k-d tree over points, split at the median of the widest axis."""

from typing import NamedTuple

import numpy as np

from matchbench.jit.compiled import entry, kernel
from matchbench.model import Floats, Int32s


class Tree(NamedTuple):
    """Node 1 is the root, node i has children 2i and 2i + 1, and the upper half are leaves.

    A *slot* is a point's position in the tree's order, in which every node is a stretch.
    """

    point: Int32s  # by slot: the point's number
    axes: Floats  # [axis, slot], so that a leaf's scan reads neighbouring memory
    begin: Int32s  # by node: its first slot
    end: Int32s  # by node: one past its last slot
    low: Floats  # [node, axis]: its bounding box
    high: Floats


def build_tree(coords: Floats, leaf_size: int) -> Tree:
    """A tree with at most `leaf_size` points per leaf, in O(n log n)."""
    n, dimension = coords.shape
    nodes = 2 << (max(n - 1, 0) // leaf_size).bit_length()
    tree = Tree(
        point=np.arange(n, dtype=np.int32),
        axes=np.array(coords.T, order="C"),
        begin=np.zeros(nodes, np.int32),
        end=np.full(nodes, n, np.int32),
        low=np.zeros((nodes, dimension)),
        high=np.zeros((nodes, dimension)),
    )
    _split_all(tree)
    return tree


@kernel
def first_leaf(tree: Tree) -> int:
    return len(tree.begin) // 2


@entry
def _split_all(tree: Tree) -> None:
    for node in range(1, len(tree.begin)):
        widest = _fit_box(tree, node)
        if node < first_leaf(tree):
            begin, end = tree.begin[node], tree.end[node]
            middle = (begin + end) // 2
            _select(tree, widest, begin, end - 1, middle)
            tree.begin[2 * node], tree.end[2 * node] = begin, middle
            tree.begin[2 * node + 1], tree.end[2 * node + 1] = middle, end


@kernel
def _fit_box(tree: Tree, node: int) -> int:
    """Set a node's box, and return its widest axis."""
    widest, width = 0, -1.0
    for axis in range(len(tree.axes)):
        low, high = np.inf, -np.inf
        for slot in range(tree.begin[node], tree.end[node]):
            low, high = min(low, tree.axes[axis, slot]), max(high, tree.axes[axis, slot])
        tree.low[node, axis], tree.high[node, axis] = low, high
        if high - low > width:
            widest, width = axis, high - low
    return widest


@kernel
def _select(tree: Tree, axis: int, first: int, last: int, middle: int) -> None:
    """Reorder slots `first` to `last` so that none before `middle` lies beyond one after it."""
    values = tree.axes[axis]
    draw = 1
    while first < last:
        draw = (draw * 48271) % 2147483647  # a drawn pivot stays linear on ordered input
        pivot = values[first + draw % (last - first + 1)]
        left, right = first, last
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                _swap(tree, left, right)
                left, right = left + 1, right - 1
        if right < middle:
            first = left
        if middle < left:
            last = right


@kernel
def _swap(tree: Tree, one: int, other: int) -> None:
    tree.point[one], tree.point[other] = tree.point[other], tree.point[one]
    for axis in range(len(tree.axes)):
        tree.axes[axis, one], tree.axes[axis, other] = tree.axes[axis, other], tree.axes[axis, one]
