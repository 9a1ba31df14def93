"""Zip and tar archives."""

import gzip
import random
import tarfile
import zipfile

import pytest

from matchbench.support.errors import InputError
from tests.fuzz.property import check_reading
from tests.inputs.packing import PACKED, tarred, zipped
from tests.inputs.samples import PATH, SAMPLES, edges_of, load, read

EDGE, KONECT, MTX = (SAMPLES[name][0] for name in ("edge", "konect", "mtx"))


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: gzip.compress(tarred(files))])
@pytest.mark.parametrize(
    ("files", "others"),
    [
        ({"a.txt": EDGE, "readme.html": "<p>", "__MACOSX/._a.txt": "\0"}, False),
        ({"a/out.a": KONECT, "a/meta.a": "x", "a/README.a": "x", "a/ent.a.name": "x"}, False),
        ({"a/b.txt.gz": gzip.compress(EDGE.encode())}, False),
        ({"f/f.mtx": MTX, "f/f_coord.mtx": "x", "f/f_nodename.txt": "x"}, True),
        ({"g.edges": "1,2,3\n2,3,10.5\n3,4,200\n", "g.node_labels": "1,1\n"}, True),
        ({"g_edges.csv": "from,to,w\n1,2,3\n2,3,10.5\n3,4,200\n", "g_target.csv": "x"}, True),
    ],
)
def test_the_graph_is_found_beside_what_collections_put_with_it(pack, files, others):
    loaded = load(pack(files), name="f.archive")
    assert (edges_of(loaded.instance), loaded.instance.name) == (PATH, "f.archive")
    assert ["and not" in warning for warning in loaded.warnings] == [True] * others


def test_a_count_may_be_absent_from_any_line_of_konect():
    edges = {("1", "2"): 1, ("2", "3"): 4, ("3", "4"): 1}
    assert read("% sym positive\n1\t2\n2\t3 4\n3\t4\n") == edges


def hostile_tar(kind, size, content=b""):
    member = tarfile.TarInfo("a.edge")
    member.type, member.size = kind, size
    first = tarred({"b.edge": EDGE})[:1024]
    return gzip.compress(first + member.tobuf(tarfile.GNU_FORMAT) + content + bytes(2048))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (zipped({"a.edge": EDGE, "b.edge": EDGE}), "holds 'a.edge', 'b.edge': unpack it"),
        (zipped({"citations.csv": EDGE, "coauthors.csv": EDGE}), "holds 'citations.csv', 'coau"),
        (hostile_tar(tarfile.REGTYPE, -512), "cut short or damaged"),
        (hostile_tar(tarfile.XHDTYPE, 2**19, b"1" * 2**19), "cut short or damaged"),
        (tarred({"README": "x"}), "holds no graph"),
        (zipped({"d/a.edge": EDGE[:-4] + "x\n"}), r"f\(a.edge\):5: expected a number"),
        (zipped({"a.edge": EDGE})[:-30], "cut short or damaged"),
        (tarred({"a.edge": EDGE})[:520], "cut short or damaged"),
        (zipped({"a.zip": zipped({"a.edge": EDGE})}), "this holds a zip archive"),
        (zipped({"a.edge": EDGE}, zipfile.ZIP_BZIP2), "unusual: unpack it"),
        (zipped({"a": bytes(2**25 + 1)}), "more than 200 times its size"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        load(data, name="citations.zip" if "citations" in message else "f")


@pytest.mark.parametrize("name", PACKED)
def test_a_damaged_archive_gives_an_instance_or_an_input_error(name):
    rng, accepted = random.Random(0), []
    for _ in range(60):
        data = bytearray(PACKED[name])
        data[rng.randrange(min(len(data), 700) if name == "tar" else len(data))] = rng.randrange(
            256
        )
        accepted.append(check_reading(bytes(data), None))
    assert any(accepted) and not all(accepted)
