"""LEMON's graph format: tables of nodes and of edges, each under the names of its columns."""

import re
from collections.abc import Iterator

from matchbench.inputs.networkx_files import Edge, from_declared, require_one_graph
from matchbench.inputs.problem import Problem
from matchbench.inputs.request import Request
from matchbench.inputs.text.cursor import Head
from matchbench.inputs.text.decoding import CUT_SHORT, Text
from matchbench.inputs.text.sections import Section, sections_of
from matchbench.support import counted

_NODES = ("nodes", "red_nodes", "blue_nodes")


def recognises(head: Head) -> bool:
    """By `@nodes`."""
    return any(re.fullmatch(r"@(red_|blue_)?nodes(\s+[\w-]+)?", x, re.I) for x in head.lines)


def read(request: Request) -> Problem:
    """Read the nodes, and `@edges` or `@arcs`. The other sections have no bearing."""
    text = request.text
    sections = sections_of(text, "@")
    links = [section for section in sections if section.name in ("edges", "arcs")]
    if not links:
        raise text.error(None, f"found no `@edges` or `@arcs`: perhaps {CUT_SHORT}")
    require_one_graph(text, len(links))
    ids = []
    for section in (section for section in sections if section.name in _NODES):
        for _, _, data in _records(text, section, ends=0):
            if "label" not in data:
                raise text.error(section.line, "the nodes need a column `label`")
            ids.append(data["label"])
    for line, words in links[0].rows[:1]:
        if len(words) > 1 and words[0] in ids and words[1] in ids:
            raise text.error(line, "expected the names of the columns, or `-` for none")
    edges = [Edge(u, v, data, text.at(line)) for line, (u, v), data in _records(text, links[0], 2)]
    return from_declared(request, [(node, node) for node in ids], edges, links[0].name == "arcs")


def _records(
    text: Text, table: Section, ends: int
) -> Iterator[tuple[int, list[str], dict[str, str]]]:
    """Each row's line, its first words that have no column, and the others by their column."""
    header = table.rows[0][1] if table.rows else []
    columns = [] if header == ["-"] else [name.lower() for name in header]
    for line, words in table.rows[1:]:
        if len(words) != ends + len(columns):
            expected = counted(ends + len(columns), "value")
            raise text.error(line, f"expected {expected}, found {len(words)}")
        yield line, words[:ends], dict(zip(columns, words[ends:], strict=True))
