"""A picture of a matching and its proof, on a point set or a small graph."""

from pathlib import Path

import numpy as np

from matchbench.model import Graph, Instance, Int32s
from matchbench.report.drawing.matching import matching_figure, places_of
from matchbench.report.drawing.proof import Proof, add_proof
from matchbench.report.files import save
from matchbench.report.plots.style import rendered, styled
from matchbench.support import InputError

__all__ = ["Proof", "check_drawable", "draw_matching", "places_of"]

KINDS = ("svg", "pdf", "png")
MAX_DRAWN_VERTICES = 500
MAX_DRAWN_EDGES = 20_000

MAX_POINTS_WITH_DUALS = 5000
"""A point is drawn once for each odd set around it, and more than these are too small to see."""


def check_drawable(instance: Instance, path: str | Path, duals: bool = False) -> None:
    """Raise InputError unless `draw_matching` can draw this instance to a file of this name."""
    if _kind(path) not in KINDS:
        raise InputError(f"{path}: a plot's name must end in .svg, .pdf or .png")
    if isinstance(instance, Graph) and (
        instance.n > MAX_DRAWN_VERTICES or instance.m > MAX_DRAWN_EDGES
    ):
        raise InputError(
            f"{instance.name}: a graph without coordinates can be drawn up to "
            f"{MAX_DRAWN_VERTICES} vertices and {MAX_DRAWN_EDGES:,} edges, and this one has "
            f"{instance.n:,} and {instance.m:,}; leave out --plot"
        )
    if duals and instance.n > MAX_POINTS_WITH_DUALS:
        raise InputError(
            f"{instance.name}: a proof can be drawn up to {MAX_POINTS_WITH_DUALS:,} points, "
            f"and this one has {instance.n:,}; leave out --duals"
        )


def draw_matching(
    instance: Instance, pairs: Int32s, path: str | Path, proof: Proof | None = None
) -> None:
    """Draw the matched pairs, one row each, in the format that the path's ending names."""
    check_drawable(instance, path, proof is not None)
    pairs, places = np.asarray(pairs, np.int32).reshape(-1, 2), places_of(instance)
    with styled():
        figure = matching_figure(instance, pairs, places)
        if proof and instance.n:
            add_proof(figure, instance, pairs, places, proof)
    save(Path(path), rendered(figure, _kind(path)))


def _kind(path: str | Path) -> str:
    return Path(path).suffix[1:].lower()
