"""The thesis's published figures beside the measured ones.

The reference stands for the thesis's Edmonds, and the second solver for its cutting planes.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from matchbench.report.cells import Cell, Series
from matchbench.report.results import Results
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.tables import entries, timing
from matchbench.report.tables import thesis_figures as thesis
from matchbench.report.tables.entries import absent, amount, flagged, level_entry, number, timed
from matchbench.report.words import TIMES

_METHODS = ("Edmonds", "cutting planes")
_THEN = "2010"
_Layout = tuple[list[Column], list[list[Entry]]]


def tables(results: Results) -> Iterator[Table]:
    """Table 6.1, and those of 6.2 to 6.5 whose kind of weights the run has."""
    grids = {s.place.weights: s for s in results.series if s.place.family == "random"}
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
    measured = _rivals(results) if stand_ins.keys() & thesis.FILES else []
    columns = [Column("Instance", numeric=False), *(Column(name, _THEN) for name in _METHODS)]
    columns += [Column(results.heading(solver), "measured on a stand-in") for solver in measured]
    rows = []
    for points, times in thesis.FILES.items():
        cell = stand_ins.get(points)
        then = [
            amount(time, TIMES) if time else Entry("memory", {"seconds": None}) for time in times
        ]
        now = [timing.outcome(results, cell, solver) if cell else absent() for solver in measured]
        name = Entry(f"r{points}.geom")
        rows.append([flagged(name, cell) if cell else name, *then, *now])
    text = (
        "A stand-in is a file of this run with as many vertices; it need not hold the same points."
        if measured
        else "No file of this run has the size of one of these."
    )
    table = _table(results, "6.1", "times on the DIMACS point sets", text, (columns, rows))
    return replace(table, legend=_credit(thesis.FILES_MACHINE))


def _rivals(results: Results) -> list[str]:
    return [results.reference, *results.others[:1]]


def _ratios(results: Results, series: Series) -> Table:
    reference, other = _rivals(results)
    layout = _by_density(
        series,
        thesis.RATIOS,
        lambda cell: flagged(entries.mean_ratio(results, cell, other), cell),
        lambda ratio: number(ratio, "{:.2f}".format),
    )
    meaning = (
        f"The time of {reference} over that of {other}; in {_THEN}, of Edmonds' algorithm over "
        "that of the cutting planes."
    )
    return _table(results, "6.2", "mean ratio of times, random weights", meaning, layout)


def _stopped(results: Results, series: Series) -> Table:
    other = results.others[0]

    def measured(cell: Cell) -> Entry:
        entry = entries.stopped_runs(results, cell, other)
        runs = len(cell.trials)
        text = entry.text if runs == 10 else f"{entry.text} of {runs}"
        return replace(entry, text=text, data=entry.data | {"runs": runs})

    layout = _by_density(series, thesis.STOPPED, measured, lambda runs: count(int(runs)))
    meaning = f"Stopped runs of {other}, of ten unless stated; in {_THEN}, of the cutting planes, "
    meaning += "which were stopped at 60 times."
    return _table(results, "6.4", "stopped runs, unit weights", meaning, layout)


def _times(results: Results, series: Series, table: str, figures: thesis.Times) -> Table:
    solvers = _rivals(results)
    columns = [Column("Vertices"), Column("Density")]
    for solver, method in zip(solvers, _METHODS, strict=False):
        labels = ("mean", f"{_THEN} mean", "max", f"{_THEN} max")
        columns += [Column(label, f"{results.heading(solver)} / {method}") for label in labels]
    rows = []
    for (size, density), times in figures.items():
        cell, level = series.grid.get((size, density)), level_entry(density)
        row = [count(size), flagged(level, cell) if cell else level]
        for solver, mean, most in zip(solvers, times[::2], times[1::2], strict=False):
            row += [
                entries.cell_mean(results, cell, solver) if cell else absent(),
                _published(mean),
            ]
            row.append(entries.cell_figure(results, cell, solver, max) if cell else absent())
            row.append(_published(most))
        rows.append(row)
    title = f"mean and maximum times, {series.place.weights} weights"
    return _table(results, table, title, "", (columns, rows), keys=2)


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
            cell = series.grid.get((size, density))
            row += [measured(cell) if cell else absent(), published(value)]
        rows.append(row)
    return columns, rows


def _published(time: float | None) -> Entry:
    """A time without the decimals that the thesis does not give."""
    entry = amount(time, TIMES)
    return replace(entry, text=re.sub(r"\.0+ ms", " ms", entry.text))


def _credit(machine: str) -> str:
    return f"{_THEN}: published by {thesis.CREDIT} ({machine})."


def _table(
    results: Results, table: str, title: str, text: str, layout: _Layout, keys: int = 1
) -> Table:
    name = f"published-{table.replace('.', '-')}"
    title = f"Measured and published: {title}"
    made = Table(name, title, text, *layout, keys, table, legend=_credit(thesis.GRID_MACHINE))
    return timed(made, results, results.cells)
