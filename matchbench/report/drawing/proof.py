"""Duals under a drawn matching: discs and moats where they are lengths, and marks elsewhere."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from scipy.spatial.distance import cdist

from matchbench.model import NONE, Duals, Floats, Instance, Int32s, Objective, PointSet
from matchbench.model.distance import ATT, EUCLIDEAN, MANHATTAN, MAXIMUM
from matchbench.report.drawing.moats import Moats, moats_of
from matchbench.report.plots.style import COLOURS

_DISC, _RIM = "#cfe6f5", "#6b7280"
_TINTS = ("#fbd38d", "#fdeccb")  # of odd sets, by turns as they nest
_POSITIVE, _NEGATIVE = COLOURS[2:4]
_MOST_VECTORS = 5000  # more shapes than this are drawn as pixels, to keep the file small

_UNIT_BALLS = {
    EUCLIDEAN: Path.unit_circle(),
    ATT: Path.circle(radius=10**0.5),
    MANHATTAN: Path.unit_regular_polygon(4),
    MAXIMUM: Path(2 * np.asarray(Path.unit_rectangle().vertices) - 1, Path.unit_rectangle().codes),
}


class Proof(NamedTuple):
    """Duals that prove a matching optimal for an objective."""

    duals: Duals
    objective: Objective


def add_proof(
    figure: Figure, instance: Instance, pairs: Int32s, places: Floats, proof: Proof
) -> None:
    """Draw the duals under a figure's matching, with a legend that says what they mean."""
    axes, thickness = figure.axes[0], min(1.0, 12 / instance.n**0.5)
    is_shortest_perfect = proof.objective.sign < 0 and 2 * len(pairs) == instance.n
    if is_shortest_perfect and (ball := _unit_ball(instance)) is not None:
        keys = _draw_moats(axes, places, moats_of(proof.duals, pairs), ball, thickness)
        title = (
            "Every perfect matching must cross each disc and moat.\n"
            "This one crosses each once, and nothing else, so none is shorter."
        )
    else:
        keys = _draw_marks(axes, places, proof.duals, thickness)
        keys += _draw_outlines(axes, places, proof.duals, thickness)
        title = "These duals are not lengths in the plane, so there are no discs and moats."
    figure.legend(handles=keys, title=title, loc="outside lower center", ncols=3)


def _unit_ball(instance: Instance) -> Path | None:
    """The places within a weight of 1 from the origin, if weights are distances in the plane."""
    if not isinstance(instance, PointSet) or instance.coords.shape[1] > 2:
        return None
    if (ball := _UNIT_BALLS.get(instance.metric.norm)) is None:
        return None
    return Path(np.asarray(ball.vertices) / instance.metric.stretch, ball.codes)


def _draw_moats(
    axes: Axes, places: Floats, moats: Moats, unit: Path, thickness: float
) -> list[Artist]:
    """A moat's far bank is a union of balls. Those inside it are painted over it."""
    banks = defaultdict(list)  # (point, reach), by the number of moats further out
    for point, sets in enumerate(moats.around):
        widths = moats.width[sets]
        reaches = moats.radius[point] + np.cumsum(widths[widths > 0])
        for depth, reach in enumerate(reaches[::-1]):
            banks[depth].append((point, reach))
    layers = [(banks[depth], _TINTS[depth % 2]) for depth in range(len(banks))]
    layers.append((list(enumerate(moats.radius)), _DISC))
    pixels = sum(len(balls) for balls, _ in layers) > _MOST_VECTORS
    for balls, colour in layers:
        points, reaches = (np.array(column) for column in zip(*balls, strict=True))
        corners = places[points, None] + reaches[:, None, None] * unit.vertices
        union = Path(corners.reshape(-1, 2), np.tile(np.asarray(unit.codes), len(points)))
        _paint(axes, union, pixels, fill=False, color=_RIM, linewidth=thickness)
        _paint(axes, union, pixels, facecolor=colour, linewidth=0)
        axes.update_datalim(union.vertices)
    axes.margins(0.01)
    keys: list[Artist] = [_swatch(_DISC, "disc: the dual of a point")]
    return [*keys, _swatch(_TINTS[0], "moat: the dual of an odd set")] if banks else keys


