"""The steps as one HTML file. The user's text is in its data alone, and is set as text."""

import json
from string import Template
from typing import Any

from matchbench.explain.steps import ASSETS, Step, Story, Words
from matchbench.model import Instance, PointSet
from matchbench.report.drawing import places_of
from matchbench.support import counted, printable

_FILES = ("page.html", "page.css", "geometry.js", "drawing.js", "controls.js")


def page_of(instance: Instance, words: Words, stories: list[Story]) -> str:
    """The whole file."""
    weights = [words.weight(gain) if words.objective.sign else "" for gain in words.gains]
    data = {
        "title": printable(instance.name),
        "about": f"{counted(instance.n, 'vertex')}, {words.objective}",
        "isRounded": words.is_rounded,
        "isLeast": words.objective.sign < 0,
        "isMap": isinstance(instance, PointSet),
        "names": words.names,
        "places": places_of(instance).tolist(),
        "edges": [[*ends, weight] for ends, weight in zip(words.ends, weights, strict=True)],
        "methods": {answer.solver: [_shown(words, s) for s in steps] for steps, answer in stories},
    }
    assets = {name.replace(".", "_"): (ASSETS / name).read_text("utf-8") for name in _FILES}
    in_script = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    return Template(assets["page_html"]).substitute(assets, data=in_script)


def _shown(words: Words, step: Step) -> dict[str, Any]:
    """A step with its numbers written out, since JavaScript would lose some of their digits."""
    in_pairs = step.counts_pairs or not words.objective.sign
    return step._asdict() | {
        "counts_pairs": in_pairs,
        "pairs": words.amount(sum(step.x.values()), counts_pairs=True),
        "weight": None if in_pairs else words.weight(words.gain(step.x)),
        "bound": None if step.bound is None else words.weight(step.bound, in_pairs),
        "x": {edge: str(share) for edge, share in step.x.items()},
        "y": [words.weight(y, in_pairs) for y in step.y],
        "sets": [(*s[:2], None if s.z is None else words.amount(s.z, in_pairs)) for s in step.sets],
    }
