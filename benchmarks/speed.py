"""`edmonds` against LEMON, on graphs that `matchbench run` cannot make.

A row's name starts with its group:
like/     search against search: both sides get the same edges, and neither prices
priced/   we price a dense graph; LEMON gets all of it, and then only our final subgraph
routes/   a postman's tour, and a T-join against PyMatching
"""

import statistics
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from benchmarks import contestants, instances, routes
from benchmarks.contestants import Timing
from benchmarks.subgraph import final_subgraph
from benchmarks.table import chosen, duration, figure, outcome, print_table
from matchbench.generate import Recipe
from matchbench.model.instance import Instance
from matchbench.model.objective import Objective

EDMONDS, SEARCH = "edmonds", "edmonds:pricing=off"
LEMON, HELPED = "lemon", "lemon on our subgraph"
MAX_WEIGHT, MIN_PERFECT = Objective.MAX_WEIGHT, Objective.MIN_PERFECT
TRAP_SIZE = 100_000


@dataclass(frozen=True, eq=False)
class Case:
    """An instance and an objective."""

    name: str
    build: Callable[[], Instance]
    objective: Objective = MAX_WEIGHT


@dataclass(frozen=True)
class Row:
    """`edmonds` on a case, and the least for LEMON's time over ours."""

    case: Case
    ratio: float = 1
    ours: str = EDMONDS

    @property
    def name(self) -> str:
        return (
            f"{'like' if self.ours == SEARCH else 'priced'}/{self.case.name}/{self.case.objective}"
        )


def _random(n: int, density: float, weights: str = "random") -> Case:
    recipe = Recipe("random", n, instances.SEED, weights=weights, density=density)
    return Case(f"G{n}-{density:g}" + ("-unit" if weights == "unit" else ""), recipe.build)


def _priced_rows() -> Iterator[Row]:
    for n in (400, 800, 1600, 3200):
        for p in (0.1, 0.3, 0.8, 1.0):
            yield Row(_random(n, p), {(3200, 1.0): 300, (3200, 0.1): 50}.get((n, p), 2))
    yield from (Row(_random(3200, density, "unit")) for density in (0.1, 1))
    yield Row(Case("G1600-1-favourites", partial(instances.shared_favourites, 1600)), 10)
    for objective, ratio in ((MAX_WEIGHT, 200), (MIN_PERFECT, 100)):
        yield Row(Case("pr2392", partial(instances.public, "tsplib/pr2392.tsp"), objective), ratio)


def _like_cases() -> Iterator[Case]:
    def neighbours() -> Instance:
        return instances.nearest_neighbours(instances.public("tsplib/d18512.tsp"), 10)

    def on_subgraph(case: Case) -> Instance:
        return final_subgraph(case.build(), case.objective)

    yield Case("d18512-10-nearest", neighbours, MIN_PERFECT)
    for name, trap in instances.traps(TRAP_SIZE).items():
        yield Case(name, trap, Objective.CARDINALITY)
    for case in (row.case for row in _priced_rows()):
        yield replace(case, name=f"{case.name}-subgraph", build=partial(on_subgraph, case))


ROWS = [*(Row(case, ours=SEARCH) for case in _like_cases()), *_priced_rows()]


def timed(row: Row) -> dict[str, Timing]:
    """One race: ours, LEMON, and where we price, LEMON on the subgraph that we chose."""
    instance, objective = row.case.build(), row.case.objective
    sides = {label: contestants.solver(label, instance, objective) for label in (row.ours, LEMON)}
    if row.ours == EDMONDS:
        sides[HELPED] = contestants.solver(LEMON, final_subgraph(instance, objective), objective)
    return contestants.race(sides)


def cells(row: Row, timings: Mapping[str, Timing]) -> list[str]:
    """A row's line of the table."""
    ours = timings[row.ours]
    found = [str(ours.value), duration(ours.seconds)]
    for theirs in map(timings.get, (LEMON, HELPED)):
        found += (
            [duration(theirs.seconds), figure(theirs.seconds / ours.seconds)]
            if theirs
            else ["", ""]
        )
    return [*found, f"{row.ratio:g}", outcome(timings[LEMON].seconds >= row.ratio * ours.seconds)]


def headline(measured: Mapping[Row, Mapping[str, Timing]]) -> str:
    """The like-for-like ratios in one sentence, with every row that we lose."""
    ratios = {
        r.name: t[LEMON].seconds / t[SEARCH].seconds for r, t in measured.items() if SEARCH in t
    }
    if not ratios:
        return ""
    order = sorted(ratios, key=ratios.__getitem__)
    low, high = (f"{figure(ratios[name])} ({name})" for name in (order[0], order[-1]))
    lost = ", ".join(name for name in order if ratios[name] < 1) or "none"
    return (
        f"Like for like, LEMON's time over ours runs from {low} to {high}, with a median of "
        f"{figure(statistics.median(ratios.values()))}. Rows where LEMON is faster: {lost}."
    )


def main() -> int:
    picked: list[Row | routes.Row] = chosen([*ROWS, *routes.ROWS], __doc__)
    code = _print_matchings([row for row in picked if isinstance(row, Row)])
    if tours := [row for row in picked if isinstance(row, routes.Row)]:
        code |= print_table(routes.COLUMNS, tours, lambda row: row.measure())
    return code


def _print_matchings(rows: list[Row]) -> int:
    if not rows:
        return 0
    measured: dict[Row, dict[str, Timing]] = {}
    columns = ["Value", "Ours", "LEMON", "LEMON / ours"]
    columns += ["LEMON on our subgraph", "That / ours", "Target", "Result"]
    code = print_table(columns, rows, lambda row: cells(row, measured.setdefault(row, timed(row))))
    print(f"\n{headline(measured)}".rstrip())
    return code


if __name__ == "__main__":
    sys.exit(main())
