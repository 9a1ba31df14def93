"""The best matching with at most so many pairs, by moving the floor.

At the end of a search every free vertex is at the floor and no y is below it, so the duals prove
the matching the best of its size. A higher floor gives a smaller matching. Lowering the floor
with a tree at every free vertex keeps them level, and adds one pair at a time. So the floor is
raised until there are too few pairs, and then lowered until there are just enough. Ties do no
harm, since the descent can stop between two augmentations of the same instant.
"""

import numpy as np

from matchbench.model.arrays import NONE
from matchbench.solvers.edmonds.adjacency import Adjacency
from matchbench.solvers.edmonds.export import duals_of, mates
from matchbench.solvers.edmonds.search import SOLO_BUDGET, advance
from matchbench.solvers.edmonds.start import raise_floor
from matchbench.solvers.edmonds.state import NEVER, State


def meet_cap(state: State, graph: Adjacency, cap: int, lowest_floor: int, largest: int) -> None:
    """Take a finished search to `cap` pairs, or to all that are worth having at `lowest_floor`.

    The floor is raised at most log2(n) + 2 times, whatever the weights. Each time it passes twice
    as many more vertices as before, until that would be all. Passing every y is not enough then,
    since blossoms may hold most of the gains. So it passes the `largest` gain, above which no edge
    can be tight, and none is matched.
    """
    search, n, boldness = state.search, len(state.vertex), 0
    while (excess := int(np.count_nonzero(mates(state) != NONE)) // 2 - cap) > 0:
        free = n - 2 * cap + boldness * excess  # those of least y are the likeliest to end up so
        level = np.partition(duals_of(state).vertex, free - 1)[free - 1] if free < n else largest
        raise_floor(state, int(level) + 1)
        advance(state, graph, SOLO_BUDGET, NEVER)
        boldness = 2 * boldness + 1
    if excess < 0 and search["floor"][0] > lowest_floor:
        search["floor"] = lowest_floor
        search["most_augmentations"] = state.work["augmentations"] - excess
        advance(state, graph, 0, NEVER)
        search["most_augmentations"] = NEVER
