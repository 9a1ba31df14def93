"""The cutting-plane loop: solve an LP, add violated odd sets and violated edges, and repeat."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol

import numpy as np

from matchbench.model import Duals, Int64s
from matchbench.solvers.cutting_plane.chaining import Chained
from matchbench.solvers.cutting_plane.costs import Costs
from matchbench.solvers.cutting_plane.duals.exact import gap, raised
from matchbench.solvers.cutting_plane.duals.forest import sets_of
from matchbench.solvers.cutting_plane.program import Program
from matchbench.solvers.cutting_plane.relaxation import Relaxation
from matchbench.solvers.cutting_plane.separation import Found, has_heuristic_1, separate
from matchbench.solvers.cutting_plane.separation.heuristics import tied_components
from matchbench.solvers.cutting_plane.separation.support import NOISE, VIOLATION, Support, not_among
from matchbench.solvers.cutting_plane.separation.widening import Widening
from matchbench.solvers.cutting_plane.work import Work
from matchbench.solvers.pricing.edges import NO_EDGES, Edges
from matchbench.solvers.watching import Lp, Progress, watcher

EDGES_PER_VERTEX = 3
"""Pricing adds at most this many edges for each vertex."""

PRICING_PAUSE = 8
"""After pricing has found nothing, it waits for an integral solution or for this many LPs."""

WIDEN_FROM = 10
"""The first LP whose cuts are widened. Most solves end sooner, and are spared those long rows."""

MAX_REFINEMENTS = 8


class Oracle(Protocol):
    """The part of a `Pricer` that the loop needs."""

    @property
    def largest_gain(self) -> int: ...

    def violated(self, duals: Duals, k: int) -> tuple[Edges, Int64s]: ...

    def spread(self, duals: Duals, k: int, tolerance: int) -> Edges: ...


@dataclass(frozen=True)
class Method:
    """How every LP of one solve is solved, separated and accounted for."""

    new_program: Callable[[], Program]
    heuristics: str
    work: Work


@dataclass(frozen=True)
class Problem:
    """The most gain from a matching on n > 0 vertices, and where to start looking for it."""

    n: int
    oracle: Oracle
    uncovered: int | None  # how many vertices the matching leaves out; None for any number
    edges: Edges
    sets: tuple[Int64s, ...] = ()  # odd sets that are likely to be needed
    complete: bool = False  # whether `edges` has all that could ever enter
    settled: int | None = 0  # the gain that a presolve took out; None if gains only count pairs


class Outcome(NamedTuple):
    """A matching, and duals that are feasible for all the oracle's edges."""

    matching: Edges
    duals: Duals
    gap: int  # between the two, on the duals' scale
    columns: Edges  # of the last LP

    @property
    def proof(self) -> Duals | None:
        """The duals, if they prove the matching optimal."""
        return self.duals if self.gap < self.duals.scale else None


def optimise(problem: Problem, method: Method) -> Outcome | None:
    """Solve, and refine until there is a proof or no more progress.

    Every outcome has feasible duals, which is all that a refinement needs. It costs one more run
    of the loop, from the columns found so far, and is kept only if it narrows the gap.

    None says only that the problem's starting edges hold no matching of the required size.
    """
    costs = Costs.guessed(problem.n, problem.edges, problem.oracle.largest_gain)
    best = _cut_and_price(problem, costs, method)
    for _ in range(MAX_REFINEMENTS):
        if best is None or best.proof is not None:
            break
        method.work.count("refinements")
        again = dataclasses.replace(problem, edges=best.columns)
        refined = _cut_and_price(again, Costs.refining(best.duals, best.gap), method)
        if refined is None or refined.gap * best.duals.scale >= best.gap * refined.duals.scale:
            break
        best = refined
    return best


