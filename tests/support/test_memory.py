"""Both guards on memory see every control group above the process."""

from types import SimpleNamespace

import psutil
import pytest
from click.testing import CliRunner

from matchbench.cli import main
from matchbench.support import memory

GIB = 2**30


@pytest.fixture
def groups(tmp_path, monkeypatch):
    """A machine with 48 of 64 GiB free. The function lays out its control groups."""
    machine = SimpleNamespace(total=64 * GIB, available=48 * GIB)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: machine)
    monkeypatch.setattr(memory, "MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(memory, "MOUNT", tmp_path)

    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return lay_out


SYSTEMD = {
    "cgroup": "0::/user.slice/job.scope",
    "user.slice/job.scope/memory.max": "max",
    "user.slice/memory.max": 8 * GIB,
    "user.slice/memory.current": 7 * GIB,
    "user.slice/memory.stat": f"anon {2 * GIB}\nactive_file {GIB}\ninactive_file {4 * GIB}",
    "other.slice/memory.max": GIB,
}
SLURM = {
    "cgroup": "5:cpu,cpuacct:/\n4:memory:/slurm/job_7/step_0\n0::/",
    "memory/memory.limit_in_bytes": 2**63 - 4096,
    "memory/slurm/job_7/memory.limit_in_bytes": 4 * GIB,
    "memory/slurm/job_7/memory.usage_in_bytes": 3 * GIB,
    "memory/slurm/job_7/memory.stat": f"total_inactive_file {2 * GIB}",
    "memory/slurm/job_7/step_0/memory.limit_in_bytes": 16 * GIB,
}
CONTAINER = {"cgroup": "4:memory:/docker/abc", "memory/memory.limit_in_bytes": 2 * GIB}


@pytest.mark.parametrize(
    ("files", "total", "free"), [({}, 64, 48), (SYSTEMD, 8, 6), (SLURM, 4, 3), (CONTAINER, 2, 2)]
)
def test_the_tightest_limit_holds_and_cached_files_count_as_free(groups, files, total, free):
    groups(files)
    assert memory.usable_memory() == (total * GIB, free * GIB)


@pytest.mark.parametrize(
    ("command", "option", "cause"),
    [("run --sizes 4000", "--out", "cannot fit"), ("generate --size 4000", "--output", "are free")],
)
def test_what_a_nested_group_cannot_hold_is_refused(groups, tmp_path, command, option, cause):
    groups({"cgroup": "0::/job", "job/memory.max": 2**26})
    result = CliRunner().invoke(
        main, [*command.split(), "--density=1", option, str(tmp_path / "out")]
    )
    assert result.exit_code == 2
    assert cause in result.stderr
