"""Hosts that are forks of the test's process, which has Numba and the solvers loaded already.

A fresh interpreter would cost each `run` two seconds. Commands that a test starts in a process of
their own still get one.
"""

import contextlib
import os
import subprocess
import sys
import traceback
from types import SimpleNamespace
from unittest.mock import patch

from matchbench.bench.executors import host, host_main


class ForkedHost:
    """As much of `subprocess.Popen` as `Host` uses."""

    def __init__(self, *_, **__):
        (jobs, to_host), (from_host, events) = os.pipe(), os.pipe()
        self.pid = os.fork()
        if self.pid == 0:
            _serve(jobs, events, unused=(to_host, from_host))
        os.close(jobs)
        os.close(events)
        self.stdin, self.stdout = os.fdopen(to_host, "wb"), os.fdopen(from_host, "rb")

    def wait(self):
        self.returncode = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _serve(jobs, events, unused):
    try:
        os.setsid()
        os.dup2(jobs, 0)
        os.dup2(events, 1)
        for descriptor in (jobs, events, *unused):
            os.close(descriptor)
        sys.stdin = os.fdopen(0)
        host_main.main()
    except BaseException:
        os.write(2, traceback.format_exc().encode())
        os._exit(1)
    os._exit(0)


def forked_hosts(arguments):
    """A context for one command. Several jobs may not fork: each would hold the others' pipes."""
    if sys.platform != "linux" or any(word.startswith("--jobs") for word in arguments):
        return contextlib.nullcontext()
    return patch.object(host, "subprocess", SimpleNamespace(Popen=ForkedHost, PIPE=subprocess.PIPE))
