"""Tables as GitHub's Markdown."""

import re
from pathlib import Path

from matchbench.report.files import save
from matchbench.report.printing import for_print
from matchbench.report.protocol import Facts, all_facts
from matchbench.report.ranking import caveats, summary
from matchbench.report.results import Results
from matchbench.report.table import Entry, Table
from matchbench.report.tables import all_tables

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


def write_markdown(results: Results, folder: Path) -> list[Path]:
    """Write `report.md`: who won, the protocol, every table and the machine."""
    protocol, *rest = (_facts(title, facts) for title, facts in all_facts(results).items())
    parts = [
        "# matchbench report",
        escape(caveats(results)),
        escape(summary(results)) if results.records else "No records.",
        protocol,
        *map(table_markdown, all_tables(results)),
        *rest,
    ]
    return [save(folder / "report.md", "\n\n".join(filter(None, parts)) + "\n")]


def table_markdown(table: Table) -> str:
    """One table, between its title and its notes."""
    table = for_print(table)
    lines = [
        [escape(column.heading) for column in table.columns],
        ["--:" if column.numeric else ":--" for column in table.columns],
        *(list(map(_entry, row)) for row in table.rows),
    ]
    parts = [
        f"## {escape(table.heading)}" + (f" ({escape(table.units)})" if table.units else ""),
        "\n".join(f"| {' | '.join(line)} |" for line in lines),
        escape(f"{table.caption} {table.limits}".strip()),
        "\n".join(f"- {escape(legend)}" for legend in table.legends()),
    ]
    return "\n\n".join(filter(None, parts))


def _entry(entry: Entry) -> str:
    text = f"**{escape(entry.text)}**" if entry.best else escape(entry.text)
    return f"{text} {escape(entry.mark)}".strip()


def escape(text: str) -> str:
    """Printable text that Markdown shows as it is."""
    text = re.sub(r"[&<>\\`*_\[\]|~$#]", lambda m: _ENTITIES.get(m[0], "\\" + m[0]), text)
    return re.sub(r"^ *(\d*)([-+.)])(?= |$)", r"\1\\\2", text)  # or it would open a list


def _facts(title: str, facts: Facts) -> str:
    lines = (f"- **{escape(name)}:** {escape(value)}" for name, value in facts)
    return f"## {title}\n\n" + "\n".join(lines)
