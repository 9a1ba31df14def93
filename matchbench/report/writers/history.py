"""A run as the JSON of two services that chart benchmarks over commits."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from matchbench.bench.results.record import Record
from matchbench.report.files import save
from matchbench.report.measure import time_of
from matchbench.report.results import Results
from matchbench.support import printable


class _Benchmark(NamedTuple):
    """One solver on one cell. Times are means over the instances, in seconds."""

    name: str  # the same in every run
    seconds: float
    fastest: float  # of each instance's samples
    slowest: float
    counters: dict[str, int]  # totals


def write_github_benchmark(results: Results, folder: Path) -> list[Path]:
    """Write what github-action-benchmark reads with `tool: customSmallerIsBetter`."""
    entries: list[dict[str, Any]] = []
    for name, seconds, fastest, slowest, counters in _benchmarks(results):
        spread = f"± {1e3 * (slowest - fastest) / 2:g}"
        entries.append({"name": name, "unit": "ms", "value": 1e3 * seconds, "range": spread})
        for counter, total in counters.items():
            entries.append({"name": f"{name}/{counter}", "unit": counter, "value": total})
    return _write(folder / "github-benchmark.json", entries)


def write_bencher(results: Results, folder: Path) -> list[Path]:
    """Write the Bencher Metric Format, whose measure `latency` is in nanoseconds."""
    entries = {}
    for name, seconds, fastest, slowest, counters in _benchmarks(results):
        times = {"value": seconds, "lower_value": fastest, "upper_value": slowest}
        entries[name] = {
            **{counter: {"value": total} for counter, total in counters.items()},
            "latency": {key: 1e9 * value for key, value in times.items()},
        }
    return _write(folder / "bencher.json", entries)


def left_out(results: Results) -> list[str]:
    """The names that the files lack. A mean without its slowest instance would show as a gain."""
    return [name for name, records in _cells(results) if not records]


def _cells(results: Results) -> Iterator[tuple[str, list[Record]]]:
    """A name for each solver and cell, with its records if it finished all the instances."""
    begun = {record.instance for record in results.records}
    unrun_cells = {_without_seed(name) for name, _ in results.missing if name not in begun}
    for solver in results.solvers:
        for cell in results.cells:
            first = next(iter(cell.trials[0].values()))
            finished = [record for record in cell.records(solver) if time_of(record)]
            lacks_instances = cell.place.generated and _without_seed(first.instance) in unrun_cells
            is_whole = len(finished) == len(cell.trials) and not lacks_instances
            name = f"{solver}/{first.objective}/{cell.place.label}"
            yield printable(name), finished if is_whole else []


def _without_seed(instance: str) -> str:
    """What the names of a generated cell's instances share."""
    return instance.rstrip("0123456789")


def _benchmarks(results: Results) -> Iterator[_Benchmark]:
    for name, records in _cells(results):
        if records:
            medians = [record.seconds or 0 for record in records]
            samples = [r.samples or [median] for r, median in zip(records, medians, strict=True)]
            totals: Counter[str] = Counter()
            for record in records:
                totals.update(record.counters)
            counters = {printable(counter): totals[counter] for counter in sorted(totals)}
            extremes = fmean(map(min, samples)), fmean(map(max, samples))
            yield _Benchmark(name, fmean(medians), *extremes, counters)


def _write(path: Path, entries: object) -> list[Path]:
    return [save(path, json.dumps(entries, indent=2) + "\n")]
