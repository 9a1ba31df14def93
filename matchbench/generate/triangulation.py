"""Triangulations of random points that do not depend on the triangulator's version.

Qhull measures its rounding against the whole point set. Among a million points, four may then
look cocircular to it, and it splits them along either diagonal. So every diagonal is checked again
from the differences of its four points, which are far more exact, and is flipped if it is wrong.
"""

from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull, Delaunay

from matchbench.model import Bools, Floats, Int32s

_BATCH = 2**16

Test = Callable[[Floats, Floats, Floats, Floats], Bools]
"""Whether triangle abc is wrong, given the far corner d of a neighbour. Each has a row per axis."""


def delaunay_triangles(points: Floats) -> Int32s:
    """The Delaunay triangles of four or more points in the plane."""
    mesh = Delaunay(points)
    return flipped(points, mesh.simplices, mesh.neighbors, in_circle)


def hull_triangles(points: Floats) -> Int32s:
    """The faces of the convex hull of four or more points on a sphere."""
    hull = ConvexHull(points)
    inside = (points[0] + points[1] + points[2] + points[3])[:, None] / 4

    def above(a: Floats, b: Floats, c: Floats, d: Floats) -> Bools:
        return _volume(b - a, c - a, d - a) * _volume(b - a, c - a, inside - a) < 0

    return flipped(points, hull.simplices, hull.neighbors, above)


def in_circle(a: Floats, b: Floats, c: Floats, d: Floats) -> Bools:
    """Whether d lies inside the circle through a, b and c."""
    b, c, d = (np.stack([x, y, x * x + y * y]) for x, y in (b - a, c - a, d - a))
    return _volume(b, c, d) * (b[0] * c[1] - b[1] * c[0]) < 0


def flipped(points: Floats, triangles: Int32s, neighbours: Int32s, is_wrong: Test) -> Int32s:
    """The triangles with each wrong diagonal flipped. No triangle may have two of them.

    `neighbours[t, i]` is the triangle across from corner i of triangle t, or -1.
    """
    mended = triangles.copy()
    axes = np.ascontiguousarray(points.T)
    own, corner = np.nonzero(neighbours > np.arange(len(triangles))[:, None])
    for start in range(0, len(own), _BATCH):
        first, i = own[start : start + _BATCH], corner[start : start + _BATCH]
        second = neighbours[first, i]
        a, b, c = (triangles[first, (i + turn) % 3] for turn in range(3))
        d = triangles[second].sum(axis=1) - b - c
        wrong = is_wrong(axes[:, a], axes[:, b], axes[:, c], axes[:, d])
        mended[first[wrong]] = np.column_stack([a[wrong], b[wrong], d[wrong]])
        mended[second[wrong]] = np.column_stack([a[wrong], c[wrong], d[wrong]])
    return mended


def _volume(p: Floats, q: Floats, r: Floats) -> Floats:
    """A determinant, written out because linear algebra libraries round differently."""
    return (
        p[0] * (q[1] * r[2] - q[2] * r[1])
        - p[1] * (q[0] * r[2] - q[2] * r[0])
        + p[2] * (q[0] * r[1] - q[1] * r[0])
    )
