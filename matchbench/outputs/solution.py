"""Matchings as DIMACS: `s WEIGHT`, then `m U V` in the instance's own vertex names.

A name that is not one printable word is written as a JSON string. `s infeasible` claims that
there is no perfect matching.
"""

import decimal
import json
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterator
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from matchbench.inputs.layout import KEYWORDS
from matchbench.inputs.numbers.parsing import NUMBER, why_not_a_number
from matchbench.inputs.text.decoding import Text, read_text
from matchbench.model import WHOLE, Graph, Instance, Int32s, Objective, Solution
from matchbench.model.exact import EXACT
from matchbench.model.totals import edges_of, user_total
from matchbench.outputs.atomic import write_text
from matchbench.support import InputError, shown

_NAME = r'("(?:[^"\\]|\\.)*+"|[^\s"]\S*)'
_PAIR = re.compile(rf"[mM]\s+{_NAME}\s+{_NAME}")
_FLOAT_SUM_ERROR = Decimal("1e-12")  # relative; what a program that adds doubles may be off by

_MARK = re.compile(rb'^c reading (?=\{)|^\{.{0,200}?"reading":(?=\{)', re.M)


class UnknownVertex(InputError):
    """A well-formed solution names a vertex that the instance lacks, and so is wrong."""


def write_solution(
    instance: Instance,
    solution: Solution,
    weight: int | Decimal | None,
    path: str | Path,
    objective: Objective = Objective.MAX_WEIGHT,
    reading: dict[str, Any] | None = None,
) -> None:
    """Write a matching. `weight` is a total as in `Solution.claimed_weight`."""
    comments = [f"c reading {json.dumps(reading)}\n"] if reading else []
    write_text(chain(_solution_lines(instance, solution, weight, objective), comments), path)


def _solution_lines(
    instance: Instance, solution: Solution, weight: int | Decimal | None, objective: Objective
) -> Iterator[str]:
    if solution.pairs is None:
        yield "s infeasible\n"
        return
    if weight is not None:
        if not isinstance(weight, Decimal):
            weight = Decimal(user_total(instance, objective, weight, solution.pairs))
        yield f"s {weight:f}\n"
    for u, v in solution.pairs.tolist():
        yield f"m {_word(instance.labels[u])} {_word(instance.labels[v])}\n"


def _word(label: Hashable) -> str:
    name = str(label)
    if name and name.isprintable() and " " not in name and name[0] != '"':
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def read_solution(
    instance: Instance, path: str | Path, objective: Objective = Objective.MAX_WEIGHT
) -> Solution:
    """Read a claim, without judging it. The `s` line is optional, and `c` lines are comments."""
    text = read_text(path)
    vertex_of = _lookup(instance)
    totals, ends = [], []
    for number, raw in enumerate(text.data.decode().split("\n"), 1):
        line = raw.strip()
        if pair := _PAIR.fullmatch(line):
            ends += [_vertex(text, number, word, vertex_of) for word in pair.groups()]
        elif len(words := line.split()) == 2 and words[0] in "sS":
            totals.append((number, words[1]))
        elif line and line[0] not in "cC#":
            raise text.error(number, f"expected `s WEIGHT` or `m U V`, found {shown(line)}")
    if len(totals) > 1:
        raise text.error(totals[1][0], "found a second `s` line")
    if not totals and not ends:
        raise text.error(None, "found no `s` or `m` line")
    pairs = np.array(ends, np.int32).reshape(-1, 2)
    if not totals:
        return Solution(pairs)
    number, word = totals[0]
    if word.lower() != "infeasible":
        total = _total(text, number, word)
        return Solution(pairs, claimed_weight=_claim(instance, objective, pairs, total))
    if ends:
        raise text.error(number, "`s infeasible` cannot come with `m` lines")
    return Solution(None)


def _lookup(instance: Instance) -> Callable[[str], int | None]:
    labels = instance.labels
    if isinstance(labels, range):

        def by_number(name: str) -> int | None:
            known = name.isdecimal() and len(name) < 20 and int(name) in labels
            return labels.index(int(name)) if known else None

        return by_number
    table = {_normal(str(label)): vertex for vertex, label in enumerate(labels)}
    if len(table) < instance.n:
        raise InputError(f"{shown(instance.name)} has different vertices that are written alike")
    return lambda name: table.get(_normal(name))


def _normal(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def _vertex(text: Text, line: int, word: str, vertex_of: Callable[[str], int | None]) -> int:
    try:
        name = json.loads(word) if word[0] == '"' else word
    except ValueError:
        raise text.error(line, f"{shown(word)} is not a valid JSON string") from None
    if (vertex := vertex_of(name)) is None:
        raise UnknownVertex(f"{text.at(line)}: the instance has no vertex {shown(name)}")
    return vertex


def _total(text: Text, line: int, word: str) -> Decimal:
    if not NUMBER.fullmatch(word):
        raise text.error(line, why_not_a_number(word))
    try:
        total = Decimal(word.lower().replace("d", "e"))
    except decimal.InvalidOperation:
        total = None
    if total is None or not -1000 < total.adjusted() < 320:
        raise text.error(line, f"the weight {shown(word)} is out of range")
    return total


def _claim(
    instance: Instance, objective: Objective, pairs: Int32s, stated: Decimal
) -> int | Decimal | None:
    """The `claimed_weight` for a stated total. One that is off by rounding alone claims nothing."""
    units = instance.units if objective.sign else WHOLE
    with decimal.localcontext(EXACT):
        claim = stated.scaleb(units.digits)
        if claim == int(claim) and not units.are_rounded and abs(claim) < 2**53:
            return int(claim)
        weight = _weight_of(instance, pairs) if objective.sign else len(pairs)
        true, leeway = user_total(instance, objective, weight, pairs), Decimal(0)
        if isinstance(true, Decimal) or (units != WHOLE and abs(stated) > 2**53):
            leeway = abs(stated) * _FLOAT_SUM_ERROR
        if units.error:  # what rounding each edge does, and half of the last decimal written
            last_place = Decimal(10) ** min(0, int(stated.as_tuple().exponent))
            leeway += min(len(pairs) * units.half, abs(stated) / 10**6)
            if last_place < 1 and isinstance(true, Decimal):
                leeway += last_place / 2
        as_rounded = units.error and claim == weight
        return None if as_rounded or abs(stated - true) <= leeway else stated


def _weight_of(instance: Instance, pairs: Int32s) -> int:
    """The total weight of those pairs that are edges. The verifier judges the others."""
    if isinstance(instance, Graph):
        return sum(instance.weight[edges_of(instance, pairs)].tolist())
    return sum(instance.weights(pairs.min(axis=1), pairs.max(axis=1)).tolist())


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
