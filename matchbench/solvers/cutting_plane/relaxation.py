"""The LP over some of the edges and some of the odd sets, in the graph's terms.

Columns are edges, and a slack s(v) for each vertex unless all must be covered. The rows are

    x(edges at v) + s(v) = 1                for each vertex,
    s(all vertices) = uncovered             where that number is set and is not 0,
    x(edges within S) <= (|S| - 1) / 2      for an odd set in its *inner* form, or
    x(edges leaving S) + s(S) >= 1          in its *cut* form, where that has fewer entries.

The sets of the reference duals come first, as equations with a surplus column that costs their z.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from matchbench.model import Bools, Duals, Floats, Int64s
from matchbench.solvers.cutting_plane.costs import COST_NOISE, Costs
from matchbench.solvers.cutting_plane.duals.exact import corrected, scale_for
from matchbench.solvers.cutting_plane.duals.forest import crossing
from matchbench.solvers.cutting_plane.duals.laminar import uncrossed
from matchbench.solvers.cutting_plane.incidence import incidence, membership, with_ends
from matchbench.solvers.cutting_plane.program import Optimum, Program, Sparse
from matchbench.solvers.cutting_plane.separation.support import VIOLATION
from matchbench.solvers.cutting_plane.work import Work
from matchbench.solvers.pricing import Edges

CUT_FORM, INNER_FORM = 1, 2
"""A form is the number of ends that a column must have in the set, to be in its row."""

MAX_AGE = 4
"""A cut is dropped when this many LPs in succession have left it slack."""


def joined(first: Edges, second: Edges) -> Edges:
    """All the edges of both, parallel ones too."""
    u, v = np.concatenate((first.u, second.u)), np.concatenate((first.v, second.v))
    return Edges(u, v, np.concatenate((first.gain, second.gain)))


@dataclass
class Cut:
    """An odd set's row."""

    members: Int64s
    form: int
    side: int  # the right-hand one
    entries: int
    age: int = 0  # how many of the latest LPs left it slack


