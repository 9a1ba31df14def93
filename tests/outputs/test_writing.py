"""Instances, solutions and certificates, written and read back."""

import json

import numpy as np
import pytest

from matchbench.inputs.building.graphs import build_graph
from matchbench.inputs.building.points import METRICS, build_points, dimension_of
from matchbench.inputs.read import read_instance
from matchbench.model.certificate import Certificate, Duals
from matchbench.model.instance import PointSet
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.outputs.atomic import write_text
from matchbench.outputs.certificate import read_certificate, write_certificate
from matchbench.outputs.instance import write_edge_file, write_instance
from matchbench.outputs.solution import read_solution, write_solution
from matchbench.support.errors import InputError
from matchbench.verifier import verify
from tests.inputs.samples import SAMPLES, load

MAX = Objective.MAX_WEIGHT
COORDS = np.random.default_rng(0).random((12, 3)) * 80
PATH = load(SAMPLES["edge"][0]).instance
OUTER = np.array([[0, 1], [2, 3]], np.int32)


def weights_of(instance):
    graph = instance.as_graph()
    return sorted(zip(graph.u.tolist(), graph.v.tolist(), graph.weight.tolist(), strict=True))


INSTANCES = {
    **{name: load(content).instance for name, (content, _) in SAMPLES.items()},
    **{
        f"{rounding} {places}": build_points("p", COORDS.round(places), rounding).instance
        for rounding in (None, "nearest", "up", "down", "none")
        for places in (0, 17)
    },
    **{
        kind: PointSet("a\nb", COORDS[:, : dimension_of(kind)], metric)
        for kind, metric in METRICS.items()
    },
    "no TSPLIB type": PointSet("p", COORDS[:, :1], METRICS["MAN_2D"]),
    "tiny": build_graph("e 1 2\ne 1 2", 2, [0], [1], [-1e-20], MAX).instance,
}


@pytest.mark.parametrize("name", INSTANCES)
def test_an_instance_reads_back_with_the_same_weights(tmp_path, name):
    instance = INSTANCES[name]
    write_instance(instance, tmp_path / "i")
    again = read_instance(tmp_path / "i").instance
    assert (again.n, again.units) == (instance.n, instance.units)
    assert weights_of(again) == weights_of(instance)


@pytest.mark.parametrize(("suffix", "magic"), [("gz", b"\x1f"), ("bz2", b"BZ"), ("xz", b"\xfd7z")])
def test_the_extension_chooses_the_compression(tmp_path, suffix, magic):
    path = tmp_path / f"g.{suffix}"
    write_instance(PATH, path)
    assert path.read_bytes().startswith(magic)
    assert weights_of(read_instance(path).instance) == weights_of(PATH)


def test_an_edge_file_has_integer_weights_and_nothing_else(tmp_path):
    write_edge_file(INSTANCES["asn"], tmp_path / "g")
    assert (tmp_path / "g").read_text() == "p edge 4 3\ne 1 2 30\ne 2 3 105\ne 3 4 2000\n"


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    def pieces():
        yield "new"
        raise OSError(28, "No space left on device")

    (tmp_path / "g").write_text("old")
    with pytest.raises(InputError, match="g: cannot be written: No space left"):
        write_text(pieces(), tmp_path / "g")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("objective", "weight", "line"), [(MAX, 2030, "s 203.0"), (Objective.CARDINALITY, 2, "s 2")]
)
def test_a_solution_is_in_the_users_units(tmp_path, objective, weight, line):
    write_solution(PATH, Solution(OUTER), weight, tmp_path / "m", objective)
    assert (tmp_path / "m").read_text() == f"{line}\nm 1 2\nm 3 4\n"
    assert read_solution(PATH, tmp_path / "m", objective).claimed_weight == weight


def test_any_vertex_name_stays_one_printable_word(tmp_path):
    names = ["New York", "a\nm b c", '"q"', "\x1b[2J", "", "Zoë", "x\u2028y", "\\", 'a"b', (1, 2)]
    graph = build_graph("g", 10, [], [], [], MAX, names).instance
    pairs = np.arange(10, dtype=np.int32).reshape(5, 2)
    write_solution(graph, Solution(pairs), 0, tmp_path / "m")
    lines = (tmp_path / "m").read_text("utf-8").splitlines()
    assert len(lines) == 6 and all(line.isprintable() for line in lines)
    assert lines[3] == 'm "" Zoë'
    assert read_solution(graph, tmp_path / "m").pairs.tolist() == pairs.tolist()


