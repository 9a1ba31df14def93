"""Instances, objectives, solutions and certificates: what every other layer speaks of.

The common names can be had from here. Each loads its module on first use, since most need NumPy.
"""

from typing import TYPE_CHECKING

from matchbench.support.lazy import lazily

if TYPE_CHECKING:
    from matchbench.model.arrays import NONE, Bools, Bytes, Floats, Int8s, Int32s, Int64s, Records
    from matchbench.model.certificate import Certificate, Duals, Round
    from matchbench.model.instance import WHOLE, Graph, Instance, PointSet, Units
    from matchbench.model.objective import Objective
    from matchbench.model.solution import Solution, Status, mates_of, pairs_of
else:
    _NAMES = {
        "arrays": "Bools Bytes Floats Int32s Int64s Int8s NONE Records",
        "certificate": "Certificate Duals Round",
        "instance": "Graph Instance PointSet Units WHOLE",
        "objective": "Objective",
        "solution": "Solution Status mates_of pairs_of",
    }
    __getattr__ = lazily(__name__, _NAMES)
