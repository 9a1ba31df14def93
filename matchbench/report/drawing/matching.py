"""A picture of a matching, on a point set or a small graph."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from matchbench.model import Floats, Graph, Instance, Int32s, PointSet
from matchbench.model.distance import GEO
from matchbench.report.plots.style import COLOURS, WIDTH, label
from matchbench.support import counted

_MOST_LABELS = 60
_LAYOUTS = 6
_MOST_VECTORS = 20_000  # more points than this are drawn as pixels, to keep the file small
_MATCHED, _UNMATCHED = COLOURS[:2]


def matching_figure(instance: Instance, pairs: Int32s, places: Floats) -> Figure:
    """Matched pairs are blue lines, and unmatched vertices are orange squares."""
    figure = Figure(figsize=(WIDTH, _height(places)), layout="constrained")
    axes = figure.subplots()
    scale = min(1.0, 12 / max(instance.n, 1) ** 0.5)
    if isinstance(instance, Graph):
        ends = np.column_stack((instance.u, instance.v))
        axes.add_collection(LineCollection(list(places[ends]), colors="#c8c8c8", linewidths=0.6))
    pixels = instance.n > _MOST_VECTORS
    # One line with breaks draws far faster than a line for each pair.
    strokes = np.pad(places[pairs], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
    for start in range(0, len(pairs), 1000):
        line = strokes[start : start + 1000].reshape(-1, 2).T
        axes.plot(*line, color=_MATCHED, linewidth=max(0.1, 2.2 * scale), rasterized=pixels)
    free = np.ones(instance.n, bool)
    free[pairs] = False
    dots: dict[str, Any] = {"linestyle": "none", "markeredgewidth": 0, "rasterized": pixels}
    axes.plot(*places[~free].T, marker="o", color="#222222", markersize=4 * scale, **dots)
    axes.plot(*places[free].T, marker="s", color=_UNMATCHED, markersize=max(3, 6 * scale), **dots)
    _caption(axes, instance, places, len(pairs))
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    return figure


def places_of(instance: Instance) -> Floats:
    """Where to draw each vertex. A point keeps its first two coordinates, with latitude upwards."""
    if isinstance(instance, Graph):
        return _layout(instance) if instance.n > 1 else np.zeros((instance.n, 2))
    places = np.pad(instance.coords, ((0, 0), (0, 2)))[:, :2]
    return places[:, ::-1] if instance.metric.norm == GEO else places


def _layout(graph: Graph) -> Floats:
    """Two declared sides as columns, or else the least crowded of some Kamada-Kawai layouts.

    Those need a distance for every pair, so vertices that no path joins get a moderate one.
    """
    import networkx as nx  # slow to import, and points do not need it

    shape = nx.empty_graph(graph.n)
    shape.add_edges_from(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
    if graph.left is not None and graph.left.any() and not graph.left.all():
        found = nx.bipartite_layout(shape, np.flatnonzero(graph.left).tolist())
        return np.array([found[vertex] for vertex in shape])
    known = dict(nx.shortest_path_length(shape))
    far = 1 + max(max(row.values()) for row in known.values()) / 2
    distances = {u: {v: known[u].get(v, far) for v in shape} for u in shape}

    def attempt(start: Floats | None) -> Floats:
        places = None if start is None else dict(enumerate(start))
        found = nx.kamada_kawai_layout(shape, distances, places)
        return np.array([found[vertex] for vertex in shape])

    def crowding(places: Floats) -> float:
        marks = np.vstack((places, (places[graph.u] + places[graph.v]) / 2))
        apart = np.linalg.norm(marks[:, None] - marks, axis=2)[np.triu_indices(len(marks), 1)]
        return float(np.sum((apart + 0.01) ** -3))

    if max(graph.n, graph.m) > _MOST_LABELS:
        return attempt(None)
    return min(map(attempt, np.random.default_rng(0).random((_LAYOUTS, graph.n, 2))), key=crowding)


def _height(places: Floats) -> float:
    width, height = np.ptp(places, axis=0) if len(places) else (0, 0)
    return 0.4 + WIDTH * float(np.clip(height / width if width else 1, 0.3, 1.2))


def _caption(axes: Axes, instance: Instance, places: Floats, pairs: int) -> None:
    unmatched = instance.n - 2 * pairs
    title = f"{instance.name}: {counted(pairs, 'pair')}"
    title += f", {unmatched:,} unmatched (squares)" if unmatched else ""
    if isinstance(instance, PointSet) and instance.coords.shape[1] > 2:
        title += ", in the first two coordinates"
    axes.set_title(label(title, 90))
    if instance.n <= _MOST_LABELS:
        for name, (x, y) in zip(instance.labels, places, strict=True):
            axes.annotate(label(str(name), 20), (x, y), xytext=(4, 4), textcoords="offset points")
