"""A laminar family as a forest, in which a set's parent is the smallest set that holds it."""

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import NONE, Bools, Duals, Int32s, Int64s


def packed(sets: list[Int64s]) -> tuple[Int64s, Int64s]:
    """Where each set starts and the last one ends, and all their members in a row."""
    return np.cumsum([0, *map(len, sets)]), np.concatenate([np.empty(0, np.int64), *sets])


def sets_of(duals: Duals) -> list[Int64s]:
    """The sorted members of each set."""
    order = np.argsort(duals.innermost, kind="stable")
    starts = np.searchsorted(duals.innermost[order], np.arange(len(duals.parent)))
    parts, sets = [[own] for own in np.split(order, starts)[1:]], []
    for own, parent in zip(parts, duals.parent.tolist(), strict=True):
        sets.append(np.sort(np.concatenate(own), kind="stable"))
        if parent != NONE:
            parts[parent].append(sets[-1])
    return sets


def crossing(n: int, sets: list[Int64s], family: list[Int64s]) -> Bools:
    """Which of the sets cross one of the family, less those of it that cross a larger one."""
    ends, members = packed(sorted(family, key=len))
    innermost, parent, _ = nest(n, ends, members)
    return _crossing(*packed(sets), innermost, parent, np.diff(ends))


@entry
def nest(n: int, ends: Int64s, members: Int64s) -> tuple[Int32s, Int32s, Bools]:
    """Build a forest from sets of rising size, leaving out those that cross a larger one.

    Returns each vertex's innermost set, each set's parent, and which sets were left out.
    """
    sets = len(ends) - 1
    innermost, parent = np.empty(n, np.int32), np.empty(sets, np.int32)
    crosses = np.empty(sets, np.bool_)
    innermost[:], crosses[:] = NONE, False
    for index in range(sets - 1, -1, -1):
        own = members[ends[index] : ends[index + 1]]
        parent[index] = innermost[own[0]]
        for vertex in own:
            crosses[index] |= innermost[vertex] != parent[index]
        if not crosses[index]:
            for vertex in own:
                innermost[vertex] = index
    return innermost, parent, crosses


@entry
def _crossing(
    ends: Int64s, members: Int64s, innermost: Int32s, parent: Int32s, size: Int64s
) -> Bools:
    """Count what each set shares with the forest's sets that it meets, from the leaves upwards."""
    crosses = np.zeros(len(ends) - 1, np.bool_)
    shared, is_met = np.zeros(len(parent), np.int64), np.zeros(len(parent), np.bool_)
    met, path = np.empty(len(parent), np.int32), np.empty(len(parent), np.int32)
    for index in range(len(crosses)):
        own, count = members[ends[index] : ends[index + 1]], 0
        for vertex in own:
            other, length = innermost[vertex], 0
            if other != NONE:
                shared[other] += 1
            while other != NONE and not is_met[other]:
                is_met[other], path[length] = True, other
                other, length = parent[other], length + 1
            for step in range(length):  # so that each set comes after its parent
                met[count + step] = path[length - 1 - step]
            count += length
        for other in met[:count][::-1]:
            crosses[index] |= shared[other] < min(size[other], len(own))
            if parent[other] != NONE:
                shared[parent[other]] += shared[other]
            shared[other], is_met[other] = 0, False
    return crosses
