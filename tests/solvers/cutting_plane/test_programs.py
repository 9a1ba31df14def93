"""Both LP solvers behind the one interface, and the rows that the relaxation gives them."""

import itertools
import subprocess
import sys
import tempfile

import numpy as np
import pytest
from scipy import sparse

from matchbench.solvers.cutting_plane import cbc, highs
from matchbench.solvers.cutting_plane.cbc import CbcProgram
from matchbench.solvers.cutting_plane.costs import Costs
from matchbench.solvers.cutting_plane.highs import HighsProgram
from matchbench.solvers.cutting_plane.relaxation import MAX_AGE, Relaxation
from matchbench.solvers.cutting_plane.work import Work
from matchbench.solvers.pricing import pricer_for
from tests.oracles import graph_of

both = pytest.mark.parametrize("new_program", [CbcProgram, HighsProgram])


def small_program(new_program):
    """Minimise x + 2y where 3x + 3y = 1."""
    program = new_program()
    program.add_rows(np.ones(1), np.ones(1), sparse.csr_array((1, 0)))
    program.add_columns(np.array([1.0, 2.0]), sparse.csc_array([[3.0, 3.0]]))
    return program


def add_row(program, lower, upper, entries):
    program.add_rows(np.array([lower]), np.array([upper]), sparse.csr_array([entries]))


def relaxation(new_program, n, triples, uncovered=None):
    edges, work = pricer_for(graph_of(n, triples), 1).everything(), Work()
    costs = Costs.guessed(n, edges, int(edges.gain.max()))
    return Relaxation(new_program(), edges, costs, uncovered, work), work.counters


def complete(n):
    weights = np.random.default_rng(0).integers(1, 10**6, (n, n))
    return [(u, v, weights[u, v]) for u, v in itertools.combinations(range(n), 2)]


@both
def test_the_optimum_comes_back_in_full_precision(new_program):
    optimum = small_program(new_program).solve()
    found = [*optimum.x, *optimum.reduced_cost, *optimum.activity, *optimum.dual]
    assert found == pytest.approx([1 / 3, 0, 0, 1, 1, 1 / 3], abs=1e-12)


@both
def test_rows_and_columns_come_and_go_between_solves(new_program):
    program = small_program(new_program)
    add_row(program, -np.inf, 5.0, [1.0, 1.0])
    add_row(program, 0.25, np.inf, [0.0, 1.0])
    assert program.solve().x == pytest.approx([1 / 12, 1 / 4])
    program.delete_rows(np.array([1]))
    program.add_columns(np.array([1.5]), sparse.csc_array([[3.0], [1.0]]))
    optimum = program.solve()
    assert optimum.x == pytest.approx([1 / 12, 0, 1 / 4])
    assert optimum.dual == pytest.approx([1 / 3, 1 / 2])


@both
def test_an_infeasible_lp_has_no_optimum(new_program):
    program = small_program(new_program)
    assert program.solve() is not None
    add_row(program, 1.0, np.inf, [1.0, 1.0])
    assert program.solve() is None


@both
def test_the_basis_outlives_new_and_dropped_rows(new_program):
    lp, counters = relaxation(new_program, 40, complete(40))
    x = lp.solve()
    cold = counters["pivots"]
    unused = [s for s in itertools.combinations(range(8), 3) if not x[inside(lp, s)].any()]
    lp.add_cuts([np.array(members) for members in unused])
    for _ in range(MAX_AGE + 1):
        assert lp.solve() == pytest.approx(x)
        lp.drop_cuts([])
    assert counters["cuts_dropped"] == len(unused) > 0
    assert counters["pivots"] == cold > 20


def inside(lp, members):
    return np.isin(lp.edges.u, members) & np.isin(lp.edges.v, members)


@both
def test_a_cut_that_crosses_a_wanted_set_is_dropped_at_once_unless_it_has_a_dual(new_program):
    triangle = [(0, 1, 9), (1, 2, 9), (0, 2, 9)]
    lp, _ = relaxation(new_program, 9, [*triangle, (3, 4, 1), (5, 6, 1), (7, 8, 1)])
    lp.add_cuts([np.array(members) for members in ([0, 1, 2], [3, 5, 7], [4, 6, 8])])
    x = lp.solve()
    lp.drop_cuts([np.array([2, 3, 5])])
    assert [members.tolist() for members in lp.sets()] == [[0, 1, 2], [4, 6, 8]]
    assert lp.solve() == pytest.approx(x)


@both
def test_a_row_may_be_deleted_though_it_is_not_basic(new_program):
    program = small_program(new_program)
    add_row(program, -np.inf, 0.25, [1.0, 0.0])
    assert program.solve().x == pytest.approx([1 / 4, 1 / 12])
    program.delete_rows(np.array([1]))
    assert program.solve().x == pytest.approx([1 / 3, 0])


