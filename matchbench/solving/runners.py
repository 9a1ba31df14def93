"""What `solving` asks of whoever runs the solvers, and the runner that stays in this process."""

import copy
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, Protocol

from matchbench.model import Instance, Objective, Solution
from matchbench.solvers.interface import converted
from matchbench.solvers.registry import Spec, is_built_in, parse_spec

REFEREE = "edmonds"
"""The solver that supplies an optimum, off the clock, where no solver proved one."""


class Turn(Protocol):
    """What one solver gave for one instance."""

    @property
    def spec(self) -> Spec:
        """The solver."""

    @property
    def answers(self) -> list[Solution]:
        """Empty if it was stopped before it had one."""


class Runner(Protocol):
    """Runs solvers: in this process for the library, and in workers for the commands."""

    def turns(self, instance: Instance) -> Iterable[Turn]:
        """Each solver's turn, as it ends."""

    def referee(self, instance: Instance) -> list[Solution]:
        """The answer of `REFEREE`, if it is to be had."""


class Answered(NamedTuple):
    """A turn that was not measured."""

    spec: Spec
    answers: list[Solution]


class InProcess(NamedTuple):
    """Runs one solver with no worker and no limit. Whatever it raises goes to the caller."""

    spec: Spec
    objective: Objective
    max_pairs: int | None = None
    has_referee: bool = False  # without one, an answer that has no proof stays unproved

    def turns(self, instance: Instance) -> list[Answered]:
        """The one solver's turn."""
        return [Answered(self.spec, [self._solve(self.spec, instance)])]

    def referee(self, instance: Instance) -> list[Solution]:
        """The answer of `REFEREE`, if it is wanted."""
        return [self._solve(parse_spec(REFEREE), instance)] if self.has_referee else []

    def _solve(self, spec: Spec, instance: Instance) -> Solution:
        solver, options = spec.solver, spec.options_for(self.max_pairs)
        handed = instance if is_built_in(spec) else _copy_of(instance)  # a plug-in may write to it
        return solver.solve(converted(solver, handed, self.objective), self.objective, options)


def _copy_of(instance: Instance) -> Instance:
    """An instance that shares no array or list. Labels are hashable, and so are shared."""
    labels = copy.copy(instance.labels)
    return replace(copy.deepcopy(replace(instance, labels=())), labels=labels)
