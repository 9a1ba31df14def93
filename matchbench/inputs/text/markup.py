"""XML and JSON documents, within limits: no entity is expanded, and nesting is bounded."""

import json
import re
from itertools import accumulate
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from matchbench.inputs.limits import MAX_DEPTH, check_parsing
from matchbench.inputs.text.decoding import CUT_SHORT, Text

LINE = "matchbench_line"
"""The attribute in which an element or an edge has its line."""

TOO_DEEP = f"the document is nested more than {MAX_DEPTH} levels deep, and so is no graph"

_NO_BRACKETS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^\[\]{}"]++', re.S)


def xml_tree(text: Text) -> ElementTree.Element:
    """The document without namespaces, each element with its line."""
    check_parsing(text.place, len(text.data))
    builder, parser = ElementTree.TreeBuilder(), expat.ParserCreate("utf-8")
    content, depth = text.data.lstrip(), 0
    above = text.data.count(b"\n", 0, len(text.data) - len(content))

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        line, depth = above + parser.CurrentLineNumber, depth + 1
        if depth > MAX_DEPTH:
            raise text.error(line, TOO_DEEP)
        kept = {key: x for key, x in attributes.items() if ":" not in key and key != "xmlns"}
        builder.start(tag.rpartition(":")[2], kept | {LINE: str(line)})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    def refuse(*_: Any) -> None:
        raise text.error(above + parser.CurrentLineNumber, "XML entities are not supported")

    parser.specified_attributes = True  # a DTD's default would be copied into every element
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        cause = f"this is not valid XML: {expat.ErrorString(error.code)}"
        if not re.search(rb"</(\w+:)?(graphml|gexf)", content[-200:]):
            cause += f" (perhaps {CUT_SHORT})"
        raise text.error(min(above + error.lineno, text.last_line()), cause) from None
    return builder.close()


def json_document(text: Text) -> Any:
    """The one value in a text. Its decimals stay text, so that they keep their digits."""
    check_parsing(text.place, len(text.data))
    steps = (1 if bracket in b"[{" else -1 for bracket in _NO_BRACKETS.sub(b"", text.data))
    depths = list(accumulate(steps, initial=0))
    if max(depths) > MAX_DEPTH:
        raise text.error(None, TOO_DEEP)
    try:
        return json.loads(text.data.decode(), parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON at column {error.colno}: {error.msg.removesuffix(' at')}"
        if depths[-1] > 0:
            cause += f" (perhaps {CUT_SHORT})"
        elif depths.count(0) > 2:
            cause += " (a file holds one graph, and so one JSON value)"
        raise text.error(min(error.lineno, text.last_line()), cause) from None
    except ValueError:
        raise text.error(None, "an integer has thousands of digits") from None
