"""Small copies of ordinary files, each with the optimum that its author means."""

import pytest

import matchbench

TSP = "NAME : four\nTYPE : CVRP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : {}\nNODE_COORD_SECTION\n"
TSP += "1 0 0\n2 3 4\n3 20 0\n4 26 8\nEOF\n"
CYCLE = "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 3\n3 1\n"

LEAST = {
    "lettered.csv": ('"","T","U","V","W"\n"T",0,2,9,7\n"U",2,0,8,6\n"V",9,8,0,3\n"W",7,6,3,0\n', 5),
    "labelled.csv": (
        '"","P","Q","R","S"\n"P",0,1.5,4.25,6.5\n"Q",1.5,0,3.75,5.5\n'
        '"R",4.25,3.75,0,2.5\n"S",6.5,5.5,2.5,0\n',
        4,
    ),
    "bare.csv": ("0,2,9,7\n2,0,8,6\n9,8,0,3\n7,6,3,0\n", 5),
    "exact.vrp": (TSP.format("EXACT_2D"), 15),
    "floor.vrp": (TSP.format("FLOOR_2D"), 15),
}
GREATEST = {
    "snap.txt": ("7102\t815\n815\t7102\n815\t4409\n4409\t815\n4409\t12877\n12877\t4409\n", 2),
    "counted.txt": ("6 5\n7102 815\n815 4409\n4409 12877\n12877 2306\n2306 9950\n", 3),
    "out.bipartite": ("% bip unweighted\n% 4 3 3\n1 1\n1 2\n2 2\n3 3\n", 3),
    "from-one.txt": ("5 4\n1 2\n1 3\n1 4\n1 5\n", 1),
    "two-lines.txt": ("4\n3\n0 1 3\n1 2 10\n2 3 3\n", 10),
    "path.graph": ("4 3\n2\n1 3\n2 4\n3\n", 2),
    "k4.graph": ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", 2),
    "band.col": ("p band 4 3\ne 1 2 3\ne 2 3 10\ne 3 4 3\n", 10),
}


@pytest.mark.filterwarnings("ignore:.*if it is not, pass format")
@pytest.mark.parametrize("with_its_name", [True, False])
@pytest.mark.parametrize("name", LEAST | GREATEST)
def test_a_file_gives_its_optimum_without_a_flag(tmp_path, name, with_its_name):
    content, optimum = (LEAST | GREATEST)[name]
    path = tmp_path / (name if with_its_name else "file")
    path.write_text(content)
    matching = matchbench.solve(path, "min-perfect" if name in LEAST else "max-weight")
    assert (matching.weight, matching.certified) == (optimum, True)


@pytest.mark.parametrize(("flag", "optimum"), [("edges", 1), ("costs", 3)])
def test_an_unsymmetric_sparse_matrix_names_a_flag_for_each_reading(tmp_path, flag, optimum):
    (path := tmp_path / "directed.mtx").write_text(CYCLE)
    with pytest.raises(matchbench.InputError, match=f"not symmetric.*format='{flag}' to read"):
        matchbench.read(path)
    assert matchbench.solve(matchbench.read(path, format=flag)).weight == optimum


def test_the_library_passes_on_the_warnings_of_the_command(tmp_path):
    (path := tmp_path / "f").write_text(GREATEST["from-one.txt"][0])
    with pytest.warns(RuntimeWarning, match="format='edges'") as caught:
        notes = matchbench.solve(path).notes
    assert str(caught[0].message) in notes
