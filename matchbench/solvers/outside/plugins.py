"""The solvers that a user's Python file defines."""

import contextlib
import functools
import importlib.machinery
import importlib.util
import sys
import traceback
import zlib
from pathlib import Path

from matchbench.solvers.interface import Solver
from matchbench.support import InputError


@functools.cache
def solvers_in(path: str) -> dict[str, Solver]:
    """A file's solvers by name. It runs once in a process, and may import its neighbours."""
    place = f"--plugin {path}"
    if not Path(path).is_file():
        raise InputError(f"{place}: there is no such file")
    name = f"matchbench_plugin_{zlib.crc32(ascii(path).encode())}"
    loader = importlib.machinery.SourceFileLoader(name, path)
    found = importlib.util.spec_from_loader(name, loader)
    assert found is not None
    module = sys.modules[name] = importlib.util.module_from_spec(found)
    sys.path.append(str(Path(path).parent))
    try:
        with contextlib.redirect_stdout(sys.stderr):  # standard output carries the results
            loader.exec_module(module)
    except (Exception, SystemExit) as error:  # a user's code can raise anything
        lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
        where = f"{place}:{lines[-1]}" if lines else place
        raise InputError(f"{where}: {type(error).__name__}: {error}") from error
    solvers: dict[str, Solver] = {}
    for solver in (value for value in vars(module).values() if isinstance(value, Solver)):
        label = solver.name
        if not (isinstance(label, str) and label.isprintable() and label.strip() == label != ""):
            raise InputError(f"{place}: {label!r} is no name for a solver; choose another")
        if {":", ","} & set(label) or solvers.setdefault(label, solver) is not solver:
            raise InputError(f"{place}: {label!r}: each solver needs its own name, without : or ,")
    if not solvers:
        raise InputError(f"{place}: it defines no solver; add `MINE = matchbench.Solver(...)`")
    return solvers
