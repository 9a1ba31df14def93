"""The weighted search: let time pass until an edge is tight or a dual runs out, and act.

The textbook's dual step is the least of four bounds. Each is an event here:

| Bound | Event                                                     | Step                 |
|-------|-----------------------------------------------------------|----------------------|
| δ1    | the y of an even vertex reaches the floor                 | `augment` to no mate |
| δ2    | an edge from an even to an unlabelled node becomes tight  | `grow` or `augment`  |
| δ3    | an edge between two even nodes becomes tight              | `shrink` or `augment`|
| δ4    | the z of an odd blossom reaches 0                         | `expand`             |

No dual step is too long: `scan` argues that for the edges, and a node whose y or z is running out
has an event of its own. A tree that is dissolved before it has scanned its newest nodes never pays
for them.

Each `augment` settles a vertex and unsettles none, so there are at most n. Between two of them
come O(n) other steps: an even node stays even, so `grow` and `shrink` run out, and only blossoms
from before can be expanded. An event belongs to a vertex and not to an edge, so each step may
outdate the events of all vertices, and each of those costs a scan to no effect. The bound is
therefore O(n^2 (m + n log n)) time, in O(n + m) memory.
"""

from matchbench.jit.compiled import kernel, prefetch, routine
from matchbench.model import NONE, Int32s
from matchbench.solvers.edmonds.adjacency import Adjacency, prefetch_arcs
from matchbench.solvers.edmonds.events import (
    clear,
    dequeue,
    enqueue,
    is_due,
    pop_earliest,
    schedule,
    upcoming,
)
from matchbench.solvers.edmonds.forest import augment, dissolve, expand, floor_time, plant
from matchbench.solvers.edmonds.scan import scan
from matchbench.solvers.edmonds.start import raise_dual
from matchbench.solvers.edmonds.state import (
    CACHED_VERTICES,
    EVEN,
    NEVER,
    ODD,
    UNLABELLED,
    State,
    blossom_dual,
    leader_of,
    set_parity,
    vertex_dual,
)

SOLO_BUDGET, SOLO_GROWTH = 20, 4
"""Nodes that a tree may queue on its own in the first round, and the factor from round to round."""

SOLO_FAILURES = 4
"""A long round goes on while at most one tree in so many runs out of room."""


@kernel
def grow_alone(state: State, graph: Adjacency, roots: Int32s, wary: bool) -> bool:
    """Give each unsettled vertex a tree, and so dual steps, of its own, in ever longer rounds.

    Most vertices find a mate nearby, and a single tree keeps the heap tiny and its vertices in the
    cache. Above all, short paths come before long ones. In a forest they come in the order of
    their slack instead: where weights span many magnitudes, a huge tree is then dissolved by each
    tiny one that it meets, and grown again. But where all trees spread over the same tight edges,
    they do better to meet halfway. So the rest is left to a forest once a round has taken no dual
    step, or a later one has queued as many nodes as there are vertices, with many trees failing.
    It must not take over from trees that succeed: on tied weights its many roots build one huge
    blossom with z = 0, which is opened and built again after each augmentation.

    There must be no tree, and none is left. `roots` is room for one number for each vertex.
    Returns whether the forest is needed. If `wary`, it gives up, and says no, as soon as a vertex
    is left unmatched at the floor.
    """
    search, sizes, work = state.search[0], state.events.sizes[0], state.work[0]
    count, budget, limit = len(roots), SOLO_BUDGET, NEVER
    for vertex in range(count):
        roots[vertex] = vertex
        if wary and graph.start[vertex] == graph.start[vertex + 1]:
            return False
    while count:
        former, count, steps = count, 0, work.dual_steps
        for place in range(former):
            vertex, augmentations = roots[place], work.augmentations
            if not _is_unsettled(state, vertex):
                continue
            plant(state, leader_of(state, vertex))
            run(state, graph, min(budget, limit - sizes.back))
            stranded = search.trees == 0 and work.augmentations == augmentations
            if search.trees:
                dissolve(state, leader_of(state, vertex))
                roots[count], count = vertex, count + 1
            _reset(state)
            if sizes.back >= limit and SOLO_FAILURES * count <= place + 1:
                limit = sizes.back + len(roots)
            if (wary and stranded) or sizes.back >= limit:
                return not (wary and stranded)
        if work.dual_steps == steps:
            break
        budget, limit = SOLO_GROWTH * budget, sizes.back + len(roots)
    return count > 0


