"""Files and foreign objects to instances, and back.

Each name loads its module on first use, so that `formats.registry` stays light to import.
"""

from typing import TYPE_CHECKING, Any

from matchbench.model.lazy import imported

if TYPE_CHECKING:
    from matchbench.formats.build.from_networkx import graph_from_networkx
    from matchbench.formats.build.graphs import Loaded, build_graph
    from matchbench.formats.build.matrices import graph_from_matrix
    from matchbench.formats.build.points import build_points
    from matchbench.formats.files.certificate import read_certificate, write_certificate
    from matchbench.formats.files.instance import write_edge_file, write_instance
    from matchbench.formats.files.solution import read_solution, write_solution
    from matchbench.formats.read import read_instance

_NAMES = {
    "build.from_networkx": ("graph_from_networkx",),
    "build.graphs": ("Loaded", "build_graph"),
    "build.matrices": ("graph_from_matrix",),
    "build.points": ("build_points",),
    "files.certificate": ("read_certificate", "write_certificate"),
    "files.instance": ("write_edge_file", "write_instance"),
    "files.solution": ("read_solution", "write_solution"),
    "read": ("read_instance",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        for module, names in _NAMES.items():
            if name in names:
                return imported(f"{__name__}.{module}", name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
