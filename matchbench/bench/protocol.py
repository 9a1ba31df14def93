"""The rules of a benchmark: who runs, on which objective, how often and within which limits."""

import socket
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from matchbench.bench.results.record import Record
from matchbench.model import Objective
from matchbench.solvers.registry import Spec


@dataclass(frozen=True)
class Limits:
    """Times are in seconds. The first solver is the reference, held by `max_time` alone."""

    timeout_multiple: float | None = 60.0  # of the reference's time; None with `timeout_seconds`
    timeout_seconds: float | None = None
    timeout_floor: float = 30.0  # the least that a multiple comes to
    unit_timeout_floor: float = 30.0  # the same, on generated instances with unit weights
    max_time: float = 600.0
    memory_limit: int | None = None  # bytes, counted as `Record.needed_bytes` is

    def after(self, reference_seconds: float | None, unit_weights: bool) -> float:
        """The limit of the other solvers, given the reference's time if it finished."""
        if self.timeout_seconds is not None:
            return min(self.timeout_seconds, self.max_time)
        if self.timeout_multiple is None or reference_seconds is None:
            return self.max_time
        floor = self.unit_timeout_floor if unit_weights else self.timeout_floor
        return min(max(self.timeout_multiple * reference_seconds, floor), self.max_time)


@dataclass(frozen=True)
class Protocol:
    """What is the same for every instance of a run."""

    specs: tuple[Spec, ...]  # the reference first; no label twice
    objective: Objective = Objective.MAX_WEIGHT
    limits: Limits = Limits()
    repeats: int | None = None  # each in a shuffled order; None repeats only the short solves
    fresh_workers: bool = False  # each repeat has workers of its own
    instructions: bool = False  # external programs run once more, under Valgrind
    max_pairs: int | None = None  # of a single solve; no stored run has one
    keep_output: bool = False  # what programs print goes into the results folder
    reference: str | None = None  # its label, where that need not be the first of `specs`

    @property
    def labels(self) -> list[str]:
        """The solvers' names in records."""
        return [spec.label for spec in self.specs]

    def blank_record(self, vertices: int, edges: int, facts: Mapping[str, Any]) -> Record:
        """What all the records of an instance share. `facts` are fields, its name among them."""
        shared = {"objective": self.objective.value, "host": socket.gethostname(), **facts}
        return Record(solver="", status="", vertices=vertices, edges=edges, **shared)
