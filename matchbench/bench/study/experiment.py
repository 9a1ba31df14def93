"""A study as `experiment.toml`, which `run` takes."""

import json
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from matchbench.bench.results.write import EXPERIMENT_HEADING
from matchbench.bench.study.entries import table_of_entrant
from matchbench.bench.study.files import place_of, relative, shortest_names
from matchbench.bench.study.settings import RULES, STUDY, Settings, table_of
from matchbench.bench.study.stored import part_table, report_table
from matchbench.bench.study.study import Study

_LONGEST_LINE = 80

Table = Mapping[str, Any]


def experiment_of(study: Study, folder: Path) -> str:
    """The text of the file in this folder. Files are listed, so that no pattern can add to them."""
    top = {"out": ".", **table_of(study.settings.beyond(Settings(), RULES, STUDY))}
    places = {file: place_of(file.path) for part in study.parts for file in part.files}
    usual_names = shortest_names(list(dict.fromkeys(places.values())))
    needs_names = any(file.file_name != usual_names[place] for file, place in places.items())
    classes = []
    for part in study.parts:
        paths = {file.file_name: relative(file.path, folder) for file in part.files}
        table: dict[str, Any] = {"note": part.note} if part.note else {}
        table |= part_table(part, study.settings)
        if paths:
            table["files"] = paths if needs_names else list(paths.values())
        classes.append((part.name or "", table))
    if [name for name, _ in classes] == [""]:
        top |= classes.pop()[1]
    solvers = [(s.entrant.name, table_of_entrant(s.entrant, folder)) for s in study.solvers]
    if not any(table or "," in name for name, table in solvers):
        top["solver"], solvers = [name for name, _ in solvers], []
    sections = [EXPERIMENT_HEADING, _lines(top)]
    sections += [*_sections("classes", classes), *_sections("solvers", solvers)]
    if report := report_table(study.report, folder):
        sections.append(f"[report]\n{_lines(report)}")
    return "\n".join(sections)


def _sections(key: str, tables: Sequence[tuple[str, Table]]) -> list[str]:
    uses = Counter(name for name, _ in tables)
    sections = []
    for name, table in tables:
        heading = f"[{key}.{_key(name)}]"
        sections.append(f"{heading if uses[name] == 1 else f'[{heading}]'}\n{_lines(table)}")
    return sections


def _lines(table: Table, prefix: str = "") -> str:
    return "".join(
        _lines(value, f"{prefix}{_key(key)}.")
        if isinstance(value, dict)
        else f"{prefix}{_key(key)} = {_value(value)}\n"
        for key, value in table.items()
    )


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    """JSON's texts, numbers and lists are TOML's too, but for one control character."""
    text = json.dumps(value, ensure_ascii=False)
    if len(text) > _LONGEST_LINE:
        text = json.dumps(value, ensure_ascii=False, indent=4)
    return text.replace("\x7f", r"\u007f")
