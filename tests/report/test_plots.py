import numpy as np
import pytest

from matchbench.model.instance import Graph, PointSet
from matchbench.report.drawing import check_drawable, draw_matching
from matchbench.report.drawing.matching import matching_figure
from matchbench.report.plots import all_plots
from matchbench.report.plots.growth import families_plot
from matchbench.report.plots.style import rendered, styled
from matchbench.report.results import Results
from matchbench.support.errors import InputError
from tests.report.synthetic import HOSTILE, file_record, record, stored

SIZES = (50, 100, 200, 400, 800)


def plots_of(records, **parameters):
    return {plot.name: plot.figure for plot in all_plots(Results(stored(records, **parameters)))}


def texts(legend):
    return [text.get_text() for text in legend.get_texts()]


def triangles(figure):
    """The points that are drawn as stopped."""
    lines = [line for line in figure.axes[0].lines if line.get_marker() == "^"]
    picked = [(line.get_xydata(), line.get_markevery()) for line in lines]
    return [p for xy, at in picked for p in (xy[at] if isinstance(at, list) else xy).tolist()]


@pytest.fixture(scope="module")
def plots():
    """`a` is quadratic. `b` is cubic, and stopped at the largest size."""
    records = [record("a", 1e-6 * n**2, n=n, peak_bytes=n * 2**20) for n in SIZES]
    records += [record("b", 1e-8 * n**3, n=n, peak_bytes=2**20) for n in SIZES[:-1]]
    records.append(record("b", n=800, status="timeout", limit_seconds=1.0, peak_bytes=2**21))
    return plots_of(records)


def test_the_exponent_leaves_out_sizes_with_stopped_runs(plots):
    assert texts(plots["time-random-random"].axes[0].get_legend()) == ["k = 2.00", "k = 3.00"]


def test_each_family_has_a_panel_with_its_exponents():
    records = [
        record("a", n**k / 1e6, n=n, density=None, family=family, instance=f"{family}{n}")
        for family, k in (("disc", 1), ("product", 3))
        for n in SIZES
    ]
    with styled():
        panels = families_plot(Results(stored(records))).figure.axes
    found = [(axes.get_title(), *texts(axes.get_legend())) for axes in panels]
    assert found == [("disc", "k = 1.00"), ("product", "k = 3.00")]


def test_a_stopped_run_is_drawn_as_such_in_every_plot(plots):
    assert triangles(plots["time-random-random"]) == [[800, 1]]
    assert triangles(plots["memory-random-random"]) == [[800, 2**21]]
    assert triangles(plots["cactus"]) == [[5, 1]]
    assert [y for _, y in triangles(plots["profile"])] == [0.8]
    assert [patch.get_xy() for patch in plots["ratios-random-random"].axes[0].patches] == [(0, 4)]


def test_the_profile_counts_instances_within_a_factor_of_the_best(plots):
    a, b = (line.get_xydata()[1:-1] for line in plots["profile"].axes[0].lines[:2])
    assert a[:, 0] == pytest.approx([1, 1, 1, 1, 2])
    assert b == pytest.approx(np.array([[1, 0.2], [1, 0.4], [2, 0.6], [4, 0.8]]))


def test_the_heat_map_shows_the_ratios(plots):
    labels = [text.get_text() for text in plots["ratios-random-random"].axes[0].texts]
    assert labels[:4] == ["2.00", "1.00", "0.500", "0.250"]


@pytest.mark.slow
def test_a_legend_keeps_names_that_matplotlib_would_hide_or_parse():
    names = ["_hidden", r"$\nonsense$"]
    figure = plots_of([file_record("f", name) for name in names])["cactus"]
    assert texts(figure.legends[0]) == names
    assert rendered(figure, "svg").startswith(b"<?xml")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("records", "expected"),
    [
        ([record(status="error")], set()),
        ([file_record("empty", n=0, peak_bytes=0)], {"time-files", "cactus"}),
        ([record(status="timeout", limit_seconds=1.0)], {"time-random-random", "cactus"}),
        ([record(status="error"), record("b", status="skipped")], {"ratios-random-random"}),
    ],
)
def test_only_plots_with_something_to_show_are_made(records, expected):
    found = plots_of(records)
    assert set(found) == expected
    assert all(rendered(figure, "pdf") for figure in found.values())


def test_a_drawing_joins_the_pairs_and_marks_the_unmatched():
    points = PointSet("p", np.array([[0, 0], [5, 1], [2, 7]]))
    figure = matching_figure(points, np.array([[0, 2]]), points.coords)
    strokes, _, unmatched = figure.axes[0].lines
    assert strokes.get_xydata()[:2].tolist() == [[0, 0], [2, 7]]
    assert unmatched.get_xydata().tolist() == [[5, 1]]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("instance", "pairs", "name", "start"),
    [
        (Graph("$x", 6, [0, 1], [1, 2], [1, 1], labels=HOSTILE), [[0, 1]], "a.svg", b"<?xml"),
        (Graph("path", 3, [0, 1], [1, 2], [1, 1]), [[0, 1]], "a.PDF", b"%PDF"),
        (Graph("empty", 0, [], [], []), [], "a.png", b"\x89PNG"),
        (PointSet("same", np.zeros((2, 1))), [[0, 1]], "a.svg", b"<?xml"),
        (PointSet("space", np.eye(3)), [[0, 1]], "a.svg", b"<?xml"),
    ],
)
def test_a_drawing_takes_the_format_of_its_name(tmp_path, instance, pairs, name, start):
    draw_matching(instance, pairs, tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("n", "name", "cause"),
    [(2, "a.txt", "must end in"), (501, "a.svg", "up to 500")],
)
def test_what_cannot_be_drawn_is_refused(tmp_path, n, name, cause):
    with pytest.raises(InputError, match=cause):
        check_drawable(Graph("g", n, [0], [1], [1]), tmp_path / name)
