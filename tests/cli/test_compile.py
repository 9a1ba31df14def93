"""`matchbench compile` leaves nothing to compile."""

import importlib
import os
import pkgutil
import re
import subprocess
import sys

import matchbench
from matchbench.jit import cache

COMMAND = [sys.executable, "-m", "matchbench", "compile"]


def entries():
    for found in pkgutil.walk_packages(matchbench.__path__, "matchbench."):
        source = found.module_finder.find_spec(found.name).loader.get_source(found.name)
        for name in re.findall(r"^@(?:brief_)?entry\ndef (\w+)", source, re.MULTILINE):
            yield getattr(importlib.import_module(found.name), name)


def test_it_reaches_every_entry():
    subprocess.run(COMMAND, check=True, capture_output=True)
    every = list(entries())
    assert len(every) > 40
    assert [entry.__name__ for entry in every if not cache.holds(entry)] == []


def test_a_cache_that_cannot_be_written_is_an_error(tmp_path):
    (tmp_path / "file").touch()
    environment = os.environ | {"MATCHBENCH_CACHE": str(tmp_path / "file" / "cache")}
    done = subprocess.run(COMMAND, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 2 and "MATCHBENCH_CACHE" in done.stderr
