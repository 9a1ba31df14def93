"""Which tables a report holds, and in what order."""

from collections.abc import Iterator

from matchbench.report.results import Results, Series
from matchbench.report.table import Table
from matchbench.report.tables import families, overall, published, timing, work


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
    yield from (work.gaps_table(results, series) for series in results.series)
    yield from (work.instructions_table(results, series) for series in results.series)
    if results.parameters.get("preset") == "thesis":
        yield from published.tables(results)
    field = results.parameters.get("preset") == "field"
    yield families.field_table(results) if field else families.growth_table(results)
    yield overall.ranking_table(results)
    yield overall.outcomes_table(results)
    yield overall.failures_table(results)


def _details(results: Results) -> Iterator[Table | None]:
    yield families.cuts_table(results)
    for series in results.series:
        if _is_detail(results, series):
            yield from _timing_tables(results, series)
        if not series.generated:
            yield overall.answers_table([r for c in series.cells for r in c.trials[0].values()])
        elif results.others:
            yield timing.intervals_table(results, series)
        for table in (work.phases_table, work.cuts_table, work.memory_table):
            yield table(results, series)


def _is_detail(results: Results, series: Series) -> bool:
    """These suites have too many series to print each. A table of families stands for them."""
    return series.generated and results.parameters.get("preset") in ("hard", "field")


def _timing_tables(results: Results, series: Series) -> Iterator[Table]:
    if not series.generated:
        yield timing.files_table(results, series)
        return
    if results.others:
        yield timing.ratios_table(results, series)
    pair = [timing.times_table(results, series), timing.stopped_table(results, series)]
    yield from sorted(pair, key=lambda table: table.number)
