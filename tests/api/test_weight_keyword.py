"""What `weight=` means for a networkx graph."""

import networkx as nx
import pytest

import matchbench
from matchbench.api import networkx_backend

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def path(name="cost", values=(3, 10, 3), kind=nx.Graph):
    return kind([(i, i + 1, {name: value, "road": "A"}) for i, value in enumerate(values)])


def cost(u, v, data):
    return data["cost"]


@pytest.mark.parametrize("weight", ["weight", "cots"])
@pytest.mark.parametrize("graph", [path(), path(values=["3", "10", "3"]), path(kind=nx.MultiGraph)])
def test_unused_numbers_are_listed_in_a_warning(graph, weight):
    with pytest.warns(RuntimeWarning, match="they have the numbers 'cost': name") as caught:
        found = matchbench.solve(graph, weight=weight)
        matchbench.verify(graph, found, weight=weight)
    assert found.weight == 2 and [each.filename for each in caught] == [__file__] * 2
    assert sum("took the weight 1" in note for note in found.notes) == 1


def test_one_misspelt_edge_is_enough():
    graph = path("weight")
    graph.add_edge(3, 4, wieght=50)
    with pytest.warns(RuntimeWarning, match="for 1 edge .* 'wieght'"):
        assert matchbench.solve(graph).weight == 11


def test_a_name_that_no_edge_has_gets_a_warning():
    with pytest.warns(RuntimeWarning, match="'cost', which no edge has"):
        matchbench.solve(nx.path_graph(4), weight="cost")


def test_nothing_is_said_where_unit_weights_are_meant():
    assert matchbench.solve(path(), weight=None).weight == 2
    assert matchbench.solve(path(), "cardinality").weight == 2
    assert matchbench.solve(nx.path_graph(4)).weight == 2
    assert matchbench.solve(path("open", [True] * 3)).weight == 2
    assert matchbench.solve(path("id", "012")).weight == 2


def test_a_function_gives_the_weights_and_hides_edges():
    def cheap(u, v, data):
        return None if {u, v} == {1, 2} else data["cost"]

    assert matchbench.solve(path(), weight=cost).weight == 10
    assert matchbench.solve(path(), weight=cheap).weight == 6
    assert not matchbench.verify(path(), [(1, 2)], weight=cheap).valid
    nothing = matchbench.solve(path(), weight=lambda *_: None)
    assert (nothing.pairs, nothing.unmatched) == ([], [0, 1, 2, 3])


def test_routes_take_a_function_of_each_parallel_edge():
    def if_open(u, v, data):
        return None if data.get("closed") else data["cost"]

    graph = path(kind=nx.MultiGraph)
    graph.add_edge(0, 1, "shut", cost=1, closed=True)
    graph.add_edge(1, 2, "short", cost=4)
    join = matchbench.t_join(graph, [0, 2], weight=if_open)
    assert (join.edges, join.weight) == ([(0, 1, 0), (1, 2, "short")], 7)
    assert matchbench.postman(graph, weight=if_open).weight == 26


@pytest.mark.parametrize("function", ["max_weight_matching", "min_weight_matching"])
@pytest.mark.parametrize("weight", ["weight", "cots", cost])
@pytest.mark.parametrize("copies", [1, 20])  # beyond the reader of small graphs
def test_the_backend_is_as_silent_as_networkx_and_calls_no_function(function, weight, copies):
    graph = nx.disjoint_union_all([path()] * copies)
    ours, theirs = (
        getattr(each, function)(graph, weight=weight) for each in (networkx_backend, nx)
    )
    assert set(map(frozenset, ours)) == set(map(frozenset, theirs))


def test_a_list_is_no_name_of_a_weight():
    with pytest.raises(matchbench.InputError, match="weight= takes one name"):
        matchbench.solve(path(), weight=["cost"])
