"""Outputs that are pipes, devices or the process's own streams."""

import os
import socket
import subprocess
import sys

import pytest

from matchbench.outputs.atomic import write_text
from matchbench.report.files import save
from tests.imports import ROOT

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it needs /dev")

_PROGRAM = """
import sys
from matchbench.outputs.atomic import write_text
print("before")
write_text(["pairs\\n"], sys.argv[1])
print("after")
"""


def write_between_prints(path, stdout):
    subprocess.run([sys.executable, "-c", _PROGRAM, path], stdout=stdout, cwd=ROOT, check=True)


@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1"])
def test_a_file_that_takes_standard_output_loses_nothing(tmp_path, path):
    log = tmp_path / "log"
    log.write_text("earlier\n")
    with log.open("a") as stdout:
        write_between_prints(path, stdout)
    assert log.read_text().split() == ["earlier", "before", "pairs", "after"]


def test_standard_output_may_be_a_socket():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        write_between_prints("/dev/stdout", theirs)
        theirs.close()
        with ours.makefile() as received:
            assert received.read().split() == ["before", "pairs", "after"]


def test_a_numbered_descriptor_is_appended_to(tmp_path):
    with (tmp_path / "log").open("a") as log:
        print("earlier", file=log, flush=True)
        write_text(["pairs\n"], f"/dev/fd/{log.fileno()}")
    assert (tmp_path / "log").read_text() == "earlier\npairs\n"


@pytest.mark.parametrize("write", [save, lambda path, text: write_text([text], path)])
def test_a_named_pipe_is_written_and_not_replaced(tmp_path, write):
    pipe = tmp_path / "plot.svg"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        write(pipe, "text")
        assert reader.read() == "text"
    assert pipe.is_fifo()
