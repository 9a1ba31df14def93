"""The weight types that are no metric of a point set, and so are computed for every pair."""

from collections.abc import Callable
from functools import partial

import numpy as np

from matchbench.inputs.building.graphs import EdgeList
from matchbench.inputs.building.points import checked_diameter
from matchbench.inputs.building.tables import triangle
from matchbench.inputs.limits import check_memory, check_size
from matchbench.inputs.numbers.decimals import BATCH, Decimals, Locate
from matchbench.model import Floats
from matchbench.model.distance import MANHATTAN

_SPHERE_METRES = 6_378_388.0
_EQUATOR_KILOMETRES, _FLATTENING = 6378.137, 1 / 298.257


def _xray(speeds: tuple[float, ...], one: Floats, other: Floats, side: float) -> Floats:
    """A hundred times the time of the slowest of three motors. The first turns either way."""
    turns = np.abs(one - other)
    turns[:, 0] = np.minimum(turns[:, 0], np.abs(turns[:, 0] - 360))
    return 100 * (turns / speeds).max(axis=1)


def _torus(one: Floats, other: Floats, side: float) -> Floats:
    gaps = np.abs(one - other)
    return np.sqrt((np.minimum(gaps, side - gaps) ** 2).sum(axis=1))


def _great_circle(one: Floats, other: Floats, side: float) -> Floats:
    """Metres between latitudes and longitudes in degrees. GEOM adds 1 and then rounds down."""
    a, b = (_on_unit_sphere(*np.radians(points).T) for points in (one, other))
    angle = np.arctan2(np.linalg.norm(np.cross(a, b), axis=1), (a * b).sum(axis=1))
    return _SPHERE_METRES * angle + 0.5


def _on_unit_sphere(latitude: Floats, longitude: Floats) -> Floats:
    ring = np.cos(latitude)
    return np.column_stack((ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)))


def _ellipsoid(one: Floats, other: Floats) -> Floats:
    """Kilometres, by Andoyer's correction of the great circle for the Earth's flattening."""
    one, other = np.radians(one), np.radians(other)
    middle = np.sin((one[:, 0] + other[:, 0]) / 2) ** 2
    north, east = (np.sin((one - other) / 2) ** 2).T
    near = north * (1 - east) + (1 - middle) * east  # the haversine of the angle between them
    far = (1 - north) * (1 - east) + middle * east  # and 1 minus that
    half = np.arctan2(np.sqrt(near), np.sqrt(far))
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = 3 * np.sqrt(near * far) / half
        bulge = (ratio - 1) * middle * (1 - north) / far - (ratio + 1) * (1 - middle) * north / near
    return _EQUATOR_KILOMETRES * half * (2 + _FLATTENING * np.where(np.isfinite(bulge), bulge, 0))


def _degrees(degrees_minutes: Floats) -> Floats:
    whole = np.trunc(degrees_minutes)
    return whole + (degrees_minutes - whole) * 5 / 3


FORMULAS: dict[str, Callable[[Floats, Floats, float], Floats]] = {
    "XRAY1": partial(_xray, (1.0, 1.0, 1.0)),
    "XRAY2": partial(_xray, (1.25, 1.5, 1.15)),
    "TOR_2D": _torus,
    "TOR_3D": _torus,
    "GEOM": _great_circle,
    "GEO_MEEUS": lambda one, other, side: _ellipsoid(_degrees(one), _degrees(other)),
    "GEOM_MEEUS": lambda one, other, side: 1000 * _ellipsoid(one, other),
}
"""From the two ends of some pairs, and the side of a torus, to weights before rounding."""


def all_edges(
    coords: Floats, weight_type: str, scale: int, side: float, locate: Locate
) -> EdgeList:
    """Every pair, with its weight times `scale` rounded to the nearest integer."""
    n = len(coords)
    checked_diameter(coords, MANHATTAN, locate)
    if n:
        check_size(locate(0), n, n * (n - 1) // 2)
        check_memory(locate(0), 32 * n * n)
    u, v = triangle(n, upper=True, diagonal=False)
    weights = np.empty(len(u))
    for start in range(0, len(u), BATCH):
        part = slice(start, start + BATCH)
        weights[part] = scale * FORMULAS[weight_type](coords[u[part]], coords[v[part]], side)
    rounded = Decimals.whole(np.minimum(weights + 0.5, 9e17))  # too large, and so refused
    return EdgeList(n, u, v, rounded, lambda edge: locate(v[edge]))
