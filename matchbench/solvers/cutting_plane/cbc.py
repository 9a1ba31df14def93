"""LPs modelled in PuLP and solved by runs of CBC, each from the basis that the last one left."""

import functools
import itertools
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pulp
from pulp.apis.coin_api import pulp_cbc_path

from matchbench.model import Floats, Int64s
from matchbench.solvers.cutting_plane import objectives
from matchbench.solvers.cutting_plane.program import Optimum, Sparse, pivot_limit


class CbcProgram:
    """A `Program` in PuLP. Variables and constraints are built once, and serve every later LP.

    The basis refers to them by name, so a name is never used twice. PuLP orders the variables
    by name, so theirs have one width.
    """

    def __init__(self) -> None:
        self._problem = pulp.LpProblem("matching", pulp.LpMinimize)
        self._problem.setObjective(pulp.LpAffineExpression())
        self._variables: list[pulp.LpVariable] = []
        self._constraints: list[pulp.LpConstraint] = []
        self._serial = itertools.count()
        self._cbc = _WarmCbc()

    def add_columns(self, cost: Floats, entries: Sparse) -> None:
        new = [self._problem.add_variable(f"x{next(self._serial):07x}", 0) for _ in cost]
        self._variables += new
        self._problem.objective.update(zip(new, cost.tolist(), strict=True))
        by_entry = entries.tocoo()
        triples = by_entry.row.tolist(), by_entry.col.tolist(), by_entry.data.tolist()
        for row, column, value in zip(*triples, strict=True):
            self._constraints[row].expr[new[column]] = value
        self._cbc.algorithm = "primalSimplex"

    def add_rows(self, lower: Floats, upper: Floats, entries: Sparse) -> None:
        variables = [self._variables[column] for column in entries.indices.tolist()]
        terms = list(zip(variables, entries.data.tolist(), strict=True))
        spans = itertools.pairwise(entries.indptr.tolist())
        for low, high, (start, end) in zip(lower.tolist(), upper.tolist(), spans, strict=True):
            sense, bound = _sense(low, high)
            constraint = pulp.LpConstraint(
                terms[start:end], sense, f"r{next(self._serial):07x}", bound
            )
            self._constraints.append(constraint)
            self._problem.addConstraint(constraint)
        self._cbc.algorithm = "dualSimplex"

    def delete_rows(self, rows: Int64s) -> None:
        self._cbc.forget({self._constraints[row].name for row in rows.tolist()})
        for row in reversed(rows.tolist()):
            # PuLP 3 deprecates its public mapping of constraints, and has no other way to delete.
            del self._problem._constraints[self._constraints.pop(row).name]

    def solve(self) -> Optimum | None:
        self._cbc.limit = pivot_limit(len(self._constraints), len(self._variables))
        self._problem.solve(self._cbc)
        if self._problem.sol_status == pulp.LpSolutionInfeasible:
            return None
        if self._problem.sol_status != pulp.LpSolutionOptimal:
            raise RuntimeError(f"CBC gave up: {self._cbc.verdict}")
        return self._cbc.optimum


solve = functools.partial(objectives.solve, new_program=CbcProgram)


def _sense(lower: float, upper: float) -> tuple[int, float]:
    if lower == upper:
        return pulp.LpConstraintEQ, lower
    return (pulp.LpConstraintGE, lower) if upper == np.inf else (pulp.LpConstraintLE, upper)


class _WarmCbc(pulp.COIN_CMD):
    """PuLP's CBC solver, with the basis carried over and the solution read as doubles.

    The stock one renames rows by position, reads 8 digits, and splits its paths at spaces.
    """

    def __init__(self) -> None:
        self.programs = _find_cbcs()
        super().__init__(mip=False, msg=False, path=self.programs[0])
        self.algorithm = "dualSimplex"  # for the next warm start
        self.limit = 0  # on the next run's pivots
        self.verdict = ""  # on the last run, in CBC's words
        self.basis: bytes | None = None
        self.optimum: Optimum | None = None

    def forget(self, rows: set[str]) -> None:
        """Take rows out of the basis file, which pairs each nonbasic one with a basic column."""
        if self.basis is not None:
            lines = self.basis.decode().splitlines(keepends=True)
            self.basis = "".join(line for line in lines if rows.isdisjoint(line.split())).encode()

    def actualSolve(self, lp: pulp.LpProblem) -> int:
        with tempfile.TemporaryDirectory(prefix="matchbench-cbc-") as name:
            folder = Path(name)
            lp.writeMPS(str(folder / "lp.mps"), mip=False)
            log = self._run(folder)
            with (folder / "status.txt").open(errors="replace") as status:
                self.verdict = status.readline().strip()
            lp.assignStatus(*self.get_status(folder / "status.txt"))
            if lp.sol_status == pulp.LpSolutionOptimal:
                self.basis = (folder / "end.bas").read_bytes()
                pivots = sum(map(int, re.findall(r" - (\d+) iterations", log)))
                self.optimum = _read_optimum(folder / "solution.bin", pivots)
        return int(lp.status)

    def _run(self, folder: Path) -> str:
        steps = "-dualSimplex"
        if self.basis is not None:
            (folder / "start.bas").write_bytes(self.basis)
            steps = f"-presolve off -basisIn start.bas -{self.algorithm}"
        steps += " -basisOut end.bas -saveSolution solution.bin -solution status.txt"
        run = self._start(["lp.mps", "-maxIterations", str(self.limit), *steps.split()], folder)
        if run.returncode != 0 or not (folder / "status.txt").exists():
            if "bad_alloc" in run.stdout:
                raise MemoryError("CBC ran out of memory")
            raise RuntimeError(f"CBC failed with exit code {run.returncode}: {run.stdout[-300:]}")
        return run.stdout

    def _start(self, arguments: list[str], folder: Path) -> "subprocess.CompletedProcess[str]":
        """Run the first CBC that this machine can execute. PuLP's for macOS is x86-64 only."""
        while True:
            try:
                return subprocess.run(
                    [self.programs[0], *arguments],
                    cwd=folder,
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    text=True,
                    errors="replace",
                )
            except OSError as error:
                if len(self.programs) == 1:
                    cause = f"cannot start {self.programs[0]}: {error.strerror}"
                    raise RuntimeError(f"{cause}; install `cbc` on PATH") from None
                del self.programs[0]


def _find_cbcs() -> list[str]:
    """The CBC that comes with PuLP, and then one on PATH."""
    names = pulp.COIN_CMD.executableExtension(pulp_cbc_path), "cbc"
    found = [str(Path(path).resolve()) for path in map(shutil.which, names) if path]
    if not found:
        raise RuntimeError("PuLP has no CBC for this platform: install `cbc` on PATH")
    return found


def _read_optimum(path: Path, pivots: int) -> Optimum:
    """Two counts, then doubles: the objective, activities, duals, values and reduced costs."""
    rows, columns = np.fromfile(path, np.int32, 2).tolist()
    doubles = np.fromfile(path, np.float64, offset=16)
    activity, dual, x, reduced_cost = np.split(doubles, [rows, 2 * rows, 2 * rows + columns])
    return Optimum(x, reduced_cost, activity, dual, pivots)
