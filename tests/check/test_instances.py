"""The instances that `check` draws: varied, seeded, in scope, and the same once saved."""

from itertools import islice

import networkx as nx
import numpy as np
import pytest

from matchbench.check.graphs import digest, to_networkx
from matchbench.check.instances import draw
from matchbench.check.scope import NESTED, Scope
from matchbench.generate import FAMILIES
from matchbench.inputs.read import read_instance
from matchbench.model.instance import PointSet
from matchbench.model.objective import Objective
from matchbench.outputs.instance import write_instance
from matchbench.solvers.registry import parse_spec
from matchbench.support.errors import InputError
from tests.solving import run

ALL = (*FAMILIES, NESTED)


def drawn(count=150, seed=0, families=ALL, **scope):
    return list(islice(draw(Scope(**scope), families, seed), count))


def test_a_seed_decides_the_instances():
    first, again, other = ([digest(i) for i in drawn(40, seed)] for seed in (0, 0, 1))
    assert first == again != other


def test_every_family_and_every_hard_case_comes_up():
    instances = drawn()
    assert {instance.name.split("(")[1][:-1] for instance in instances} == set(ALL)
    assert any(isinstance(instance, PointSet) for instance in instances)
    assert {instance.n % 2 for instance in instances} == {0, 1}
    weights = [instance.as_graph().weight for instance in instances if instance.m > 20]
    assert any(w.min() < 0 < w.max() for w in weights)
    assert any(w.min() == 0 for w in weights)
    assert any(1 < len(set(w)) < 4 for w in weights)
    assert any(len(set(w)) == len(w) for w in weights)


def test_the_nested_family_has_blossoms_within_blossoms():
    edmonds = parse_spec("edmonds")
    solutions = (run(edmonds, graph, Objective.MAX_WEIGHT) for graph in drawn(60, 0, [NESTED]))
    assert sum((s.certificate.gain.parent >= 0).any() for s in solutions) >= 10


@pytest.mark.parametrize(
    ("sizes", "weights"), [((0, 3), (1, 1)), ((7, 7), (-9, -4)), ((9, 20), (10**6, 10**15))]
)
def test_sizes_and_weights_stay_in_their_ranges(sizes, weights):
    names = "min_size", "max_size", "min_weight", "max_weight"
    for instance in drawn(**dict(zip(names, sizes + weights, strict=True))):
        graph = instance.as_graph()
        assert sizes[0] <= graph.n <= sizes[1]
        assert all(weights[0] <= weight <= weights[1] for weight in graph.weight)
        assert (graph.u < graph.v).all()
        assert to_networkx(graph).number_of_edges() == graph.m


@pytest.mark.parametrize("only", [("connected", "bipartite"), ("complete",), ("feasible",)])
def test_instances_have_the_properties_asked_for(only):
    holds = {
        "connected": nx.is_connected,
        "bipartite": nx.is_bipartite,
        "complete": lambda shape: nx.density(shape) == 1,
        "feasible": lambda shape: 2 * len(nx.max_weight_matching(shape)) == len(shape),
    }
    for instance in drawn(60, objective=Objective.MIN_PERFECT, only=only):
        assert all(holds[name](to_networkx(instance.as_graph())) for name in only)


def test_a_saved_instance_reads_back_with_its_edges_in_order(tmp_path):
    """A fault often depends on the order, so a replay must keep it."""
    for instance in drawn(60, min_size=0):
        write_instance(instance, tmp_path / "instance")
        again = read_instance(tmp_path / "instance", Objective.MAX_WEIGHT).instance
        assert digest(again) == digest(instance)
        assert np.array_equal(again.as_graph().weight, instance.as_graph().weight)


@pytest.mark.parametrize(
    ("scope", "message"),
    [
        ({"min_size": 70}, "--min-size 70 is above --max-size 60"),
        ({"max_weight": 2**60}, "must lie within"),
        ({"only": ("complete", "bipartite")}, "keep one"),
    ],
)
def test_an_empty_scope_is_refused(scope, message):
    with pytest.raises(InputError, match=message):
        Scope(**scope)
