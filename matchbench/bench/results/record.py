"""Format 1 of stored results: a manifest, and one record for each instance and solver.

Fields may be added, with a default. None may be renamed, removed or given another meaning.
"""

import re
from dataclasses import dataclass, field
from typing import Any

FORMAT = 1

ANSWERED = ("optimal", "infeasible")
TIMED = (*ANSWERED, "approximate")
STOPPED = ("timeout", "memory")
FAILED = ("error", "wrong")

_TEMPORARY_FILE = re.compile(r"""[^\s'"]*matchbench-[^\s'"]*""")
_EARLIER_LINES = re.compile(r"""(?<=: )['"].*\\n|(?<=: )['"]""")  # of a program's last words
_NUMBERS = re.compile(
    r"(?P<kept>\b(?:code|signal) \d+|\.[a-z]{1,3}:\d+)"  # how it ended, and a line of its source
    r"|(?:[-+]?\b(?:0x[0-9a-f]+|\d[\d.]*(?:e[-+]?\d+)?)[, ]*)+"
)


@dataclass(frozen=True)
class Record:
    """One line of `records.jsonl`."""

    instance: str  # unique in a run, and the same in every run for one generated instance
    solver: str  # the SPEC, or an external program's name
    status: str  # a `Status`
    objective: str
    vertices: int
    edges: int
    family: str = "file"  # or a name of `matchbench families`
    density: float | None = None  # edge probability of the random and bipartite families
    degree: float | None = None  # mean degree of the sparse family
    weights: str | None = None  # a kind of `--weights`; None for a file's or family's only kind
    seed: int | None = None
    weight: int | float | None = None  # in the user's units
    weight_error: float = 0.0  # the most that rounding can have left `weight` from the optimum
    size: int | None = None
    certified: bool = False  # its own certificate passed the verifier
    confirmed: bool = False  # it has no proof, but is valid and equals a certified optimum
    seconds: float | None = None  # the median of `samples`; None unless it finished
    samples: list[float] = field(default_factory=list)
    self_reported: bool = False  # the samples are an external program's own
    cpu_seconds: float | None = None
    peak_bytes: int | None = None
    limit_seconds: float | None = None
    calibration_seconds: float | None = None  # a fixed workload, timed beside this instance
    counters: dict[str, int] = field(default_factory=dict)
    phases: dict[str, float] = field(default_factory=dict)  # seconds by part of the algorithm
    message: str = ""  # why it is infeasible, wrong, skipped, in error or not certified
    host: str = ""
    exact_weight: str | None = None  # all the digits of a `weight` that has decimals
    undecided: bool = False  # optimal for the rounded weights, which leave too much in doubt
    gap: float | None = None  # an approximate answer's distance from the optimum, as a share of it
    clock: str = ""  # what a rival's own time covers
    untried: bool = False  # skipped, because the solver was stopped on a smaller instance
    instance_class: str | None = None  # the group of instances that a report summarises it with
    gaps: list[float] = field(default_factory=list)  # by sample; `gap` is their mean
    needed_bytes: int | None = None  # what a user would have to provide, the warm-up included
    batch: int = 0  # only the samples of one instance and one batch were interleaved
    reference_seconds: float | None = None  # the time that a relative limit was set from


@dataclass(frozen=True)
class StoredRun:
    """A results folder in memory.

    `manifest` is `run.json`: `format`, `started`, `machine`, `versions` and `parameters`. The
    parameters include `solvers` (the reference first), `objective`, `preset`, `jobs`, `repeats`,
    `instances`, `seed`, `max_weight`, `max_time`, `memory_limit`, `timeout_floor`, and one of
    `timeout_multiple` and `timeout_seconds`, the other being null. docs/timing.md has the rest.
    """

    manifest: dict[str, Any]
    records: list[Record]


def kind_of(record: Record) -> tuple[str, str, str]:
    """Equal for the failures of one solver that seem to have the same cause."""
    message = _TEMPORARY_FILE.sub("FILE", _EARLIER_LINES.sub("", record.message, count=1))
    return record.solver, record.status, _NUMBERS.sub(lambda found: found["kept"] or "#", message)
