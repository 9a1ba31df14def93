"""Records arranged for reading: trials in cells, cells in series, and series in classes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

from matchbench.bench.results.record import STOPPED, Record
from matchbench.generate import FAMILIES
from matchbench.generate.families import DENSITY
from matchbench.generate.family import Parameter
from matchbench.report.measure import Measure
from matchbench.report.selection import class_of

Trial: TypeAlias = dict[str, Record]
"""One instance's records, by solver. An interrupted run may lack some."""


class Place(NamedTuple):
    """Which cell an instance belongs to. Places sort in the order of the tables."""

    generated: bool
    group: str  # its class
    family: str
    weights: str  # empty for files and points
    vertices: int
    level: float  # the density or the mean degree; 0 where there is neither
    file: str  # empty for generated instances: each file is a cell of its own

    @classmethod
    def of(cls, record: Record) -> "Place":
        """The cell of a record's instance."""
        group, family = class_of(record), record.family
        if family == "file":
            return cls(False, group, family, "", record.vertices, 0.0, record.instance)
        level = record.density or record.degree or 0.0
        return cls(True, group, family, record.weights or "", record.vertices, level, "")

    @property
    def own_class(self) -> str:
        """The class, where it says more than the family does."""
        return "" if self.group == (self.family if self.generated else "files") else self.group

    @property
    def label(self) -> str:
        """A short name, unique in a run."""
        level = f"{parameter_of(self.family).letter}={self.level:g}" if self.level else ""
        weights = "" if self.weights == "random" else self.weights
        parts = (self.own_class, self.family, f"n={self.vertices}", level, weights)
        return self.file or " ".join(filter(None, parts))


@dataclass(frozen=True)
class Cell:
    """Instances that differ only in their seed."""

    place: Place
    trials: list[Trial]
    feasible: list[Trial]  # those that have an answer, and so count in a verdict

    def records(self, solver: str) -> list[Record]:
        """What one solver did here."""
        return [trial[solver] for trial in self.trials if solver in trial]

    def values(self, solver: str, measure: Measure) -> list[float]:
        """The figures of the runs that finished."""
        return [value for value in map(measure.of, self.records(solver)) if value is not None]

    def stopped(self, solver: str) -> list[Record]:
        """The runs that met a limit of time or memory."""
        return [record for record in self.records(solver) if record.status in STOPPED]

    @property
    def infeasible(self) -> int:
        """How many of the instances have no feasible answer."""
        return len(self.trials) - len(self.feasible)


def ratios(trials: list[Trial], above: str, below: str, measure: Measure) -> list[float]:
    """One solver's figure over another's, on each instance that both finished."""
    pairs = ((measure.of(trial.get(above)), measure.of(trial.get(below))) for trial in trials)
    return [measure.ratio(a, b) for a, b in pairs if a is not None and b is not None]


@dataclass(frozen=True)
class InstanceClass:
    """The instances that are summarised together."""

    name: str
    slug: str  # part of a file name, unique among the classes
    cells: list[Cell]

    @cached_property
    def feasible(self) -> list[Trial]:
        """The instances that count in a verdict."""
        return [trial for cell in self.cells for trial in cell.feasible]


@dataclass(frozen=True)
class Series:
    """The cells of one class, family and kind of weights, by size and then by level."""

    name: str  # part of a file name, unique among the series
    cells: list[Cell]

    @property
    def place(self) -> Place:
        """That of the first cell. The others differ in size, level or file alone."""
        return self.cells[0].place

    @property
    def generated(self) -> bool:
        """False for a series of files."""
        return self.place.generated

    @property
    def title(self) -> str:
        """Such as `random graphs, unit weights`."""
        place = self.place
        if not place.generated:
            return place.group
        family = FAMILIES[place.family].title if place.family in FAMILIES else place.family
        kind = f"{family}, {place.weights} weights" if place.weights else family
        return f"{place.own_class} ({kind})" if place.own_class else kind

    @property
    def any_stopped(self) -> bool:
        """Whether any run met a limit of time or memory."""
        return any(r.status in STOPPED for c in self.cells for t in c.trials for r in t.values())

    @cached_property
    def level_name(self) -> str:
        """What varies beside the size; empty where nothing does."""
        return parameter_of(self.place.family).name.capitalize() if any(self.levels) else ""

    @cached_property
    def sizes(self) -> list[int]:
        """The vertex counts, ascending."""
        return sorted({cell.place.vertices for cell in self.cells})

    @cached_property
    def levels(self) -> list[float]:
        """The densities or degrees, ascending."""
        return sorted({cell.place.level for cell in self.cells})

    @cached_property
    def grid(self) -> dict[tuple[int, float], Cell]:
        """Generated cells, by size and level."""
        return {(cell.place.vertices, cell.place.level): cell for cell in self.cells}

    def only(self, level: float) -> "Series":
        """The cells of one level."""
        return replace(self, cells=[cell for cell in self.cells if cell.place.level == level])


def parameter_of(family: str) -> Parameter:
    """What a cell's level measures. A stored run may name a family that is not in the table."""
    return (FAMILIES[family].parameter if family in FAMILIES else None) or DENSITY
