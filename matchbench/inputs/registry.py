"""The table of formats. This module is light to import: a reader loads when it is needed."""

import importlib
import re
from pathlib import PurePath
from types import ModuleType
from typing import NamedTuple

ROUNDINGS = ("nearest", "up", "down", "none")
"""The values of `--rounding`."""

COMBINATIONS = ("mean", "sum", "min", "max")
"""The values of `--combine`."""


class Format(NamedTuple):
    """A value of `--format`.

    Its module in `readers/` has `read(request) -> Problem`. Where the format has a mark of its
    own, the module also has `recognises(head) -> bool`. A kind of table has a module in `tables/`
    instead, with `build(request, table)`.
    """

    name: str
    module: str
    suffixes: tuple[str, ...]  # they count only where the content leaves a doubt
    description: str  # it completes "Read 5 vertices and 4 edges from ..."
    serves: tuple[str, ...] = ()  # other values of `--format` under which its mark still counts
    table: str = ""

    @property
    def reader(self) -> ModuleType:
        """The module in `readers/`."""
        return importlib.import_module(f"matchbench.inputs.readers.{self.module}")

    @property
    def tables(self) -> ModuleType:
        """The module in `tables/`."""
        return importlib.import_module(f"matchbench.inputs.tables.{self.table}")


_EDGE_SUFFIXES = (".edge", ".edges", ".edgelist", ".el")
_OF_A_MATRIX = ("edges", "costs", "matrix")
_TABLE = (  # marks are looked for in this order
    Format("mtx", "matrix_market", (".mtx",), "a Matrix Market file", _OF_A_MATRIX),
    Format("gexf", "gexf", (".gexf",), "a GEXF file"),
    Format("node-link", "node_link", (), "node-link JSON"),
    Format("graph6", "graph6", (".g6",), "a graph6 or sparse6 file"),
    Format("sparse6", "graph6", (".s6",), "a sparse6 or graph6 file"),
    Format("pajek", "pajek", (".net", ".paj"), "a Pajek file"),
    Format("lgf", "lgf", (".lgf",), "a LEMON graph file"),
    Format("graphml", "graphml", (".graphml",), "a GraphML file"),
    Format("dimacs", "dimacs", (".dimacs", ".asn", ".col", ".clq"), "a DIMACS file", ("geom",)),
    Format("gml", "gml", (".gml",), "a GML file"),
    Format("tsplib", "tsplib", (".tsp", ".vrp"), "a TSPLIB file"),
    Format("stp", "stp", (".stp", ".gr"), "a Steiner tree problem"),
    Format("konect", "konect", (".konect",), "a KONECT file", ("edges",)),
    Format("edges", "networkx_list", _EDGE_SUFFIXES, "an edge list", table="edges"),
    Format("bipartite", "", (), "an edge list with two sets of names", table="edges"),
    Format("blossom", "blossom", (), "an edge list under a line of counts"),
    Format("metis", "metis", (".graph", ".mgraph", ".metis"), "a METIS file"),
    Format("geom", "geom", (".geom",), "bare coordinates"),
    Format("points", "", (), "a table of points", table="points"),
    Format("matrix", "", (), "a distance matrix", table="matrices"),
    Format("costs", "", (), "rows against columns", table="matrices"),
)
FORMATS = {format.name: format for format in _TABLE}


def suffix_of(name: str) -> str:
    """A file's extension in lower case, after taking off that of a compression."""
    return PurePath(re.sub(r"\.(gz|bz2|xz)$", "", name.lower())).suffix
