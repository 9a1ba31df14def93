"""Time the working tree against a commit, interleaved. Other options go to `matchbench run`.

The commit's package is unpacked under another name, so that both versions of a solver can take
part in one run of the present harness, as `base` and `new`. This file is their plug-in.
"""

import argparse
import contextlib
import dataclasses
import importlib
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.process import MATCHBENCH, ROOT, environment_with
from matchbench.cli import exits
from matchbench.model.instance import Instance, PointSet
from matchbench.model.objective import Objective
from matchbench.model.solution import Solution
from matchbench.solvers.interface import Solver, converted

OLD_PACKAGE = "matchbench_base"
SPEC_VARIABLE = "MATCHBENCH_REGRESS_SPEC"


def _solve_in(
    package: str, label: str, instance: Instance, objective: Objective
) -> Callable[[], Solution]:
    """A SPEC on an instance, as one version of the package solves it."""
    registry, models, objectives = (
        importlib.import_module(f"{package}.{name}")
        for name in ("solvers.registry", "model.instance", "model.objective")
    )
    spec = registry.parse_spec(label)
    for place in ("jit", "model"):  # the worker turns off only its own package's plain Python
        with contextlib.suppress(ModuleNotFoundError):
            importlib.import_module(f"{package}.{place}.tiers").stop_interpreting()
    solver, goal = spec.solver, objectives.Objective(objective.value)
    # The working tree's `converted`, since an older release has none.
    data = converted(solver, _translated(instance, models), goal)

    def solve() -> Solution:
        found = solver.solve(data, goal, spec.options)
        # The old certificate has other types, so the old answer is held against the new one.
        proof = found.certificate if isinstance(found, Solution) else None
        return Solution(found.pairs, proof, found.counters, found.phases)

    return solve


def _version_in(name: str, package: str) -> Solver:
    """The solver that the environment names, as one version of the package has it."""

    def convert(instance: Instance, objective: Objective) -> Callable[[], Solution]:
        return _solve_in(package, os.environ[SPEC_VARIABLE], instance, objective)

    return Solver(name, "", lambda solve, objective, options: solve(), convert)


def _translated(instance: Instance, models: Any) -> Any:
    """The same arrays in another version's class."""
    kind = models.PointSet if isinstance(instance, PointSet) else models.Graph
    names = (field.name for field in dataclasses.fields(kind))
    return kind(**{name: getattr(instance, name) for name in names if hasattr(instance, name)})


BASE, NEW = _version_in("base", OLD_PACKAGE), _version_in("new", "matchbench")


def unpack(repository: Path, ref: str, shelf: Path) -> Path:
    """A folder that holds a commit's package, renamed. It is kept, and so is its compiled code."""
    commit = _git(repository, "rev-parse", "--verify", "--end-of-options", f"{ref}^{{commit}}")
    folder = shelf / commit.decode().strip()
    if folder.exists():
        return folder
    archive = _git(repository, "archive", f"{folder.name}:matchbench")
    shelf.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory(dir=shelf) as scratch,
        tarfile.open(fileobj=io.BytesIO(archive)) as tar,
    ):
        for member in tar:
            if member.name.endswith(".py") and (source := tar.extractfile(member)):
                path = Path(scratch, "tree", OLD_PACKAGE, member.name)
                path.parent.mkdir(parents=True, exist_ok=True)
                renamed = re.sub(rb"\bmatchbench(?=[.\s])", OLD_PACKAGE.encode(), source.read())
                path.write_bytes(renamed)
        Path(scratch, "tree").rename(folder)
    return folder


def _git(repository: Path, *arguments: str) -> bytes:
    return subprocess.run(
        ["git", *arguments], cwd=repository, capture_output=True, check=True
    ).stdout


def compare(old: Path, spec: str, threshold: str, run_options: list[str]) -> int:
    """Run one solver in both versions and print the verdict. Gives the exit code of `compare`."""
    environment = environment_with(old) | {SPEC_VARIABLE: spec}
    out = tempfile.mkdtemp(prefix="run-", dir=old.parent)
    sides = ["--plugin", __file__, "--solver", "base,new"]
    run = ["run", "--preset", "ci", *run_options, *sides, "--out", out]
    ran = subprocess.run([*MATCHBENCH, *run], env=environment, stdout=subprocess.PIPE)
    if ran.returncode not in (exits.DONE, exits.FAILED):
        return ran.returncode
    if ran.returncode == exits.FAILED:  # its tables say which side failed, and why
        print(ran.stdout.decode(errors="replace"), flush=True)
    print(f"For memory and work: `matchbench report` and `compare --counters` on {out}", flush=True)
    judge = ["compare", out, "--base", "base", "--new", "new", "--threshold", threshold]
    return subprocess.run([*MATCHBENCH, *judge], env=environment).returncode


def main() -> int:
    """Exit with 1 if any solver regressed, and with 0 only if all were compared."""
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("ref", help="a commit, branch or tag")
    parser.add_argument("--solver", default="edmonds,cutting-plane", help="SPECs, with commas")
    parser.add_argument("--threshold", default="10%", help="the slowdown that is tolerated")
    arguments, run_options = parser.parse_known_args()
    try:
        old = unpack(ROOT, arguments.ref, ROOT / "build" / "regress")
    except subprocess.CalledProcessError as error:
        cause = error.stderr.decode(errors="replace").strip()
        parser.error(f"cannot read matchbench/ at {arguments.ref!r}; is it fetched? ({cause})")
    codes = []
    for spec in arguments.solver.split(","):
        print(f"\n{spec}: the working tree (new) against {old.name[:10]} (base)\n", flush=True)
        codes.append(compare(old, spec, arguments.threshold, run_options))
    return exits.FAILED if exits.FAILED in codes else next(filter(None, codes), exits.DONE)


if __name__ == "__main__":
    sys.exit(main())
