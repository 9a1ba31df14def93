"""Edmonds' primal-dual blossom algorithm, in exact integers and without recursion.

Start with `state` for the invariants, `search` for the main loop and `driver` for the objectives.
"""

from matchbench.solvers.edmonds.driver import is_small, solve

__all__ = ["is_small", "solve"]
