"""One run at a time in a folder, on file systems with locks and without."""

import errno
import os
import socket
import subprocess
import sys

import pytest

from matchbench.bench.results.lock import locked
from matchbench.support.errors import InputError

fcntl = pytest.importorskip("fcntl")

HOLDER = """
import errno, fcntl, pathlib, socket, sys
from matchbench.bench.results.lock import locked
folder, host, has_locks = sys.argv[1:]
def flock(*_):
    raise OSError(errno.ENOSYS, "Function not implemented")
socket.gethostname = lambda: host
if has_locks == "False":
    fcntl.flock = flock
with locked(pathlib.Path(folder)):
    print(flush=True)
    input()
"""


def take_locks_away(monkeypatch, number=errno.ENOSYS):
    def flock(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(fcntl, "flock", flock)


@pytest.mark.parametrize("number", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_without_locks_the_work_goes_on_and_leaves_nothing(tmp_path, monkeypatch, number):
    take_locks_away(monkeypatch, number)
    with locked(tmp_path):
        (tmp_path / "work").touch()
    assert [path.name for path in tmp_path.iterdir()] == ["work"]


@pytest.mark.slow
@pytest.mark.parametrize("ours", [True, False])
@pytest.mark.parametrize("theirs", [True, False])
@pytest.mark.parametrize("same_host", [True, False])
def test_a_live_run_is_respected_and_a_killed_one_only_while_in_doubt(
    tmp_path, monkeypatch, ours, theirs, same_host
):
    if not ours:
        take_locks_away(monkeypatch)
    host = socket.gethostname() if same_host else "node-7"
    command = [sys.executable, "-c", HOLDER, tmp_path, host, str(theirs)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        holder.stdout.readline()
        with pytest.raises(InputError, match="another run"), locked(tmp_path):
            pass
        holder.kill()
    if not same_host and not (ours and theirs):
        with pytest.raises(InputError, match="on node-7") as refusal, locked(tmp_path):
            pass
        (tmp_path / str(refusal.value).rpartition("/")[2]).unlink()
    with locked(tmp_path):
        pass
    assert list(tmp_path.iterdir()) == []