def _cut_and_price(problem: Problem, costs: Costs, method: Method) -> Outcome | None:
    """Go on until x is a matching, and is proved optimal or no edge is left to enter.

    Each round adds an edge or a set that the LP lacks. No edge leaves and no set leaves twice,
    so this ends.

    Cuts that cross allow solutions in thirds and finer parts, among which the LP can stall. So the
    cuts are steered towards a laminar family: the duals' uncrossed sets join them, and an unused
    cut that crosses one of those, or a new cut, leaves at once.
    """
    work = method.work
    with work.phase("lp"):
        program = Chained(method.new_program())
        lp = Relaxation(program, problem.edges, costs, problem.uncovered, work)
        lp.add_cuts(list(problem.sets))
    if lp.isolates_a_vertex():
        return None
    pause, rounds, widening = 0, 0, Widening()
    while True:
        rounds += 1
        with work.phase("lp"):
            x = lp.solve()
        if x is None:
            if tell := watcher():
                tell(Progress(len(lp.edges.u), None))
            return None
        with work.phase("separation"):
            duals = lp.duals(problem.oracle.largest_gain)
            columns = Support(problem.n, lp.edges.u, lp.edges.v, x)
            found = _violated_sets(lp, columns, duals, method)
            cuts = _all_of(found)
            if cuts and has_heuristic_1(method.heuristics):
                wider = tied_components(columns, lp.reduced_costs(), costs.tie)
                if rounds >= WIDEN_FROM:
                    widened = widening.sets(columns, lp.reduced_costs(), duals, lp.binding_sets())
                    wider += not_among(widened, wider)
                wider = not_among(wider, cuts)
                found["heuristic_1"] = found.get("heuristic_1", []) + wider
                cuts += wider
            nested = sets_of(duals) if cuts else []
            found["uncrossed"] = not_among(nested, lp.sets() + cuts)
            cuts += found["uncrossed"]
            work.count_cuts(found)
        entering = NO_EDGES
        pause -= 1
        if not cuts or (pause <= 0 and not problem.complete):
            with work.phase("pricing"):
                feasible, entering = _price(problem.oracle, lp, duals, costs.tolerance)
            work.count("pricing_rounds")
            pause = 0 if len(entering.u) else PRICING_PAUSE
        if not cuts:
            matching = lp.edges.take(x > 0.5)
            left = gap(feasible, matching, problem.uncovered)
            entering = NO_EDGES if left < feasible.scale else entering
        if tell := watcher():
            by_routine = {routine: sets for routine, sets in found.items() if sets}
            tell(_progress(problem, Lp(lp.edges, x, by_routine, entering, lp.sets())))
        if not cuts and len(entering.u) == 0:
            return Outcome(matching, feasible, left, lp.edges)
        with work.phase("lp"):
            lp.drop_cuts(nested + cuts)
            lp.add_edges(entering)
            lp.add_cuts(cuts)


def _progress(problem: Problem, lp: Lp) -> Progress:
    """An LP as a watcher hears of it. The gain of its whole edges is exact."""
    progress = Progress(len(lp.x), None, len(lp.entering.u), round(lp.x.sum()), lp)
    if problem.settled is None:
        return progress
    whole = lp.x > 1 - VIOLATION
    in_part = (lp.x > VIOLATION) & ~whole
    gain = problem.settled + int(lp.edges.gain[whole].sum())
    parts = Fraction(float(lp.x[in_part] @ lp.edges.gain[in_part]))
    return progress._replace(gain=gain + parts)


def _price(oracle: Oracle, lp: Relaxation, duals: Duals, tolerance: float) -> tuple[Duals, Edges]:
    """The duals repaired to feasibility, and the edges that should enter: spread, if they crowd."""
    worst, violation = oracle.violated(duals, EDGES_PER_VERTEX)
    overlooked = int(tolerance * duals.scale)
    entering = lp.lacking(worst.take(violation > overlooked))
    if entering.is_crowded():
        spread = lp.lacking(oracle.spread(duals, EDGES_PER_VERTEX, overlooked))
        entering = spread if len(spread.u) else entering
    return raised(duals, worst, violation), entering


def _violated_sets(lp: Relaxation, columns: Support, duals: Duals, method: Method) -> Found:
    """There are none only if x is a matching, since a basic solution within the polytope is."""
    x = columns.x
    found = separate(columns.only(x > NOISE), duals, method.heuristics)
    cuts = _all_of(found)
    if not cuts and np.abs(x - np.rint(x)).max(initial=0) > 1e-3:
        raise RuntimeError("the LP solver's answer is fractional, yet violates no odd set")
    if cuts and not not_among(cuts, lp.sets()):
        raise RuntimeError("the LP solver's answer violates odd sets that its LP has")
    return found


def _all_of(found: Found) -> list[Int64s]:
    return [members for sets in found.values() for members in sets]
