"""A comparison for people, for a CI job's summary, and for programs."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from rich.console import Console
from rich.text import Text

from matchbench.report.compare.gate import Gate
from matchbench.report.compare.growths import Growth
from matchbench.report.compare.verdicts import Change, Finding
from matchbench.report.estimates import CONFIDENCE
from matchbench.report.table import Column, Entry, Table
from matchbench.report.terminal import print_line, print_tables
from matchbench.report.words import ABSENT, GAPS, SIZES, Scale
from matchbench.report.writers.markdown import escape, table_markdown
from matchbench.support import counted, printable

_OVERALL = "overall"
_NUMERIC = ("Runs", "Ratio", "Interval", "Base", "New")
_METHODS = {
    "interleaved": "Samples are paired repeat by repeat.",
    "sequential": "Times are paired by instance.",
    "stored": "Times are paired by instance, and corrected for drift by the calibration workload.",
}


def headline(gate: Gate) -> str:
    """The outcome in one line, with how much it rests on and the figures beside the times."""
    if gate.empty:
        return "Nothing to compare."
    comparison, pairing = gate.comparison, gate.pairing
    outcome = f"No regression found: {comparison.verdict}"
    if gate.regression:
        outcome = f"Regression: {', '.join(_causes(gate))}"
    sentences = [
        f"{outcome} (threshold {comparison.threshold * 100:g}%).",
        f"Compared {pairing.compared:,} of {counted(pairing.runs, 'run')}.",
        _worst("Mean gap", gate.gaps, GAPS),
        _worst("Memory", gate.memory, SIZES),
    ]
    return printable(" ".join(filter(None, sentences)))


def _causes(gate: Gate) -> list[str]:
    failures = gate.comparison.failures
    slower = [f for f in gate.comparison.findings if f.verdict is Change.SLOWER]
    cells = len({finding.cell for finding in slower} - {None})
    causes = [
        "slower overall" if any(finding.cell is None for finding in slower) else "",
        f"slower in {counted(cells, 'cell')}" if cells else "",
        counted(len(failures), "new failure") if failures else "",
        counted(len(gate.missing), "missing run") if gate.missing else "",
        "a larger gap" if gate.larger_gaps else "",
        "more memory" if gate.more_memory else "",
    ]
    return list(filter(None, causes))


def _worst(name: str, growths: list[Growth], scale: Scale) -> str:
    """The whole that grew most; or a cell, if only cells grew beyond their threshold."""
    beyond = [growth for growth in growths if growth.beyond] or growths
    candidates = [growth for growth in beyond if growth.cell is None] or beyond
    if not candidates:
        return ""
    worst = max(candidates, key=lambda growth: growth.after - growth.before)
    who = f" of {worst.new}" if len({growth.new for growth in growths}) > 1 else ""
    where = f" on {worst.cell}" if worst.cell else ""
    return f"{name}{who}{where}: from {scale.show(worst.before)} to {scale.show(worst.after)}."


def print_comparison(gate: Gate, console: Console) -> None:
    """The tables, the warnings, and last the outcome, which is never folded."""
    print_tables(_tables(gate), console)
    for warning in gate.warnings:
        print_line(f"Warning: {warning}", console)
    console.print(Text(headline(gate), "bold"), soft_wrap=True)


def comparison_markdown(gate: Gate) -> str:
    """The outcome, the warnings and the tables."""
    warnings = "\n".join(f"- Warning: {escape(printable(text))}" for text in gate.warnings)
    parts = [f"**{escape(headline(gate))}**", warnings, *map(table_markdown, _tables(gate))]
    return "\n\n".join(filter(None, parts)) + "\n"


def comparison_json(gate: Gate) -> dict[str, Any]:
    """The object that `--json` prints."""
    comparison = gate.comparison
    return {
        "mode": comparison.mode,
        "threshold": comparison.threshold,
        "verdict": comparison.verdict,
        "regression": gate.regression,
        "overall": [_finding_json(f) for f in comparison.findings if f.cell is None],
        "cells": [{"cell": f.cell, **_finding_json(f)} for f in comparison.findings if f.cell],
        "failures": [
            {"instance": record.instance, "solver": record.solver, "cause": cause}
            for record, cause in comparison.failures
        ],
        "warnings": gate.warnings,
        "compared": gate.pairing.compared,
        "runs": gate.pairing.runs,
        "missing": [{**run._asdict(), "cause": cause} for run, cause in gate.pairing.missing],
        "gaps": list(map(asdict, gate.gaps)),
        "memory": list(map(asdict, gate.memory)),
    }


def _finding_json(finding: Finding) -> dict[str, Any]:
    numbers = finding.estimate._asdict()
    return {
        "base": finding.base,
        "new": finding.new,
        "measure": finding.measure,
        "instances": finding.instances,
        **{name: None if value == math.inf else value for name, value in numbers.items()},
        "verdict": finding.verdict,
        "gross": [{"instance": name, "ratio": ratio} for name, ratio in finding.gross.items()],
    }


def _tables(gate: Gate) -> list[Table]:
    comparison = gate.comparison
    by_solvers: dict[tuple[str, str], list[Finding]] = {}
    for finding in comparison.findings:
        by_solvers.setdefault((finding.base, finding.new), []).append(finding)
    tables = []
    for (base, new), findings in by_solvers.items():
        who = new if base == new else f"{new} against {base}"
        timed = comparison.mode in _METHODS
        tables.append(_times(who, findings, comparison.mode) if timed else _counters(who, findings))
        tables.append(_gross(who, findings))
    failures = [(record.instance, record.solver, why) for record, why in comparison.failures]
    missing = [(*run, why) for run, why in gate.pairing.missing]
    runs, remedy = ("Instance", "Solver", "Cause"), "--allow-missing lets them pass"
    tables += [
        _grown("Larger gaps", gate.larger_gaps, GAPS),
        _grown("More memory", gate.more_memory, SIZES),
        _table("New failures", "", runs, failures, keys=2),
        _table("Missing runs", f"The base solved these; {remedy}.", runs, missing, keys=2),
    ]
    return [table for table in tables if table.rows]


def _table(
    title: str, caption: str, labels: Sequence[str], rows: Sequence[Sequence[str]], keys: int = 1
) -> Table:
    columns = [Column(label, numeric=label in _NUMERIC) for label in labels]
    return Table("", title, caption, columns, [list(map(Entry, row)) for row in rows], keys)


def _grown(title: str, growths: list[Growth], scale: Scale) -> Table:
    rows = [(g.new, g.cell or _OVERALL, scale.show(g.before), scale.show(g.after)) for g in growths]
    return _table(title, "", ("Solver", "Cell", "Base", "New"), rows, keys=2)


def _times(who: str, findings: list[Finding], mode: str) -> Table:
    rows = []
    for f in findings:
        ratio, low, high = f.estimate
        interval = ABSENT if low is None or high is None else f"[{low:.2f}, {high:.2f}]"
        rows.append((f.cell or _OVERALL, f"{f.instances:,}", f"{ratio:.3f}", interval, f.verdict))
    caption = (
        f"The geometric mean of new time / base time. {_METHODS[mode]} The intervals hold "
        f"together with {CONFIDENCE:.0%} confidence."
    )
    return _table(f"Times: {who}", caption, ("Cell", "Runs", "Ratio", "Interval", "Verdict"), rows)


def _gross(who: str, findings: list[Finding]) -> Table:
    rows = [(instance, f"{ratio:.3f}") for f in findings for instance, ratio in f.gross.items()]
    caption = "Each is too far beyond the threshold for noise, and makes its cell slower."
    return _table(f"Grossly slower instances: {who}", caption, ("Instance", "Ratio"), rows)


def _counters(who: str, findings: list[Finding]) -> Table:
    shown = [f for f in findings if f.cell is None or f.estimate.ratio != 1]
    rows = [(f.measure, f.cell or _OVERALL, f"{f.estimate.ratio:.3f}", f.verdict) for f in shown]
    caption = "New total / base total, exactly. Cells whose totals are equal are not listed."
    labels = ("Counter", "Cell", "Ratio", "Verdict")
    return _table(f"Work counters: {who}", caption, labels, rows, keys=2)
