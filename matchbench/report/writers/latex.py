"""Tables for LaTeX, in booktabs style, which need no other package; and a document of them."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from matchbench.report.files import save
from matchbench.report.plots import all_plots
from matchbench.report.plots.style import Plot, rendered
from matchbench.report.printing import fewest_parts, for_print, head_of
from matchbench.report.protocol import Facts, all_facts
from matchbench.report.ranking import caveats, summary
from matchbench.report.results import Results
from matchbench.report.table import Entry, Table
from matchbench.report.tables import all_tables
from matchbench.report.words import ABSENT, DAGGER, DOUBLE_DAGGER, MICRO, folded
from matchbench.support import printable


class _Type(NamedTuple):
    """A size of type. Widths are in its digits."""

    command: str
    page: int  # the text's width
    spacing: float  # between two columns
    heading: int  # a longer heading is folded
    text: int  # and so is a longer entry
    lines: int  # that a page holds

    def fits(self, table: Table) -> bool:
        return table.width(self.heading, self.text, self.spacing, _length) <= self.page


def _length(text: str) -> float:
    """How many digits are as wide as the text, with room for bold type."""
    narrow = [character for character in text if character in " .,:-[]fijlrt"]
    wide = [character for character in text if character.isupper() or character in "+<>%&mw"]
    return 1.08 * len(text) - 0.45 * len(narrow) + 0.55 * len(wide)


_TYPES = (
    _Type(r"\small", 100, 2.6, 22, 28, 40),
    _Type(r"\footnotesize\setlength{\tabcolsep}{3pt}", 110, 1.5, 10, 24, 46),
    _Type(r"\scriptsize\setlength{\tabcolsep}{2pt}", 124, 1.1, 9, 18, 54),
)
"""A smaller one is taken where it keeps a table in fewer parts."""

_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=2.2cm]{geometry}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage{booktabs,float,graphicx}
\floatplacement{table}{H}
\floatplacement{figure}{H}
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
    DAGGER: r"\dag{}",
    DOUBLE_DAGGER: r"\ddag{}",
    MICRO: r"$\mu$",
}
_ACCENTS = set("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327")


def write_latex(results: Results, folder: Path) -> list[Path]:
    """Write `tables/NAME.tex` and `plots/NAME.pdf`, and `report.tex`, which holds them all."""
    tables = [(table, table_latex(table)) for table in all_tables(results, blank=True)]
    paths = [save(folder / "tables" / f"{table.name}.tex", text) for table, text in tables]
    figures = []
    for plot in all_plots(results):
        paths.append(save(folder / "plots" / f"{plot.name}.pdf", rendered(plot.figure, "pdf")))
        figures.append(_figure(plot))
    protocol, *rest = (_facts(title, facts) for title, facts in all_facts(results).items())
    document = [
        _PREAMBLE,
        r"\section*{Summary}",
        escape(f"{caveats(results)} {summary(results)}".strip()),
        protocol,
        *(text for table, text in tables if not table.blank),
        *figures,
        *rest,
        "\\end{document}\n",
    ]
    return [*paths, save(folder / "report.tex", "\n".join(document))]


def table_latex(table: Table) -> str:
    """One table, as several floats if it does not fit a page."""
    table = for_print(table)
    table = replace(  # widths are those of what is really set
        table,
        columns=[replace(column, group=_settable(column.group)) for column in table.columns],
        rows=[[replace(entry, text=_settable(entry.text)) for entry in row] for row in table.rows],
    )
    splits = {size: fewest_parts(table, size.fits) for size in _TYPES}
    size = min(splits, key=lambda size: (len(splits[size]), not all(map(size.fits, splits[size]))))
    parts = [page for part in splits[size] for page in _pages(part, size)]
    title = escape(table.title)
    captions = [f"\\caption{{{title}. {escape(table.limits)}}}\\label{{tab:{table.name}}}"]
    captions += [f"\\caption{{{title} (continued).}}"] * (len(parts) - 1)
    return "\n".join(_float(part, text, size) for part, text in zip(parts, captions, strict=True))


def _figure(plot: Plot) -> str:
    caption = escape(printable(f"{plot.title}. {plot.caption}"))
    room = r"width=\linewidth,height=0.8\textheight,keepaspectratio"
    lines = [
        r"\begin{figure}\centering",
        rf"\includegraphics[{room}]{{plots/{plot.name}.pdf}}",
        rf"\caption{{{caption}}}\label{{fig:{plot.name}}}",
        "\\end{figure}\n",
    ]
    return "\n".join(lines)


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


def _pages(table: Table, size: _Type) -> Iterator[Table]:
    rows: list[list[Entry]] = []
    lines = 0.0
    for section in table.sections(blanked=False):
        heights = [max(len(folded(entry.text, size.text)) for entry in row) for row in section]
        is_short = sum(heights) <= size.lines / 4  # such a section is not broken
        for index, (row, height) in enumerate(zip(section, heights, strict=True)):
            needed = sum(heights[index:]) if is_short else height
            if rows and lines + needed > size.lines:
                yield replace(table, rows=rows)
                rows, lines = [], 0
            rows.append(row)
            lines += height
        lines += 0.5
    yield replace(table, rows=rows)


def _float(table: Table, caption: str, size: _Type) -> str:
    marked = [table.marked(position) for position in range(len(table.columns))]
    alignment = "".join(
        ("r" if column.numeric else "l") + (r"@{\,}l" if mark else "")
        for column, mark in zip(table.columns, marked, strict=True)
    )
    sections = table.sections()
    between = "\n\\addlinespace\n" if any(len(rows) > 1 for rows in sections) else "\n"
    body = between.join("\n".join(_row(row, marked, size) for row in rows) for rows in sections)
    notes = r"\par ".join(map(escape, filter(None, (table.caption, *table.legends()))))
    lines = [
        r"\begin{table}\centering",
        caption,
        rf"\smallskip{size.command}\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        *_headings(table, marked, size),
        r"\midrule",
        body,
        r"\bottomrule",
        r"\end{tabular}\par\smallskip",
        rf"\parbox{{0.9\linewidth}}{{\footnotesize {notes}}}",
        "\\end{table}\n",
    ]
    return "\n".join(lines)


def _headings(table: Table, marked: list[bool], size: _Type) -> Iterator[str]:
    spanning, labels = head_of(table, size.heading)
    for row in spanning:
        cells, rules, start = [], [], 1
        for lines, span in row:
            cells.append(rf"\multicolumn{{{span}}}{{c}}{{{_stacked(lines, 'b', 'c')}}}")
            rules += [rf"\cmidrule(lr){{{start}-{start + span - 1}}}"] if lines else []
            start += span
        yield " & ".join(cells) + r" \\" + "".join(rules)
    names = [_stacked(lines, "b", "r") for lines in labels]
    named = zip(names, marked, strict=True)
    yield " & ".join(f"{name} &" if has_mark else name for name, has_mark in named) + r" \\"


def _row(row: list[Entry], marked: list[bool], size: _Type) -> str:
    cells = []
    for entry, has_mark in zip(row, marked, strict=True):
        text = _stacked(folded(entry.text, size.text), "t", "l")
        cells.append(rf"\textbf{{{text}}}" if entry.best else text)
        cells += [escape(entry.mark)] if has_mark else []
    return " & ".join(cells) + r" \\"


def _stacked(lines: list[str], anchor: str, alignment: str) -> str:
    body = r" \\ ".join(map(escape, lines))
    if len(lines) <= 1:
        return body
    return rf"{{\begin{{tabular}}[{anchor}]{{@{{}}{alignment}@{{}}}}{body}\end{{tabular}}}}"


def _facts(title: str, facts: Facts) -> str:
    lines = (rf"\noindent\textbf{{{escape(name)}:}} {escape(value)}\par" for name, value in facts)
    return "\n".join((rf"\section*{{{title}}}", *lines, ""))