@kernel
def grow_together(state: State, graph: Adjacency) -> None:
    """Search from all unsettled vertices, until none is left or a limit of `SEARCH` is reached."""
    plant_forest(state)
    run(state, graph, NEVER)
    if not _may_go_on(state):
        _halt(state)
    _reset(state)


@kernel
def plant_forest(state: State) -> None:
    """Make every unsettled vertex the root of a tree. There must be no tree yet. O(n).

    The ends of a tight edge have y that are both even or both odd numbers, since gains and z are
    even. If that holds for all the roots too, then the slack between two even nodes is an even
    number, and δ3 is whole. So the roots that are in the minority rise by 1.
    """
    lead = 0
    for vertex in range(len(state.vertex)):
        if _is_unsettled(state, vertex):
            lead += 1 if vertex_dual(state, vertex) & 1 else -1
    for vertex in range(len(state.vertex)):
        if _is_unsettled(state, vertex) and vertex_dual(state, vertex) & 1 != (lead > 0):
            raise_dual(state, vertex, 1)
    for vertex in range(len(state.vertex)):
        if _is_unsettled(state, vertex):
            plant(state, leader_of(state, vertex))


@kernel
def _halt(state: State) -> None:
    """Settle all the roots, which must share the least y, by making that the floor."""
    search = state.search[0]
    for vertex in range(len(state.vertex)):
        if _is_unsettled(state, vertex):
            search.floor = vertex_dual(state, vertex)
        if leader_of(state, vertex) == vertex:
            set_parity(state, vertex, UNLABELLED)
    search.trees = 0


@kernel
def _may_go_on(state: State) -> bool:
    search, work = state.search[0], state.work[0]
    return work.augmentations < search.most_augmentations and work.edges_scanned < search.most_scans


@kernel
def _is_unsettled(state: State, vertex: int) -> bool:
    top = state.top[leader_of(state, vertex)]
    unmatched = top.mate == NONE and top.base == vertex
    return unmatched and vertex_dual(state, vertex) > state.search[0].floor


@kernel
def _reset(state: State) -> None:
    """With no tree left nothing depends on the time, and it can start again."""
    clear(state.events)
    state.search[0].now = 0


@routine
def run(state: State, graph: Adjacency, budget: int) -> None:
    """Work off the queues until no tree is left, or until `budget` more nodes have been queued.

    It takes at least one step.
    """
    search, sizes = state.search[0], state.events.sizes[0]
    first = sizes.back
    while search.trees and _may_go_on(state):
        node = dequeue(state.events)
        if len(state.vertex) > CACHED_VERTICES:
            _look_ahead(state, graph)
        if node == NONE:
            _dual_step(state)
        elif node < len(state.vertex):
            scan(state, graph, node)
        else:
            _check_blossom(state, node)
        if sizes.back - first >= budget:
            return


@kernel
def _look_ahead(state: State, graph: Adjacency) -> None:
    """Start to load what the next scans will read. A large graph is not in the cache."""
    events = state.events
    later = upcoming(events, 4)
    if later != NONE:
        prefetch(graph.start, later)
        prefetch(state.vertex, later)
    sooner = upcoming(events, 1)
    if sooner == NONE and events.sizes[0].heap:
        sooner = events.heap[0].node
    if 0 <= sooner < len(state.vertex):
        prefetch_arcs(graph, sooner)


@kernel
def _dual_step(state: State) -> None:
    """Move on to the next event, and queue all the events of that time together.

    Where weights tie there are thousands. Taken one by one, the first tree would spread over all
    the tight edges before the second had moved, only to be dissolved. Together they grow breadth
    first, and meet while they are small.
    """
    search, events = state.search[0], state.events
    state.work[0].dual_steps += events.heap[0].time > search.now
    search.now = events.heap[0].time
    while is_due(events, search.now):
        node = pop_earliest(events)
        if node < len(state.vertex):
            state.vertex[node].assumed = ODD
        enqueue(events, node)


@kernel
def _check_blossom(state: State, blossom: int) -> None:
    """Act on δ1 or δ4 of a blossom. It may be gone or enclosed since its event was set."""
    node, now = state.node[blossom], state.search[0].now
    parity = state.vertex[node.leader].parity
    if node.size == 0 or node.parent != NONE or parity == UNLABELLED:
        return
    if parity == EVEN:
        due = floor_time(state, node.leader)
    else:
        due = now + blossom_dual(state, node.leader) // 2
    if due > now:
        schedule(state.events, blossom, due)
    elif parity == EVEN:
        augment(state, node.lowest, NONE)
    else:
        expand(state, node.leader)
