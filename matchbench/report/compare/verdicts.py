"""From paired records to verdicts. Every ratio is new over base, so above 1 is worse."""

import math
import statistics
from dataclasses import dataclass, field
from enum import StrEnum

from matchbench.bench.results.record import Record
from matchbench.report.compare import ratios
from matchbench.report.compare.pairing import Pairing, by_cell
from matchbench.report.estimates import CONFIDENCE, Estimate
from matchbench.report.measure import time_of
from matchbench.support import counted

SECONDS = "seconds"

_LUCK = (
    "a change rests on the repeats of few workers, one of which may have been lucky; "
    "`run --fresh-workers` rules that out"
)


class Change(StrEnum):
    """From the worst news to the best."""

    SLOWER = "slower"
    INCONCLUSIVE = "inconclusive"
    FASTER = "faster"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Finding:
    """The judgement of one measure in one cell, or over all of them."""

    base: str
    new: str
    cell: str | None  # None for all cells together
    measure: str  # SECONDS, or a counter's name
    instances: int
    estimate: Estimate  # a counter that grew from 0 has an infinite ratio
    verdict: Change
    gross: dict[str, float] = field(default_factory=dict)  # far slower instances, with their ratios


@dataclass(frozen=True)
class Comparison:
    """All that the gate found."""

    mode: str  # a Pairing's, or `counters`
    threshold: float
    findings: list[Finding]
    failures: list[tuple[Record, str]]
    warnings: list[str]

    @property
    def empty(self) -> bool:
        """Whether there was nothing to compare."""
        return not self.findings and not self.failures

    @property
    def regression(self) -> bool:
        """Whether anything is slower, or has begun to fail."""
        return bool(self.failures) or self.verdict is Change.SLOWER

    @property
    def verdict(self) -> Change:
        """Slower if any finding is; otherwise the worst of the overall verdicts."""
        found = {f.verdict for f in self.findings if f.cell is None or f.verdict is Change.SLOWER}
        return next((verdict for verdict in Change if verdict in found), Change.INCONCLUSIVE)


def judge(estimate: Estimate, threshold: float) -> Change:
    """A change must be significant and beyond the threshold; no change must be shown as well."""
    ratio, low, high = estimate
    if low is None or high is None:
        return Change.INCONCLUSIVE
    most = (1 + threshold) * (1 + 1e-12)  # a ratio at the threshold is not beyond it
    if low > 1 and ratio > most:
        return Change.SLOWER
    if high < 1 and ratio < 1 / most:
        return Change.FASTER
    return Change.UNCHANGED if 1 / most <= low and high <= most else Change.INCONCLUSIVE


def compare_times(pairing: Pairing, threshold: float) -> Comparison:
    """Judge the times. Bonferroni's correction makes all the intervals hold together."""
    timed = {
        solvers: [pair for pair in pairs if all(map(time_of, pair))]
        for solvers, pairs in pairing.pairs.items()
    }
    groups = [(solvers, *group) for solvers, pairs in timed.items() for group in by_cell(pairs)]
    mode = pairing.mode
    # One stored instance has no interval, and a lone cell's is that of the whole.
    intervals = {
        (solvers, *(pair.base.instance for pair in pairs))
        for solvers, _, pairs in groups
        if len(pairs) > 1 or mode == "interleaved"
    }
    confidence = 1 - (1 - CONFIDENCE) / max(len(intervals), 1)
    findings, warnings = [], pairing.warnings + _clock_warnings(pairing)
    for solvers, cell, pairs in groups:
        estimate = ratios.time_ratio(pairs, mode, confidence)
        gross = {
            pair.new.instance: ratios.instance_ratio(pair, mode)
            for pair in pairs
            if cell is not None and ratios.is_gross(pair, mode, threshold)
        }
        verdict = Change.SLOWER if gross else judge(estimate, threshold)
        findings.append(Finding(*solvers, cell, SECONDS, len(pairs), estimate, verdict, gross))
        changed = verdict in (Change.SLOWER, Change.FASTER) and not gross
        if changed and pairing.kept_workers and ratios.over_repeats(pairs, mode):
            warnings += [] if _LUCK in warnings else [_LUCK]
    return Comparison(mode, threshold, findings, pairing.failures, warnings)


def compare_counters(pairing: Pairing, threshold: float) -> Comparison:
    """Judge the total of each counter that both sides keep. Counts are exact."""
    findings, warnings = [], list(pairing.warnings)
    for solvers, every in pairing.pairs.items():
        olds, news = ({name for pair in every for name in pair[side].counters} for side in (0, 1))
        if olds != news:
            warnings.append(f"{solvers[1]}: only one side counts {', '.join(sorted(olds ^ news))}")
        for name in sorted(olds & news):
            for cell, pairs in by_cell(every):
                before, after = (
                    sum(p[side].counters.get(name, 0) for p in pairs) for side in (0, 1)
                )
                ratio = after / before if before else math.inf if after else 1.0
                estimate = Estimate(ratio, ratio, ratio)
                verdict = judge(estimate, threshold)
                findings.append(Finding(*solvers, cell, name, len(pairs), estimate, verdict))
    return Comparison("counters", threshold, findings, pairing.failures, warnings)


def _clock_warnings(pairing: Pairing) -> list[str]:
    pairs = [pair for pairs in pairing.pairs.values() for pair in pairs]
    found = []
    if untimed := [pair for pair in pairs if not all(map(time_of, pair))]:
        found.append(f"{counted(len(untimed), 'run')} left out: a side has no usable time")
    if any(pair.base.self_reported != pair.new.self_reported for pair in pairs):
        found.append("one side's times are self-reported, and the other's are not")
    if pairing.mode == "stored" and pairs:
        drifts = [drift for pair in pairs if (drift := ratios.drift(pair))]
        if len(drifts) < len(pairs):
            found.append("some records have no calibration, so their drift is not allowed for")
        if drifts and abs(change := statistics.geometric_mean(drifts) - 1) > 0.05:
            found.append(f"the calibration's time moved by {change:+.0%}; the ratios allow for it")
    return found
