"""The results of `solve`, for a person."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from rich.cells import cell_len
from rich.console import Console

from matchbench.bench.results.record import Record, StoredRun
from matchbench.model import Instance, Int32s
from matchbench.outputs.pairs import named_pairs, unmatched_names
from matchbench.report.results import Results
from matchbench.report.tables import overall, timing
from matchbench.report.terminal import print_line, print_tables
from matchbench.support import listed, printable

_MOST_PAIRS_SHOWN = 25


def print_solve(
    records: Sequence[Record], console: Console, parameters: Mapping[str, Any] | None = None
) -> None:
    """Print one file's times and answers. With a run's `parameters`, the limits are stated."""
    if not records:
        return
    results = Results(StoredRun({"parameters": parameters}, list(records)))
    was_timed = any(record.seconds or record.limit_seconds for record in records)
    times = [timing.files_table(results, series) for series in results.series if was_timed]
    print_tables([*times, overall.answers_table(records)], console)
    if not was_timed:
        remark = f"Objective {records[0].objective}. Not timed: for that, add --json."
        print_line(remark, console, "dim")
    for record in records:
        if record.message:
            print_line(f"{record.solver}: {' '.join(record.message.split())}", console)


def print_pairs(instance: Instance, pairs: Int32s, file: Path | None) -> None:
    """The pairs themselves if they are few, and else where to get them."""
    if len(pairs) > _MOST_PAIRS_SHOWN:
        where = f"They are written to {file}" if file else "To get them, add --csv pairs.csv"
        print(f"\nThe matching has {len(pairs):,} pairs. {printable(where)}.")
    elif len(pairs):
        rows = [[printable(str(cell)) for cell in row] for row in named_pairs(instance, pairs)]
        widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
        print("\nPairs, and their weights:")
        for row in rows:
            gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
            print(f"  {row[0]}{gaps[0]}  {row[1]}{gaps[1]}  {gaps[2]}{row[2]}")


def print_unmatched(instance: Instance, pairs: Int32s) -> None:
    if names := unmatched_names(instance, pairs):
        print(f"\nUnmatched: {printable(listed(list(map(str, names)), _MOST_PAIRS_SHOWN))}")
