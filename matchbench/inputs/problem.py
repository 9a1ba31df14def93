"""An instance with what its user should know of it, whatever it was read from."""

import warnings
from dataclasses import dataclass, field, replace
from typing import Any

from matchbench.model import Instance, Objective
from matchbench.support import InputError
from matchbench.support.errors import Spelling, spelled


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A checked graph or point set, which can be solved and verified any number of times."""

    instance: Instance
    notes: tuple[str, ...] = ()  # how it was read and rounded; no remark holds a control character
    warnings: list[str] = field(default_factory=list)  # what was dropped or assumed
    doubts: tuple[str, ...] = ()  # those warnings by which the input may mean another problem
    summary: str = ""  # what a file held, such as `6 points in the plane`
    layout: dict[str, Any] = field(default_factory=dict)  # keywords that read a file so again
    merged_for: Objective | None = None  # the objective that chose among unequal parallel edges
    _hint: str = ""  # what may be behind the lack of a perfect matching
    _rows: int | None = None  # of costs, whose rows and columns are labelled apart

    def __repr__(self) -> str:
        instance = self.instance
        return f"<Problem {instance.name!r}: {instance.n} vertices, {instance.m} edges>"

    def noting(self, *notes: str) -> "Problem":
        """With some more notes, in front."""
        return replace(self, notes=(*notes, *self.notes)) if notes else self

    def doubting(self, *doubts: str) -> "Problem":
        """With some more warnings, by which the input may mean another problem."""
        if not doubts:
            return self
        return replace(self, warnings=[*doubts, *self.warnings], doubts=(*doubts, *self.doubts))


def for_library(problem: Problem, spelling: Spelling) -> Problem:
    """The problem with its mends as keywords, and its warnings at the head of its notes."""
    notes = tuple(spelled(remark, spelling) for remark in (*problem.warnings, *problem.notes))
    doubts = tuple(spelled(doubt, spelling) for doubt in problem.doubts)
    return replace(problem, notes=notes, warnings=[], doubts=doubts)


def as_objective(name: Objective | str) -> Objective:
    """The objective of this name."""
    try:
        return Objective(name)
    except ValueError:
        names = ", ".join(Objective)
        raise InputError(f"no objective is called {name!r}: choose from {names}") from None


def warn_of(problem: Problem, rounding: str = "", stacklevel: int = 3) -> list[str]:
    """Warn the library's caller of each doubt, and of `rounding`. Returns that, if it is given."""
    added = [rounding] if rounding else []
    for message in (*problem.doubts, *added):
        warnings.warn(message, RuntimeWarning, stacklevel=stacklevel)
    return added
