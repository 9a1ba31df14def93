"""The solvers that a user's Python file defines."""

import ast
import contextlib
import functools
import importlib.machinery
import importlib.util
import sys
import traceback
import zlib
from pathlib import Path
from types import ModuleType

from matchbench.solvers.interface import Solver
from matchbench.support import InputError

UNSEEN = "(its solvers)"
"""Stands for the names that only running a file would show."""

_modules: list[ModuleType] = []
"""All that were loaded. Freeing one would hide as much of a solver's memory."""


def forget_files() -> None:
    """Have each file run again when it is next needed."""
    solvers_in.cache_clear()


def names_in(path: str, dry: bool) -> list[str]:
    """The names of a file's solvers. If `dry` it is not run, and only names in plain sight show."""
    if not dry or not Path(path).is_file():
        return list(solvers_in(path))
    names = []
    with contextlib.suppress(SyntaxError, ValueError):  # running it will say where
        for node in ast.walk(ast.parse(Path(path).read_bytes())):
            match node:
                case ast.Call(ast.Name("Solver") | ast.Attribute(attr="Solver"), given, keywords):
                    name = [*given[:1], *(k.value for k in keywords if k.arg == "name")]
                    names += [str(n.value) if isinstance(n, ast.Constant) else UNSEEN for n in name]
    return list(dict.fromkeys(names)) or [UNSEEN]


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
    _modules.append(module)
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
