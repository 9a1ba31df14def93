"""The one list of `run`'s options, which are also the keys of a study's file. Light to import."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

from matchbench.bench.results.report_options import require_known
from matchbench.bench.study import kinds
from matchbench.bench.study.kinds import FLAG, Kind, choice, integer, text, words
from matchbench.generate import FAMILIES
from matchbench.generate.recipe import DEFAULT_MAX_WEIGHT
from matchbench.generate.variants import FILE_WEIGHTS
from matchbench.inputs.layout import KEYWORDS, Layout, check_choice
from matchbench.inputs.registry import ROUNDINGS
from matchbench.model import Objective
from matchbench.support import InputError

PRESETS = ("thesis", "classroom", "ci", "hard", "field")
THESIS_SIZES = "50..3200"
GRID_INSTANCES = 10
MOST_JOBS = 1024

_READING_TYPES: dict[str, tuple[type, ...]] = {
    "header": (bool,),
    "standardize": (bool,),
    "sheet": (str, int),
    "names": (str, int),
    "columns": (str, list),
}


class Scope(Enum):
    """What a key is about. A class may set those of the first two."""

    INSTANCES = auto()
    RULES = auto()
    SOLVERS = auto()
    STUDY = auto()
    START = auto()  # one start of `run`; these are not stored


class Key(NamedTuple):
    """An option."""

    scope: Scope
    kind: Kind
    default: str | None  # as a user would type it
    help: str


def _key(scope: Scope, kind: Kind, help: str, default: str | None = None) -> Any:
    value: Any = False if kind is FLAG else None
    if kind.repeats:
        value = (default,) if default else ()
    elif default:
        value = kind.parse(default)
    return field(default=value, metadata={"key": Key(scope, kind, default, help)})


INSTANCES, RULES, SOLVERS, STUDY, START = Scope
_PROGRAMS = text("NAME=COMMAND", repeats=True)


@dataclass(frozen=True)
class Settings:
    """A value for each key. A key is its field's name, with hyphens."""

    sizes: tuple[int, ...] | None = _key(
        INSTANCES,
        kinds.SIZES,
        f"Vertices: 50..3200 doubles, 100..500:100 steps. Without files: {THESIS_SIZES}.",
    )
    family: tuple[str, ...] = _key(
        INSTANCES, words(*FAMILIES), f"{', '.join(FAMILIES)}. See `matchbench families`.", "random"
    )
    density: tuple[float, ...] = _key(
        INSTANCES,
        kinds.DENSITIES,
        "Edge probabilities of the random and bipartite families.",
        "0.1,0.3,0.8,1.0",
    )
    degree: tuple[float, ...] = _key(
        INSTANCES, kinds.DEGREES, "Mean degrees of the sparse family.", "10"
    )
    most_edges: int | None = _key(INSTANCES, integer(1), "Leave out the grid's larger instances.")
    weights: tuple[str, ...] | None = _key(
        INSTANCES,
        words(*FILE_WEIGHTS),
        "Of the grid: random (the default), unit, tied, spread. Without a grid, of the files: "
        "those, own (the default), jaccard, degrees.",
    )
    neighbours: tuple[str | int, ...] | None = _key(
        INSTANCES, kinds.NEIGHBOURS, "Join a file's points by `delaunay`, or each to its K nearest."
    )
    max_weight: int = _key(
        INSTANCES,
        integer(1),
        "The largest random weight, or the side of the points' square.",
        str(DEFAULT_MAX_WEIGHT),
    )
    instances: int | None = _key(
        INSTANCES, integer(1), f"Seeds for each cell ({GRID_INSTANCES}) or weighted file (1)."
    )
    seed: int = _key(INSTANCES, integer(0), "The first of those seeds.", "0")
    reading: Mapping[str, Any] = field(default_factory=dict)  # each of `KEYWORDS` is a key

    solver: tuple[str, ...] = _key(
        SOLVERS,
        text("SPEC", repeats=True),
        "name[:key=value]..., repeated or in a comma list. k=4/8 is a sweep. "
        "The first is the reference.",
        "edmonds,cutting-plane",
    )
    external: tuple[str, ...] = _key(
        SOLVERS,
        _PROGRAMS,
        "Your own program. {file}, {blossom}, {pairs}, {objective}, {seed} and its options are "
        "filled in; no shell runs.",
    )
    resident: tuple[str, ...] = _key(
        SOLVERS, _PROGRAMS, "Your own program, kept running. It reads `OBJECTIVE PATH` lines."
    )
    plugin: tuple[str, ...] = _key(
        SOLVERS, text("FILE.py", repeats=True), "Add the `Solver` objects of a file."
    )
    approximate: tuple[str, ...] = _key(
        SOLVERS, text("NAME", repeats=True), "This solver may miss the optimum."
    )
    reported_time: tuple[str, ...] = _key(
        SOLVERS,
        text("NAME=REGEX", repeats=True),
        "Finds a program's own time in what it prints: group 1, in seconds.",
    )
    skip_missing: bool = _key(STUDY, FLAG, "Leave out the solvers that are not installed.")

    objective: Objective = _key(RULES, choice(*Objective, meaning=Objective), "", "max-weight")  # noqa: RUF009
    timeout: tuple[float | None, float | None] = _key(
        RULES,
        kinds.TIMEOUT,
        "Limit of each other solver: a multiple of the reference's time, or a time (90s).",
        "60x",
    )
    timeout_floor: float = _key(RULES, kinds.FLOOR, "The least that a multiple comes to.", "30s")
    unit_timeout_floor: float | None = _key(RULES, kinds.FLOOR, "Another floor for unit weights.")
    max_time: float = _key(RULES, kinds.TIME, "Limit of every solver.", "600s")
    memory_limit: int | None = _key(
        RULES, kinds.MEMORY, "Limit of a solver's own memory, such as 4G."
    )
    give_up: bool = _key(RULES, FLAG, "Once a solver is stopped, skip its family's larger sizes.")
    repeats: int | None = _key(RULES, integer(1), "Repeat all solvers so often, in shuffled order.")
    fresh_workers: bool = _key(RULES, FLAG, "Start new worker processes for each repeat.")
    instructions: bool = _key(
        RULES, FLAG, "Also count external programs' instructions, by Valgrind."
    )
    keep_output: bool = _key(RULES, FLAG, "Store what each program printed, under output/.")

    out: str | None = _key(
        START,
        text("dir"),
        "The results folder, to start, resume or add to. By default a new one in results/.",
    )
    redo: tuple[str, ...] = _key(
        START,
        text("WHAT", repeats=True),
        "Measure again: all, a solver, a class, an instance, or timeout, memory, error or wrong.",
    )
    dry_run: bool = _key(START, FLAG, "Only say what would run, and what is already there.")
    jobs: int = _key(STUDY, integer(1, MOST_JOBS), "Instances at a time.", "1")
    scheduler: str | None = _key(START, text("ADDRESS"), "Send the instances to a Dask cluster.")
    note: str | None = _key(STUDY, text("text"), "A remark for the report.")
    tables: str | None = _key(
        STUDY, choice("thesis", "hard", "field"), "Report as this preset does: thesis, hard, field."
    )
    preset: str | None = _key(
        START,
        choice(*PRESETS),
        "Other defaults: thesis (its experiment), classroom (its crossover in a minute), "
        "ci (a short run), hard (the hard families) or field (all the rivals).",
    )

    def changed(self, values: Mapping[str, Any]) -> "Settings":
        """These settings with some values of fields and of `KEYWORDS` in the place of theirs."""
        both = {**self.reading, **values}
        reading = {name: both[name] for name in KEYWORDS if both.get(name) is not None}
        others = {name: value for name, value in values.items() if name not in KEYWORDS}
        return dataclasses.replace(self, reading=reading, **others)

    def beyond(self, base: "Settings", *scopes: Scope) -> dict[str, Any]:
        """The values in these scopes that differ from another's."""
        ours = {name: getattr(self, name) for name in names_in(*scopes)}
        values = {name: value for name, value in ours.items() if value != getattr(base, name)}
        return {**values, **self.reading} if INSTANCES in scopes else values