class Relaxation:
    """A `Program` that takes edges and odd sets, and gives back x and exact laminar duals."""

    def __init__(
        self, program: Program, edges: Edges, costs: Costs, uncovered: int | None, work: Work
    ) -> None:
        """`uncovered` is the number of vertices to leave out, or None for any number."""
        self._program, self._costs, self._uncovered, self._work = program, costs, uncovered, work
        self._n = n = len(costs.y)
        self._first_cut = n + bool(uncovered)  # as a row
        self._cuts: list[Cut] = []
        self._dropped: set[int] = set()  # hashes of the sets that were dropped, and so stay now
        self._ends = sparse.csr_array((n, 0), dtype=np.int8)  # vertices by columns
        self._edge_columns = np.empty(0, np.int64)
        self._optimum: Optimum  # the last one
        self.edges = edges.take(self._edge_columns)
        self._add_vertices()
        self.add_edges(edges)
        self._add_reference_sets()

    def lacking(self, edges: Edges) -> Edges:
        """Those edges that have no column. One of gain 0 may run beside one that has a gain."""
        if len(edges.u) == 0:
            return edges
        new, old = (
            2 * (e.u.astype(np.int64) * self._n + e.v) + (e.gain == 0) for e in (edges, self.edges)
        )
        return edges.take(np.isin(new, old, assume_unique=True, invert=True))

    def add_edges(self, edges: Edges) -> None:
        """Add a column for each edge."""
        if len(edges.u) == 0:
            return
        ends = incidence(edges.u, edges.v, self._n)
        below = sparse.csc_array((self._first_cut - self._n + len(self._cuts), len(edges.u)))
        if self._cuts:
            forms = np.array([cut.form for cut in self._cuts])
            in_cuts = with_ends(self._membership() @ ends, forms)
            for cut, more in zip(self._cuts, np.diff(in_cuts.indptr).tolist(), strict=True):
                cut.entries += more
            below = sparse.vstack((below[: self._first_cut - self._n], in_cuts.tocsc()), "csc")
        columns = self._ends.shape[1] + np.arange(len(edges.u))
        self._edge_columns = np.concatenate((self._edge_columns, columns))
        self.edges = joined(self.edges, edges)
        self._add_columns(self._costs.edge_cost(edges), ends, below)
        self._work.count("columns", len(edges.u))

    def add_cuts(self, sets: list[Int64s]) -> None:
        """Add a row for each odd set."""
        if sets:
            entries, sides, forms = self._new_cuts(sets)
            lower = np.where(forms == CUT_FORM, sides, -np.inf)
            self._program.add_rows(lower, np.where(forms == CUT_FORM, np.inf, sides), entries)

    def isolates_a_vertex(self) -> bool:
        """Whether some vertex has no column to cover it. Such an LP is not to be solved."""
        return bool(np.diff(self._ends.indptr).min() == 0)

    def solve(self) -> Floats | None:
        """The optimal x of each of `edges`, or None if the LP is infeasible."""
        self._work.count("lps")
        self._work.count("nonzeros", self._ends.nnz + sum(cut.entries for cut in self._cuts))
        optimum = self._program.solve()
        if optimum is None:
            return None
        self._work.count("pivots", optimum.pivots)
        self._optimum = optimum
        return optimum.x[self._edge_columns]

    def reduced_costs(self) -> Floats:
        """Those of `edges`, in the last LP."""
        return self._optimum.reduced_cost[self._edge_columns]

    def sets(self) -> list[Int64s]:
        """The odd sets that have a row."""
        return [cut.members for cut in self._cuts]

    def binding_sets(self) -> list[Int64s]:
        """Those with a dual in the last LP. Call before changing the rows."""
        return list(itertools.compress(self.sets(), self._has_dual()))

    def drop_cuts(self, wanted: list[Int64s]) -> None:
        """Drop the cuts that have long been slack, and those with no dual that cross a wanted set.

        Call once after each LP. No set is dropped twice, so cutting cannot cycle.
        """
        activities = self._optimum.activity[self._first_cut :].tolist()
        for cut, activity in zip(self._cuts, activities, strict=True):
            cut.age = cut.age + 1 if abs(activity - cut.side) > VIOLATION else 0
        unused = np.flatnonzero(~self._has_dual())
        unused = unused[unused >= len(self._costs.sets)].tolist()
        crosses = crossing(self._n, [self._cuts[index].members for index in unused], wanted)
        dropped = []
        for index, in_the_way in zip(unused, crosses.tolist(), strict=True):
            cut = self._cuts[index]
            if in_the_way or cut.age == MAX_AGE:
                if (key := hash(cut.members.tobytes())) not in self._dropped:
                    dropped.append(index)
                self._dropped.add(key)
        if dropped:
            self._program.delete_rows(self._first_cut + np.array(dropped))
            self._work.count("cuts_dropped", len(dropped))
            for index in reversed(dropped):
                del self._cuts[index]

    def duals(self, largest_gain: int) -> Duals:
        """The reference plus the last LP's duals, rounded and nested. Call before changing rows.

        Given the degrees, a dual w on a cut form is z = 2w with w less on each member's y. It is
        rounded once for both, so that they cancel exactly on an edge within the set. Where any
        number of vertices may be free, a y that rounds to below 0 is raised to 0.
        """
        costs, holds = self._costs, self._membership().astype(np.int64)
        dy = costs.unit * (costs.offset - self._optimum.dual[: self._n])
        w = costs.unit * self._optimum.dual[self._first_cut :]
        old_z = np.zeros(len(w), np.int64)
        old_z[: len(costs.z)] = costs.z
        nested = (old_z / costs.scale + 2 * np.abs(w)) @ holds
        reach = (np.abs(costs.y) / costs.scale + np.abs(dy) + nested).max()
        scale = scale_for(self._n, max(reach, largest_gain))
        is_cut = np.array([cut.form == CUT_FORM for cut in self._cuts], np.bool_)
        moved = np.rint(np.where(is_cut, w, 0) * scale).astype(np.int64)
        y = corrected(costs.y, costs.scale, dy, scale) - moved @ holds
        z = corrected(old_z, costs.scale, np.where(is_cut, 0, -w), scale) + 2 * moved
        if self._uncovered is None:
            y = np.maximum(y, 0)
        return uncrossed(scale, y, self.sets(), z)

    def _add_vertices(self) -> None:
        n, y = self._n, self._costs.y
        sides = np.ones(self._first_cut)
        sides[n:] = self._uncovered or 0
        self._program.add_rows(sides, sides, sparse.csr_array((len(sides), 0)))
        if self._uncovered != 0:
            counted = sparse.csc_array(np.ones((self._first_cut - n, n)))
            slack = y if self._uncovered is None else y - y.min()
            ends = sparse.eye_array(n, dtype=np.int8, format="csc")
            self._add_columns(self._costs.cost(slack) + self._costs.offset, ends, counted)

    def _add_reference_sets(self) -> None:
        if count := len(self._costs.sets):
            entries, sides, forms = self._new_cuts(self._costs.sets)
            self._program.add_rows(sides, sides, entries)
            surplus = np.where(forms == CUT_FORM, -2.0, 1.0)
            skipped = self._first_cut - self._n
            below = sparse.diags_array(surplus, offsets=-skipped, shape=(skipped + count, count))
            no_ends = sparse.csc_array((self._n, count), dtype=np.int8)
            self._add_columns(self._costs.cost(self._costs.z), no_ends, below.tocsc())

    def _add_columns(self, cost: Floats, ends: Sparse, below: Sparse) -> None:
        """`ends` has their entries in the vertices' rows, and `below` those in the other rows."""
        self._program.add_columns(cost, sparse.vstack((ends, below), "csc"))
        self._ends = sparse.hstack((self._ends, ends.tocsr()), "csr")

    def _new_cuts(self, sets: list[Int64s]) -> tuple[Sparse, Floats, Int64s]:
        """Record sets as cuts, each in its sparser form. Returns entries, sides and forms."""
        meetings = membership(sets, self._n) @ self._ends
        met = np.diff(meetings.indptr)
        inner = np.diff(with_ends(meetings, np.full(len(sets), INNER_FORM)).indptr)
        forms = np.where(2 * inner <= met, INNER_FORM, CUT_FORM)
        sides = np.where(forms == CUT_FORM, 1, [len(members) // 2 for members in sets])
        entries = np.minimum(inner, met - inner)
        self._cuts += map(Cut, sets, forms.tolist(), sides.tolist(), entries.tolist())
        return with_ends(meetings, forms), sides.astype(np.float64), forms

    def _has_dual(self) -> Bools:
        return np.abs(self._optimum.dual[self._first_cut :]) > COST_NOISE

    def _membership(self) -> Sparse:
        return membership(self.sets(), self._n)
