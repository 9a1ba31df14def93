"""Tables as GitHub's Markdown."""

import re
from pathlib import Path

from matchbench.bench.results.record import StoredRun
from matchbench.report.files import save
from matchbench.report.protocol import machine_facts, protocol_facts
from matchbench.report.ranking import summary
from matchbench.report.results import Results
from matchbench.report.table import Table
from matchbench.report.tables import all_tables

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


def write_report(run: StoredRun, folder: Path) -> list[Path]:
    """Write `report.md`: who won, the protocol, every table and the machine."""
    results = Results(run)
    parts = [
        "# matchbench report",
        *([escape(summary(results))] if run.records else []),
        _facts("Protocol", protocol_facts(results)),
        *(map(table_markdown, all_tables(results)) if run.records else ["No records."]),
        _facts("Machine", machine_facts(run.manifest)),
    ]
    return [save(folder / "report.md", "\n\n".join(parts) + "\n")]


def table_markdown(table: Table) -> str:
    """One table, between its title and its caption."""
    lines = [
        [escape(column.heading) for column in table.columns],
        ["--:" if column.numeric else ":--" for column in table.columns],
        *([escape(f"{entry.text} {entry.mark}".strip()) for entry in row] for row in table.rows),
    ]
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    return f"## {escape(table.heading)}\n\n{body}\n\n{escape(table.notes())}".rstrip()


def escape(text: str) -> str:
    """Printable text that Markdown shows as it is."""
    return re.sub(r"[&<>\\`*_\[\]|~$#]", lambda m: _ENTITIES.get(m[0], "\\" + m[0]), text)


def _facts(title: str, facts: list[tuple[str, str]]) -> str:
    lines = (f"- **{escape(name)}:** {escape(value)}" for name, value in facts)
    return f"## {title}\n\n" + "\n".join(lines)
