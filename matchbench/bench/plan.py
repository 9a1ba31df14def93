"""Which instances a run covers, and whether they fit."""

import dataclasses
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from matchbench.bench.protocol import Protocol
from matchbench.bench.results.record import STOPPED, Record
from matchbench.bench.sources import Generated, Source
from matchbench.model import Status
from matchbench.support import InputError
from matchbench.support.memory import usable_memory


@dataclass(frozen=True)
class Job:
    """One instance, with those of its solvers that have no record."""

    protocol: Protocol
    source: Source
    facts: dict[str, Any] = field(default_factory=dict)  # record fields, beside the source's
    host: str | None = None  # where it must run, since its other times were taken there
    # For each solver that the run may give up on, the smallest instance on which it was stopped.
    # A series of jobs shares it. Its keys never change, since a thread may be pickling it.
    stops: dict[str, Record | None] = field(default_factory=dict)

    def note(self, record: Record) -> None:
        """Let the larger instances of this series know of a record."""
        if record.solver in self.stops and record.status in STOPPED:
            known = self.stops[record.solver] or record
            self.stops[record.solver] = min(known, record, key=lambda stop: stop.vertices)

    def pruned(self) -> tuple["Job", list[Record]]:
        """The job without the solvers that a smaller instance stopped, and their records."""
        blank = self._blank()
        untried = {
            label: dataclasses.replace(
                blank,
                solver=label,
                status=Status.SKIPPED.value,
                message=f"not tried, since it was stopped at {stop.vertices:,} vertices",
                limit_seconds=stop.limit_seconds,
                untried=True,
            )
            for label, stop in self.stops.items()
            if stop and stop.vertices < blank.vertices and label in self.protocol.labels
        }
        specs = tuple(spec for spec in self.protocol.specs if spec.label not in untried)
        protocol = dataclasses.replace(self.protocol, specs=specs)
        return dataclasses.replace(self, protocol=protocol), list(untried.values())

    def abandoned(self, finished: Collection[str], status: str, message: str) -> list[Record]:
        """A record of failure for each solver that has no other."""
        blank = self._blank()
        return [
            dataclasses.replace(blank, solver=label, status=status, message=message)
            for label in self.protocol.labels
            if label not in finished
        ]

    def _blank(self) -> Record:
        return self.protocol.blank_record(*self.source.size, self.source.facts | self.facts)


def check_fit(source: Generated, at_once: int = 1) -> None:
    """Refuse an instance whose arrays, with as much again to work in, exceed the memory."""
    need, have = 2 * source.recipe.expected_bytes * at_once, usable_memory().total
    if need > have:
        jobs = f" for {at_once} jobs" if at_once > 1 else ""
        raise InputError(
            f"{source.name} cannot fit: it needs about {need / 2**30:,.1f} GiB{jobs}, and this "
            f"machine has {have / 2**30:,.1f} GiB; lower --sizes, --density or --jobs"
        )
