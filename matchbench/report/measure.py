"""What a report compares: the time, or another figure of a record. Less is always better."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from matchbench.bench.results.record import TIMED, Record
from matchbench.bench.results.report_options import require_known
from matchbench.report.words import COUNTS, GAPS, SIZES, TIMES, Scale

SHORTEST, LONGEST = 1e-9, 1e9
"""Seconds. No clock gives a time outside these, though a program's unset variable may."""

_LARGEST = 1e30  # of any other figure, so that sums and ratios fit a float
_PAGE_BYTES = 4096


def as_time(seconds: float | None) -> float | None:
    """The seconds, if they can be a measurement."""
    return seconds if seconds and SHORTEST <= seconds <= LONGEST else None


def time_of(record: Record | None) -> float | None:
    """The time of a run that finished with a right answer. No other run has one."""
    return TIME.of(record)


def gaps_of(record: Record) -> list[float]:
    """The gap of each answer that was kept."""
    return record.gaps or ([] if record.gap is None else [record.gap])


class Average(NamedTuple):
    """One solver's figure over some instances."""

    value: float
    bounded: bool  # a run timed out and counts at its limit, so the truth is more
    partial: bool  # some instances gave nothing to count


@dataclass(frozen=True)
class Measure:
    """One figure of a record, and the words for it."""

    noun: str
    plural: str
    scale: Scale
    read: Callable[[Record], float | None]
    floor: float = 0  # the least that a figure counts as in a ratio; 0 where ratios mean nothing

    @property
    def title(self) -> str:
        """The noun at the start of a sentence."""
        return self.noun[0].upper() + self.noun[1:]

    def of(self, record: Record | None) -> float | None:
        """The figure of a run that finished with a right answer."""
        value = self.read(record) if record and record.status in TIMED else None
        return value if value is not None and abs(value) <= _LARGEST else None

    def bound(self, record: Record | None) -> float | None:
        """What the figure of a run that timed out is known to exceed."""
        timed_out = self is TIME and record is not None and record.status == "timeout"
        return as_time(record.limit_seconds) if record and timed_out else None

    def ratio(self, above: float, below: float) -> float:
        """One figure over another, of which either may be 0."""
        return max(above, self.floor) / max(below, self.floor)

    def average(self, runs: Sequence[Record | None]) -> Average | None:
        """The geometric mean of a run for each instance; the plain mean of gaps."""
        values = [value for run in runs if (value := self.of(run)) is not None]
        bounds = [bound for run in runs if (bound := self.bound(run))]
        known = values + bounds
        if not known:
            return None
        if self.floor and min(known) < max(known):
            mean = statistics.geometric_mean(max(value, self.floor) for value in known)
        else:
            mean = statistics.fmean(known)
        return Average(mean, bool(bounds), len(known) < len(runs))

    @property
    def averages(self) -> str:
        """What `average` gives, such as `Geometric mean times`."""
        return f"{'Geometric mean' if self.floor else 'Mean'} {self.plural}"


TIME = Measure("time", "times", TIMES, lambda record: as_time(record.seconds), SHORTEST)
CPU = Measure("CPU time", "CPU times", TIMES, lambda record: as_time(record.cpu_seconds), SHORTEST)
GAP = Measure("gap", "gaps", GAPS, lambda record: record.gap)
PEAK = Measure("peak memory", "peak memory", SIZES, lambda record: record.peak_bytes, _PAGE_BYTES)
NEEDED = Measure("memory", "memory", SIZES, lambda record: record.needed_bytes, _PAGE_BYTES)


def memory_measure(records: Sequence[Record]) -> Measure:
    """The memory needed, unless a finished run has only its peak: the two are never mixed."""
    has_only_peak = any(PEAK.of(r) is not None and r.needed_bytes is None for r in records)
    return PEAK if has_only_peak else NEEDED


def measure_named(name: str, records: Sequence[Record]) -> Measure:
    """What `--measure` names. A solver that keeps a counter may leave it out where it is 0."""
    known = {"seconds": TIME, "cpu": CPU, "memory": memory_measure(records), "gap": GAP}
    if name in known:
        return known[name]
    counters = {counter for record in records for counter in record.counters}
    require_known(name, [*known, *sorted(counters)], "measure")
    keepers = {record.solver for record in records if name in record.counters}

    def read(record: Record) -> int | None:
        return record.counters.get(name, 0) if record.solver in keepers else None

    return Measure(f"count of {name}", f"counts of {name}", COUNTS, read, floor=1)
