"""Exact weighted matching in general graphs, and a benchmark of its solvers.

>>> import matchbench
>>> matchbench.solve([("a", "b", 3), ("b", "c", 10), ("c", "d", 3)]).pairs
[('b', 'c')]

The names in `__all__` are the whole public API. Each is imported on first use, which keeps
`matchbench --help` and networkx's search for backends quick.
"""

from typing import TYPE_CHECKING

from matchbench.support.lazy import lazily as _lazily
from matchbench.version import __version__

if TYPE_CHECKING:
    from matchbench.api.checking import Verdict, verify
    from matchbench.api.results import load_results
    from matchbench.api.routes import Join, Tour, postman, t_join
    from matchbench.api.solving import InfeasibleError, Matching, solve
    from matchbench.inputs.problem import Problem
    from matchbench.inputs.read import read
    from matchbench.model import Certificate, Duals, Graph, Instance, Objective, PointSet, Solution
    from matchbench.solvers.interface import Option, Options, Solver
    from matchbench.support.errors import InputError, NotApplicable

__all__ = [
    "Certificate",
    "Duals",
    "Graph",
    "InfeasibleError",
    "InputError",
    "Instance",
    "Join",
    "Matching",
    "NotApplicable",
    "Objective",
    "Option",
    "Options",
    "PointSet",
    "Problem",
    "Solution",
    "Solver",
    "Tour",
    "Verdict",
    "__version__",
    "load_results",
    "postman",
    "read",
    "solve",
    "t_join",
    "verify",
]

_NAMES_BY_MODULE = {
    "api.checking": "Verdict verify",
    "inputs.problem": "Problem",
    "inputs.read": "read",
    "api.results": "load_results",
    "api.routes": "Join Tour postman t_join",
    "api.solving": "InfeasibleError Matching solve",
    "model": "Certificate Duals Graph Instance Objective PointSet Solution",
    "solvers.interface": "Option Options Solver",
    "support": "InputError NotApplicable",
}
__getattr__ = _lazily(__name__, _NAMES_BY_MODULE)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