KEYS: dict[str, Key] = {
    each.name: each.metadata["key"] for each in dataclasses.fields(Settings) if each.metadata
}


def names_in(*scopes: Scope) -> list[str]:
    """The fields in some scopes."""
    return [name for name, key in KEYS.items() if key.scope in scopes]


def spelled(name: str) -> str:
    """A field's name as a key."""
    return name.replace("_", "-")


def values_of(table: Mapping[str, Any], others: tuple[str, ...] = ()) -> dict[str, Any]:
    """The meaning of a table's keys, by field. The `others` are allowed, and left to the caller."""
    fields = {spelled(name): name for name in (*KEYS, *KEYWORDS)}
    values = {}
    for key, value in table.items():
        if key in others:
            continue
        require_known(key, [*fields, *others], "key")
        name = fields[key]
        try:
            values[name] = KEYS[name].kind.read(value) if name in KEYS else _reading(name, value)
        except ValueError as error:
            raise InputError(f"{key}: {error}") from None
    return values


def table_of(values: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse of `values_of`."""
    return {
        spelled(name): KEYS[name].kind.show(value) if name in KEYS else value
        for name, value in values.items()
        if value is not None
    }


def _reading(name: str, value: Any) -> Any:
    """Its value as the flag gives it."""
    kinds.require_type(value, _READING_TYPES.get(name, (str,)))
    if name == "rounding":
        check_choice(name, value, ROUNDINGS)
    elif name != "encoding" and not Layout(**{name: value}).keywords():
        return None  # it is off
    return value
