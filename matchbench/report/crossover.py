"""The size at which one of two solvers overtakes the other, in a sentence."""

from statistics import geometric_mean

from matchbench.report.cells import Series, ratios
from matchbench.report.measure import TIME
from matchbench.report.results import Results
from matchbench.report.words import figure


def crossover(results: Results) -> str:
    """Empty unless the run is finished, and times two solvers on sizes of one kind of graph."""
    is_one_curve = len(results.series) == 1 and len(results.series[0].levels) == 1
    is_duel = len(results.contestants) == 2 and results.measure is TIME
    if results.missing or not (is_one_curve and is_duel):
        return ""
    leads = _leads(results.series[0], *results.contestants)
    if len(leads) < 2:
        return ""
    (smallest, early, first_factor), (largest, late, last_factor) = leads[0], leads[-1]
    at_first = f"{figure(first_factor)} times as fast at n = {smallest:,}"
    at_last = f"{figure(last_factor)} times as fast at n = {largest:,}"
    overtaken = [size for size, leader, _ in leads if leader != late]
    if not overtaken:
        return f"There is no crossover: {late} leads at every size, {at_first} and {at_last}."
    since = min(size for size, _, _ in leads if size > overtaken[-1])
    return (
        f"The crossover lies between n = {overtaken[-1]:,} and {since:,}: "
        f"{early} is {at_first}, and {late} {at_last}."
    )


def _leads(series: Series, one: str, other: str) -> list[tuple[int, str, float]]:
    """By size: the faster solver and its factor, over the instances that both finished."""
    leads = []
    for cell in series.cells if series.generated else ():
        if found := ratios(cell.feasible, other, one, TIME):
            ratio = geometric_mean(found)
            leads.append((cell.place.vertices, one if ratio > 1 else other, max(ratio, 1 / ratio)))
    return leads
