"""A new format takes one module and one line, as CONTRIBUTING.md shows."""

import re
import sys
from pathlib import Path
from types import ModuleType

from matchbench.inputs.registry import FORMATS, Format
from tests.inputs.samples import PATH, load, read


def test_the_walk_through_adds_a_format(monkeypatch):
    page = (Path(__file__).parents[2] / "CONTRIBUTING.md").read_text(encoding="utf-8")
    section = page.partition("## Adding a format")[2]
    source, line = re.findall(r"```python\n(.*?)```", section, re.S)[:2]
    entry = eval(line, {"Format": Format})
    assert entry.name not in FORMATS
    module = ModuleType(f"matchbench.inputs.readers.{entry.module}")
    exec(source, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(FORMATS, entry.name, entry)
    content = "VERTICES 4\n1 2 3\n2 3 10.5\n3 4 200\n"
    assert read(content) == read(content, format="counted") == PATH
    assert entry.description in load(content).summary