def _draw_marks(axes: Axes, places: Floats, duals: Duals, thickness: float) -> list[Artist]:
    """A mark's area is in proportion to the size of its vertex's dual."""
    y = duals.vertex.astype(float)
    areas = (16 * thickness) ** 2 * np.abs(y) / max(np.abs(y).max(), 1)
    keys: list[Artist] = []
    for chosen, marker, colour, sign in (
        (y > 0, "o", _POSITIVE, ">"),
        (y < 0, "v", _NEGATIVE, "<"),
    ):
        if chosen.any():
            look: dict[str, Any] = {"marker": marker, "color": colour, "alpha": 0.55}
            x_and_y = places[chosen].T
            axes.scatter(x_and_y[0], x_and_y[1], areas[chosen], linewidths=0, zorder=1.5, **look)
            name = f"a vertex's dual y {sign} 0, by area"
            keys.append(Line2D([], [], linestyle="none", markersize=8, label=name, **look))
    return keys


def _draw_outlines(axes: Axes, places: Floats, duals: Duals, thickness: float) -> list[Artist]:
    """An odd set is a band along a tree of its members, since a hull would hold others too."""
    parts: dict[int, list[list[int]]] = defaultdict(list)  # by set: its vertices and its children
    for vertex, index in enumerate(duals.innermost.tolist()):
        parts[index].append([vertex])
    links: dict[int, list[tuple[int, int]]] = defaultdict(list)
    heights: dict[int, int] = defaultdict(int)
    for index, parent in enumerate(duals.parent.tolist()):
        links[index] += _joining(places, parts[index])
        links[parent] += links[index]
        parts[parent].append([vertex for part in parts[index] for vertex in part])
        heights[parent] = max(heights[parent], heights[index] + 1)
    step = thickness * min(7, 28 / max(heights[NONE], 1))
    with_dual = np.flatnonzero(duals.odd_set).tolist()
    shown = sorted((index for index in with_dual if links[index]), key=heights.__getitem__)
    pixels = sum(len(links[index]) for index in shown) > _MOST_VECTORS
    for index in reversed(shown):
        ends = places[np.ravel(links[index])]
        tree = Path(ends, np.tile([Path.MOVETO, Path.LINETO], len(links[index])))
        width, rim = 18 * thickness + step * heights[index], min(thickness, max(step / 4, 0.2))
        for colour, more in ((_RIM, rim), (_TINTS[heights[index] % 2], 0)):
            _paint(axes, tree, pixels, fill=False, color=colour, linewidth=width + more)
    room = 0.06 * np.ptp(places, axis=0).max()  # for the bands, whose widths are not in data units
    axes.update_datalim([places.min(axis=0) - room, places.max(axis=0) + room])
    return [_swatch(_TINTS[0], "an odd set with a dual z > 0")] if shown else []


def _joining(places: Floats, parts: list[list[int]]) -> Iterator[tuple[int, int]]:
    """Short links that join some groups of vertices, outwards from the largest."""
    joined, *others = sorted(parts, key=len, reverse=True)
    for part in sorted(others, key=lambda part: cdist(places[part], places[joined]).min()):
        row, column = divmod(int(cdist(places[part], places[joined]).argmin()), len(joined))
        yield part[row], joined[column]
        joined = joined + part


def _paint(axes: Axes, path: Path, as_pixels: bool, **look: Any) -> None:
    """Add a shape under the matching, and over the earlier shapes."""
    patch = PathPatch(path, zorder=-1, rasterized=as_pixels, snap=False, capstyle="round", **look)
    patch.set_in_layout(False)  # measuring its curves would take far longer than drawing them
    axes.add_artist(patch)


def _swatch(colour: str, name: str) -> Patch:
    return Patch(facecolor=colour, edgecolor=_RIM, linewidth=0.5, label=name)
