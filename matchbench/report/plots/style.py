"""What all plots share. No global setting of matplotlib is changed for longer than a call."""

import io
import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, PercentFormatter

from matchbench.report.cells import Cell
from matchbench.report.limits import conditions
from matchbench.report.measure import Measure
from matchbench.report.results import Results
from matchbench.report.words import SIZES, folded
from matchbench.support import printable

WIDTH = 6.8
"""Inches: the text width of a paper."""

COLOURS = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#000000", "#56B4E9"),
    *("#882255", "#999933", "#332288", "#888888", "#8C510A"),
)
"""For colour-blind readers: Okabe and Ito's palette without its faint yellow, then darker ones."""

_LEGEND_ROW = 0.17  # inches
_MARKERS = "osDvPX*<>"
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1, 1, 1)), (0, (7, 1.5)), (0, (2, 2)))
STOPPED_MARKER: dict[str, Any] = {"marker": "^", "markerfacecolor": "white", "linestyle": "none"}

_SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "xtick.minor.size": 0,
    "ytick.minor.size": 0,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "text.parse_math": False,  # a dollar in a user's name is a dollar
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
    "svg.hashsalt": "matchbench",  # the same records give the same bytes
}
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


class Plot(NamedTuple):
    """A figure and the words that go with it."""

    name: str  # a file name, unique in a report
    title: str
    caption: str
    figure: Figure


def caption(results: Results, cells: list[Cell], meaning: str) -> str:
    """What a plot shows, and the limits that held for its runs."""
    return f"{meaning} {conditions(results, cells)}"


@contextmanager
def styled() -> Iterator[None]:
    """Our settings, whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _SETTINGS]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def rendered(figure: Figure, kind: str) -> bytes:
    """The figure as an `svg`, `pdf` or `png` file."""
    buffer = io.BytesIO()
    with styled():
        figure.savefig(buffer, format=kind, dpi=200, metadata=_UNDATED.get(kind))
    figure.set_layout_engine("none")  # laying out takes half the time, and need be done only once
    return buffer.getvalue()


def panels(count: int, height: float, abreast: int = 2) -> tuple[Figure, list[Axes]]:
    """A figure with this many panels on one vertical scale, each `height` inches high."""
    columns = min(count, abreast)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(WIDTH, 0.6 + rows * height), layout="constrained")
    grid = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel().tolist()
    for spare in grid[count:]:
        spare.remove()
    return figure, grid[:count]


def line_style(results: Results, solver: str, **changes: Any) -> dict[str, Any]:
    """A solver's look in every plot. Shape and dashes repeat what colour says."""
    return nth_style(results.solvers.index(solver)) | changes


def nth_style(index: int) -> dict[str, Any]:
    """The look of one of several curves."""
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": _MARKERS[index % len(_MARKERS)],
        "linestyle": _DASHES[index % len(_DASHES)],
    }


def draw_curve(axes: Axes, points: Sequence[tuple[float, float, bool]], style: dict) -> None:
    """Each point is x, y and whether it is hollow, as one with stopped runs is."""
    xs, ys, hollow = zip(*points, strict=True)
    axes.plot(xs, ys, markevery=[not flag for flag in hollow], **style)
    axes.plot(xs, ys, markevery=list(hollow), color=style["color"], markersize=5, **STOPPED_MARKER)


def label(text: str, width: int = 36) -> str:
    """A user's name, fit to draw."""
    return "\n".join(folded(printable(text), width))


def add_legend(figure: Figure, results: Results, solvers: Sequence[str], stopped: str = "") -> None:
    """Name the solvers below the panels, and explain the marker of stopped runs if asked."""
    lines = [(label(results.heading(s)), Line2D([], [], **line_style(results, s))) for s in solvers]
    place_legend(figure, lines, stopped)


def place_legend(figure: Figure, lines: list[tuple[str, Line2D]], stopped: str) -> None:
    """Name these lines below the panels. The figure grows by what they take."""
    if stopped:
        lines = [*lines, (stopped, Line2D([], [], color="#555555", markersize=5, **STOPPED_MARKER))]
    names, handles = zip(*lines, strict=True)
    legend = figure.legend(
        handles, ["."] * len(names), loc="outside lower center", ncols=3, handlelength=3.2
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set_text(name)  # some releases drop a label that starts with an underscore
    figure.set_figheight(figure.get_figheight() + _LEGEND_ROW * ((len(names) - 1) // 3))


def measure_axis(axes: Axes, which: str, measure: Measure) -> None:
    """Scale and label the `x` or `y` axis once its figures are drawn. Only gaps are linear."""
    axis = axes.xaxis if which == "x" else axes.yaxis
    if not measure.floor:
        axis.set_major_formatter(PercentFormatter(1))
        return
    axes.set(**{f"{which}scale": "log"})
    log_ticks(axis, measure.scale.show)
    if measure.scale is SIZES:
        low, high = axis.get_view_interval()
        axis.set_major_locator(LogLocator(base=4 if high > 64 * low else 2, numticks=12))


def log_ticks(axis: Axis, show: Callable[[float], str]) -> None:
    """Label a logarithmic axis at powers of ten, or more often where it spans few of them."""
    low, high = axis.get_view_interval()
    decades = math.log10(high / low)
    steps = (1,) if decades > 2.2 else (1, 2, 5) if decades > 0.8 else (1, 1.2, 1.5, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=steps, numticks=12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: _bare(show(value))))
    axis.set_minor_formatter(NullFormatter())


def _bare(text: str) -> str:
    """`1.00 ms` as `1 ms`."""
    number, space, unit = text.partition(" ")
    if "e" in number:
        return text
    return (number.rstrip("0").rstrip(".") if "." in number else number) + space + unit
