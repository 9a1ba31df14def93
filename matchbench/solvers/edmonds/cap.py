"""The best matching with at most so many pairs, by moving the floor.

At the end of a search every free vertex is at the floor and no y is below it, so the duals prove
the matching the best of its size. A higher floor gives a smaller matching. Lowering the floor
with a tree at every free vertex keeps them level, and adds one pair at a time. So the floor is
raised until there are too few pairs, and then lowered until there are just enough. Ties do no
harm, since the descent can stop between two augmentations of the same instant.
"""

import numpy as np

from matchbench.model.arrays import Int32s
from matchbench.model.certificate import Duals
from matchbench.solvers.edmonds.calls import ANY_SIZE
from matchbench.solvers.edmonds.state import NEVER, state_in
from matchbench.solvers.edmonds.subgraph import Subgraph


def meet_cap(subgraph: Subgraph, cap: int, pairs: Int32s, duals: Duals) -> tuple[Int32s, Duals]:
    """Take a finished search to `cap` pairs, or to all that are worth having at the first floor.

    The floor is raised at most log2(n) + 2 times, whatever the weights. Each time it passes twice
    as many more vertices as before, until that would be all. Passing every y is not enough then,
    since blossoms may hold most of the gains. So it passes the largest gain, above which no edge
    can be tight, and none is matched.
    """
    n, boldness = subgraph.n, 0
    state = state_in(subgraph.room, n)
    search = state.search[0]
    while (excess := len(pairs) - cap) > 0:
        free = n - 2 * cap + boldness * excess  # those of least y are the likeliest to end up so
        level = np.partition(duals.vertex, free - 1)[free - 1] if free < n else search.largest_gain
        search.floor, boldness = level + 1, 2 * boldness + 1
        pairs, duals, _ = subgraph.greatest_gain(ANY_SIZE)
    if excess < 0 and search.floor > search.first_floor:
        search.floor = search.first_floor
        search.most_augmentations = state.work[0].augmentations - excess
        pairs, duals, _ = subgraph.greatest_gain(ANY_SIZE)
        search.most_augmentations = NEVER
    return pairs, duals
