"""An instance as the library holds it, and the user's names for objectives and weights."""

import os
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matchbench.inputs.building.graphs import Loaded
from matchbench.inputs.layout import KEYWORDS
from matchbench.inputs.read import read_instance
from matchbench.model import Instance, Objective
from matchbench.support import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A checked graph or point set, which can be solved and verified any number of times."""

    instance: Instance
    notes: tuple[str, ...] = ()  # what was dropped, merged or rounded in the input
    _merged_for: Objective | None = None  # the objective that chose among unequal parallel edges
    _warnings: tuple[str, ...] = ()  # signs that the user meant another problem
    _hint: str = ""  # what may be behind the lack of a perfect matching
    _rows: int | None = None  # of costs, whose rows and columns are labelled apart

    def __repr__(self) -> str:
        instance = self.instance
        return f"<Problem {instance.name!r}: {instance.n} vertices, {instance.m} edges>"


def read(
    path: str | os.PathLike[str],
    objective: Objective | str = Objective.MAX_WEIGHT,
    *,
    format: str | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    range: str | None = None,
    header: bool | None = None,
    names: str | int | None = None,
    columns: Sequence[str | int] | str | None = None,
    combine: str | None = None,
) -> Problem:
    """Read a file in any format that the command line reads, or raise `InputError`.

    The keywords are the command's flags. Sheets and columns go by name, or by number from 1.
    `objective` matters only where parallel edges differ in weight: the best one for it is kept.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, found a {type(path).__name__}")
    objective = as_objective(objective)
    flags = format, rounding, encoding, sheet, range, header, names, columns, combine
    keywords: dict[str, Any] = dict(zip(KEYWORDS, flags, strict=True))
    loaded = read_instance(Path(path), objective, **keywords)
    return problem_of(loaded, objective)


def problem_of(loaded: Loaded, objective: Objective) -> Problem:
    """What was loaded for this objective."""
    merged_for = objective if loaded.depends_on_objective else None
    return Problem(loaded.instance, (*loaded.warnings, *loaded.notes), merged_for, loaded.doubts)


def fit_for(problem: Problem, objective: Objective) -> Problem:
    """The problem, unless it has lost a parallel edge that this objective could prefer."""
    merged_for = problem._merged_for
    if merged_for and objective.sign not in (0, merged_for.sign):
        raise InputError(
            f"{problem.instance.name} has parallel edges, of which the best for {merged_for} "
            f"were kept: read it with objective='{objective}'"
        )
    return problem


def as_objective(name: Objective | str) -> Objective:
    """The objective of this name."""
    try:
        return Objective(name)
    except ValueError:
        names = ", ".join(Objective)
        raise InputError(f"no objective is called {name!r}: choose from {names}") from None


def warn_of(problem: Problem, rounding: str = "", stacklevel: int = 3) -> list[str]:
    """Warn the caller's caller of all that casts doubt on an answer. Gives what is no note yet."""
    new = [rounding] if rounding else []
    for message in (*problem._warnings, *new):
        warnings.warn(message, RuntimeWarning, stacklevel=stacklevel)
    return new
