"""The janitor outlives the kill of its owner."""

import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from matchbench.bench import system
from tests.bench.rig import wait_for

OWNER = """
import subprocess, sys
from matchbench.bench.process.janitor import Janitor
janitor = Janitor()
subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(600)"])
print(janitor.scratch, flush=True)
input()
"""


@pytest.mark.parametrize("platform", dict.fromkeys([sys.platform, "win32"]))
@pytest.mark.slow
def test_killing_a_host_with_its_children_spares_its_janitor(rig, monkeypatch, platform):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", OWNER], start_new_session=True, **pipes) as owner:
        assert Path(owner.stdout.readline().strip()).is_dir()
        monkeypatch.setattr(system, "sys", SimpleNamespace(platform=platform))
        system.kill_group(owner.pid)
    wait_for(rig.is_clean, 20)