def test_infeasibility_reads_back(tmp_path):
    write_solution(PATH, Solution(None), None, tmp_path / "m")
    assert read_solution(PATH, tmp_path / "m").pairs is None


@pytest.mark.parametrize(
    ("total", "agrees"),
    [("203", True), ("203.00000000000003", True), ("203.1", False), ("203.01", False)],
)
def test_a_stated_weight_may_be_off_by_floating_point_alone(tmp_path, total, agrees):
    (tmp_path / "m").write_text(f"c by another program\ns {total}\nm 2 1\nm 3 4\n")
    claim = read_solution(PATH, tmp_path / "m")
    assert verify(PATH, Objective.MAX_WEIGHT, claim).valid == agrees


@pytest.mark.parametrize(
    ("total", "agrees"),
    [("0.7071067811865476", True), ("0.707107", True), ("0.707108", False), ("1", False)],
)
def test_a_stated_weight_of_rounded_distances_may_have_other_decimals(tmp_path, total, agrees):
    points = build_points("p", [[0, 0], [0.5, 0.5]]).instance
    (tmp_path / "m").write_text(f"s {total}\nm 1 2\n")
    claim = read_solution(points, tmp_path / "m")
    assert verify(points, Objective.MAX_WEIGHT, claim).valid == agrees


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "found no `s` or `m` line"),
        ("s 3\nm 1\n", "m:2: expected `s WEIGHT` or `m U V`"),
        ("s 3\nm 0 1\n", "m:2: the instance has no vertex '0'"),
        ('m "\\q" 1\n', "m:1: .* is not a valid JSON string"),
        ("s 3\ns 3\n", "m:2: found a second `s` line"),
        ("s nan\n", "m:1: 'nan' is not a finite number"),
        ("s 1e99999999999999999999\n", "m:1: .* is out of range"),
        ("s infeasible\nm 1 2\n", "m:1: `s infeasible` cannot come with `m` lines"),
    ],
)
def test_a_malformed_solution_is_refused_with_its_line(tmp_path, content, message):
    (tmp_path / "m").write_text(content)
    with pytest.raises(InputError, match=message):
        read_solution(PATH, tmp_path / "m")


@pytest.fixture
def proof(tmp_path):
    innermost, parent = np.array([0, 0, 0, -1], np.int32), np.array([-1], np.int32)
    duals = Duals(2, np.array([2**60 + 1, -1, 0, 3]), innermost, np.array([4]), parent)
    write_certificate(PATH, MAX, Certificate(gain=duals), tmp_path / "c")
    return tmp_path / "c"


def test_a_certificate_reads_back_exactly(proof):
    certificate = read_certificate(PATH, proof)
    gain = certificate.gain
    assert certificate.size is None and gain.scale == 2
    assert gain.vertex.tolist() == [2**60 + 1, -1, 0, 3] and gain.odd_set.tolist() == [4]
    assert gain.innermost.tolist() == [0, 0, 0, -1] and gain.parent.dtype == np.int32


@pytest.mark.parametrize(
    ("change", "in_gain", "message"),
    [
        ({"format": "other"}, {}, "no certificate"),
        ({"version": 4}, {}, "version '4' needs a newer matchbench"),
        ({"vertices": 5}, {}, "for '5' vertices, and the instance has 4"),
        ({"objective": "min-perfect"}, {}, "for --objective 'min-perfect', and not max-weight"),
        ({"weight_digits": 9}, {}, "weights of '9' decimals, not 1"),
        ({"size": []}, {}, "`size` must be null"),
        ({}, {"scale": 2.0}, "integer `scale`"),
        ({}, {"vertex": [0.5]}, "`gain.vertex` must be a list of 64-bit integers"),
        ({}, {"parent": [2**32]}, "`gain.parent` must be a list of 32-bit integers"),
    ],
)
def test_a_malformed_certificate_is_refused(proof, change, in_gain, message):
    document = json.loads(proof.read_text()) | change
    document["gain"] |= in_gain
    proof.write_text(json.dumps(document))
    with pytest.raises(InputError, match=message):
        read_certificate(PATH, proof, MAX)


@pytest.mark.parametrize("content", ['{"format":', "[" * 100_000, "9" * 5000], ids=len)
def test_a_certificate_that_is_no_json_is_refused(tmp_path, content):
    (tmp_path / "c").write_text(content)
    with pytest.raises(InputError):
        read_certificate(PATH, tmp_path / "c")
