"""A study: classes of instances, solvers, rules and a report."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from matchbench.bench.protocol import Limits, Protocol
from matchbench.bench.results.report_options import ReportOptions
from matchbench.bench.sources import File, Generated, Source
from matchbench.bench.study.settings import GRID_INSTANCES, Settings
from matchbench.generate.grid import MAX_INSTANCES, Grid
from matchbench.generate.recipe import DEFAULT_MAX_WEIGHT
from matchbench.generate.variants import OWN, SCALED, SEEDED, Variant
from matchbench.solvers.outside.entrants import Entrant
from matchbench.solvers.outside.identity import Identity
from matchbench.solvers.registry import Spec
from matchbench.support import InputError


@dataclass(frozen=True)
class Part:
    """Some files, or else a grid, with their settings. The parts of one name make a class."""

    name: str | None  # without one, a grid's instances are classed by their family
    settings: Settings
    files: tuple[File, ...] = ()
    note: str | None = None

    def sources(self) -> Sequence[Source]:
        """Its instances, in the order in which they run."""
        if not self.files:
            return list(map(Generated, grid_of(self.settings).recipes()))
        variants = list(itertools.islice(_variants(self.settings), MAX_INSTANCES + 1))
        if len(variants) * len(self.files) > max(MAX_INSTANCES, len(self.files)):
            raise InputError(f"these weights make over {MAX_INSTANCES:,} instances; take fewer")
        reading = dict(self.settings.reading)
        return [replace(f, reading=reading, variant=v) for f in self.files for v in variants]


@dataclass(frozen=True)
class Competitor:
    """One column of the tables."""

    label: str
    entrant: Entrant  # gives this label alone
    identity: Identity
    spec: Spec | None = None  # None for one that is only known from a folder, and cannot run


class Planned(NamedTuple):
    """An instance of a study."""

    source: Source
    instance_class: str | None
    settings: Settings


@dataclass(frozen=True)
class Study:
    """Everything that decides a folder's records and its report."""

    settings: Settings  # of the top level
    parts: tuple[Part, ...]
    solvers: tuple[Competitor, ...]  # the reference first
    report: ReportOptions | None = None  # None where flags alone gave the study
    idle_weights: tuple[str, ...] = ()  # a release took this `--weights`, and left its files alone

    @property
    def labels(self) -> list[str]:
        """The solvers' names in records."""
        return [solver.label for solver in self.solvers]

    @property
    def specs(self) -> tuple[Spec, ...]:
        """The solvers that can run."""
        return tuple(solver.spec for solver in self.solvers if solver.spec)

    @cached_property
    def classes(self) -> dict[str | None, list[Part]]:
        """The parts by their name."""
        grouped: dict[str | None, list[Part]] = {}
        for part in self.parts:
            grouped.setdefault(part.name, []).append(part)
        return grouped

    @cached_property
    def instances(self) -> dict[str, Planned]:
        """Each instance, by its name. Parts of one class may overlap."""
        found: dict[str, Planned] = {}
        for part in self.parts:
            for source in part.sources():
                planned = Planned(source, part.name or source.facts.get("family"), part.settings)
                _check_one_meaning(found.setdefault(source.name, planned), planned)
        return found


def _check_one_meaning(first: Planned, again: Planned) -> None:
    name = first.source.name
    if isinstance(first.source, File) != isinstance(again.source, File):
        raise InputError(f"{name}: the grid has an instance of this name; rename the file")
    if first.instance_class != again.instance_class:
        classes = " and ".join(each.instance_class or "none" for each in (first, again))
        mend = "leave it out of one, or give a file another name there"
        raise InputError(f"{name} would be in two classes, {classes}; {mend}")
    if first.source != again.source:
        raise InputError(
            f"{name} stands for two files or readings; name each, as in "
            'files = { first = "book.xlsx" }'
        )


def grid_of(settings: Settings) -> Grid:
    """The generated instances that some settings describe."""
    return Grid(
        families=settings.family,
        sizes=settings.sizes or (),
        densities=settings.density,
        degrees=settings.degree,
        weights=settings.weights or ("random",),
        instances=settings.instances or GRID_INSTANCES,
        seed=settings.seed,
        max_weight=settings.max_weight,
        most_edges=settings.most_edges,
    )


def _variants(settings: Settings) -> Iterator[Variant]:
    seeds = range(settings.seed, settings.seed + (settings.instances or 1))
    for neighbours in settings.neighbours or (None,):
        for kind in settings.weights or (OWN,):
            largest = settings.max_weight if kind in SCALED else DEFAULT_MAX_WEIGHT
            for seed in seeds if kind in SEEDED else (None,):
                yield Variant(neighbours, kind, seed, largest)


def limits_of(settings: Settings) -> Limits:
    """The limits that some settings describe."""
    unit_floor = settings.unit_timeout_floor
    return Limits(
        *settings.timeout,
        timeout_floor=settings.timeout_floor,
        unit_timeout_floor=settings.timeout_floor if unit_floor is None else unit_floor,
        max_time=settings.max_time,
        memory_limit=settings.memory_limit,
    )


def protocol_of(settings: Settings, specs: tuple[Spec, ...]) -> Protocol:
    """The protocol of some solvers under some settings."""
    return Protocol(
        specs,
        settings.objective,
        limits_of(settings),
        settings.repeats,
        settings.fresh_workers,
        settings.instructions,
        keep_output=settings.keep_output,
    )
