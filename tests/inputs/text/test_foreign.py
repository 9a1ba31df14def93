"""A known format that is not read is refused by its name, with a way to convert it."""

import gzip
import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

from matchbench.support.errors import InputError
from tests.inputs.samples import load, read

MATRIX = np.array([[0.0, 3, 1], [3, 0, 2], [1, 2, 0]])
DOT = "// drawn in May\nstrict graph G {\n 1 -- 2 [weight=3];\n}\n"


def written(write, value):
    write(out := io.BytesIO(), value)
    return out.getvalue()


NPY = written(np.save, MATRIX)
NPZ = written(scipy.sparse.save_npz, scipy.sparse.csr_array(MATRIX))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DOT, "Graphviz DOT file: run `gv2gml"),
        (DOT.encode("utf-16"), "Graphviz DOT"),
        (gzip.compress(b'/* a\nb */ digraph "a b"{a->b}'), "Graphviz DOT"),
        ("WeightedAdjacencyGraph\n2\n1\n0\n1\n1\n5\n", "Ligra's AdjacencyGraph: .*mmwrite"),
        ("A title\n  3  1  1  1\nrsa     2  2  1  0\n(2I4)\n", "Rutherford-Boeing.*Matrix Market"),
        ("error(0.1) D0 D1\nerror(0.2) D1 L0\n", "Stim's detector error model: .*pymatching"),
        ("LEDA.GRAPH\nstring\nint\n", "LEDA graph: .*read_leda"),
        ("&DI?AO?\n", "digraph6"),
        ("nodedef>name VARCHAR\n", "GDF"),
        (NPY, r"NumPy \.npy file: run numpy.savetxt"),
        (NPZ, r"NumPy \.npz archive: run scipy.io.mmwrite"),
        (b"PAR1\x15\x04\x15", "Parquet file: .*read_parquet"),
        (b"ARROW1\0\0", "Feather"),
        (written(scipy.io.savemat, {"A": MATRIX}), "MATLAB"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else value[:20],
)
def test_it_is_named(content, message):
    with pytest.raises(InputError, match=f"^f: this is .*{message}"):
        load(content)


@pytest.mark.parametrize(
    ("content", "result"), [(NPY, "g.txt"), (NPZ, "g.mtx")], ids=["npy", "npz"]
)
def test_the_advice_works(content, result, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError) as refusal:
        load(content)
    advice = refusal.value.mends[0].advice.removeprefix("run ")
    eval(advice, {"numpy": np, "scipy": scipy, "FILE": io.BytesIO(content)})
    assert read((tmp_path / result).read_bytes()) == {("1", "2"): 3, ("1", "3"): 1, ("2", "3"): 2}


@pytest.mark.parametrize("first", ["PAR1", "graph", "error(s)", "detector"])
def test_a_name_in_a_table_is_no_mark(first):
    assert read(f"{first},b,3\nb,c,4\n", format="edges", header=False)["b", "c"] == 4
