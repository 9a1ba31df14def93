"""One HTML page that needs no other file, with the plots also saved beside it."""

import base64
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from pathlib import Path

from matchbench.report.files import save
from matchbench.report.plots import all_plots
from matchbench.report.plots.style import rendered
from matchbench.report.printing import Spanning, fewest_parts, for_print, head_of
from matchbench.report.protocol import Facts, all_facts
from matchbench.report.ranking import caveats, summary
from matchbench.report.results import Results
from matchbench.report.table import Entry, Table
from matchbench.report.tables import all_tables
from matchbench.support import printable

_PAGE_WIDTH = 158  # in characters
_WIDEST_HEADING = 10
_WIDEST_NAME = 36

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>matchbench report</title>"""


def write_html(results: Results, folder: Path) -> list[Path]:
    """Write `plots/NAME.svg` and `plots/NAME.pdf` for every plot, and `report.html`."""
    paths, figures = [], []
    for plot in all_plots(results):
        images = {kind: rendered(plot.figure, kind) for kind in ("svg", "pdf")}
        paths += [save(folder / "plots" / f"{plot.name}.{k}", v) for k, v in images.items()]
        figures.append(_figure(plot.title, plot.caption, images["svg"]))
    tables = {table.name: _table(table) for table in all_tables(results)}
    first = ("classes", "field", "families", "ranking", "outcomes", "failures")
    opening = (caveats(results), summary(results) if results.records else "")
    overview = [f"<p>{escape(text)}</p>" for text in opening if text]
    overview += [tables.pop(name) for name in first if name in tables]
    sections = {"Summary": overview, "Plots": figures, "Tables": list(tables.values())}
    sections |= {title: [_facts(facts)] for title, facts in all_facts(results).items()}
    return [*paths, save(folder / "report.html", _page(sections))]


def _page(sections: dict[str, list[str]]) -> str:
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    shown = {title: parts for title, parts in sections.items() if parts}
    anchors = {title: title.lower().replace(" ", "-") for title in shown}
    links = " ".join(f'<a href="#{anchors[title]}">{title}</a>' for title in shown)
    lines = [_HEAD, f"<style>\n{style}</style>\n</head>\n<body>"]
    lines.append(f"<header><h1>matchbench report</h1><nav>{links}</nav></header>")
    for title, parts in shown.items():
        lines += [f'<section id="{anchors[title]}"><h2>{title}</h2>', *parts, "</section>"]
    return "\n".join((*lines, "</body>\n</html>\n"))


def _facts(facts: Facts) -> str:
    items = "".join(f"<dt>{escape(name)}</dt><dd>{escape(value)}</dd>" for name, value in facts)
    return f"<dl>{items}</dl>"


def _figure(title: str, caption: str, svg: bytes) -> str:
    title, caption = escape(printable(title)), escape(printable(caption))
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
    return (
        f'<figure><h3>{title}</h3><img alt="{title}" src="{source}">'
        f"<figcaption>{caption}</figcaption></figure>"
    )


def _table(table: Table) -> str:
    def fits(part: Table) -> bool:
        return part.width(_WIDEST_HEADING, _WIDEST_NAME) <= _PAGE_WIDTH

    grids = "".join(map(_grid, fewest_parts(for_print(table), fits)))
    caption = escape(f"{table.caption} {table.limits}".strip())
    legends = "".join(f"<small>{escape(legend)}</small>" for legend in table.legends())
    return (
        f'<figure id="{table.name}"><h3>{escape(table.heading)}</h3>{grids}'
        f"<figcaption>{caption}{legends}</figcaption></figure>"
    )


def _grid(table: Table) -> str:
    kinds = ["number" if column.numeric else "text" for column in table.columns]
    marked = [table.marked(position) for position in range(len(kinds))]

    def row(tag: str, contents: Iterable[tuple[str, str]]) -> str:
        """From the HTML of each column's text and mark."""
        cells = []
        for (text, mark), kind, has_mark in zip(contents, kinds, marked, strict=True):
            cells.append(f'<{tag} class="{kind}">{text}</{tag}>')
            cells += [f'<{tag} class="mark">{mark}</{tag}>'] if has_mark else []
        return f"<tr>{''.join(cells)}</tr>"

    spanning, labels = head_of(table, _WIDEST_HEADING)
    head = "".join(map(_spanning, spanning)) + row("th", ((_lines(each), "") for each in labels))
    sections = table.sections()
    if all(len(rows) == 1 for rows in sections):
        sections = [table.rows]
    bodies = "".join(
        "<tbody>" + "\n".join(row("td", map(_entry, each)) for each in rows) + "</tbody>"
        for rows in sections
    )
    return f'<div class="scroll"><table><thead>{head}</thead>{bodies}</table></div>'


def _spanning(headings: list[Spanning]) -> str:
    cells = []
    for lines, span in headings:
        content = f"<div>{_lines(lines)}</div>" if lines else ""
        cells.append(f'<th class="group" colspan="{span}">{content}</th>')
    return f"<tr>{''.join(cells)}</tr>"


def _lines(lines: list[str]) -> str:
    return "<br>".join(map(escape, lines))


def _entry(entry: Entry) -> tuple[str, str]:
    text = escape(entry.text)
    return f"<b>{text}</b>" if entry.best else text, escape(entry.mark)
