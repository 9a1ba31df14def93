"""Where compiled code is kept between starts."""

import contextlib
import functools
import hashlib
import inspect
import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Function = Callable[..., Any]

UNUSED_DAYS = 30
"""Other releases, checkouts and machines share the cache, so only age shows a folder to be dead."""

LONGEST_TURN = 120
"""Seconds to wait for another process to compile an entry. It may have been suspended."""

SETTINGS = (
    *("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "DISABLE_INTEL_SVML"),
    *("OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "LLVM_REFPRUNE_PASS", "LLVM_REFPRUNE_FLAGS"),
    *("BOUNDSCHECK", "DEBUGINFO", "ENABLE_PROFILING", "EXTEND_VARIABLE_LIFETIMES"),
    *("DEBUG_JIT", "DEBUG_NRT", "DEBUG_NRT_STACK_LIMIT", "DEBUG_ARRAY_OPT_RUNTIME", "NRT_STATS"),
)
"""Numba's settings that change the code it emits. Each is a variable, with `NUMBA_` before it."""

_JIT = Path(__file__).parent
_MODEL = _JIT.with_name("model")
_READ_BY_ALL = (
    *(_JIT / name for name in ("compiled.py", "native.py")),
    *(_MODEL / name for name in ("arrays.py", "distance.py", "limits.py")),
)
_FOLDER = re.compile(r"\w+-[0-9a-f]{16}(-[0-9a-f]{8})?")
_OUR_FILE = re.compile(r".*\.(lock|nb[ci](\.tmp\..*)?)")


def cache_root() -> Path:
    """`MATCHBENCH_CACHE`, or a folder in the user's cache directory."""
    if chosen := os.environ.get("MATCHBENCH_CACHE"):
        return Path(chosen)
    base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return (Path(base) if base else Path.home() / ".cache") / "matchbench"


def callees(function: Function) -> dict[str, Any]:
    """The declared functions that a function calls, which it must know by their bare names."""
    named = ((name, function.__globals__.get(name)) for name in function.__code__.co_names)
    return {name: f for name, f in named if inspect.isfunction(f) and hasattr(f, "role")}


@functools.cache
def _packages(function: Function) -> frozenset[Path]:
    """The folders of a function and of all that it calls, but for `jit` and `model`."""
    below = (_packages(inspect.unwrap(each)) for each in callees(function).values())
    return frozenset({Path(inspect.getfile(function)).parent}.union(*below)) - {_JIT, _MODEL}


@functools.cache
def _digest(packages: frozenset[Path], settings: str) -> str:
    sources = [source for package in sorted(packages) for source in sorted(package.glob("*.py"))]
    digest = hashlib.sha256(f"{sys.version}{settings}".encode())
    for source in (*_READ_BY_ALL, *sources):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _prefix(function: Function) -> str:
    """It holds a hash of the sources, since Numba does not notice edits to an entry's callees.

    The hash covers the variables of `SETTINGS` too, which `holds` can read without Numba.
    """
    settings = ascii([os.environ.get(f"NUMBA_{name}") for name in SETTINGS])
    return f"{Path(inspect.getfile(function)).parent.name}-{_digest(_packages(function), settings)}"


def _stem(function: Function) -> str:
    return f"{Path(inspect.getfile(function)).stem}.{function.__name__}"


def holds(function: Function) -> bool:
    """Whether an entry has been compiled under these settings, most likely for this machine.

    Numba gives each installation a subfolder, named by the SHA-1 of the source's folder.
    """
    function = inspect.unwrap(function)
    source = Path(inspect.getfile(function)).absolute().parent
    ours = hashlib.sha1(os.fsencode(source), usedforsecurity=False).hexdigest()
    with contextlib.suppress(OSError, RuntimeError):
        return any(cache_root().glob(f"{_prefix(function)}-*/*_{ours}/{_stem(function)}-*.nbc"))
    return False


def is_writable() -> bool:
    """Whether compiled code can be kept."""
    with contextlib.suppress(OSError, RuntimeError):
        cache_root().mkdir(parents=True, exist_ok=True)
        return os.access(cache_root(), os.W_OK)
    return False


def folder_for(function: Function, toolchain: str) -> Path | None:
    """A writable folder for this version of an entry, if there is one.

    Machines may share a home, so each compiler and processor has a folder of its own.
    """
    try:
        machine = hashlib.sha256(toolchain.encode()).hexdigest()[:8]
        folder = cache_root() / f"{_prefix(function)}-{machine}"
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):  # RuntimeError: the user has no home directory
        return None
    with contextlib.suppress(OSError):
        os.utime(folder)  # its last use
        if is_new:
            _prune(folder.parent)
    return folder if os.access(folder, os.W_OK) else None


@contextlib.contextmanager
def turn_to_compile(folder: Path, function: Function) -> Iterator[None]:
    """Wait until no other process compiles this entry. The system ends a dead one's turn."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ImportError, OSError):  # without a lock, both compile
            import fcntl

            lock = stack.enter_context((folder / f"{_stem(function)}.lock").open("a"))
            for _ in range(20 * LONGEST_TURN):
                with contextlib.suppress(BlockingIOError):
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.05)
        yield


def _prune(root: Path) -> None:
    """Remove our long unused folders. `MATCHBENCH_CACHE` may hold other things too."""
    oldest = time.time() - UNUSED_DAYS * 24 * 3600
    for folder in root.iterdir():
        with contextlib.suppress(OSError):  # another process may be pruning as well
            if _FOLDER.fullmatch(folder.name) and folder.stat().st_mtime < oldest:
                files = (path for path in folder.rglob("*") if not path.is_dir())
                if all(_OUR_FILE.fullmatch(file.name) for file in files):
                    shutil.rmtree(folder)
