"""One HTML page that needs no other file, with the plots also saved beside it."""

import base64
from html import escape
from importlib.resources import files
from pathlib import Path

from matchbench.bench.results.record import StoredRun
from matchbench.report.files import save
from matchbench.report.plots import all_plots
from matchbench.report.plots.style import rendered
from matchbench.report.protocol import Facts, machine_facts, protocol_facts
from matchbench.report.ranking import summary
from matchbench.report.results import Results
from matchbench.report.table import Entry, Table
from matchbench.report.tables import all_tables
from matchbench.support import printable

_PAGE_WIDTH = 140  # in characters
_WIDEST_NAME = 36

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>matchbench report</title>"""


def write_html(run: StoredRun, folder: Path) -> list[Path]:
    """Write `plots/NAME.svg` and `plots/NAME.pdf` for every plot, and `report.html`."""
    results = Results(run)
    paths, figures = [], []
    for plot in all_plots(results):
        images = {kind: rendered(plot.figure, kind) for kind in ("svg", "pdf")}
        paths += [save(folder / "plots" / f"{plot.name}.{k}", v) for k, v in images.items()]
        figures.append(_figure(plot.title, plot.caption, images["svg"]))
    tables = {table.name: _table(table) for table in all_tables(results)}
    first = ("failures", "field", "families", "ranking", "outcomes")
    overview = [f"<p>{escape(summary(results))}</p>"] if run.records else []
    overview += [tables.pop(name) for name in first if name in tables]
    sections = {
        "Summary": overview,
        "Protocol": [_facts(protocol_facts(results))],
        "Machine": [_facts(machine_facts(run.manifest))],
        "Plots": figures,
        "Tables": list(tables.values()),
    }
    return [*paths, save(folder / "report.html", _page(sections))]


def _page(sections: dict[str, list[str]]) -> str:
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    shown = {title: parts for title, parts in sections.items() if parts}
    links = " ".join(f'<a href="#{title.lower()}">{title}</a>' for title in shown)
    lines = [_HEAD, f"<style>\n{style}</style>\n</head>\n<body>"]
    lines.append(f"<header><h1>matchbench report</h1><nav>{links}</nav></header>")
    for title, parts in shown.items():
        lines += [f'<section id="{title.lower()}"><h2>{title}</h2>', *parts, "</section>"]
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
    parts = table.split(lambda part: part.width(_WIDEST_NAME, _WIDEST_NAME) <= _PAGE_WIDTH)
    return (
        f'<figure id="{table.name}"><h3>{escape(table.heading)}</h3>{"".join(map(_grid, parts))}'
        f"<figcaption>{escape(table.notes())}</figcaption></figure>"
    )


def _grid(table: Table) -> str:
    kinds = ["number" if column.numeric else "text" for column in table.columns]
    marked = [table.marked(position) for position in range(len(kinds))]

    def cells(tag: str, entries: list[Entry]) -> str:
        return "".join(
            f'<{tag} class="{kind}">{escape(entry.text)}</{tag}>'
            + (f'<{tag} class="mark">{escape(entry.mark)}</{tag}>' if mark else "")
            for entry, kind, mark in zip(entries, kinds, marked, strict=True)
        )

    labels = cells("th", [Entry(column.label or column.group) for column in table.columns])
    sections = table.sections()
    if all(len(rows) == 1 for rows in sections):
        sections = [table.rows]
    bodies = "".join(
        "<tbody>" + "\n".join(f"<tr>{cells('td', row)}</tr>" for row in rows) + "</tbody>"
        for rows in sections
    )
    return (
        f'<div class="scroll"><table><thead>{_groups(table, marked)}<tr>{labels}</tr></thead>'
        f"{bodies}</table></div>"
    )


def _groups(table: Table, marked: list[bool]) -> str:
    """The row of shared headings, where there is one."""
    if not any(column.group and column.label for column in table.columns):
        return ""
    cells = []
    for block in table.blocks():
        first, span = table.columns[block[0]], sum(1 + marked[position] for position in block)
        name = escape(first.group).replace(":", "<wbr>:") if first.label else ""
        content = f"<div>{name}</div>" if name else ""
        cells.append(f'<th class="group" colspan="{span}">{content}</th>')
    return f"<tr>{''.join(cells)}</tr>"
