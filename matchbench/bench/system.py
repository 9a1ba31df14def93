"""All that depends on the operating system, with a fallback wherever Linux has more to offer.

| Need                     | Linux                    | macOS             | Windows           |
|--------------------------|--------------------------|-------------------|-------------------|
| start a worker           | fork, already warm       | spawn             | spawn             |
| kill a solver's children | group, and all adopted   | process group     | process tree      |
| outlive no parent        | death signal and janitor | janitor           | janitor           |
| peak memory              | the kernel's high mark   | sampled           | the system's mark |
| pin to a core            | yes                      | no                | no                |

psutil is imported where it is used: `--help` and the janitor load this module too.
"""

import contextlib
import errno
import gc
import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import IO, Any

LINUX = sys.platform == "linux"

START_METHOD = "fork" if LINUX else "spawn"
"""The system libraries of macOS do not survive a fork, and Windows has none."""

_PR_SET_PDEATHSIG, _PR_SET_CHILD_SUBREAPER = 1, 36
_USUAL_THRESHOLD = gc.get_threshold()
_LOAD_SECONDS = 0.1
_NO_LOCKS = (errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL)
_SURVIVOR = "MATCHBENCH_SURVIVOR"
_THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "RAYON")


def use_one_thread() -> None:
    """Keep numerical libraries that are not yet loaded to one thread, in children too."""
    os.environ.update({f"{pool}_NUM_THREADS": "1" for pool in _THREAD_POOLS})
    os.environ["VECLIB_MAXIMUM_THREADS"] = "1"


def collect_garbage_seldom(seldom: bool = True) -> None:
    """Importing and compiling make much that stays, and collections cost a tenth of their time."""
    gc.set_threshold(*((100_000,) if seldom else _USUAL_THRESHOLD))


def yield_to_others() -> None:
    """Lower this process's priority, except on Windows."""
    if sys.platform != "win32":
        os.nice(10)


def python_command(module: str) -> list[str]:
    """The command that calls a module's `main` in a new interpreter with our import path."""
    program = f"import sys; sys.path[:] = sys.argv[1:]; import {module} as m; m.main()"
    return [sys.executable, "-c", program, *sys.path]


def as_survivor(environment: dict[str, str]) -> dict[str, Any]:
    """Keywords of `Popen` for a child that outlives Ctrl-C and a `kill_group` of its parent."""
    settings = {"env": environment | {_SURVIVOR: "1"}, "start_new_session": True}
    if sys.platform == "win32":  # it has no sessions
        return settings | {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return settings


def become_expendable() -> None:
    """Lead a new session, adopt orphans, die with the parent, and go first if memory runs out."""
    if sys.platform != "win32":
        import resource

        os.setsid()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        with contextlib.suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")


def close_in_forks(file: IO[bytes]) -> None:
    """Close an unbuffered file in every child that this process forks."""
    if sys.platform != "win32":
        os.register_at_fork(after_in_child=file.close)


def descendants(pid: int) -> list[int]:
    """A process's children, their children, and so on."""
    if LINUX and Path("/proc/thread-self/children").exists():  # psutil would read all of /proc
        found = []
        with contextlib.suppress(OSError):
            for thread in Path(f"/proc/{pid}/task").iterdir():
                for child in map(int, (thread / "children").read_bytes().split()):
                    found += [child, *descendants(child)]
        return found
    import psutil

    try:
        return [child.pid for child in psutil.Process(pid).children(recursive=True)]
    except psutil.Error:
        return []


def kill_group(leader: int) -> None:
    """Kill a process and its group, which on Windows means its descendants but survivors."""
    if sys.platform == "win32":
        kill([leader, *(pid for pid in descendants(leader) if not _is_survivor(pid))])
    else:
        kill([leader, -leader])  # it may not have formed its group yet


def _is_survivor(pid: int) -> bool:
    import psutil

    try:
        return _SURVIVOR in psutil.Process(pid).environ()
    except psutil.Error:
        return False


def kill_tree(leader: int) -> None:
    """Like `kill_group`, and also kill the descendants that have left the group."""
    strays = descendants(leader)
    kill_group(leader)
    kill(strays)


def kill(pids: list[int]) -> None:
    for pid in pids:
        with contextlib.suppress(OSError):
            os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))


def describe_exit(code: int) -> str:
    """How a process ended, from its return code."""
    if code >= 0:
        return f"exited with code {code}"
    names = {int(member): member.name for member in signal.Signals}
    return f"was killed by {names.get(-code, f'signal {-code}')}"


def memory_of(pid: int) -> tuple[int, int]:
    """A process's resident bytes, now and at their highest; zeros once it has gone."""
    if LINUX:
        try:
            lines = Path(f"/proc/{pid}/status").read_bytes().splitlines()
        except OSError:
            return 0, 0
        sizes = {line[:5]: 1024 * int(line.split()[1]) for line in lines if line[:2] == b"Vm"}
        return sizes.get(b"VmRSS", 0), sizes.get(b"VmHWM", 0)
    import psutil

    try:
        memory = psutil.Process(pid).memory_info()
    except psutil.Error:
        return 0, 0
    return memory.rss, getattr(memory, "peak_wset", memory.rss)


def restart_memory_peak() -> None:
    """Hand freed memory back, so that using it again counts, and forget the highest mark."""
    if LINUX:
        import ctypes

        with contextlib.suppress(AttributeError):  # only glibc has it
            ctypes.CDLL(None).malloc_trim(0)
    forget_memory_peak(os.getpid())


def forget_memory_peak(pid: int) -> None:
    """Bring a process's highest mark down to what it holds now. Only Linux can."""
    with contextlib.suppress(OSError):
        Path(f"/proc/{pid}/clear_refs").write_text("5")


def busy_cores() -> float:
    """How many cores other work keeps busy, or 0 if it is too little to disturb a timing."""
    import psutil

    shares = psutil.cpu_percent(_LOAD_SECONDS, percpu=True)
    busy = sum(shares) / 100
    return round(busy, 1) if busy > max(0.5, len(shares) / 4) else 0.0


def cpu_seconds() -> float:
    """Processor time of this process and, except on Windows, of its finished children."""
    if sys.platform == "win32":
        return time.process_time()
    import resource

    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def processor_name() -> str:
    """The processor's model, as well as the system tells it."""
    import platform

    with contextlib.suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def pinnable_cores() -> list[int]:
    """The cores that a job may be pinned to, second hardware threads last. Empty off Linux."""
    if sys.platform != "linux":
        return []

    def is_second_thread(core: int) -> bool:
        siblings = Path(f"/sys/devices/system/cpu/cpu{core}/topology/thread_siblings_list")
        try:
            return siblings.read_text().replace("-", ",").split(",")[0].strip() != str(core)
        except OSError:
            return False

    return sorted(sorted(os.sched_getaffinity(0)), key=is_second_thread)


def pin(core: int) -> None:
    """Keep this process and its future children on one of `pinnable_cores`."""
    if sys.platform == "linux":
        os.sched_setaffinity(0, {core})


def try_lock(descriptor: int) -> bool | None:
    """Lock an open file until it is closed or this process dies.

    False if another holds it, and None if its file system has no locks.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError as error:
        if error.errno in _NO_LOCKS:
            return None
        raise
    return True
