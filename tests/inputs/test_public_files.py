"""Other people's files give the optima that LEMON found for them."""

import pytest

from benchmarks.public import INFEASIBLE, OPTIMA
from matchbench.inputs.read import read_instance
from matchbench.solvers.registry import parse_spec
from matchbench.verifier import verify

LARGEST_SOLVED = 1100


@pytest.mark.parametrize("name", OPTIMA)
def test_every_file_reads_cleanly_and_the_small_ones_give_their_optima(public_file, name):
    spec, loaded = parse_spec("edmonds"), read_instance(public_file(name))
    instance = loaded.instance
    assert loaded.warnings == []
    if instance.n <= LARGEST_SOLVED:
        for objective, optimum in OPTIMA[name].items():
            solution = spec.solver.solve(instance, objective, spec.options)
            weight = verify(instance, objective, solution).weight
            assert (INFEASIBLE if weight is None else weight) == optimum
