"""A solver that sends its rounds, in the user's units, from its worker to the command."""

import itertools
import time
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from multiprocessing.connection import Connection
from typing import Any

from matchbench.model import Instance, Objective, Solution
from matchbench.model.exact import EXACT
from matchbench.solvers.interface import Options, Solver
from matchbench.solvers.registry import Spec
from matchbench.solvers.watching import Progress, watched_by

_UNWATCHED = "{unwatched}"
"""An option that no warm-up has. The first solve takes it away, so no repeat is watched."""

_DECIMALS = 6
"""Of a fractional optimum, beyond those of the weights. An LP solver's further ones are noise."""


@dataclass(frozen=True)
class WatchedSpec(Spec):
    """A built-in solver, whose first solve of an instance sends a trace's line for each round."""

    pipe: "Connection | None" = None

    def options_for(self, max_pairs: int | None) -> Options:
        """As for any solver, with the mark of a solve to watch."""
        return {**super().options_for(max_pairs), _UNWATCHED: True}

    @property
    def solver(self) -> Solver:
        """What to run."""
        plain = super().solver

        def solve(instance: Any, objective: Objective, options: Any) -> Solution:
            if not options.pop(_UNWATCHED, False):
                return plain.solve(instance, objective, options)
            start, numbers = time.perf_counter(), itertools.count(1)

            def send(progress: Progress) -> None:
                cuts = progress.lp.cuts if progress.lp else {}
                line = {
                    "solver": self.label,
                    "round": next(numbers),
                    "seconds": round(time.perf_counter() - start, 6),
                    "edges": progress.edges,
                    "bound": _bound(progress, instance, objective, options.get("max_pairs")),
                    "added_edges": progress.added_edges,
                    "cuts": {routine: len(sets) for routine, sets in cuts.items()},
                }
                assert self.pipe is not None
                self.pipe.send(line)

            with watched_by(send):
                return plain.solve(instance, objective, options)

        return replace(plain, solve=solve)


def _bound(
    progress: Progress, instance: Instance, objective: Objective, max_pairs: int | None
) -> Decimal | None:
    """A round's optimum as the user's total, with what finer weights have set aside of it."""
    if progress.gain is None:
        return None
    gain, units = round(Fraction(progress.gain), _DECIMALS), instance.units
    # Where size does not come first, a pair is charged only if the optimum has all that it may.
    most_pairs = instance.n // 2 if max_pairs is None else min(max_pairs, instance.n // 2)
    pairs = progress.pairs if objective.size_first else most_pairs
    with localcontext(EXACT):
        total = Decimal(gain.numerator) / gain.denominator
        if objective.sign == 0:
            return total
        total = total * units.to_user(1) + units.spent + pairs * units.spent_per_pair
        return total if objective.sign > 0 else -total
