"""`run --scheduler`, against a real scheduler and two workers on loopback."""

import json
import os
import re
import socket
import subprocess
import sys
import time
from types import SimpleNamespace
from unittest.mock import Mock

import psutil
import pytest

from matchbench.bench.executors import dask, dask_task
from matchbench.bench.sources import File
from tests.bench.rig import PATIENCE, ROOT, TINY_GRID, has_ended, wait_for

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.slow

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_dask(rig, *arguments):
    """A scheduler or a worker, with a working folder of their own."""
    away = rig.folder / "away"
    away.mkdir(exist_ok=True)
    settings = {"module": "dask", "cwd": away, "env": os.environ | {"TMPDIR": str(away)}}
    settings |= {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return rig.start(*arguments, *LOOPBACK, **settings)


def start_cluster(rig, workers):
    """The address, the scheduler and the workers."""
    contact = rig.folder / "scheduler.json"
    scheduler = start_dask(rig, "scheduler", "--port", "0", "--scheduler-file", contact)
    wait_for(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    command = ("worker", address, "--nthreads=1")
    return address, scheduler, [start_dask(rig, *command) for _ in range(workers)]


def test_every_record_arrives_once_though_a_worker_is_killed(rig):
    address, _, workers = start_cluster(rig, 2)
    with dask.connect(address) as client:
        client.wait_for_workers(2, PATIENCE)
    command = ("run", "path.edge", *TINY_GRID[:-1], "6", "--solver", "edmonds,gated,lazy")
    command += ("--timeout", "600s", "--scheduler", address, "--out", "out")

    def waiting():
        return [pid for _, pid in map(str.split, rig.logged()) if not has_ended(pid)]

    first = rig.start(*command)
    wait_for(waiting, during=first)
    first.kill()
    wait_for(lambda: not waiting())  # the cluster drops the work of a client that has gone

    second = rig.start(*command)
    wait_for(lambda: len(waiting()) == 2, during=second)
    listening = [
        connection.laddr.ip
        for process in rig.processes()
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    ]
    assert set(listening) == {"127.0.0.1"}
    for process in [psutil.Process(workers[0].pid), *psutil.Process(workers[0].pid).children()]:
        process.kill()  # the nanny and its worker
    wait_for(lambda: len(waiting()) == 1)
    rig.write("gate", "")
    errors = second.communicate(timeout=PATIENCE)[1]
    assert second.returncode == 1, errors

    records = rig.records()
    assert len({(r["instance"], r["solver"]) for r in records}) == len(records) == 21
    assert all(r["status"] == ("wrong" if r["solver"] == "lazy" else "optimal") for r in records)
    assert len(list((rig.out / "wrong").glob("*/instance.edge"))) == 7


def test_losing_the_scheduler_ends_the_run_with_a_message(rig):
    address, scheduler, _ = start_cluster(rig, 0)
    process = rig.start("run", *TINY_GRID, "--scheduler", address, "--out", "out")
    assert any("no workers yet" in line for line in process.stderr)
    scheduler.kill()
    errors = process.stderr.read()
    assert process.wait(PATIENCE) == 2
    assert "the scheduler has gone" in errors
    assert rig.lines() == []


def test_workers_may_come_and_go_and_dask_leaves_no_mark_on_the_run(rig):
    address, _, (first,) = start_cluster(rig, 1)
    source = """
import os, pathlib, time
log = pathlib.Path(os.environ["RIG_LOG"])
log.write_text(os.environ.get("MALLOC_TRIM_THRESHOLD_", "unset"))
while not log.with_name("gate").exists():
    time.sleep(0.05)
print("s 10\\nm 2 3")
"""
    command = ("run", "path.edge", "--solver=edmonds", "--external", rig.program("mine", source))
    command += ("--timeout=600s", "--scheduler", address, "--out=out")
    all_is_large = {"DASK_DISTRIBUTED__ADMIN__LARGE_GRAPH_WARNING_THRESHOLD": "10B"}
    process = rig.start(*command, env=os.environ | all_is_large)
    assert wait_for(rig.logged, during=process) == ["unset"]
    for member in [psutil.Process(first.pid), *psutil.Process(first.pid).children()]:
        member.kill()
    for line in process.stderr:
        assert "large graph" not in line
        if "The last worker has left" in line:
            break
    rig.write("gate", "")
    start_dask(rig, "worker", address, "--nthreads=1")
    assert "A worker has joined" in process.stderr.read()
    assert process.wait(PATIENCE) == 0


def test_a_workers_own_fault_is_named_and_a_later_solver_runs_on_the_same_host(rig, monkeypatch):
    here = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
    here |= {"host": "127.0.0.1", "protocol": "tcp://", "local_directory": rig.folder}
    with distributed.LocalCluster(n_workers=1, processes=False, **here) as cluster:
        command = ("run", "path.edge", "--scheduler", cluster.scheduler_address, "--out=out")
        with monkeypatch.context() as broken:
            broken.setattr(dask_task, "Host", Mock(side_effect=OSError(24, "Too many open files")))
            result = rig.call(*command, "--solver=edmonds")
        assert (result.exit_code, rig.lines()) == (2, [])
        assert "a Dask worker could not run path.edge: OSError: [Errno 24] Too" in result.stderr

        def answer(self, job):
            return job.abandoned((), "timeout", f"asked for {job.host}")

        monkeypatch.setattr(dask_task.Host, "run", answer)
        rig.call(*command, "--solver=edmonds")
        rig.call(*command, "--solver=edmonds,scipy")
        assert rig.records()[1]["message"] == f"asked for {socket.gethostname()}"
        monkeypatch.setattr(socket, "gethostname", lambda: "another")
        assert "one host" in rig.call(*command, "--solver=edmonds,networkx").stderr


def test_large_files_wait_at_the_client_but_every_worker_gets_one(monkeypatch):
    monkeypatch.setattr(dask, "MOST_QUEUED_BYTES", 100)

    def has_room(tasks, size, workers):
        file = Mock(spec=File, content=bytes(size))
        return dask._has_room([SimpleNamespace(source=file)] * tasks, workers)

    assert [has_room(tasks, 1, 3) for tasks in (7, 8)] == [True, False]
    assert [has_room(tasks, 100, 3) for tasks in (2, 3)] == [True, False]


def test_the_batch_recipe_replaces_jobs_that_have_ended(tmp_path, monkeypatch):
    """The recipe of the docs, on a local cluster. dask-jobqueue's have the same base class."""
    (recipe,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/clusters.md").read_text(), re.S)
    seen, deadline = set(), time.monotonic() + PATIENCE

    class Batch(distributed.LocalCluster):
        def __init__(self, **_):
            here = dict.fromkeys(("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0")
            here |= {"host": "127.0.0.1", "protocol": "tcp://"}
            super().__init__(n_workers=0, processes=False, local_directory=tmp_path, **here)
            batches.append(self)

        def scale(self, n=0, jobs=0):
            super().scale(min(n or jobs, 1))

    def poll():
        """Ends the first job, and the run once there has been a second."""
        (batch,) = batches
        seen.update(batch.scheduler.workers)
        if len(seen) == 1:
            for worker in list(batch.workers.values()):
                batch.sync(worker.close)
        return 0 if len(seen) == 2 or time.monotonic() > deadline else None

    batches = []
    monkeypatch.setitem(sys.modules, "dask_jobqueue", SimpleNamespace(SLURMCluster=Batch))
    fakes = {
        "subprocess": SimpleNamespace(Popen=lambda command: SimpleNamespace(poll=poll)),
        "time": SimpleNamespace(sleep=lambda seconds: time.sleep(0.2)),
    }
    with pytest.importorskip("dask").config.set({"distributed.deploy.lost-worker-timeout": "0.1s"}):
        exec(re.sub(r"(?m)^import .*", "", recipe), fakes)
    assert len(seen) == 2


def test_without_dask_the_advice_names_dask_itself(rig, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = rig.call("run", *TINY_GRID, "--scheduler", "tcp://127.0.0.1:0")
    assert result.exit_code == 2
    assert "pip install 'dask[distributed]'" in result.stderr


@pytest.mark.parametrize(("scheme", "mend"), [("tcp", ""), ("tls", "distributed.comm.tls")])
def test_a_scheduler_that_cannot_be_reached_is_an_input_error(rig, monkeypatch, scheme, mend):
    monkeypatch.setattr(dask, "CONNECT_SECONDS", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{deaf.getsockname()[1]}"
        result = rig.call("run", *TINY_GRID, "--scheduler", address, "--out", "out")
    assert result.exit_code == 2
    assert "cannot connect" in result.stderr
    assert mend in result.stderr
    assert not rig.out.exists()
