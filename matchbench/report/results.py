"""All that a report is computed from: one selection of a run's records, and one measure."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import groupby
from typing import Any

from matchbench.bench.results.record import Record, StoredRun
from matchbench.bench.results.report_options import ReportOptions
from matchbench.report.cells import Cell, InstanceClass, Place, Series, Trial, parameter_of
from matchbench.report.measure import GAP, TIME, Measure, measure_named, memory_measure
from matchbench.report.selection import Selection, rules_of, solvers_of
from matchbench.report.words import SIZES, TIMES
from matchbench.support import InputError

_LONGEST_SLUG = 60


class Results:
    """A run as its options show it. Every name in it is the one that is shown."""

    def __init__(self, run: StoredRun, options: ReportOptions | None = None) -> None:
        options = options or ReportOptions()
        chosen = Selection(run, options)
        self.manifest, self.name = run.manifest, chosen.name
        self.parameters: Mapping[str, Any] = run.manifest.get("parameters") or {}
        self.records, self.missing, self.labels = chosen.records, chosen.missing, chosen.labels
        self.measure = measure_named(options.measure, self.records)
        self.solvers = list(chosen.labels)
        self.approximate = self._approximate()
        self.self_reported = {record.solver for record in self.records if record.self_reported}
        self.starred = self.self_reported if self.measure is TIME else set()
        # The solver whose time set the relative limits, though it may not be shown.
        self.pacer = next(map(self.name, solvers_of(run)), "")
        # The solver that ratios are based on.
        self.reference = self.name(options.reference or "") or next(iter(self.measured), "")
        declared = (run.manifest.get("classes") or {}).items()
        self.declared: dict[str, Any] = {self.name(name): entry for name, entry in declared}
        self.cells = _cells(self.records, chosen.infeasible, self.declared)
        self.trials = [trial for cell in self.cells for trial in cell.trials]
        self.feasible = [trial for cell in self.cells for trial in cell.feasible]

    def _approximate(self) -> list[str]:
        declared = set(map(self.name, self.parameters.get("approximate") or ()))
        declared |= {record.solver for record in self.records if record.status == "approximate"}
        return [solver for solver in self.solvers if solver in declared]

    @cached_property
    def measured(self) -> list[str]:
        """The solvers in the tables of the measure. Not every solver has a gap or a counter."""
        if self.measure is TIME:
            return self.solvers
        having = {record.solver for record in self.records if self.measure.of(record) is not None}
        if self.records and not having:
            raise InputError(f"no record that is shown has a figure for the {self.measure.noun}")
        is_universal = self.measure.scale in (TIMES, SIZES)
        return [solver for solver in self.solvers if is_universal or solver in having]

    @cached_property
    def others(self) -> list[str]:
        """The solvers that are set against the reference. Gaps have no ratios."""
        others = [solver for solver in self.measured if solver != self.reference]
        return others if self.measure.floor else []

    @cached_property
    def contestants(self) -> list[str]:
        """The solvers that can win: the exact ones, or by gap the approximate ones."""
        if self.measure is GAP:
            return self.measured
        return [solver for solver in self.measured if solver not in self.approximate]

    @cached_property
    def memory(self) -> Measure:
        """The measure of memory that all these records have."""
        return memory_measure(self.records)

    @cached_property
    def clocks(self) -> dict[str, list[str]]:
        """The solvers that timed themselves, by what their time covers."""
        users: dict[str, list[str]] = {}
        for clock, solver in dict.fromkeys((r.clock, r.solver) for r in self.records if r.clock):
            users.setdefault(clock, []).append(solver)
        return users

    @property
    def suite(self) -> str | None:
        """The preset whose own tables the run asks for."""
        return self.parameters.get("tables", self.parameters.get("preset"))

    @cached_property
    def classes(self) -> list[InstanceClass]:
        """In the order of the cells."""
        groups: dict[str, list[Cell]] = {}
        for cell in self.cells:
            groups.setdefault(cell.place.group, []).append(cell)
        return list(map(InstanceClass, groups, slugs(groups), groups.values()))

    @cached_property
    def series(self) -> list[Series]:
        """In the order of the cells."""
        kinds = groupby(self.cells, lambda c: (c.place.group, c.place.family, c.place.weights))
        groups = [list(cells) for _, cells in kinds]
        names = (
            f"{place.own_class} {place.family} {place.weights}" if place.generated else place.group
            for place in (cells[0].place for cells in groups)
        )
        return list(map(Series, slugs(names), groups))

    def rules(self, group: str) -> Mapping[str, Any]:
        """The parameters that held in one class."""
        return rules_of({"parameters": self.parameters, "classes": self.declared}, group)

    def by_family(self) -> dict[str, Series]:
        """Each family's series of one level, by a short name, where a run compares families."""
        generated = [series for series in self.series if series.generated]
        if len({series.place.family for series in generated}) < 2 and self.suite != "hard":
            return {}
        found = {}
        for series in generated:
            place = series.place
            kind = [
                place.own_class,
                place.family,
                "" if place.weights == "random" else place.weights,
            ]
            for level in series.levels:
                varies = len(series.levels) > 1
                setting = f"{parameter_of(place.family).letter}={level:g}" if varies else ""
                found[", ".join(filter(None, (*kind, setting)))] = series.only(level)
        return found

    def heading(self, solver: str) -> str:
        """A solver's name, starred if it timed itself, and marked if it is approximate."""
        star = "*" if solver in self.starred else ""
        return f"{solver}{star} (approx.)" if solver in self.approximate else solver + star


def _cells(records: list[Record], infeasible: set[str], declared: Iterable[str]) -> list[Cell]:
    """The study's own classes in its order, then files, the thesis's family and the others."""
    places: dict[str, Place] = {}
    trials: dict[Place, dict[str, Trial]] = {}
    for record in records:
        place = places.setdefault(record.instance, Place.of(record))
        trials.setdefault(place, {}).setdefault(record.instance, {})[record.solver] = record
    position = {name: index for index, name in enumerate(declared)}

    def order(place: Place) -> tuple[int, bool, bool, Place]:
        rank = position.get(place.group, len(position))
        return rank, place.generated, place.family != "random", place

    cells = []
    for place in sorted(trials, key=order):
        feasible = [trial for name, trial in trials[place].items() if name not in infeasible]
        cells.append(Cell(place, list(trials[place].values()), feasible))
    return cells


def slugs(names: Iterable[str]) -> Iterable[str]:
    """Names that any file system and LaTeX take, numbered where they would be equal."""
    seen: Counter[str] = Counter()
    for name in names:
        slug = "-".join(re.findall("[a-z0-9]+", name.lower()))[:_LONGEST_SLUG] or "class"
        seen[slug] += 1
        yield slug if seen[slug] == 1 else f"{slug}--{seen[slug]}"
