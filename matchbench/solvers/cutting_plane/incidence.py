"""Sparse matrices that say how odd sets meet edges."""

import numpy as np
from scipy import sparse

from matchbench.model import Int32s, Int64s
from matchbench.solvers.cutting_plane.duals.forest import packed
from matchbench.solvers.cutting_plane.program import Sparse


def membership(sets: list[Int64s], n: int) -> Sparse:
    """Sets by vertices, as CSR."""
    starts, members = packed(sets)
    return sparse.csr_array((np.ones(len(members), np.int8), members, starts), (len(sets), n))


def incidence(u: Int32s, v: Int32s, n: int) -> Sparse:
    """Vertices by edges, as CSC."""
    ends = np.column_stack((u, v)).ravel()
    starts = np.arange(0, len(ends) + 1, 2)
    return sparse.csc_array((np.ones(len(ends), np.int8), ends, starts), (n, len(u)))


def with_ends(meetings: Sparse, wanted: Int64s) -> Sparse:
    """From membership times incidence: 1 where row i's set holds `wanted[i]` of a column's ends."""
    keep = meetings.data == np.repeat(wanted, np.diff(meetings.indptr))
    starts = np.concatenate(([0], np.cumsum(keep)))[meetings.indptr]
    indices = meetings.indices[keep]
    return sparse.csr_array((np.ones(len(indices), np.int64), indices, starts), meetings.shape)
