"""The front door: a path or any object to a `Problem`."""

import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, get_args

from matchbench.inputs.files import parse_instance
from matchbench.inputs.layout import KEYWORDS, Layout, check_choice
from matchbench.inputs.problem import Problem, as_objective, for_library
from matchbench.inputs.registry import ROUNDINGS
from matchbench.inputs.text.decoding import read_text
from matchbench.model import Objective
from matchbench.support import Fault, InputError, shown
from matchbench.support.errors import Spelling, in_keywords

Kind = Literal["matrix", "distances", "costs", "edges", "points"]

_OF_SOLVE = {"weight", "kind", "rounding", "combine", "standardize"}
_KIND_BY_FORMAT = {"edges": "edges", "points": "points", "matrix": "distances", "costs": "costs"}


def as_problem(
    graph: Any,
    objective: Objective,
    weight: Hashable | None = "weight",
    kind: Kind | None = None,
    rounding: str | None = None,
    combine: str | None = None,
    standardize: bool = False,
) -> Problem:
    """The problem that a path or an object stands for. The arguments are those of `solve`."""
    from matchbench.inputs.objects import check_weight, read_object, refuse  # not for the commands

    if kind not in (None, *get_args(Kind)):
        raise InputError(f"kind must be one of {', '.join(get_args(Kind))}, not {kind!r}")
    layout = Layout(combine=combine, standardize=standardize)
    check_weight(graph, weight)
    if isinstance(graph, str | os.PathLike):
        refuse("a file", kind=kind)
        return read(graph, objective, rounding=rounding, **layout.keywords())
    if isinstance(graph, Problem):
        refuse("a problem that is read already", kind=kind, rounding=rounding, **layout.keywords())
        return _fit_for(graph, objective)
    return _spelled(
        for_object, lambda: read_object(graph, objective, weight, kind, rounding, layout)
    )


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
    standardize: bool = False,
) -> Problem:
    """Read a file in any format that the command line reads, or raise `InputError`.

    The keywords are the command's flags. Sheets and columns go by name, or by number from 1.
    `objective` matters only where parallel edges differ in weight: the best one for it is kept.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, found a {type(path).__name__}")
    flags = format, rounding, encoding, sheet, range, header, names, columns, combine, standardize
    keywords: dict[str, Any] = dict(zip(KEYWORDS, flags, strict=True))
    goal = as_objective(objective)
    return _spelled(_for_file, lambda: read_instance(Path(path), goal, **keywords))


def read_instance(
    source: str | Path,
    objective: Objective = Objective.MAX_WEIGHT,
    *,
    rounding: str | None = None,
    encoding: str | None = None,
    **fields: Any,
) -> Problem:
    """As `read`, for the commands: mends are flags, and warnings stay apart from notes.

    `-` is standard input, and `fields` are those of `Layout`.
    """
    layout = Layout(**fields)
    check_choice("rounding", rounding, ROUNDINGS)
    try:
        text = read_text(source, encoding, layout.sheet)
        return parse_instance(text, objective, layout, rounding)
    except MemoryError:
        raise InputError(f"there is not enough memory to read {shown(source)}") from None


def _spelled(spelling: Spelling, reading: Callable[[], Problem]) -> Problem:
    try:
        return for_library(reading(), spelling)
    except Fault as fault:
        fault.respell(spelling)
        raise


def _for_file(options: Mapping[str, Any]) -> str:
    """`solve` takes a path too, but not all the keywords of `read`."""
    is_plain = options.keys() <= _OF_SOLVE or ... in options.values()
    return in_keywords(options) if is_plain else f"{in_keywords(options)} to read()"


def for_object(options: Mapping[str, Any]) -> str:
    """An object has a kind where a file has a format, and no range or sheet."""
    keywords = dict(options)
    if keywords.get("format") == "bipartite":
        return "the pivoted table with kind='costs'"
    if keywords.get("format") in _KIND_BY_FORMAT:
        keywords = {"kind": _KIND_BY_FORMAT[keywords.pop("format")], **keywords}
    return in_keywords(keywords) if keywords.keys() <= _OF_SOLVE else ""


def _fit_for(problem: Problem, objective: Objective) -> Problem:
    """The problem, unless it has lost a parallel edge that this objective could prefer."""
    merged_for = problem.merged_for
    if merged_for and objective.sign not in (0, merged_for.sign):
        raise InputError(
            f"{problem.instance.name} has parallel edges, of which the best for {merged_for} "
            f"were kept: read it with objective='{objective}'"
        )
    return problem
