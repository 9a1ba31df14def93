"""The steps of Edmonds' algorithm, from watching `edmonds-thesis`."""

from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from matchbench.explain.steps import OddSet, Step, Words
from matchbench.model import NONE, Int32s, Objective, Solution, pairs_of
from matchbench.solvers import thesis
from matchbench.solvers.thesis import state as search
from matchbench.support import listed

_MOST_PARTS = 7  # of a blossom, that a sentence lists


def watch_edmonds(words: Words) -> tuple[list[Step], Solution]:
    """Solve, and tell what happened."""
    narrator = _Narrator(words)
    solution = thesis.solve(words.graph, words.objective, {}, narrator.hear)
    if narrator.steps:
        last = narrator.steps[-1]
        free = words.graph.n - 2 * len(last.x)
        key = {0: "stop-perfect", 1: "stop-one"}.get(free, "stop-stuck")
        if free and words.objective is Objective.MAX_WEIGHT:
            key = "stop-zero"
        narrator.tell(last, "Stop", words.say(key, pairs=words.pairs(last.x)))
    return narrator.steps, solution


class _Narrator:
    """Makes a step of each event. Its last step is the state before that event."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.steps: list[Step] = []
        self._blossoms: dict[int, str] = {}  # names by node, in the order in which they were made

    def tell(self, step: Step, kind: str, sentence: str, marked: Iterable[int] = ()) -> None:
        self.steps.append(step._replace(kind=kind, sentence=sentence, marked=[*marked]))

    def hear(self, state: search.State, event: int, *about: int) -> None:
        """The solver's `Watch`."""
        words, ex = self.words, state.vertices.ex
        if event == search.SHRANK:
            made = sum(step.kind == "Shrink" for step in self.steps)
            self._blossoms[ex[about[0]]] = words.set_name("B", made + 1)
        gone = self._blossoms.pop(about[0]) if event == search.EXPANDED else ""
        now = _seen(state, words, self._blossoms)
        before = self.steps[-1] if self.steps else None
        called = dict(enumerate(words.names)) | self._blossoms
        if before is None:
            duals = words.say("start-duals", y=words.weight(now.y[0])) if now.y else ""
            self.tell(now, "Start", words.say("start", duals=duals))
        elif event == search.GREW:
            odd = ex[about[1]]
            even = ex[state.vertices.mu[state.nodes.base[odd]]]
            text = words.say("grow", edge=words.between(*about), odd=called[odd], even=called[even])
            self.tell(now, "Grow", text, [words.edge(*about)])
        elif event == search.SHRANK:
            nodes = np.flatnonzero(state.nodes.above == ex[about[0]]).tolist()
            parts, name = listed([called[node] for node in nodes], _MOST_PARTS), now.sets[-1].name
            text = words.say("shrink", edge=words.between(*about), parts=parts, name=name)
            self.tell(now, "Shrink", text, [words.edge(*about)])
        elif event == search.AUGMENTED:  # the path is shown on the matching as it was
            text = words.say("augment", edge=words.between(*about))
            self.tell(before, "Augment", text, sorted(before.x.keys() ^ now.x.keys()))
        elif event == search.PLANTED:
            self.tell(now, "Flip", words.say("flip", pairs=words.pairs(now.x)), before.marked)
        elif event == search.EXPANDED:
            self._expanded(before, now, gone, ex)
        elif delta := int(about[0]):  # a change by 0 only leads to an expansion
            self._changed_duals(before, now, Fraction(delta, 2))

    def _expanded(self, before: Step, now: Step, name: str, ex: Int32s) -> None:
        """Mark the path that joins the blossom's parts which stay in the tree."""
        [members] = [each.members for each in before.sets if each.name == name]
        kept = {ex[vertex] for vertex in members if now.parity[vertex] != search.OUTSIDE}
        nodes = {edge: {ex[end] for end in self.words.ends[edge]} for edge in (*now.links, *now.x)}
        path = [edge for edge, ends in nodes.items() if len(ends & kept) == 2]
        self.tell(now, "Expand", self.words.say("expand", name=name), path)

    def _changed_duals(self, before: Step, now: Step, delta: Fraction) -> None:
        words, opened = self.words, sorted(set(now.tight) - set(before.tight))
        changed = [blossom for blossom in now.sets if blossom not in before.sets]
        limits = [words.say("limit-blossom", name=each.name) for each in changed if each.z == 0]
        limits += [words.say("limit-edge", edge=words.between(*words.ends[e])) for e in opened]
        if words.objective is Objective.MAX_WEIGHT and min(now.y) == 0:
            limits = [words.say("limit-free")]
        sets = words.say("duals-blossoms") if changed else ""
        text = words.say("duals", delta=words.amount(delta), blossoms=sets, limits=listed(limits))
        self.tell(now, "Change duals", text, opened)


def _seen(state: search.State, words: Words, blossoms: dict[int, str]) -> Step:
    """The solver's arrays as a step that has no words yet. Labels are twice the duals."""
    nodes, edges, n, objective = state.nodes, state.edges, words.graph.n, words.objective
    in_use = [*range(n), *blossoms]  # each after its parts
    holds = np.eye(len(nodes.above), n, dtype=np.bool_)  # nodes by vertices
    for node in in_use:
        if nodes.above[node] != NONE:
            holds[nodes.above[node]] |= holds[node]
    within = holds[n:, edges.u] & holds[n:, edges.v]
    supply = nodes.label[edges.u] + nodes.label[edges.v] + nodes.label[n:] @ within
    duals = [Fraction(label, 2) for label in nodes.label.tolist()]
    members = {node: tuple(np.flatnonzero(holds[node]).tolist()) for node in blossoms}
    bound = Fraction(sum(duals[:n]) + sum(duals[b] * (len(members[b]) // 2) for b in blossoms))
    return Step(
        x=words.matching(pairs_of(state.vertices.mu)),
        y=duals[:n],
        sets=[OddSet(name, members[node], duals[node]) for node, name in blossoms.items()],
        bound=bound if objective.sign and not objective.size_first else None,
        parity=state.vertices.parity.tolist(),
        tight=np.flatnonzero(supply == 2 * edges.gain).tolist(),
        links=[words.edge(nodes.exit[x], nodes.phi[x]) for x in in_use if search.has_phi(state, x)],
    )
