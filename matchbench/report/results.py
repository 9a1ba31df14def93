"""Records arranged for reading: trials in cells, and cells in series."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from matchbench.bench.results.record import STOPPED, TIMED, Record, StoredRun
from matchbench.generate import FAMILIES
from matchbench.generate.families import DENSITY
from matchbench.generate.family import Parameter

Trial: TypeAlias = dict[str, Record]
"""One instance's records, by solver. An interrupted run may lack some."""


def time_of(record: Record | None) -> float | None:
    """The time of a run that finished with a right answer. No other run has one."""
    return record.seconds if record and record.status in TIMED and record.seconds else None


class Place(NamedTuple):
    """Which cell an instance belongs to. Places sort in the order of the tables."""

    generated: bool
    family: str
    weights: str  # empty for files and points
    vertices: int
    level: float  # the density or the mean degree; 0 where there is neither
    file: str  # empty for generated instances: each file is a cell of its own

    @classmethod
    def of(cls, record: Record) -> "Place":
        """The cell of a record's instance."""
        if record.family == "file":
            return cls(False, record.family, "", record.vertices, 0.0, record.instance)
        level = record.density or record.degree or 0.0
        return cls(True, record.family, record.weights or "", record.vertices, level, "")

    @property
    def label(self) -> str:
        """A short name, unique in a run."""
        level = f"{_parameter_of(self.family).letter}={self.level:g}" if self.level else ""
        weights = "" if self.weights == "random" else self.weights
        parts = (self.family, f"n={self.vertices}", level, weights)
        return self.file or " ".join(filter(None, parts))


@dataclass(frozen=True)
class Cell:
    """Instances that differ only in their seed."""

    place: Place
    trials: list[Trial]

    def records(self, solver: str) -> list[Record]:
        """What one solver did here."""
        return [trial[solver] for trial in self.trials if solver in trial]

    def times(self, solver: str) -> list[float]:
        """The times of the runs that finished."""
        return [seconds for record in self.records(solver) if (seconds := time_of(record))]

    def stopped(self, solver: str) -> list[Record]:
        """The runs that met a limit of time or memory."""
        return [record for record in self.records(solver) if record.status in STOPPED]

    def ratios(self, reference: str, other: str) -> list[float]:
        """The reference's time over the other's, on each instance that both finished."""
        pairs = ((time_of(t.get(reference)), time_of(t.get(other))) for t in self.trials)
        return [above / below for above, below in pairs if above and below]


@dataclass(frozen=True)
class Series:
    """The cells of one family and kind of weights, by size and then by level."""

    family: str
    weights: str
    cells: list[Cell]

    @property
    def generated(self) -> bool:
        """False for the series that holds the files."""
        return self.cells[0].place.generated

    @property
    def name(self) -> str:
        """Part of a file name."""
        name = "-".join(filter(None, (self.family, self.weights))) if self.generated else "files"
        return re.sub(r"[^a-z0-9]+", "-", name.lower())

    @property
    def title(self) -> str:
        """Such as `random graphs, unit weights`."""
        if not self.generated:
            return "files"
        family = FAMILIES[self.family].title if self.family in FAMILIES else self.family
        return f"{family}, {self.weights} weights" if self.weights else family

    @property
    def any_stopped(self) -> bool:
        """Whether any run met a limit of time or memory."""
        return any(r.status in STOPPED for c in self.cells for t in c.trials for r in t.values())

    @property
    def level_name(self) -> str:
        """What varies beside the size; empty where nothing does."""
        if not any(self.levels):
            return ""
        return _parameter_of(self.family).name.capitalize()

    @property
    def sizes(self) -> list[int]:
        """The vertex counts, ascending."""
        return sorted({cell.place.vertices for cell in self.cells})

    @property
    def levels(self) -> list[float]:
        """The densities or degrees, ascending."""
        return sorted({cell.place.level for cell in self.cells})

    def only(self, level: float) -> "Series":
        """The cells of one level."""
        return replace(self, cells=[cell for cell in self.cells if cell.place.level == level])

    def at(self, vertices: int, level: float) -> Cell | None:
        """The first cell of this size and level, if the run has one."""
        wanted = (vertices, level)
        return next((c for c in self.cells if (c.place.vertices, c.place.level) == wanted), None)


class Results:
    """All that a report is computed from."""

    def __init__(self, run: StoredRun) -> None:
        self.records = records = run.records
        self.parameters: Mapping[str, Any] = run.manifest.get("parameters") or {}
        self.mixed = bool(run.manifest.get("others"))  # by machine or by version
        named = [*(self.parameters.get("solvers") or ()), *(record.solver for record in records)]
        self.solvers: list[str] = list(dict.fromkeys(named))  # the reference first
        self.self_reported = {record.solver for record in records if record.self_reported}
        declared = {*(self.parameters.get("approximate") or ())}
        declared |= {record.solver for record in records if record.status == "approximate"}
        self.approximate = [solver for solver in self.solvers if solver in declared]
        self.joined: list[str] = run.manifest.get("runs") or []  # their names, if it is of several
        self.cells = _cells(records)
        self.trials = [trial for cell in self.cells for trial in cell.trials]
        kinds = groupby(self.cells, lambda cell: (cell.place.family, cell.place.weights))
        self.series = [Series(family, weights, list(cells)) for (family, weights), cells in kinds]
        self.series.sort(key=lambda series: (series.generated, series.family != "random"))

    @property
    def reference(self) -> str:
        """The solver that ratios and relative limits are based on."""
        return self.solvers[0]

    @property
    def others(self) -> list[str]:
        """All solvers but the reference."""
        return self.solvers[1:]

    @property
    def exact(self) -> list[str]:
        """The solvers that promise the optimum. Only they are ranked."""
        return [solver for solver in self.solvers if solver not in self.approximate]

    @property
    def complete_trials(self) -> list[Trial]:
        """The exact solvers' records, on the instances where each of them has one."""
        exact = ({s: trial[s] for s in self.exact if s in trial} for trial in self.trials)
        return [trial for trial in exact if len(trial) == len(self.exact)]

    def by_family(self) -> dict[str, Series]:
        """Each family's series of one level, by a short name, where a run compares families."""
        generated = [series for series in self.series if series.generated]
        if len({s.family for s in generated}) < 2 and self.parameters.get("preset") != "hard":
            return {}
        found = {}
        for series in generated:
            for level in series.levels:
                parts = [series.family, "" if series.weights == "random" else series.weights]
                if len(series.levels) > 1:
                    parts.append(f"{_parameter_of(series.family).letter}={level:g}")
                found[", ".join(filter(None, parts))] = series.only(level)
        return found

    def heading(self, solver: str) -> str:
        """A solver's name, starred if it timed itself, and marked if it is approximate."""
        star = "*" * (solver in self.self_reported)
        return solver + star + " (approx.)" * (solver in self.approximate)


def _parameter_of(family: str) -> Parameter:
    """What a cell's level measures. A stored run may name a family that is not in the table."""
    return (FAMILIES[family].parameter if family in FAMILIES else None) or DENSITY


def _cells(records: Iterable[Record]) -> list[Cell]:
    places: dict[str, Place] = {}
    trials: dict[Place, dict[str, Trial]] = {}
    for record in records:
        place = places.setdefault(record.instance, Place.of(record))
        trials.setdefault(place, {}).setdefault(record.instance, {})[record.solver] = record
    return [Cell(place, list(trials[place].values())) for place in sorted(trials)]
