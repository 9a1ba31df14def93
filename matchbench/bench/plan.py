"""Which instances a run covers, and whether they fit."""

import contextlib
import dataclasses
import itertools
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from matchbench.bench.protocol import Protocol
from matchbench.bench.results.record import STOPPED, Record
from matchbench.bench.sources import File, Generated, Source, digest_of
from matchbench.generate import FAMILIES, Recipe
from matchbench.model import Status
from matchbench.support import InputError
from matchbench.support.memory import usable_memory

MAX_INSTANCES = 100_000


@dataclass(frozen=True)
class Grid:
    """The generated instances. Each family takes only the parameters that apply to it."""

    families: tuple[str, ...]
    sizes: tuple[int, ...]  # empty where only files run
    densities: tuple[float, ...]
    degrees: tuple[float, ...]
    weights: tuple[str, ...]
    instances: int  # a cell, with the seeds from `seed` upwards
    seed: int
    max_weight: int
    most_edges: int | None = None  # larger instances are left out

    def sources(self) -> list[Generated]:
        """Every instance, small ones first."""
        variants = [variant for family in self.families for variant in self._variants(family)]
        count = len(self.sizes) * len(variants) * self.instances
        if count > MAX_INSTANCES:
            raise InputError(f"the grid has {count:,} instances; a run takes {MAX_INSTANCES:,}")
        seeds = range(self.seed, self.seed + self.instances if count else self.seed)
        cells = itertools.product(sorted(self.sizes), variants, seeds)
        recipes = (Recipe(n=n, seed=seed, **v) for n, v, seed in cells if self._admits(n, v))
        return [Generated(recipe) for recipe in dict.fromkeys(recipes)]  # sizes may round alike

    def _admits(self, n: int, variant: dict[str, Any]) -> bool:
        level = variant.get("density") or variant.get("degree") or 0
        return not self.most_edges or FAMILIES[variant["family"]].edges(n, level) <= self.most_edges

    def _variants(self, name: str) -> list[dict[str, Any]]:
        family = FAMILIES[name]
        levels: list[dict[str, float]] = [{}]
        if family.parameter:
            key = family.parameter.name
            values = {"density": self.densities, "degree": self.degrees}[key]
            levels = [{key: value} for value in values]
        return [
            {"family": name, "weights": kind, **level}
            | ({"max_weight": self.max_weight} if family.takes_max_weight(kind) else {})
            for kind in (self.weights if len(family.weights) > 1 else family.weights)
            for level in levels
        ]


@dataclass(frozen=True)
class Job:
    """One instance with all its solvers, but for those whose records are `done`."""

    protocol: Protocol
    source: Source
    done: dict[str, Record]  # by solver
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
        blank = self.protocol.blank_record(*self.source.size, self.source.facts)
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
            if stop and stop.vertices < blank.vertices and label not in self.done
        }
        specs = tuple(spec for spec in self.protocol.specs if spec.label not in untried)
        protocol = dataclasses.replace(self.protocol, specs=specs)
        return dataclasses.replace(self, protocol=protocol), list(untried.values())

    def abandoned(self, finished: Collection[str], status: str, message: str) -> list[Record]:
        """A record of failure for each solver that has no other."""
        blank = self.protocol.blank_record(*self.source.size, self.source.facts)
        return [
            dataclasses.replace(blank, solver=label, status=status, message=message)
            for label in self.protocol.labels
            if label not in self.done and label not in finished
        ]


@dataclass(frozen=True)
class Plan:
    """Everything that decides a run's records."""

    protocol: Protocol
    grid: Grid
    files: tuple[File, ...] = ()
    preset: str | None = None
    jobs: int = 1
    scheduler: str | None = None

    def sources(self) -> list[Source]:
        """The files, then the grid. Refuses a cell that cannot fit on this machine."""
        generated = self.grid.sources()
        if generated and self.scheduler is None:
            largest = max(generated, key=lambda source: source.recipe.expected_bytes)
            check_fit(largest, min(self.jobs, len(generated)))
        if both := {file.name for file in self.files} & {source.name for source in generated}:
            raise InputError(f"{min(both)}: the grid has an instance of this name; rename the file")
        return [*self.files, *generated]

    def jobs_for(self, sources: Iterable[Source], stored: dict[str, list[Record]]) -> list[Job]:
        """The work that the `stored` records, by instance, leave to do."""
        jobs, labels = [], self.protocol.labels
        series: dict[object, dict[str, Record | None]] = {}
        for source in sources:
            stops = {}
            if self.preset == "field" and isinstance(source, Generated):
                key = tuple(source.facts[k] for k in ("family", "weights", "density", "degree"))
                stops = series.setdefault(key, dict.fromkeys(labels[1:]))
            done = {record.solver: record for record in stored.get(source.name, [])}
            jobs.append(Job(self.protocol, source, done, stops))
            for record in done.values():
                jobs[-1].note(record)
        return [job for job in jobs if not job.done.keys() >= set(labels)]

    def parameters(self) -> dict[str, Any]:
        """The `parameters` of `run.json`. A resumed run must have the same."""
        protocol = self.protocol
        external = {spec.label: spec.command for spec in protocol.specs if spec.command}
        resident = {spec.label: spec.resident for spec in protocol.specs if spec.resident}
        plugins = {spec.label: (spec.plugin,) for spec in protocol.specs if spec.plugin}
        programs = external | resident | plugins
        return {
            "solvers": protocol.labels,
            "external": external,
            "programs": {label: _digests(command) for label, command in programs.items()},
            "reported_time": {s.label: s.time_pattern for s in protocol.specs if s.time_pattern}
            or None,
            "objective": protocol.objective.value,
            "preset": self.preset,
            "jobs": self.jobs,
            "scheduler": self.scheduler is not None,
            "repeats": protocol.repeats,
            # Null when off, which is also how a run that predates them reads.
            "resident": resident or None,
            "rivals": {s.label: s.rival.supply.version() for s in protocol.specs if s.rival}
            or None,
            "approximate": [spec.label for spec in protocol.specs if spec.approximate] or None,
            "fresh_workers": protocol.fresh_workers or None,
            "instructions": protocol.instructions or None,
            **dataclasses.asdict(protocol.limits),
            **dataclasses.asdict(self.grid),
            "files": {file.name: file.sha256 for file in self.files},
            "reading": self.files[0].reading if self.files else {},
            "layouts": {file.name: file.layout for file in self.files},
        }


def _digests(command: tuple[str, ...]) -> dict[str, str]:
    """The SHA-256 of a program, and of its script if the first argument past any flags is one.

    Later arguments are left out, since they may name files that the program writes.
    """
    script = [word for word in command[1:] if not word.startswith("-")][:1]
    digests = {}
    for word in (command[0], *script):
        with contextlib.suppress(InputError, OSError):  # a program need not be readable
            if Path(word).is_file():
                digests[word] = digest_of(Path(word))
    return digests


def check_fit(source: Generated, at_once: int = 1) -> None:
    """Refuse an instance whose arrays, with as much again to work in, exceed the memory."""
    need, have = 2 * source.recipe.expected_bytes * at_once, usable_memory().total
    if need > have:
        jobs = f" for {at_once} jobs" if at_once > 1 else ""
        raise InputError(
            f"{source.name} cannot fit: it needs about {need / 2**30:,.1f} GiB{jobs}, and this "
            f"machine has {have / 2**30:,.1f} GiB; lower --sizes, --density or --jobs"
        )
