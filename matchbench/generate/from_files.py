"""The builder of variants: sparse graphs on a file's points, and weights for a file's edges."""

from dataclasses import replace

import numpy as np
from scipy.spatial import Delaunay, KDTree, QhullError

from matchbench.generate.edges import distinct_edges
from matchbench.generate.graphs import drawn
from matchbench.generate.variants import DELAUNAY, OWN, SEEDED, Variant
from matchbench.jit.compiled import entry
from matchbench.model import Floats, Graph, Instance, Int32s, Int64s, PointSet, Units, limits
from matchbench.model.distance import GEO, MANHATTAN, MAXIMUM
from matchbench.support import InputError


def derived(variant: Variant, instance: Instance) -> Graph:
    """The variant's graph. Its vertices are the file's, in order, and are numbered from 1."""
    if isinstance(instance, PointSet):
        if variant.neighbours is None:
            raise InputError("the weights of points are their distances: add --neighbours")
        instance = _among_neighbours(instance, variant.neighbours)
    elif variant.neighbours is not None:
        raise InputError("--neighbours is for points, and this file holds a graph: leave it out")
    name = instance.name + variant.suffix
    if variant.weights == OWN:
        return replace(instance, name=name)
    if variant.max_weight > (most := limits.max_weight(instance.n)):
        raise InputError(f"--max-weight can be at most {most:,} for so many vertices")
    order = np.lexsort((instance.v, instance.u))  # so that the order of lines decides nothing
    u, v = instance.u[order], instance.v[order]
    return Graph(name, instance.n, u, v, _weights(variant, instance.n, u, v), left=instance.left)


def _weights(variant: Variant, n: int, u: Int32s, v: Int32s) -> Int64s:
    if variant.weights in SEEDED:
        return drawn(variant, len(u), tied=3)
    if variant.weights == "unit":
        return np.ones(len(u), np.int64)
    tails = np.concatenate([u, v])
    degree = np.bincount(tails, minlength=n)
    if variant.weights == "degrees":
        return _rounded_up(variant.max_weight, degree[u] * degree[v])
    arcs = np.argsort(tails, kind="stable")
    common = np.zeros(len(tails), np.int64)
    common[arcs] = _common_neighbours(np.append(0, degree.cumsum()), np.concatenate([v, u])[arcs])
    common = common.reshape(2, -1).max(axis=0)
    return _rounded_up(variant.max_weight * (common + 1), degree[u] + degree[v] - common)


def _rounded_up(numerator: int | Int64s, denominator: Int64s) -> Int64s:
    """The quotient, so that no edge comes to weigh nothing."""
    return (numerator + denominator - 1) // denominator


@entry
def _common_neighbours(start: Int64s, head: Int32s) -> Int64s:
    """By arc: the neighbours that its ends share, or 0 if its head has the greater degree.

    Only the shorter list of each edge is walked, so a hub costs no more than its edges.
    """
    common = np.zeros(len(head), np.int64)
    marked_by = np.full(len(start) - 1, -1, np.int64)
    for tail in range(len(start) - 1):
        for arc in range(start[tail], start[tail + 1]):
            marked_by[head[arc]] = tail
        for arc in range(start[tail], start[tail + 1]):
            first, last = start[head[arc]], start[head[arc] + 1]
            if last - first <= start[tail + 1] - start[tail]:
                for onward in range(first, last):
                    if marked_by[head[onward]] == tail:
                        common[arc] += 1
    return common


def _among_neighbours(points: PointSet, neighbours: str | int) -> Graph:
    """The weights are the distances as they were rounded in reading, and count as exact."""
    pairs = _delaunay(points) if neighbours == DELAUNAY else _nearest(points, int(neighbours))
    u, v = (ends.astype(np.int32) for ends in distinct_edges(max(points.n, 1), pairs))
    return Graph(points.name, points.n, u, v, points.weights(u, v), Units(points.units.digits))


def _delaunay(points: PointSet) -> Int64s:
    coords = points.coords
    if coords.shape[1] != 2 or points.metric.norm == GEO:
        raise InputError("--neighbours delaunay is for points in the plane: give a number instead")
    try:
        mesh = Delaunay(coords - coords[:1])  # far from the origin, Qhull would lose digits
    except (QhullError, ValueError):  # they lie on one line, or there are none
        order = np.lexsort(coords.T)
        return np.column_stack([order[:-1], order[1:]])
    sides = [mesh.simplices[:, corners] for corners in ([0, 1], [1, 2], [2, 0])]
    # Qhull leaves out a point that lies on another. It is joined to its triangle's corners.
    twin, triangle, _ = mesh.coplanar.T
    sides += [np.column_stack([twin, corner]) for corner in mesh.simplices[triangle].T]
    return np.concatenate(sides)


def _nearest(points: PointSet, k: int) -> Int64s:
    """Each point with its k nearest. Of equally near ones, the earlier in the file is taken."""
    n, k = points.n, min(k, points.n - 1)
    if k < 1:
        return np.empty((0, 2), np.int64)
    if n * k > limits.MAX_EDGES:
        raise InputError(f"that is over {limits.MAX_EDGES:,} edges: lower --neighbours")
    coords = _on_sphere(points.coords) if points.metric.norm == GEO else points.coords
    power = {MANHATTAN: 1, MAXIMUM: np.inf}.get(points.metric.norm, 2)
    tree, waiting, width, pairs = KDTree(coords), np.arange(n), k + 1, []
    while len(waiting):
        width = min(2 * width, n)
        distance, near = tree.query(coords[waiting], width, p=power)
        has_every_tie = (distance[:, -1] > distance[:, k]) | (width == n)
        distance[near == waiting[:, None]] = np.inf
        chosen = np.take_along_axis(near, np.lexsort((near, distance))[:, :k], axis=1)
        own = waiting[has_every_tie].repeat(k)
        pairs.append(np.column_stack([own, chosen[has_every_tie].ravel()]))
        waiting = waiting[~has_every_tie]
    return np.concatenate(pairs)


def _on_sphere(degrees_minutes: Floats) -> Floats:
    """TSPLIB's DDD.MM as points in space, whose chords have the order of their arcs."""
    degrees = np.trunc(degrees_minutes)
    latitude, longitude = np.radians(degrees + (degrees_minutes - degrees) * 100 / 60).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])
