"""How much slower the new side is, from noisy times. Every ratio is new over base."""

import math
import statistics

from matchbench.report.compare.pairing import Pair
from matchbench.report.estimates import Estimate, geometric_mean
from matchbench.report.measure import as_time

FEW_INSTANCES = 5
"""Below this many instances, an interleaved run's interval is taken over its repeats."""

DRIFT_DOUBT = 0.5
"""A solver need not drift as the calibration does, so this share of a correction is in doubt."""

STRAY_DEVIATIONS, STRAY_FACTOR = 6, 1.2
"""A repeat was disturbed if its ratio is further from the median than both of these allow.

The first counts median absolute deviations; six are four standard deviations of normal noise.
The second spares ordinary repeats where a few happen to agree closely.
"""

GROSS, GROSS_IN_REPEATS, FEWEST_REPEATS = 5, 2, 3
"""Slowdowns that noise does not explain: in any run, and in several interleaved repeats."""


def over_repeats(pairs: list[Pair], mode: str) -> bool:
    """Whether these pairs' observations are their repeats. Otherwise each instance is one."""
    return mode == "interleaved" and len(pairs) < FEW_INSTANCES


def time_ratio(pairs: list[Pair], mode: str, confidence: float) -> Estimate:
    """The geometric mean over some instances, with its interval."""
    if over_repeats(pairs, mode):
        repeats = [ratio for pair in pairs for ratio in _undisturbed(_repeat_ratios(pair))]
        return geometric_mean(repeats, confidence)
    correction = abs(statistics.fmean(math.log(_correction(pair, mode)) for pair in pairs))
    estimate = geometric_mean([instance_ratio(pair, mode) for pair in pairs], confidence)
    return estimate.widened(math.exp(DRIFT_DOUBT * correction))


def instance_ratio(pair: Pair, mode: str) -> float:
    """One instance's ratio, with the machine's changes of pace taken out."""
    if mode == "interleaved":
        return _middle(_repeat_ratios(pair))
    return _plain_ratio(pair) / _correction(pair, mode)


def is_gross(pair: Pair, mode: str, threshold: float) -> bool:
    """Whether one instance alone shows a slowdown, with no need of an interval.

    A stall only adds time, so the new side is judged by its fastest sample.
    """
    assert pair.base.seconds and pair.new.seconds
    fastest = min(filter(as_time, pair.new.samples), default=pair.new.seconds)
    correction = _correction(pair, mode)
    doubt = max(correction, 1 / correction) ** DRIFT_DOUBT
    in_repeats = mode == "interleaved" and len(pair.new.samples) >= FEWEST_REPEATS
    allowed = (GROSS_IN_REPEATS if in_repeats else GROSS) * (1 + threshold)
    return fastest / pair.base.seconds > allowed * correction * doubt


def drift(pair: Pair) -> float | None:
    """How much slower the machine was for the new record."""
    before, after = (as_time(record.calibration_seconds) for record in pair)
    return after / before if before and after else None


def _correction(pair: Pair, mode: str) -> float:
    return (drift(pair) if mode == "stored" else None) or 1.0


def _plain_ratio(pair: Pair) -> float:
    assert pair.base.seconds and pair.new.seconds
    return pair.new.seconds / pair.base.seconds


def _repeat_ratios(pair: Pair) -> list[float]:
    """Samples with one index were taken side by side, so slow spells cancel in their ratio."""
    repeats = zip(pair.base.samples, pair.new.samples, strict=False)
    ratios = [new / base for base, new in repeats if as_time(base) and as_time(new)]
    return ratios or [_plain_ratio(pair)]


def _middle(ratios: list[float]) -> float:
    """The median on a log scale, which a repeat that was disturbed does not move."""
    return math.exp(statistics.median(map(math.log, ratios)))


def _undisturbed(ratios: list[float]) -> list[float]:
    """Without the repeats in which one side stalled, each of which would swamp an interval."""
    middle = _middle(ratios)
    distances = [abs(math.log(ratio / middle)) for ratio in ratios]
    most = max(STRAY_DEVIATIONS * statistics.median(distances), math.log(STRAY_FACTOR))
    return [ratio for ratio, distance in zip(ratios, distances, strict=True) if distance <= most]
