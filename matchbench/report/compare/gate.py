"""All that decides whether a comparison passes: times or counters, failures, gaps and memory."""

from dataclasses import dataclass

from matchbench.report.compare.growths import (
    DOUBLING,
    Growth,
    gap_growths,
    memory_growths,
    without_gaps,
)
from matchbench.report.compare.pairing import Pairing
from matchbench.report.compare.verdicts import Comparison, compare_counters, compare_times
from matchbench.report.words import memory
from matchbench.support import counted


@dataclass(frozen=True)
class Rules:
    """`compare`'s options. Thresholds are fractions; without one, a figure is only shown."""

    threshold: float
    counters: bool = False
    gap_threshold: float | None = None
    memory_threshold: float | None = None
    allow_missing: bool = False


class Gate:
    """A pairing, judged by the rules."""

    def __init__(self, pairing: Pairing, rules: Rules) -> None:
        judge = compare_counters if rules.counters else compare_times
        self.rules, self.pairing = rules, pairing
        self.comparison: Comparison = judge(pairing, rules.threshold)
        self.gaps = gap_growths(pairing, rules.gap_threshold)
        is_judged = rules.memory_threshold is not None
        allowed = DOUBLING if rules.memory_threshold is None else rules.memory_threshold
        self.memory = memory_growths(pairing, allowed)
        self.larger_gaps = [growth for growth in self.gaps if growth.beyond]
        self.more_memory = [growth for growth in self.memory if growth.beyond and is_judged]
        self.missing = [] if rules.allow_missing else pairing.missing

    @property
    def regression(self) -> bool:
        """Whether the gate fails."""
        return any((self.comparison.regression, self.missing, self.larger_gaps, self.more_memory))

    @property
    def empty(self) -> bool:
        """Whether there was nothing to compare."""
        return self.comparison.empty and not self.regression

    @property
    def warnings(self) -> list[str]:
        """Those of the comparison, and what was seen but fails nothing."""
        found, rules = list(self.comparison.warnings), self.rules
        if rules.allow_missing and self.pairing.missing:
            runs = counted(len(self.pairing.missing), "planned run")
            found.append(f"the new side lacks or skips {runs} that the base solved")
        if rules.gap_threshold is None:
            wholes = (growth for growth in self.gaps if growth.cell is None)
            found += [f"{g.new}: the mean gap is larger" for g in wholes if g.after > g.before]
        elif unjudged := without_gaps(self.pairing):
            answers = counted(unjudged, "approximate answer")
            found.append(f"--gap-threshold did not judge {answers}: add an exact solver to the run")
        if not self.larger_gaps and any(growth.doubtful for growth in self.gaps):
            found.append("a gap grew beyond its threshold, perhaps by chance; take more --repeats")
        if rules.memory_threshold is None:
            found += [_doubled(growth) for growth in self.memory if growth.beyond and growth.cell]
        elif not self.memory:
            found.append("--memory-threshold judged nothing: no run has its memory on both sides")
        return found


def _doubled(growth: Growth) -> str:
    change = f"from {memory(growth.before)} to {memory(growth.after)}"
    return f"{growth.new}: memory more than doubled on {growth.cell}, {change}"
