"""The statistics behind the tables, the plots and the regression gate."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

CONFIDENCE = 0.95


class Estimate(NamedTuple):
    """A ratio and its confidence interval. One observation gives no interval."""

    ratio: float
    low: float | None = None
    high: float | None = None

    def widened(self, factor: float) -> "Estimate":
        """With each end of the interval moved outwards by a factor of at least 1."""
        if self.low is None or self.high is None:
            return self
        return Estimate(self.ratio, self.low / factor, self.high * factor)


def geometric_mean(ratios: Sequence[float], confidence: float = CONFIDENCE) -> Estimate:
    """The geometric mean, with Student's interval on the logarithms."""
    logs = [math.log(ratio) for ratio in ratios]
    centre = statistics.fmean(logs)
    if len(logs) < 2:
        return Estimate(math.exp(centre))
    error = statistics.stdev(logs) / math.sqrt(len(logs))
    margin = student_margin(error, len(logs) - 1, confidence)
    if margin > math.log(1000):  # says nothing, and may not fit a float
        return Estimate(math.exp(centre))
    return Estimate(math.exp(centre), math.exp(centre - margin), math.exp(centre + margin))


def student_margin(error: float, freedom: float, confidence: float) -> float:
    """Half the width of Student's interval, from a standard error and its degrees of freedom."""
    from scipy.special import stdtrit  # slow to import, and `solve` never needs it

    return float(stdtrit(freedom, (1 + confidence) / 2)) * error
