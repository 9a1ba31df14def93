"""The picture of a proof."""

import itertools

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex

from matchbench.model import NONE, Duals, Graph, Objective, PointSet
from matchbench.model.distance import ATT, EUCLIDEAN, GEO, MANHATTAN, MAXIMUM, Metric
from matchbench.report.drawing import Proof, check_drawable, draw_matching, places_of
from matchbench.report.drawing.matching import matching_figure
from matchbench.report.drawing.moats import moats_of
from matchbench.report.drawing.proof import add_proof
from matchbench.solvers.registry import parse_spec
from matchbench.support import InputError

ROUNDING = 2  # weights are whole, so each of a few triangle inequalities may fail by up to 1
TRIANGLES = np.array([[0, 0], [0, 40], [30, 20], [230, 20], [260, 0], [260, 40]])


def solved(instance, objective=Objective.MIN_PERFECT, solver="edmonds"):
    spec = parse_spec(solver)
    solution = spec.solver.solve(instance, objective, spec.options)
    certificate = solution.certificate
    return solution.pairs, Proof(certificate.gain or certificate.size, objective)


def clustered(seed, norm=EUCLIDEAN):
    rng = np.random.default_rng(seed)
    coords = 1e5 * rng.random((6, 2))[np.arange(30) % 6] + rng.normal(0, 6000, (30, 2))
    return PointSet("clusters", coords, Metric(norm))


def crossed(moats, u, v):
    between = [*{*moats.around[u]} ^ {*moats.around[v]}]
    return moats.radius[u] + moats.radius[v] + moats.width[between].sum()


def assert_packed(points, pairs, moats):
    graph = points.as_graph()
    ends = zip(graph.u.tolist(), graph.v.tolist(), strict=True)
    length = dict(zip(ends, graph.weight.tolist(), strict=True))
    assert min(moats.radius.min(), moats.width.min(initial=0)) >= 0
    for u, v in itertools.combinations(range(points.n), 2):
        assert crossed(moats, u, v) <= length[u, v] + ROUNDING
    lengths = [length[min(pair), max(pair)] for pair in pairs.tolist()]
    assert [crossed(moats, *pair) for pair in pairs] == pytest.approx(lengths, abs=1)
    assert moats.radius.sum() + moats.width.sum() == pytest.approx(sum(lengths), abs=1)


@pytest.mark.parametrize("solver", ["edmonds", "cutting-plane-highs"])
@pytest.mark.parametrize("norm", [EUCLIDEAN, MANHATTAN, MAXIMUM])
def test_discs_and_moats_fill_the_matched_edges_and_do_not_overlap(solver, norm):
    if solver != "edmonds":
        pytest.importorskip("highspy")
    for seed in range(5):
        points = clustered(seed, norm)
        pairs, proof = solved(points, solver=solver)
        assert_packed(points, pairs, moats_of(proof.duals, pairs))


def test_a_negative_radius_is_taken_from_the_disc_that_covers_the_point():
    points, pairs = PointSet("p", np.array([[0], [100]])), np.array([[0, 1]])
    moats = moats_of(Duals.without_sets(1, np.array([30, -130])), pairs)
    assert moats.radius.tolist() == [0, 100]
    assert_packed(points, pairs, moats)


def test_a_negative_radius_is_taken_from_the_moat_that_covers_the_point():
    points = PointSet("p", np.array([[0], [0], [0], [100]]))
    pairs, innermost = np.array([[0, 1], [2, 3]]), np.array([0, 0, 0, NONE])
    y, z = np.array([-130, -130, -130, 30]), np.array([260])
    moats = moats_of(Duals(1, y, innermost, z, np.array([NONE])), pairs)
    assert (moats.radius.tolist(), moats.width.tolist()) == ([0, 0, 0, 0], [100])
    assert_packed(points, pairs, moats)


def drawn(instance, objective, with_pairs=True):
    pairs, proof = solved(instance, objective)
    places = places_of(instance)
    figure = matching_figure(instance, pairs if with_pairs else pairs[:0], places)
    add_proof(figure, instance, pairs, places, proof)
    return figure


@pytest.mark.parametrize(
    "metric", [Metric(), Metric(stretch=100), Metric(ATT, stretch=10), Metric(MANHATTAN)]
)
def test_the_gap_between_two_triangles_is_painted_over_along_their_edge_alone(metric):
    figure = drawn(PointSet("p", TRIANGLES, metric), Objective.MIN_PERFECT, with_pairs=False)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1] / 255

    def colour(x, y):
        column, row = figure.axes[0].transData.transform((x, y)).astype(int)
        return to_hex(pixels[row, column])

    assert "#ffffff" not in {colour(x, 20) for x in range(45, 216, 2)}
    moats = moats_of(solved(PointSet("p", TRIANGLES, metric))[1].duals, np.empty((0, 2), int))
    meeting = 30 + 200 * (moats.radius[2] + moats.width[moats.around[2]].sum()) / crossed(
        moats, 2, 3
    )
    assert colour(meeting, 120) == "#ffffff"


@pytest.mark.parametrize(
    ("instance", "objective"),
    [
        (PointSet("p", TRIANGLES), Objective.MAX_PERFECT),
        (PointSet("p", TRIANGLES[:5]), Objective.CARDINALITY_MIN_WEIGHT),
        (PointSet("p", TRIANGLES[:5]), Objective.CARDINALITY),
        (PointSet("p", TRIANGLES / 10, Metric(GEO)), Objective.MIN_PERFECT),
        (PointSet("p", 100 * np.eye(4)), Objective.MIN_PERFECT),
        (Graph("g", 3, [0, 0, 1], [1, 2, 2], [4, 5, 6]), Objective.MAX_WEIGHT),
    ],
)
def test_the_legend_says_where_the_duals_are_no_discs_and_moats(instance, objective):
    [legend] = drawn(instance, objective).legends
    assert "no discs and moats" in legend.get_title().get_text()
    assert legend.get_texts()


def test_marks_have_the_areas_and_signs_of_the_duals():
    points = PointSet("p", TRIANGLES[:3])
    figure = matching_figure(points, np.array([[0, 1]]), points.coords)
    proof = Proof(Duals.without_sets(1, np.array([8, 2, -4])), Objective.MAX_WEIGHT)
    add_proof(figure, points, np.array([[0, 1]]), points.coords, proof)
    positive, negative = (marks.get_sizes() for marks in figure.axes[0].collections)
    assert [*positive, *negative] / positive[0] == pytest.approx([1, 1 / 4, 1 / 2])


@pytest.mark.parametrize("coords", [np.zeros((0, 2)), np.zeros((1, 2)), np.zeros((4, 1))])
def test_a_proof_with_nothing_to_show_is_drawn_too(tmp_path, coords):
    points = PointSet("p", coords)
    pairs, proof = solved(points, Objective.CARDINALITY_MIN_WEIGHT)
    draw_matching(points, pairs, tmp_path / "a.svg", proof)
    assert "<svg" in (tmp_path / "a.svg").read_text()


def test_a_proof_of_too_many_points_is_refused():
    with pytest.raises(InputError, match="leave out --duals"):
        check_drawable(PointSet("p", np.zeros((5002, 2))), "a.png", duals=True)
