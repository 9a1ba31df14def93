"""Our own solvers and their peers, with their options. A solver's module loads on first use."""

import functools
import importlib
import sys
from collections.abc import Callable
from typing import Any

from matchbench.solvers.interface import Option, Solver


def _load(module: str, name: str, *arguments: Any) -> Any:
    path = f"matchbench.solvers.{module}"  # this is on the clock, and `import_module` is slow
    function = getattr(sys.modules.get(path), name, None)
    return (function or getattr(importlib.import_module(path), name))(*arguments)


def lazy(module: str, name: str, *arguments: Any) -> Callable[..., Any]:
    """A function of one of this package's modules, which is imported by the first call."""
    return functools.partial(_load, module, name, *arguments)


def _peer(name: str, summary: str) -> Solver:
    module = f"outside.packages.with_{name}"
    return Solver(name, summary, lazy(module, "solve"), lazy(module, "convert"), requires=name)


_LP_OPTIONS = (
    Option("k", 8, "edges per vertex in the first LP"),
    Option("pricing", "on", "off puts every edge in the first LP", ("on", "off")),
    Option(
        "heuristics",
        "both",
        "the separation heuristics to try before Padberg-Rao",
        ("both", "1", "2", "none"),
    ),
    Option(
        "formulation",
        "matching",
        "degrees of at most 1, or a reduction to perfect matching",
        ("matching", "perfect"),
    ),
)

BUILT_IN = {
    solver.name: solver
    for solver in (
        Solver(
            "edmonds",
            "Edmonds' blossom algorithm with heaps, on a sparse subgraph with pricing",
            lazy("edmonds", "solve"),
            options=(
                Option("pricing", "on", "start from a few edges and price the rest", ("on", "off")),
                Option("k", 8, "candidate edges per vertex"),
            ),
        ),
        Solver(
            "cutting-plane",
            "Grötschel and Holland's cutting planes, with CBC through PuLP",
            lazy("cutting_plane.cbc", "solve"),
            options=_LP_OPTIONS,
            requires="pulp",
        ),
        Solver(
            "cutting-plane-highs",
            "The same cutting planes on one live HiGHS model",
            lazy("cutting_plane.highs", "solve"),
            options=_LP_OPTIONS,
            requires="highspy",
        ),
        Solver(
            "edmonds-thesis",
            "The thesis's O(n^4) blossom algorithm: no contraction, heaps or pricing",
            lazy("thesis", "solve"),
        ),
        Solver(
            "hungarian", "The Hungarian method, for bipartite graphs", lazy("hungarian", "solve")
        ),
        _peer("networkx", "networkx.max_weight_matching"),
        _peer("rustworkx", "rustworkx.max_weight_matching"),
        _peer("scipy", "SciPy's assignment solvers, for bipartite graphs"),
    )
}
