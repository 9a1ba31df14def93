"""A graph's integer weights: the user's own times a power of ten, rounded where that must be."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from matchbench.formats.numbers.decimals import Decimals, Locate
from matchbench.model.arrays import Floats, Int64s
from matchbench.model.errors import InputError
from matchbench.model.instance import Units
from matchbench.model.limits import max_weight

_LARGEST = 309  # as a logarithm; every double is below it
_PENALTY = 9  # as a logarithm; a total with such a weight hides what the others add up to
_FEW_DIGITS, _FEW_EDGES = 6, 0.01


def integer_weights(n: int, weights: Decimals, locate: Locate) -> tuple[Int64s, Units]:
    """Weights within the limit. Where they are rounded, the units hold the user's own too."""
    integers, units = weights.scaled(max_weight(n))
    if not units.error:
        return integers, units
    exact = weights.exact()
    logs = exact.logarithms()
    if logs.max() >= _LARGEST:
        index = int(logs.argmax())
        raise InputError(
            f"{locate(index)}: the weight {weights.text(index)} could overflow: weights go up to "
            "the largest float, about 1.8e308. Use a larger unit"
        )
    if units.digits < 0 and not exact.split(units.digits, 1)[1].mantissa.any():
        return integers, Units(units.digits)
    blurred = np.count_nonzero((logs < _FEW_DIGITS - units.digits) & np.isfinite(logs))
    coarse = bool(logs.max() >= _PENALTY or blurred > _FEW_EDGES * len(logs))
    return integers, replace(units, exact=exact, coarse=coarse, cut=_cut(weights, logs))


def _cut(weights: Decimals, logs: Floats) -> Decimal | None:
    """The value of `Units.cut`."""
    cut = weights.may_be_cut()
    if weights.uncut is not None:
        cut &= np.equal(weights.uncut, np.array(None))
    if not cut.any():
        return None
    kinds = (cut, weights.mantissa > 0, weights.mantissa < 0)
    return 2 * 10 ** Decimal(min(logs.max(where=kind, initial=-np.inf) for kind in kinds))
