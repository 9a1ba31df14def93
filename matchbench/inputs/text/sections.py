"""A text in sections that open with a marked word, as Pajek's `*Edges` and LEMON's `@nodes`."""

import re
from typing import NamedTuple, TypeAlias

from matchbench.inputs.limits import check_parsing
from matchbench.inputs.text.columns import check_ending
from matchbench.inputs.text.decoding import Text, plain
from matchbench.support import shown

Row: TypeAlias = tuple[int, list[str]]  # a line's number, and its words without their quotes

_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"(?!\S)|(\S+)')


class Section(NamedTuple):
    """A heading, and the lines under it that are neither blank nor comments."""

    name: str  # in lower case, without the mark
    words: list[str]  # the rest of the heading
    line: int
    rows: list[Row]


def sections_of(text: Text, mark: str) -> list[Section]:
    """All sections. A line above the first gets a warning."""
    check_parsing(text.place, len(text.data))
    sections: list[Section] = []
    for number, line in enumerate(map(str.strip, plain(text.data.decode()).split("\n")), 1):
        if not line or line[0] in "#%":
            continue
        if line[0] == mark:
            name, *words = re.split("[#%]", line[1:].lower())[0].split() or [""]
            sections.append(Section(name, words, number, []))
        elif sections:
            sections[-1].rows.append((number, _words(line)))
        else:
            text.warn(number, f"took {shown(line)} for a title")
    check_ending(text, [])
    return sections


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.split()
    return [bare or quoted.replace('\\"', '"') for quoted, bare in _WORD.findall(line)]
