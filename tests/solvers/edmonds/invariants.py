"""The invariants of the weighted search, checked from its arrays by plain Python."""

import math

from matchbench.model.arrays import NONE
from matchbench.solvers.edmonds.export import mates
from matchbench.solvers.edmonds.state import EVEN, ODD, UNLABELLED


class Broken(AssertionError):
    """An invariant does not hold."""


def require(condition, what):
    if not condition:
        raise Broken(what)


def columns(records):
    return {name: records[name].tolist() for name in records.dtype.names}


class View:
    """A state with its duals and nodes spelt out."""

    def __init__(self, state, graph):
        self.state, self.n = state, len(state.vertex)
        self.vertex, self.top = columns(state.vertex), columns(state.top)
        self.node, self.member = columns(state.node), columns(state.member)
        self.now, self.floor = (int(state.search[0][name]) for name in ("now", "floor"))
        self.leader = self.vertex["leader"]
        self.leaders = sorted(set(self.leader))
        self.parity = [self.vertex["parity"][leader] for leader in self.leader]
        self.y = [self.vertex["dual"][v] + self.shift(self.leader[v]) for v in range(self.n)]
        self.around = [self.ancestors(v) for v in range(self.n)]
        self.inside = {v: {v} for v in range(self.n)}
        for v, chain in enumerate(self.around):
            for blossom in chain:
                self.inside.setdefault(blossom, set()).add(v)
        self.blossoms = sorted(node for node in self.inside if node >= self.n)
        self.z = {blossom: self.dual_of(blossom) for blossom in self.blossoms}
        times = state.events.heap["time"].tolist()
        self.event = [
            math.inf if slot == NONE else times[slot] for slot in state.events.slot.tolist()
        ]
        self.queued = state.events.queued.tolist()
        start, head, gain_2x = (array.tolist() for array in graph)
        self.slack = {
            (u, head[arc]): self.cover(u, head[arc]) - gain_2x[arc]
            for u in range(self.n)
            for arc in range(start[u], start[u + 1])
        }

    def shift(self, leader):
        return self.vertex["offset"][leader] - self.vertex["parity"][leader] * self.now

    def ancestors(self, node):
        chain = []
        while (node := self.node["parent"][node]) != NONE:
            chain.append(node)
        return chain

    def dual_of(self, blossom):
        at_top = self.node["parent"][blossom] == NONE
        return self.node["dual"][blossom] - 2 * at_top * self.shift(self.node["leader"][blossom])

    def cover(self, u, v):
        cover = self.y[u] + self.y[v]
        for blossom in self.around[u]:
            if v in self.inside[blossom]:
                cover += self.z[blossom]
        return cover

    def vertices(self, node):
        return self.inside.get(node, set())

    def is_tight(self, u, v):
        return self.slack.get((u, v)) == 0

    def soonest(self, node):
        """When the search next looks at a node. A scan is dropped if it would add nothing."""
        idle = node < self.n and self.parity[node] <= self.vertex["assumed"][node]
        return self.now if self.queued[node] and not idle else self.event[node]


def ring(following, first):
    found = [first]
    while following[found[-1]] != first:
        found.append(following[found[-1]])
        require(len(found) <= len(following), "a ring does not close")
    return found


def check(state, graph):
    """Raise `Broken` unless all the invariants hold between two steps."""
    view = View(state, graph)
    for part in (_duals, _blossoms, _matching, _forest, _sleepers, _events):
        part(view)


def _duals(view):
    require(min(view.slack.values(), default=0) >= 0, "a slack is negative")
    require(min(view.y, default=view.floor) >= view.floor, "a y is below the floor")
    require(min(view.z.values(), default=0) >= 0, "a z is negative")


def _blossoms(view):
    node = view.node
    for blossom in view.blossoms:
        cycle, inside = ring(node["next"], node["largest"][blossom]), view.vertices(blossom)
        require(len(cycle) % 2 == 1 and len(cycle) > 1, "a cycle is not odd")
        require(node["size"][blossom] == len(inside), "a blossom's size is wrong")
        require(view.y[node["lowest"][blossom]] == min(view.y[v] for v in inside), "not the lowest")
        for child in cycle:
            tail, head = node["tail"][child], node["head"][child]
            joins = tail in view.vertices(child) and head in view.vertices(node["next"][child])
            require(node["parent"][child] == blossom and joins, "a cycle is broken")
            require(view.is_tight(tail, head), "a cycle's edge is not tight")
    for v in range(view.n):
        top = [v, *view.around[v]][-1]
        leader = view.leader[v]
        require(view.top["node"][leader] == top and node["leader"][top] == leader, "wrong leader")


def _matching(view):
    for leader in view.leaders:
        require(view.leader[view.top["base"][leader]] == leader, "a base is outside its node")
    mate = mates(view.state).tolist()
    for u, v in enumerate(mate):
        require(v == NONE or mate[v] == u, "the mates disagree")
        require(v == NONE or view.is_tight(u, v), "a matched edge is not tight")


def _forest(view):
    top, roots = view.top, 0
    for leader in view.leaders:
        parity, mate = view.parity[leader], top["mate"][leader]
        if mate != NONE:
            require(view.parity[mate] == -parity, "a pair's parities are not opposite")
        if parity == ODD:
            entry, parent = top["entry"][leader], top["parent"][leader]
            require(mate != NONE and view.parity[parent] == EVEN, "a tree does not alternate")
            require(view.leader[entry] == leader, "a tree enters a node elsewhere")
            require(view.is_tight(entry, parent), "a tree's edge is not tight")
            trees = {top["tree"][view.leader[v]] for v in (leader, parent, mate)}
            require(len(trees) == 1, "a tree has two names")
        elif parity == EVEN and mate == NONE:
            roots += 1
            named = {
                other
                for other in view.leaders
                if view.parity[other] != UNLABELLED and top["tree"][other] == top["tree"][leader]
            }
            require(set(ring(top["next"], leader)) == named, "a tree's ring is wrong")
    require(roots == view.state.search[0]["trees"], "the trees are miscounted")


def _sleepers(view):
    awake = {v for leader in view.leaders for v in ring(view.member["next_awake"], leader)}
    for u, v in view.slack:
        require(u in awake or view.leader[u] == view.leader[v], "a sleeper has an edge out")


def _events(view):
    assumed, tree = view.vertex["assumed"], view.top["tree"]
    for (u, v), slack in view.slack.items():
        one, other = view.leader[u], view.leader[v]
        if one == other or view.parity[u] != EVEN:
            continue
        soonest = min(view.soonest(u), view.soonest(v))
        if view.parity[v] != ODD:
            rate = 1 + view.parity[v]
            require(slack % rate == 0, "δ3 is not whole")
            require(soonest <= view.now + slack // rate, "δ2 or δ3 has no event")
        elif tree[one] != tree[other] and assumed[v] != ODD:
            require(soonest <= view.now + slack, "dissolving a tree would leave δ2 with no event")
    for leader in view.leaders:
        node = view.top["node"][leader]
        if view.parity[leader] == EVEN:
            due = view.now + view.y[view.node["lowest"][node]] - view.floor
            require(min(view.soonest(node), view.soonest(leader)) <= due, "δ1 has no event")
        elif view.parity[leader] == ODD and node >= view.n:
            require(view.soonest(node) <= view.now + view.z[node] // 2, "δ4 has no event")
