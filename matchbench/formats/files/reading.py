"""How a table was read, as a solution's comment and a certificate hold it for `verify`."""

import json
import re
from pathlib import Path
from typing import Any

from matchbench.formats.layout import KEYWORDS
from matchbench.formats.text.decoding import read_text

_MARK = re.compile(rb'^c reading (?=\{)|^\{.{0,200}?"reading":(?=\{)', re.M)


def stored_reading(path: Path) -> dict[str, Any]:
    """The keywords of `read_instance` that a file holds, if it can be read twice."""
    if not path.is_file() or not (found := _MARK.search((text := read_text(path)).data)):
        return {}
    try:
        keywords = json.JSONDecoder().raw_decode(text.data[found.end() :].decode())[0]
        if keywords.keys() <= set(KEYWORDS) and isinstance(keywords.get("encoding", ""), str):
            return dict(keywords)
    except (ValueError, RecursionError):
        pass
    raise text.error(None, "its `reading` is damaged: pass the flags for reading yourself")
