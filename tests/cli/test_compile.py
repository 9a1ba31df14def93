"""`matchbench compile` leaves nothing to compile."""

import importlib
import os
import pkgutil
import re
import subprocess
import sys

import pytest

import matchbench
from matchbench.bench.system import START_METHOD
from matchbench.jit import cache

COMMAND = [sys.executable, "-m", "matchbench", "compile"]
REPORTING = """
import os
from matchbench.cli import main
from matchbench.jit import native

def entry(function, nogil, compiled=native.entry):
    os.write(1, f"{function.__module__}.{function.__name__}\\n".encode())
    return compiled(function, nogil)

native.entry = entry
main(["compile"])
"""
"""The command, with each of its processes printing the entries that it runs compiled.

Other tests fill the cache too, so what it holds shows nothing by itself.
"""


def entries():
    for found in pkgutil.walk_packages(matchbench.__path__, "matchbench."):
        source = found.module_finder.find_spec(found.name).loader.get_source(found.name)
        for name in re.findall(r"^@(?:brief_)?entry\ndef (\w+)", source, re.MULTILINE):
            yield getattr(importlib.import_module(found.name), name)


@pytest.mark.slow
@pytest.mark.skipif(START_METHOD != "fork", reason="only forks inherit the report")
def test_it_reaches_every_entry():
    reached = subprocess.check_output([sys.executable, "-c", REPORTING], text=True).split()
    every = list(entries())
    assert {f"{entry.__module__}.{entry.__name__}" for entry in every} - set(reached) == set()
    assert len(every) > 40
    assert [entry.__name__ for entry in every if not cache.holds(entry)] == []


@pytest.mark.slow
def test_a_cache_that_cannot_be_written_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    environment = os.environ | {"MATCHBENCH_CACHE": str(tmp_path / "file" / "cache")}
    done = subprocess.run(COMMAND, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 2 and "MATCHBENCH_CACHE" in done.stderr
