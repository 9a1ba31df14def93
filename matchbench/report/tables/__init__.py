"""Which tables a report holds, and in what order."""

from collections.abc import Iterator
from dataclasses import replace

from matchbench.report.cells import Series
from matchbench.report.measure import TIME
from matchbench.report.results import Results
from matchbench.report.table import Table
from matchbench.report.tables import classes, families, overall, published, timing, work


def main_tables(results: Results) -> list[Table]:
    """What `run` prints: the times, the ranking and the outcomes."""
    return [table for table in _main(results) if table and not table.blank]


def all_tables(results: Results, *, blank: bool = False) -> list[Table]:
    """The main tables, then the details. `blank` keeps those that have nothing to tell."""
    tables = (*_main(results), *_details(results))
    return [table for table in tables if table and (blank or not table.blank)]


def _main(results: Results) -> Iterator[Table | None]:
    if not results.records:
        return
    for series in results.series:
        if not _is_detail(results, series):
            yield from _timing_tables(results, series)
    yield from (classes.heuristics_table(results, group) for group in results.classes)
    yield from (work.instructions_table(results, series) for series in results.series)
    if results.suite == "thesis" and results.measure is TIME:
        yield from published.tables(results)
    yield (families.field_table if results.suite == "field" else families.growth_table)(results)
    if _leads_with_classes(results):
        yield classes.classes_table(results)
    yield overall.ranking_table(results)
    yield overall.outcomes_table(results)
    yield overall.failures_table(results)


def _details(results: Results) -> Iterator[Table | None]:
    if results.records and not _leads_with_classes(results):
        yield classes.classes_table(results)
    yield families.cuts_table(results)
    if files := [cell.trials[0] for cell in results.cells if cell.place.file]:
        yield overall.answers_table(
            [trial[s] for trial in files for s in results.solvers if s in trial]
        )
    for series in results.series:
        if _is_detail(results, series):
            yield from _timing_tables(results, series)
        if series.generated and results.others:
            yield timing.intervals_table(results, series)
        for table in (work.gaps_table, work.phases_table, work.cuts_table, work.memory_table):
            yield table(results, series)


def _leads_with_classes(results: Results) -> bool:
    """Classes that are only families are left to the details, as a table of families has them."""
    return bool(results.declared) or any(cell.place.own_class for cell in results.cells)


def _is_detail(results: Results, series: Series) -> bool:
    """These suites have too many series to print each. A table of families stands for them."""
    return series.generated and results.suite in ("hard", "field")


def _timing_tables(results: Results, series: Series) -> list[Table]:
    """The thesis's numbers would repeat in every class of a study, so those have none."""
    if series.generated:
        tables = [timing.ratios_table(results, series)] if results.others else []
        tables += [timing.times_table(results, series), timing.stopped_table(results, series)]
    else:
        tables = [timing.files_table(results, series)]
    tables.sort(key=lambda table: table.number)
    return [replace(table, number="") if series.place.own_class else table for table in tables]
