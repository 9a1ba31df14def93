"""The primal side: whether some pairs are a matching of an instance, and what they weigh."""

import numpy as np

from matchbench.jit.compiled import brief_entry
from matchbench.model import NONE, Instance, Int32s, Int64s, PointSet
from matchbench.model.cost_table import CostTable
from matchbench.verifier.claims import Flaw, first_outside, integers


def disjoint_pairs(instance: Instance, claimed: object) -> tuple[Int32s, Int32s]:
    """The claimed pairs and each vertex's mate, once the pairs are of vertices and share none."""
    pairs = integers(claimed, "the matched pairs", np.int32)
    if pairs.shape == (0,):
        pairs = pairs.reshape(0, 2)
    if pairs.ndim != 2 or pairs.shape[1] != 2:
        raise Flaw("the matching is not a list of pairs")
    mate = np.empty(instance.n, np.int32)
    stray, disjoint = _fill_mates(pairs, mate)
    if stray != NONE:
        raise Flaw(f"pair {stray // 2 + 1} names a vertex that is not among the {instance.n}")
    if not disjoint:
        vertex = int(np.argmax(np.bincount(pairs.ravel()) > 1))
        how = "to itself" if (pairs == vertex).all(axis=1).any() else "twice"
        raise Flaw(f"vertex {instance.labels[vertex]} is matched {how}")
    return pairs, mate


def total_weight(instance: Instance, pairs: Int32s, mate: Int32s) -> int:
    """The weight of disjoint pairs, all of which must be edges. The limits keep it in 64 bits."""
    if isinstance(instance, PointSet):
        return int(instance.weights(pairs[:, 0], pairs[:, 1]).sum())
    if isinstance(instance, CostTable):
        edges = instance.edges_to(mate)
        total, stray = _weigh(*instance.ends(edges), instance.weight[edges], pairs, mate)
    else:
        total, stray = _weigh(instance.u, instance.v, instance.weight, pairs, mate)
    if stray != NONE:
        u, v = (instance.labels[end] for end in pairs[stray])
        raise Flaw(f"{u} and {v} are matched, but share no edge")
    return total


def require_perfect(instance: Instance, pairs: Int32s, mate: Int32s) -> None:
    """Disjoint pairs must cover every vertex."""
    if 2 * len(pairs) < instance.n:
        free = int(np.argmax(mate == NONE))
        raise Flaw(f"the matching is not perfect: vertex {instance.labels[free]} is unmatched")


@brief_entry
def _fill_mates(pairs: Int32s, mate: Int32s) -> tuple[int, bool]:
    """Returns the first end that is no vertex, or NONE; and whether none repeats a vertex."""
    ends = pairs.reshape(2 * len(pairs))
    stray = first_outside(ends, 0, len(mate) - 1)
    if stray != NONE:
        return stray, False
    for vertex in range(len(mate)):
        mate[vertex] = NONE
    for position in range(len(ends)):
        if mate[ends[position]] != NONE:
            return NONE, False
        mate[ends[position]] = ends[position ^ 1]
    return NONE, True


@brief_entry
def _weigh(u: Int32s, v: Int32s, weight: Int64s, pairs: Int32s, mate: Int32s) -> tuple[int, int]:
    """The total, and the first pair that is no edge or NONE."""
    total, on_edge = 0, np.zeros(len(mate), np.bool_)
    for edge in range(len(u)):
        if mate[u[edge]] == v[edge]:
            on_edge[u[edge]] = on_edge[v[edge]] = True
            total += weight[edge]
    for pair in range(len(pairs)):
        if not on_edge[pairs[pair, 0]]:
            return total, pair
    return total, NONE