def test_no_cut_is_dropped_twice():
    lp, counters = relaxation(HighsProgram, 6, [(0, 3, 1), (1, 4, 1), (2, 5, 1)])
    for _ in range(2):
        lp.add_cuts([np.arange(3)])
        for _ in range(2 * MAX_AGE):
            lp.solve()
            lp.drop_cuts([])
        assert counters["cuts_dropped"] == 1


@pytest.mark.parametrize(("size", "entries"), [(3, 3), (11, 11)], ids=["inner", "cut"])
def test_an_odd_set_is_written_in_its_sparser_form(size, entries):
    lp, counters = relaxation(HighsProgram, 12, complete(12), uncovered=0)
    lp.add_cuts([np.arange(size)])
    lp.solve()
    assert counters["nonzeros"] == 2 * 66 + entries


def test_cbc_works_in_a_folder_with_a_space_and_leaves_it_empty(tmp_path, monkeypatch):
    folder = tmp_path / "with a space"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    program = small_program(CbcProgram)
    for _ in range(2):
        assert program.solve().x == pytest.approx([1 / 3, 0])
    assert list(folder.iterdir()) == []


def test_without_a_bundled_cbc_the_one_on_the_path_is_used(tmp_path, monkeypatch):
    bundled = cbc.pulp_cbc_path
    monkeypatch.setattr(cbc, "pulp_cbc_path", str(tmp_path / "absent"))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match="install `cbc`"):
        CbcProgram()
    (tmp_path / "cbc").symlink_to(bundled)
    assert small_program(CbcProgram).solve().x == pytest.approx([1 / 3, 0])


def test_a_cbc_for_another_processor_gives_way_to_the_one_on_path(tmp_path, monkeypatch):
    bundled, foreign = cbc.pulp_cbc_path, tmp_path / "foreign"
    foreign.write_bytes(bytes(64))
    foreign.chmod(0o755)
    monkeypatch.setattr(cbc, "pulp_cbc_path", str(foreign))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match=r"cannot start .*foreign.*install `cbc`"):
        small_program(CbcProgram).solve()
    (tmp_path / "cbc").symlink_to(bundled)
    assert small_program(CbcProgram).solve().x == pytest.approx([1 / 3, 0])


def test_a_cbc_that_fails_is_an_error_with_its_last_words(tmp_path, monkeypatch):
    broken = tmp_path / "cbc"
    broken.write_text("#!/bin/sh\necho no licence to pivot\nexit 7\n")
    broken.chmod(0o755)
    monkeypatch.setattr(cbc, "pulp_cbc_path", str(broken))
    with pytest.raises(RuntimeError, match="exit code 7: no licence to pivot"):
        small_program(CbcProgram).solve()


@pytest.mark.slow
def test_cbc_does_not_wait_on_the_callers_standard_input(tmp_path):
    """CBC prompts for commands when its own run out. Here the caller's input never ends."""
    reader = tmp_path / "cbc"
    reader.write_text(f'#!/bin/sh\ncat\nexec "{cbc.pulp_cbc_path}" "$@"\n')
    reader.chmod(0o755)
    script = f"""
import numpy as np
from scipy import sparse
from matchbench.solvers.cutting_plane import cbc
cbc.pulp_cbc_path = {str(reader)!r}
program = cbc.CbcProgram()
program.add_rows(np.ones(1), np.ones(1), sparse.csr_array((1, 0)))
program.add_columns(np.ones(1), sparse.csc_array([[2.0]]))
assert program.solve().x == [0.5]
"""
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE) as caller:
        assert caller.wait(120) == 0


@pytest.mark.parametrize(("module", "new_program"), [(cbc, CbcProgram), (highs, HighsProgram)])
def test_an_lp_that_runs_out_of_pivots_is_an_error(module, new_program, monkeypatch):
    monkeypatch.setattr(module, "pivot_limit", lambda rows, columns: 2)
    lp, _ = relaxation(new_program, 40, complete(40))
    with pytest.raises(RuntimeError, match=r"(?i)gave up: .*iteration"):
        lp.solve()


@pytest.mark.slow
def test_highs_works_before_and_after_the_callers_own_model_on_several_threads():
    script = """
import highspy, numpy as np
from scipy import sparse
from matchbench.solvers.cutting_plane.highs import HighsProgram
for _ in range(2):
    program = HighsProgram()
    program.add_rows(np.ones(1), np.ones(1), sparse.csr_array((1, 0)))
    program.add_columns(np.ones(1), sparse.csc_array([[2.0]]))
    print(*program.solve().x)
    theirs = highspy.Highs()
    theirs.silent()
    theirs.setOptionValue("threads", 2)
    theirs.minimize(theirs.addVariable())
    print(theirs.getModelStatus().name)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == ["0.5", "kOptimal"] * 2
