"""The cut tree, and the flows under it, against networkx."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest

from matchbench.model.arrays import NONE
from matchbench.solvers.cutting_plane.separation.gomory_hu import gomory_hu


def random_network(seed):
    """Often disconnected, with ties; all the vertices are terminals in every other one."""
    rng = random.Random(seed)
    n = rng.randint(2, 11)
    network = nx.gnp_random_graph(n, rng.choice([0.2, 0.4, 0.9]), seed=seed)
    most = rng.choice([1, 3, 1000])
    for _, _, data in network.edges(data=True):
        data["capacity"] = rng.randint(1, most)
    return network, sorted(rng.sample(range(n), n if seed % 2 else rng.randint(1, n)))


def cut_tree(network, terminals):
    """The tree as a networkx graph, and each vertex's supernode."""
    u, v, capacity = np.array(list(network.edges(data="capacity")), np.int64).reshape(-1, 3).T
    is_terminal = np.isin(np.arange(len(network)), terminals)
    found = gomory_hu(is_terminal, u.astype(np.int32), v.astype(np.int32), capacity.copy())
    tree = nx.empty_graph(terminals)
    for below in np.flatnonzero(found.parent != NONE).tolist():
        tree.add_edge(below, int(found.parent[below]), capacity=int(found.capacity[below]))
    return tree, found.supernode.tolist()


@pytest.mark.slow
def test_the_least_edge_between_two_terminals_is_their_maximum_flow():
    for network, terminals in map(random_network, range(120)):
        tree, _ = cut_tree(network, terminals)
        assert nx.is_tree(tree)
        assert sorted(tree) == terminals
        for s, t in itertools.combinations(terminals, 2):
            path = itertools.pairwise(nx.shortest_path(tree, s, t))
            least = min(tree.edges[edge]["capacity"] for edge in path)
            assert least == nx.maximum_flow_value(network, s, t)


@pytest.mark.slow
def test_each_tree_edge_parts_the_circles_by_a_cut_of_its_capacity():
    for network, terminals in map(random_network, range(300)):
        tree, supernode = cut_tree(network, terminals)
        assert [supernode[terminal] for terminal in terminals] == terminals
        for s, t, capacity in tree.edges(data="capacity"):
            near = nx.node_connected_component(nx.restricted_view(tree, [], [(s, t)]), s)
            side = [vertex for vertex in network if supernode[vertex] in near]
            assert nx.cut_size(network, side, weight="capacity") == capacity
