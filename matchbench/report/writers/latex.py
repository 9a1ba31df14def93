"""Tables for LaTeX, in booktabs style. They need no other package."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from matchbench.bench.results.record import StoredRun
from matchbench.report.files import save
from matchbench.report.protocol import machine_facts, protocol_facts
from matchbench.report.ranking import summary
from matchbench.report.results import Results
from matchbench.report.table import Entry, Table
from matchbench.report.tables import all_tables
from matchbench.report.words import ABSENT, MICRO, folded

_PAGE_WIDTH = 100  # in characters of \small type
_PAGE_LINES = 36
_WIDEST_HEADING = 22
_WIDEST_TEXT = 28

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2.2cm]{geometry}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage{booktabs,float}
\floatplacement{table}{H}
\begin{document}
\raggedbottom\sloppy"""

_SPECIAL = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"{{{c}}}" for c in "[]*"},  # a line break would take them for its own options
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    ABSENT: r"\textendash{}",
    MICRO: r"$\mu$",
}
_ACCENTS = set("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327")


def write_latex(run: StoredRun, folder: Path) -> list[Path]:
    """Write `tables/NAME.tex` for every table, and `report.tex`, a document that holds them all."""
    results = Results(run)
    tables = [(table, table_latex(table)) for table in all_tables(results, blank=True)]
    document = [
        _PREAMBLE,
        _facts("Summary", [("Result", summary(results))]),
        _facts("Protocol", protocol_facts(results)),
        _facts("Machine", machine_facts(run.manifest)),
        *(text for table, text in tables if not table.blank),
        "\\end{document}\n",
    ]
    paths = [save(folder / "tables" / f"{table.name}.tex", text) for table, text in tables]
    return [*paths, save(folder / "report.tex", "\n".join(document))]


def table_latex(table: Table) -> str:
    """One table, as several floats if it does not fit a page."""
    table = replace(  # widths are those of what is really set
        table,
        columns=[replace(column, group=_settable(column.group)) for column in table.columns],
        rows=[[replace(entry, text=_settable(entry.text)) for entry in row] for row in table.rows],
    )
    narrow = table.split(lambda part: part.width(_WIDEST_HEADING, _WIDEST_TEXT) <= _PAGE_WIDTH)
    parts = [page for part in narrow for page in _pages(part)]
    label = f"\\label{{tab:{table.name}}}"
    title = escape(table.title)
    captions = [f"\\caption{{{title}.}}{label}"]
    captions += [f"\\caption{{{title} (continued).}}"] * (len(parts) - 1)
    return "\n".join(map(_float, parts, captions))


def escape(text: str) -> str:
    """Printable text that pdfLaTeX sets as it is."""
    escaped = "".join(_SPECIAL.get(character, character) for character in _settable(text))
    return re.sub("-(?=-)", "-{}", escaped)


def _settable(text: str) -> str:
    """The text with each character that pdfLaTeX's fonts lack given by its number."""
    composed = unicodedata.normalize("NFC", text)
    return "".join(c if _in_fonts(c) else f"(U+{ord(c):04X})" for c in composed)


def _in_fonts(character: str) -> bool:
    parts = unicodedata.normalize("NFD", character)
    latin = character < "\u0180" and parts[0].isascii() and _ACCENTS.issuperset(parts[1:])
    return latin or character in _SPECIAL or character in "ßæÆøØłŁœŒ"


def _pages(table: Table) -> Iterator[Table]:
    rows: list[list[Entry]] = []
    lines = 0
    for row in table.rows:
        height = max(len(folded(entry.text, _WIDEST_TEXT)) for entry in row)
        if rows and lines + height > _PAGE_LINES:
            yield replace(table, rows=rows)
            rows, lines = [], 0
        rows.append(row)
        lines += height
    yield replace(table, rows=rows)


def _float(table: Table, caption: str) -> str:
    marked = [table.marked(position) for position in range(len(table.columns))]
    alignment = "".join(
        ("r" if column.numeric else "l") + (r"@{\,}l" if mark else "")
        for column, mark in zip(table.columns, marked, strict=True)
    )
    sections = table.sections()
    between = "\n\\addlinespace\n" if any(len(rows) > 1 for rows in sections) else "\n"
    body = between.join("\n".join(_row(row, marked) for row in rows) for rows in sections)
    lines = [
        r"\begin{table}\centering",
        caption,
        rf"\smallskip\small\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        *_headings(table, marked),
        r"\midrule",
        body,
        r"\bottomrule",
        r"\end{tabular}\par\smallskip",
        rf"\parbox{{0.9\linewidth}}{{\footnotesize {escape(table.notes())}}}",
        "\\end{table}\n",
    ]
    return "\n".join(lines)


def _headings(table: Table, marked: list[bool]) -> Iterator[str]:
    """A column with no label of its own takes its group's name on the lower line."""
    above, rules, start = [], [], 1
    for block in table.blocks():
        span = sum(1 + marked[position] for position in block)
        first = table.columns[block[0]]
        group = _stacked(first.group, _WIDEST_HEADING, "b", "c") if first.label else ""
        above.append(rf"\multicolumn{{{span}}}{{c}}{{{group}}}")
        if group:
            rules.append(rf"\cmidrule(lr){{{start}-{start + span - 1}}}")
        start += span
    if rules:
        yield " & ".join(above) + r" \\"
        yield "".join(rules)
    labels = (
        _stacked(column.label or column.group, _WIDEST_HEADING, "b", "r") + (" &" if mark else "")
        for column, mark in zip(table.columns, marked, strict=True)
    )
    yield " & ".join(labels) + r" \\"


def _row(row: list[Entry], marked: list[bool]) -> str:
    entries = (
        _stacked(entry.text, _WIDEST_TEXT, "t", "l") + (f" & {escape(entry.mark)}" if mark else "")
        for entry, mark in zip(row, marked, strict=True)
    )
    return " & ".join(entries) + r" \\"


def _stacked(text: str, width: int, anchor: str, alignment: str) -> str:
    lines = [escape(line) for line in folded(text, width)]
    if len(lines) == 1:
        return lines[0]
    body = r" \\ ".join(lines)
    return rf"{{\begin{{tabular}}[{anchor}]{{@{{}}{alignment}@{{}}}}{body}\end{{tabular}}}}"


def _facts(title: str, facts: list[tuple[str, str]]) -> str:
    lines = (rf"\noindent\textbf{{{escape(name)}:}} {escape(value)}\par" for name, value in facts)
    return "\n".join((rf"\section*{{{title}}}", *lines, ""))
