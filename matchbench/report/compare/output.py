"""A comparison for people, for a CI job's summary, and for programs."""

import math
from typing import Any

from rich.console import Console

from matchbench.report.compare.verdicts import Change, Comparison, Finding
from matchbench.report.estimates import CONFIDENCE
from matchbench.report.table import Column, Entry, Table, count
from matchbench.report.terminal import print_line, print_tables
from matchbench.report.words import ABSENT
from matchbench.report.writers.markdown import escape, table_markdown
from matchbench.support import counted, printable

_OVERALL = "overall"
_METHODS = {
    "interleaved": "Samples are paired round by round.",
    "sequential": "Times are paired by instance.",
    "stored": "Times are paired by instance, and corrected for drift by the calibration workload.",
}


def headline(comparison: Comparison) -> str:
    """The outcome in one line."""
    if comparison.empty:
        return "Nothing to compare."
    limit = f"threshold {comparison.threshold * 100:g}%"
    if not comparison.regression:
        return f"No regression found: {comparison.verdict} ({limit})."
    slower = [f for f in comparison.findings if f.verdict is Change.SLOWER]
    cells = len({finding.cell for finding in slower} - {None})
    causes = [
        "slower overall" if any(finding.cell is None for finding in slower) else "",
        f"slower in {counted(cells, 'cell')}" if cells else "",
        counted(len(comparison.failures), "new failure") if comparison.failures else "",
    ]
    return f"Regression: {', '.join(filter(None, causes))} ({limit})."


def print_comparison(comparison: Comparison, console: Console) -> None:
    """The tables, the warnings, and last the outcome."""
    print_tables(_tables(comparison), console)
    for warning in comparison.warnings:
        print_line(f"Warning: {warning}", console)
    print_line(headline(comparison), console, "bold")


def comparison_markdown(comparison: Comparison) -> str:
    """The outcome, the warnings and the tables."""
    warnings = "\n".join(f"- Warning: {escape(printable(text))}" for text in comparison.warnings)
    parts = [f"**{headline(comparison)}**", warnings, *map(table_markdown, _tables(comparison))]
    return "\n\n".join(filter(None, parts)) + "\n"


def comparison_json(comparison: Comparison) -> dict[str, Any]:
    """The object that `--json` prints."""
    return {
        "mode": comparison.mode,
        "threshold": comparison.threshold,
        "verdict": comparison.verdict,
        "regression": comparison.regression,
        "overall": [_finding_json(f) for f in comparison.findings if f.cell is None],
        "cells": [{"cell": f.cell, **_finding_json(f)} for f in comparison.findings if f.cell],
        "failures": [
            {"instance": record.instance, "solver": record.solver, "cause": cause}
            for record, cause in comparison.failures
        ],
        "warnings": comparison.warnings,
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


def _tables(comparison: Comparison) -> list[Table]:
    by_solvers: dict[tuple[str, str], list[Finding]] = {}
    for finding in comparison.findings:
        by_solvers.setdefault((finding.base, finding.new), []).append(finding)
    tables = []
    for (base, new), findings in by_solvers.items():
        who = new if base == new else f"{new} against {base}"
        timed = comparison.mode in _METHODS
        tables.append(_times(who, findings, comparison) if timed else _counters(who, findings))
        if any(finding.gross for finding in findings):
            tables.append(_gross(who, findings))
    if comparison.failures:
        columns = [Column(name, numeric=False) for name in ("Instance", "Solver", "Cause")]
        rows = [[Entry(r.instance), Entry(r.solver), Entry(why)] for r, why in comparison.failures]
        tables.append(Table("failures", "New failures", "", columns, rows, 2))
    return tables


def _times(who: str, findings: list[Finding], comparison: Comparison) -> Table:
    columns = [Column("Cell", numeric=False), *map(Column, ("Runs", "Ratio", "Interval"))]
    rows = []
    for finding in findings:
        ratio, low, high = finding.estimate
        interval = ABSENT if low is None or high is None else f"[{low:.2f}, {high:.2f}]"
        texts = (f"{ratio:.3f}", interval, finding.verdict)
        rows.append([Entry(finding.cell or _OVERALL), count(finding.instances), *map(Entry, texts)])
    caption = (
        f"The geometric mean of new time / base time. {_METHODS[comparison.mode]} The intervals "
        f"hold together with {CONFIDENCE:.0%} confidence."
    )
    return Table("times", f"Times: {who}", caption, [*columns, Column("Verdict", "", False)], rows)


def _gross(who: str, findings: list[Finding]) -> Table:
    rows = [
        [Entry(instance), Entry(f"{ratio:.3f}")]
        for finding in findings
        for instance, ratio in finding.gross.items()
    ]
    caption = "Each is too far beyond the threshold for noise, and makes its cell slower."
    columns = [Column("Instance", numeric=False), Column("Ratio")]
    return Table("gross", f"Grossly slower instances: {who}", caption, columns, rows)


def _counters(who: str, findings: list[Finding]) -> Table:
    columns = [Column(name, numeric=name == "Ratio") for name in ("Counter", "Cell", "Ratio")]
    rows = [
        [*map(Entry, (f.measure, f.cell or _OVERALL, f"{f.estimate.ratio:.3f}", f.verdict))]
        for f in findings
        if f.cell is None or f.estimate.ratio != 1
    ]
    caption = "New total / base total, exactly. Cells whose totals are equal are not listed."
    columns.append(Column("Verdict", numeric=False))
    return Table("counters", f"Work counters: {who}", caption, columns, rows, 2)
