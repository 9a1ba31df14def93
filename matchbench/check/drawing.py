"""A counterexample as a picture: the same graph once for each answer, with its weights."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from matchbench.model import Floats, Graph, Instance, Int32s
from matchbench.report.drawing import places_of
from matchbench.report.plots.style import COLOURS, label, rendered, styled

_MOST_WEIGHTS = 60  # more would hide the graph


def drawing(instance: Instance, answers: list[tuple[str, Int32s]]) -> bytes:
    """A PNG file with a panel for each title and its pairs."""
    places = places_of(instance)
    side = float(np.clip(0.95 * instance.n**0.5, 3, 7))
    with styled():
        figure = Figure(figsize=(side * len(answers), side + 0.3), layout="constrained")
        panels = figure.subplots(1, len(answers), squeeze=False)[0]
        for axes, (title, pairs), colour in zip(panels, answers, COLOURS[1::-1], strict=False):
            known = ((pairs >= 0) & (pairs < instance.n)).all(axis=1)
            _panel(axes, instance, places, pairs[known], colour)
            axes.set_title(label(title, 45))
    return rendered(figure, "png")


def _panel(axes: Axes, instance: Instance, places: Floats, pairs: Int32s, colour: str) -> None:
    axes.add_collection(LineCollection(list(places[pairs]), colors=colour, linewidths=3, zorder=2))
    centred: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": 7}
    if isinstance(instance, Graph):
        lines = places[np.column_stack((instance.u, instance.v))]
        axes.add_collection(LineCollection(list(lines), colors="#aaaaaa", linewidths=0.8, zorder=1))
        if instance.m <= _MOST_WEIGHTS:
            box = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none"}
            for middle, weight in zip(lines.mean(axis=1), instance.weight, strict=True):
                axes.annotate(str(weight), middle, bbox=box, zorder=3, **centred)
    axes.scatter(places[:, 0], places[:, 1], s=150, c="#333333", zorder=4, clip_on=False)
    for name, spot in zip(instance.labels, places, strict=True):
        axes.annotate(str(name), spot, color="white", zorder=5, **centred)
    axes.margins(0.08)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
