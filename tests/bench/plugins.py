"""Solvers that misbehave. `tests.bench.rig` installs each function here as a plug-in."""

import ctypes
import functools
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from matchbench.jit.tiers import on_compile
from matchbench.model.certificate import Certificate, Duals
from matchbench.model.solution import Solution
from matchbench.solvers.interface import Solver
from matchbench.solvers.registry import parse_spec
from matchbench.support.errors import NotApplicable

MIB = 2**20
NOBODY = np.empty((0, 2), np.int32)
NAMES = []


def plug_in(function=None, *, convert=None):
    """A solver that does nothing in its warm-up."""
    if function is None:
        return functools.partial(plug_in, convert=convert)

    def solve(instance, objective, options):
        return Solution(NOBODY) if instance.name == "warm-up" else function(instance, objective)

    NAMES.append(function.__name__)
    return Solver(function.__name__, "for tests", solve, convert)


def truth(instance, objective):
    spec = parse_spec("edmonds")
    return spec.solver.solve(instance, objective, spec.options)


def log(text):
    with Path(os.environ["RIG_LOG"]).open("a") as file:
        file.write(f"{text}\n")


@plug_in
def unproved(instance, objective):
    log("unproved")
    return replace(truth(instance, objective), certificate=None)


@plug_in
def proved(instance, objective):
    log("proved")
    return truth(instance, objective)


@plug_in
def introducer(instance, objective):
    log(os.getpid())
    return Solution(NOBODY)


@plug_in
def slow(instance, objective):
    time.sleep(0.15)
    return truth(instance, objective)


@plug_in
def lazy(instance, objective):
    return Solution(NOBODY)


@plug_in
def pessimist(instance, objective):
    return Solution(None)


@plug_in
def forger(instance, objective):
    no_duals = Duals.without_sets(1, np.zeros(instance.n, np.int64))
    return replace(truth(instance, objective), certificate=Certificate(no_duals))


@plug_in
def stranger(instance, objective):
    return Solution(np.array([[0, instance.n + 5]], np.int32))


calls = []


@plug_in
def fickle(instance, objective):
    calls.append(None)
    return truth(instance, objective) if len(calls) < 3 else Solution(NOBODY)


@plug_in
def vandal(instance, objective):
    instance.weight[:] = 0
    return truth(instance, objective)


@plug_in
def mute(instance, objective):
    return None


@plug_in
def raiser(instance, objective):
    raise ValueError("a \x1b[31m fault")


@plug_in
def quitter(instance, objective):
    os._exit(7)


@plug_in
def segfaulter(instance, objective):
    import faulthandler

    faulthandler.disable()
    return ctypes.string_at(8)


@plug_in
def picky(instance, objective):
    raise NotApplicable("not my kind")


@plug_in
def chatty(instance, objective):
    for stream in (1, 2):
        os.write(stream, b"noise " * MIB)
    return truth(instance, objective)


@plug_in
def hanger(instance, objective):
    tempfile.mkstemp()
    sleep = [sys.executable, "-S", "-c", "import time; time.sleep(600)"]
    child = subprocess.Popen(sleep)
    log(f"hanging {os.getpid()} {child.pid}")
    time.sleep(600)


def hang():
    log("hanging")
    time.sleep(600)


@plug_in(convert=lambda instance, _: instance if instance.name == "warm-up" else hang())
def stuck_converter(instance, objective):
    return truth(instance, objective)


@plug_in(convert=lambda instance, _: hang())
def stuck_warming(instance, objective):
    return truth(instance, objective)


@plug_in
def hog(instance, objective):
    np.ones(300 * MIB, np.int8)
    return Solution(NOBODY)


@plug_in
def hog_by_proxy(instance, objective):
    program = f"import time; held = b'x' * {300 * MIB}; time.sleep(1)"
    subprocess.run([sys.executable, "-S", "-c", program], check=True)
    return Solution(NOBODY)


@plug_in
def greedy_for_memory(instance, objective):
    return np.ones(2**60, np.int8)


@functools.cache
def _slowly_compiled():
    from numba.core.compiler_lock import global_compiler_lock

    with global_compiler_lock:
        log("compiling")
        for tell in on_compile:
            tell("late")
        while "hanging" not in Path(os.environ["RIG_LOG"]).read_text():
            time.sleep(0.01)


@plug_in
def late_compiler(instance, objective):
    _slowly_compiled()
    return Solution(NOBODY)


@plug_in
def host_killer(instance, objective):
    if instance.name.endswith("s0"):
        os.kill(os.getppid(), 9)
        time.sleep(600)
    return truth(instance, objective)


@plug_in
def gated(instance, objective):
    """Waits on any instance but the first, until the test opens the gate."""
    if not instance.name.endswith("s0"):
        log(f"waiting {os.getpid()}")
        while not Path(os.environ["RIG_LOG"]).with_name("gate").exists():
            time.sleep(0.02)
    return truth(instance, objective)


@plug_in
def core_counter(instance, objective):
    cores = os.sched_getaffinity(0)
    return replace(truth(instance, objective), counters={"cores": len(cores)})


def greedy_pairs(graph):
    pairs = []
    for edge in np.argsort(-graph.weight, kind="stable"):
        ends = graph.u[edge], graph.v[edge]
        if graph.weight[edge] > 0 and not np.isin(ends, pairs).any():
            pairs.append(ends)
    return Solution(pairs)


@plug_in
def greedy(instance, objective):
    return greedy_pairs(instance.as_graph())


@plug_in
def greedy_for_losses(instance, objective):
    """Two faults with one message: it is greedy, and it takes an edge that loses."""
    graph = instance.as_graph()
    return greedy_pairs(replace(graph, weight=graph.weight - graph.weight.min(initial=1) + 1))


def has_claw(instance):
    graph = instance.as_graph()
    return np.bincount(np.append(graph.u, graph.v), minlength=1).max() >= 3


@plug_in
def dies_on_claws(instance, objective):
    return os._exit(9) if has_claw(instance) else truth(instance, objective)


@plug_in
def hangs_on_claws(instance, objective):
    if has_claw(instance):
        log("hanging")
        time.sleep(600)
    return truth(instance, objective)


@plug_in
def forgets_points(instance, objective):
    return truth(replace(instance, weight=instance.weight), objective)


@plug_in(convert=lambda instance, _: os._exit(9) if instance.name == "warm-up" else instance)
def dies_warming(instance, objective):
    return truth(instance, objective)
