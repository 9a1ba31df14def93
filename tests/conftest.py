"""Settings for every test: kernels are compiled and check their bounds, and draws are seeded."""

import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

from matchbench.bench.system import use_one_thread
from matchbench.jit import tiers

os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
os.environ.setdefault("CXXFLAGS", "-O0")  # the rivals' drivers build in half the time
use_one_thread()  # as the command does: a pool's idle threads spin, and would slow the other tests
tiers.stop_interpreting()

gc.set_threshold(50_000)  # the collector would walk the libraries and the oracles' caches too often

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def public_file():
    """Finds a TSPLIB or DIMACS file, which may not be redistributed, or skips the test."""

    def find(name):
        folder = os.environ.get("MATCHBENCH_DATA")
        if not folder or not (path := Path(folder, name)).is_file():
            pytest.skip(f"set MATCHBENCH_DATA to a folder that holds {name}")
        return path

    return find
