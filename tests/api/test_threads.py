"""Calls from several threads at once."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import matchbench
from matchbench.generate import Recipe

COLD_START = """
import threading, matchbench, matchbench.jit.tiers
matchbench.jit.tiers.stop_interpreting()
barrier, found = threading.Barrier(4), {}
def work(size):
    barrier.wait()
    edges = [(v, v + 1) for v in range(2 * size - 1)]
    found[size] = matchbench.solve(edges, "cardinality", kind="edges").weight
threads = [threading.Thread(target=work, args=[size]) for size in range(1, 5)]
[thread.start() for thread in threads], [thread.join() for thread in threads]
print(*(found[size] for size in range(1, 5)))
"""


@pytest.mark.slow
def test_threads_get_the_answers_of_a_single_one():
    graphs = [Recipe("sparse", 600, seed, "tied", degree=6 + seed).build() for seed in range(16)]
    problems = [matchbench.Problem(graph) for graph in graphs] * 4  # shared between the threads

    def pairs(problem):
        return matchbench.solve(problem, "min-perfect").pairs

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(pairs, problems)) == list(map(pairs, problems))


@pytest.mark.slow
def test_threads_may_import_and_compile_at_once_and_leave_a_sound_cache(tmp_path):
    environment = os.environ | {"MATCHBENCH_CACHE": str(tmp_path)}
    for _ in ("cold", "warm"):
        printed = subprocess.check_output([sys.executable, "-c", COLD_START], env=environment)
        assert printed.split() == [b"1", b"2", b"3", b"4"]
    assert list(tmp_path.rglob("*.nbc"))
