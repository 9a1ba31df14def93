"""The machine and the software that a record was measured with."""

import contextlib
import os
import platform
import socket
from importlib import metadata
from typing import Any

from matchbench.bench import system
from matchbench.support.memory import usable_memory
from matchbench.version import __version__

_LIBRARIES = ("numba", "llvmlite", "numpy", "scipy", "pulp", "highspy", "networkx", "rustworkx")


def describe() -> dict[str, Any]:
    """The `machine` and `versions` of `run.json`."""
    versions = {"matchbench": __version__, "python": platform.python_version()}
    for library in _LIBRARIES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    machine = {
        "host": socket.gethostname(),
        "system": f"{platform.system()} {platform.release()} {platform.machine()}",
        "processor": system.processor_name(),
        "cores": os.cpu_count(),
        "memory_bytes": usable_memory().total,
    }
    return {"machine": machine, "versions": versions}


def differences(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    """Each key on which two flat objects differ, in words."""
    return [
        f"{key} was {old.get(key)}, now {new.get(key)}"
        for key in {**old, **new}
        if old.get(key) != new.get(key)
    ]
