"""The limits that held for some runs, in words."""

import math
from collections.abc import Mapping
from typing import Any

from matchbench.bench.results.record import Record
from matchbench.report.cells import Cell
from matchbench.report.results import Results
from matchbench.report.words import listed, memory
from matchbench.support import counted

Rules = Mapping[str, Any]


def conditions(results: Results, cells: list[Cell]) -> str:
    """One sentence with what a reader of these cells' figures must know."""
    objectives = {r.objective for cell in cells for r in cell.trials[0].values()}
    jobs, rule = results.parameters.get("jobs") or 1, limits(results, cells)
    clauses = (
        f"Objective {listed(sorted(objectives))}, one thread",
        f"{jobs} instances ran side by side" if jobs > 1 else "",
        "records of several machines or versions" if results.manifest.get("others") else "",
        "records joined from several runs" if results.manifest.get("runs") else "",
        f"limits: {rule}" if rule else "",
    )
    return "; ".join(filter(None, clauses)) + "."


def limits(results: Results, cells: list[Cell]) -> str:
    """The rules by which runs were stopped, and any other limits that the records show."""
    kinds: dict[str, set[str]] = {}
    for cell in cells:
        kinds.setdefault(cell.place.group, set()).add(cell.place.weights)
    users: dict[tuple[str, ...], list[str]] = {}
    everywhere = set().union(*kinds.values())
    for group in kinds:
        users.setdefault(_rule(results, results.rules(group), everywhere), []).append(group)
    if len(users) == 1:
        clauses = list(*users)
    else:
        clauses = [f"for {listed(groups)}, {', '.join(rule)}" for rule, groups in users.items()]
    if other := _other_limits(results, cells):
        span = " to ".join(f"{limit:g} s" for limit in sorted({min(other), max(other)}))
        clauses.append(f"{counted(len(other), 'run')} stopped under another limit, of {span}")
    return "; ".join(clauses)


def _rule(results: Results, rules: Rules, weights: set[str]) -> tuple[str, ...]:
    clauses, pacer = [], results.pacer
    has_followers = results.solvers != [pacer]
    if has_followers and rules.get("timeout_multiple"):
        multiple = f"{rules['timeout_multiple']:g} times the time of {pacer}"
        clauses.append(f"{multiple}, {_floors(rules, weights)}")
    elif has_followers and rules.get("timeout_seconds"):
        clauses.append(f"{rules['timeout_seconds']:g} s for all but {pacer}")
    if rules.get("max_time"):
        clauses.append(f"{rules['max_time']:g} s for any solver")
    if rules.get("memory_limit"):
        clauses.append(f"{memory(rules['memory_limit'])} of memory")
    return tuple(clauses)


def _floors(rules: Rules, weights: set[str]) -> str:
    def rule(floor: float | None) -> str:
        return f"but at least {floor:g} s" if floor else "with no floor"

    usual = rules.get("timeout_floor")
    unit = rules.get("unit_timeout_floor", usual)
    if unit == usual or "unit" not in weights:
        return rule(usual)
    if weights == {"unit"}:
        return rule(unit)
    return f"{rule(usual)} (unit weights: {rule(unit).removeprefix('but ')})"


def _other_limits(results: Results, cells: list[Cell]) -> list[float]:
    """Those of the timeouts that the rules do not explain, as when a study was amended."""
    found = []
    for cell in cells:
        rules = results.rules(cell.place.group)
        for record in (record for trial in cell.trials for record in trial.values()):
            if record.status == "timeout" and record.limit_seconds:
                ruled = _ruled_limit(record, rules, cell.place.weights, results.pacer)
                if not math.isclose(record.limit_seconds, ruled):
                    found.append(record.limit_seconds)
    return found


def _ruled_limit(record: Record, rules: Rules, weights: str, pacer: str) -> float:
    most, multiple = rules.get("max_time") or math.inf, rules.get("timeout_multiple")
    if record.solver == pacer:
        return most
    if not multiple:
        return min(rules.get("timeout_seconds") or most, most)
    floor = rules.get("unit_timeout_floor" if weights == "unit" else "timeout_floor") or 0
    # Where the time that was multiplied is not stored, only the floor and the cap can be checked.
    base = record.reference_seconds
    return min(max(multiple * base if base else record.limit_seconds or 0, floor), most)
