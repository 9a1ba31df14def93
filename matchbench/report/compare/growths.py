"""Whether the new side's gaps or memory have grown, beside whatever its times did."""

import math
from dataclasses import dataclass
from statistics import fmean, variance

from matchbench.report.compare.pairing import Pair, Pairing, by_cell
from matchbench.report.estimates import CONFIDENCE, student_margin
from matchbench.report.measure import GAP, gaps_of, memory_measure

GROSS_GAP = 0.25
"""A growth of the gap beyond the threshold that counts even with one answer an instance."""

MEMORY_NOISE = 2**21
"""Bytes. The allocator and one huge page move a process's memory by this much."""

DOUBLING = 1.0
"""The growth of memory that gets a warning where no threshold is given."""


@dataclass(frozen=True)
class Growth:
    """One figure of both sides in one cell, or over all of them."""

    base: str
    new: str
    cell: str | None  # None for all cells together
    before: float
    after: float
    beyond: bool  # it grew by more than the threshold, and than chance explains
    doubtful: bool = False  # it grew by more than the threshold, but chance may explain that


def gap_growths(pairing: Pairing, threshold: float | None) -> list[Growth]:
    """The mean gaps. Bonferroni's correction makes all the judgements hold together."""
    groups = [
        (solvers, *group)
        for solvers, pairs in pairing.pairs.items()
        for group in by_cell([pair for pair in pairs if None not in map(GAP.of, pair)])
    ]
    confidence = 1 - (1 - CONFIDENCE) / max(len(groups), 1)
    found = []
    for solvers, cell, pairs in groups:
        before, after = (fmean(fmean(gaps_of(pair[side])) for pair in pairs) for side in (0, 1))
        grew = threshold is not None and round(after - before, 12) > threshold
        sure = grew and after - before > _chance(pairs, threshold or 0, confidence)
        found.append(Growth(*solvers, cell, before, after, sure, grew and not sure))
    return found


def without_gaps(pairing: Pairing) -> int:
    """How many pairs of approximate answers lack a gap on either side."""
    pairs = [pair for pairs in pairing.pairs.values() for pair in pairs]
    return len([p for p in pairs if p.new.status == "approximate" and None in map(GAP.of, p)])


def _chance(pairs: list[Pair], threshold: float, confidence: float) -> float:
    """How far chance may have moved the difference of the mean gaps.

    Both sides had the same instances, so only a solver's own choices are chance. Repeated answers
    show their spread, by Welch's method. Without those, the instances' differences stand for it.
    """
    answers = [gaps_of(record) for pair in pairs for record in pair]
    if min(map(len, answers)) > 1:
        spreads = [(variance(gaps) / len(gaps), len(gaps) - 1) for gaps in answers]
        total = sum(spread for spread, _ in spreads)
        if not total:
            return 0
        freedom = 1 / sum((spread / total) ** 2 / degrees for spread, degrees in spreads)
        return student_margin(math.sqrt(total) / len(pairs), freedom, confidence)
    if len(pairs) == 1:
        return threshold + GROSS_GAP
    changes = [fmean(gaps_of(new)) - fmean(gaps_of(base)) for base, new in pairs]
    margin = student_margin(math.sqrt(variance(changes) / len(pairs)), len(pairs) - 1, confidence)
    return min(margin, threshold + GROSS_GAP)


def memory_growths(pairing: Pairing, threshold: float) -> list[Growth]:
    """The most memory in each cell and in all, by a figure that both sides have."""
    found = []
    for solvers, every in pairing.pairs.items():
        for cell, pairs in by_cell(every):
            measure = memory_measure([record for pair in pairs for record in pair])
            sizes = [(measure.of(base), measure.of(new)) for base, new in pairs]
            known = [(old, new) for old, new in sizes if old is not None and new is not None]
            if known:
                before, after = map(max, zip(*known, strict=True))
                beyond = after - before > max(threshold * before, MEMORY_NOISE)
                found.append(Growth(*solvers, cell, before, after, beyond))
    return found
