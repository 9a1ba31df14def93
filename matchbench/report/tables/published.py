"""The thesis's published figures beside the measured ones.

The reference stands for the thesis's Edmonds, and the second solver for its cutting planes.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from matchbench.report.protocol import caption
from matchbench.report.results import Cell, Results, Series
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables import entries, timing
from matchbench.report.tables import thesis_figures as thesis
from matchbench.report.tables.entries import absent, level_entry, number, seconds
from matchbench.report.words import duration

_METHODS = ("Edmonds", "cutting planes")
_THEN = "2010"
_Layout = tuple[list[Column], list[list[Entry]]]


def tables(results: Results) -> Iterator[Table]:
    """Table 6.1, and those of 6.2 to 6.5 whose kind of weights the run has."""
    grids = {series.weights: series for series in results.series if series.family == "random"}
    yield _files(results)
    if "random" in grids:
        if results.others:
            yield _ratios(results, grids["random"])
        yield _times(results, grids["random"], "6.3", thesis.WEIGHTED_TIMES)
    if "unit" in grids:
        if results.others:
            yield _stopped(results, grids["unit"])
        yield _times(results, grids["unit"], "6.5", thesis.UNIT_TIMES)


def _files(results: Results) -> Table:
    stand_ins = {cell.place.vertices: cell for cell in results.cells if cell.place.file}
    measured = results.solvers[:2] if stand_ins.keys() & thesis.FILES else []
    columns = [Column("Instance", numeric=False), *(Column(name, _THEN) for name in _METHODS)]
    columns += [Column(results.heading(solver), "measured on a stand-in") for solver in measured]
    rows = []
    for points, times in thesis.FILES.items():
        trial = stand_ins[points].trials[0] if points in stand_ins else {}
        then = [seconds(time) if time else Entry("memory", {"seconds": None}) for time in times]
        now = [timing.outcome(trial.get(solver)) for solver in measured]
        rows.append([Entry(f"r{points}.geom"), *then, *now])
    text = _credit(thesis.FILES_MACHINE) + (
        " A stand-in is a file of this run with as many vertices; it need not hold the same points."
        if measured
        else " No file of this run has the size of one of these."
    )
    return _table(results, "6.1", "times on the DIMACS point sets", text, (columns, rows))


def _ratios(results: Results, series: Series) -> Table:
    reference, other = results.solvers[:2]
    layout = _by_density(
        series,
        thesis.RATIOS,
        lambda cell: entries.mean_ratio(cell, reference, other),
        lambda ratio: number(ratio, "{:.2f}".format),
    )
    meaning = (
        f"The time of {reference} over that of {other}; in {_THEN}, of Edmonds' algorithm over "
        "that of the cutting planes."
    )
    text = f"{meaning} {_credit(thesis.GRID_MACHINE)}"
    return _table(results, "6.2", "mean ratio of times, random weights", text, layout)


def _stopped(results: Results, series: Series) -> Table:
    reference, other = results.solvers[:2]
    multiple = results.parameters.get("timeout_multiple")

    def measured(cell: Cell) -> Entry:
        entry = entries.stopped_runs(cell, reference, other, multiple)
        runs = len(cell.trials)
        text = entry.text if runs == 10 else f"{entry.text} of {runs}"
        return replace(entry, text=text, data=entry.data | {"runs": runs})

    layout = _by_density(series, thesis.STOPPED, measured, lambda runs: count(int(runs)))
    meaning = f"Stopped runs of {other}, of ten unless stated; in {_THEN}, of the cutting planes, "
    meaning += "which were stopped at 60 times."
    text = f"{meaning} {_credit(thesis.GRID_MACHINE)}"
    return _table(results, "6.4", "stopped runs, unit weights", text, layout)


def _times(results: Results, series: Series, table: str, figures: thesis.Times) -> Table:
    solvers = results.solvers[:2]
    columns = [Column("Vertices"), Column("Density")]
    for solver, method in zip(solvers, _METHODS, strict=False):
        labels = ("mean", f"{_THEN} mean", "max", f"{_THEN} max")
        columns += [Column(label, f"{results.heading(solver)} / {method}") for label in labels]
    rows = []
    for (size, density), times in figures.items():
        cell, row = series.at(size, density), [count(size), level_entry(density)]
        measures = [(m, s) for s in solvers for m in (entries.mean_time, entries.max_time)]
        for (measure, solver), time in zip(measures, times, strict=False):
            row += [measure(cell, solver) if cell else absent(), _published(time)]
        rows.append(row)
    text = _credit(thesis.GRID_MACHINE)
    title = f"mean and maximum times, {series.weights} weights"
    return _table(results, table, title, text, (columns, rows), keys=2)


def _by_density(
    series: Series,
    figures: Mapping[int, Sequence[float]],
    measured: Callable[[Cell], Entry],
    published: Callable[[float], Entry],
) -> _Layout:
    columns = [Column("Vertices")]
    columns += [Column(when, f"p = {p}") for p in thesis.DENSITIES for when in ("now", _THEN)]
    rows = []
    for size, values in figures.items():
        row = [count(size)]
        for density, value in zip(thesis.DENSITIES, values, strict=True):
            cell = series.at(size, density)
            row += [measured(cell) if cell else absent(), published(value)]
        rows.append(row)
    return columns, rows


def _published(time: float | None) -> Entry:
    """A time without the decimals that the thesis does not give."""
    return number(time, lambda t: re.sub(r"\.0+ ms", " ms", duration(t)), "seconds")


def _credit(machine: str) -> str:
    return f"{_THEN}: published by {thesis.CREDIT} ({machine})."


def _table(
    results: Results, table: str, title: str, text: str, layout: _Layout, keys: int = 1
) -> Table:
    name = f"published-{table.replace('.', '-')}"
    title = f"Measured and published: {title}"
    return Table(name, title, text, *layout, keys, table, caption(results))
