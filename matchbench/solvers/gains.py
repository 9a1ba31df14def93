"""Weights as gains, which every solver maximises."""

import numpy as np

from matchbench.model import Int64s


def gains(weight: Int64s, sign: int) -> Int64s:
    """What each edge adds to the objective. The result may be `weight` itself."""
    if sign == 0:
        return np.ones_like(weight)
    return weight if sign > 0 else -weight


def gains_for_most_edges(gain: Int64s, most: int) -> tuple[Int64s, int]:
    """Positive gains under which any larger matching wins, and the bonus that made them so.

    No matching may have more than `most` edges.
    """
    if len(gain) == 0:
        return gain, 0
    least = int(gain.min())
    bonus = most * (int(gain.max()) - least) + 1 - least
    return gain + bonus, bonus
