"""Any coordinates to a point set with integer distances, and TSPLIB's names for the metrics."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from matchbench.inputs.building.graphs import Labels
from matchbench.inputs.layout import check_choice
from matchbench.inputs.limits import MAX_DIMENSIONS, check_size
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.problem import Problem
from matchbench.inputs.registry import ROUNDINGS
from matchbench.model import PointSet, Units, distance
from matchbench.model.arrays import Floats
from matchbench.model.distance import DOWN, EUCLIDEAN, MANHATTAN, MAXIMUM, NEAREST, UP, Metric
from matchbench.model.limits import MAX_DISTANCE, max_weight
from matchbench.support import InputError, Mend, Remark, counted, printable, shown

RULES = {"nearest": NEAREST, "up": UP, "down": DOWN}

_UNROUNDED_WEIGHT = 10**10
"""The largest weight where distances keep decimals. Beyond, an LP in doubles proves little."""

_FINEST_WEIGHT = 10**13
"""The same, where a proof needs more digits. A double still has three to spare."""

_COORDINATE_PRECISION = 10**14  # of a double, with two digits to spare
_MAX_DIGITS = 150  # the squares of smaller gaps underflow
_FINE_SPACING = 10  # half a unit is 5% of this
_DECIDING_RATIO = 10  # the other columns then have a hundredth of the variance

_IN_SPACE = {
    "EUC": Metric(EUCLIDEAN, NEAREST),
    "MAN": Metric(MANHATTAN, NEAREST),
    "MAX": Metric(MAXIMUM, NEAREST),
    "CEIL": Metric(EUCLIDEAN, UP),
    "FLOOR": Metric(EUCLIDEAN, DOWN),
    "EXACT": Metric(EUCLIDEAN, NEAREST),
}
METRICS = {f"{kind}_{axes}D": metric for kind, metric in _IN_SPACE.items() for axes in (2, 3)}
METRICS |= {"ATT": Metric(distance.ATT, UP), "GEO": Metric(distance.GEO, NEAREST)}


def build_points(
    name: str, coords: Any, rounding: str | None = None, labels: Labels = ()
) -> Problem:
    """The point set of any rows of coordinates."""
    return euclidean_points(
        name, *as_coordinates(printable(name), coords, labels), rounding, labels
    )


def as_coordinates(place: str, rows: Any, labels: Labels) -> tuple[Floats, Locate]:
    """Rows of real numbers as an array of their own, and the place of each."""
    try:
        if np.iscomplexobj(rows):
            raise TypeError
        coords = np.array(rows, np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{place}: coordinates must be real numbers, as many a point") from None
    if coords.shape == (0,):
        coords = coords.reshape(0, 2)
    if coords.ndim != 2 or coords.shape[1] == 0:
        raise InputError(f"{place}: expected one row per point, found the shape {coords.shape}")
    return coords, lambda point: f"{place}: point {shown(labels[point] if len(labels) else point)}"


def z_scores(coords: Floats, locate: Locate) -> Floats:
    """Each column less its mean, in sample standard deviations. A constant one becomes zeros."""
    _check_finite(coords, locate)
    scores = np.zeros_like(coords)
    if len(coords) > 1:
        varies = np.ptp(coords, axis=0) > 0
        centred = (coords - coords.mean(axis=0))[:, varies]
        centred /= np.abs(centred).max(axis=0)  # or the squares of tiny numbers would vanish
        scores[:, varies] = centred / centred.std(axis=0, ddof=1)
    return scores


def coarse_rounding(place: str, coords: Floats) -> list[Remark]:
    """A warning, if the default rule moves the distances between neighbours by 5% or so."""
    if len(coords) < 3 or coords.shape[1] < 2 or default_rounding(coords) == "none":
        return []
    spacing = math.hypot(*np.ptp(coords, axis=0)) / len(coords) ** (1 / coords.shape[1])
    cause = "rounded the distances to integers, which is coarse here"
    mend = Mend("to keep their decimals, pass {}", rounding="none")
    return [Remark(place, cause, mend)] if 0 < spacing < _FINE_SPACING else []


def deciding_column(place: str, coords: Floats, names: Sequence[str]) -> list[Remark]:
    """A warning, if one of these measurements spreads so much that the others hardly count."""
    if len(coords) < 3:
        return []
    spreads = coords.std(axis=0)
    widest = int(spreads.argmax())
    if not 0 < _DECIDING_RATIO * math.hypot(*np.delete(spreads, widest)) <= spreads[widest]:
        return []
    cause = f"{names[widest]} all but decides the distances, as the other columns vary far less"
    return [Remark(place, cause, Mend("to weigh all columns alike, pass {}", standardize=True))]


def default_rounding(coords: Floats) -> str:
    """`nearest` for integer coordinates, `none` for others."""
    return "nearest" if (np.rint(coords) == coords).all() else "none"


def euclidean_points(
    name: str, coords: Floats, locate: Locate, rounding: str | None, labels: Labels = ()
) -> Problem:
    """The point set under a rounding rule, or the default one, with a note that states it."""
    check_choice("rounding", rounding, ROUNDINGS)
    diameter = checked_diameter(coords, EUCLIDEAN, locate)
    rounding = rounding or default_rounding(coords)
    if rounding != "none":
        how = "to the nearest integer" if rounding == "nearest" else f"{rounding} to an integer"
        points = PointSet(name, coords, Metric(EUCLIDEAN, RULES[rounding]), labels=labels)
        return Problem(points, (f"rounding {rounding}: Euclidean distances are rounded {how}",))
    digits = _digits_to_keep(coords, diameter, _UNROUNDED_WEIGHT)
    finest = _digits_to_keep(coords, diameter, _FINEST_WEIGHT)
    units = replace(Units.rounded(digits), finest=finest) if diameter else Units()
    points = PointSet(name, coords, Metric(EUCLIDEAN, NEAREST, float(10**digits)), units, labels)
    note = (
        f"rounding none: Euclidean distances keep {counted(digits, 'decimal')}: a total is off by "
        f"at most {units.error:g} for each of its edges"
    )
    return Problem(points, (note,))


def checked_diameter(coords: Floats, norm: int, locate: Locate) -> float:
    """A bound on all distances. Refuses points for which it is not finite or could overflow."""
    if len(coords) == 0:
        return 0.0
    check_size(locate(0), len(coords))
    if coords.shape[1] > MAX_DIMENSIONS:
        raise InputError(f"{locate(0)}: a point may have {counted(MAX_DIMENSIONS, 'coordinate')}")
    _check_finite(coords, locate)
    sides = [float(np.ptp(axis)) for axis in coords.T]
    diameter = sum(sides) if norm == MANHATTAN else math.hypot(*sides)
    if diameter + 1 > (limit := min(MAX_DISTANCE, max_weight(len(coords)))):
        point = int(np.abs(coords - np.median(coords, axis=0)).max(axis=1).argmax())
        raise InputError(
            f"{locate(point)}: distances of up to {diameter:.3g} could overflow: a point set of "
            f"this size takes up to {limit:,}. Use a larger unit"
        )
    return diameter


def _check_finite(coords: Floats, locate: Locate) -> None:
    if not (usable := np.abs(coords) < 1e150).all():
        point, axis = divmod(int(usable.argmin()), coords.shape[1])
        fault = "is too large" if np.isfinite(coords[point, axis]) else "is not a finite number"
        raise InputError(f"{locate(point)}: the coordinate {coords[point, axis]} {fault}")


def _digits_to_keep(coords: Floats, diameter: float, largest: int) -> int:
    if diameter == 0:
        return 0
    largest = min(largest, max_weight(len(coords)) - 1)
    stretch = min(largest / diameter, _COORDINATE_PRECISION / float(np.abs(coords).max()))
    return max(0, int(min(math.log10(stretch), _MAX_DIGITS)))


def dimension_of(weight_type: str) -> int:
    """How many coordinates a point has under a weight type."""
    return 3 if weight_type.endswith("3D") or weight_type.startswith("XRAY") else 2
