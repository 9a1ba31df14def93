"""The weighted search as plain Python, with the invariants checked after each scan."""

import numpy as np

from matchbench.model.objective import Objective
from matchbench.model.solution import pairs_of
from matchbench.solvers.edmonds.adjacency import adjacency_in, room_for_arcs
from matchbench.solvers.edmonds.export import mates
from matchbench.solvers.edmonds.search import grow_alone, plant_forest, run
from matchbench.solvers.edmonds.start import lift_to_floor, start_greedily
from matchbench.solvers.edmonds.state import isolate, room_for_state, state_in
from tests.oracles import value_of
from tests.solvers.edmonds.invariants import check


class Search:
    """A search of a whole graph. Without `greedy` it starts as the textbook does."""

    def __init__(self, instance, objective=Objective.MAX_WEIGHT, greedy=False, alone=False):
        self.instance, self.objective, n = instance, objective, instance.n
        edges = instance.u, instance.v, instance.weight, objective.sign
        self.graph = adjacency_in(room_for_arcs(n, instance.m), *edges)
        self.state = state = state_in(room_for_state(n), n)
        largest = int(abs(instance.weight).max(initial=0))
        floor = -(n * largest + 1) if objective.size_first else 0
        isolate(state, floor, largest)
        if instance.m:
            start_greedily(state, self.graph, *edges, np.empty(0))
        if not greedy or not instance.m:
            state.search["floor"] = 1 + state.vertex["dual"].max(initial=0)
            lift_to_floor(state)
            state.search["floor"] = floor
        check(state, self.graph)
        if alone:
            grow_alone(state, self.graph, np.empty(n, np.int32), False)
            check(state, self.graph)
        plant_forest(state)

    def steps(self):
        """Yield between any two scans, to the end."""
        while True:
            check(self.state, self.graph)
            yield
            if not self.state.search[0]["trees"]:
                return
            run(self.state, self.graph, 0)

    def value(self):
        """Finish, and return the value of the matching."""
        for _ in self.steps():
            pass
        return value_of(self.instance, self.objective, pairs_of(mates(self.state)))
