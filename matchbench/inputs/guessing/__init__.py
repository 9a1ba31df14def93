"""Guess what the layout leaves open: first the format, by the rules, and then the columns."""

from collections.abc import Callable
from dataclasses import replace

from matchbench.inputs.guessing import lists, matrices
from matchbench.inputs.guessing.facts import Facts
from matchbench.inputs.guessing.rules import RULES, Rule, Strength
from matchbench.inputs.layout import Layout
from matchbench.inputs.problem import Problem
from matchbench.inputs.registry import FORMATS
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.cursor import Head
from matchbench.support import Fault, InputError, Mend, Remark, shown

_TRIED_BYTES = 2**20  # a longer text is not read only to check a piece of advice
_BYTES_PER_CELL = 8
_ALIKE = ({"geom", "points"}, {"matrix", "costs"})  # the one is not worth naming beside the other
_CHECKED_FLAGS = ("edges", "points", "geom")  # nearly any numbers pass for these


class UnknownFormat(Fault):
    """No rule applies."""


def laid_out(table: Table, layout: Layout) -> tuple[Table, Layout]:
    """A table of a known format with its header, names and columns. A matrix may prove costs."""
    if None not in (layout.range, layout.header, layout.names, layout.columns):
        table = table.under(layout)
    elif layout.format == "points":
        table = lists.guess_points(table, layout)
    elif layout.format in ("edges", "bipartite"):
        table = lists.guess_edges(table, layout)
    else:
        table, format = matrices.guess_matrix(table, layout)
        layout = replace(layout, format=format)
    if table.names is not None and table.names in table.columns:
        cause = f"{table.name(table.names)} is in use"
        raise table.error(cause, Mend("choose another for {}", names=...))
    return table, layout


def read_guessed(
    head: Head, table: Table, layout: Layout, read: Callable[[str], Problem]
) -> Problem:
    """Take the flag's format, or that of the first rule that applies, and name the others."""
    text, flag, readings = head.text, layout.format, _Readings(table, read)
    if flag and (layout.table_flags or not readings.are_cheap or flag not in _CHECKED_FLAGS):
        return read(flag)
    facts = Facts(head, table, layout, readings.succeeds)
    rules = _rules_that_apply(facts)
    if flag:
        return read(flag).doubting(*_against_flag(text.place, flag, rules, readings))
    if facts.is_empty:
        raise text.error(None, "the file is empty, or holds only comments")
    if not rules:
        cause = f"cannot tell the format from {shown(' '.join(table.first_row))}"
        raise UnknownFormat(text.place, cause, Mend("{} takes " + ", ".join(FORMATS), format=...))
    return _by_first(rules, facts, readings)


class _Readings:
    """A table under each format that is tried, read once."""

    def __init__(self, table: Table, read: Callable[[str], Problem]) -> None:
        cells = sum(len(cells) for _, cells in table.head)
        self.are_cheap = max(len(table.text.data), _BYTES_PER_CELL * cells) <= _TRIED_BYTES
        self._read, self._outcomes = read, dict[str, Problem | Fault]()

    def outcome(self, name: str) -> Problem | Fault:
        if name not in self._outcomes:
            try:
                self._outcomes[name] = self._read(name)
            except InputError as error:
                self._outcomes[name] = Fault.of(error).with_traceback(None)
        return self._outcomes[name]

    def succeeds(self, name: str) -> bool:
        return isinstance(self.outcome(name), Problem)

    def advice(self, rules: list[Rule], opening: str, besides: str = "") -> list[Mend]:
        """The flags for those formats of these rules that are worth naming."""
        names = {rule.format for rule in rules} - {besides}
        mends = list[Mend]()
        for name, format in FORMATS.items():
            is_named = name in names and {name, besides} not in _ALIKE
            if is_named and (not self.are_cheap or self.succeeds(name)):
                verb = "or" if mends else opening
                mends.append(Mend(f"{verb} {{}} for {format.description}", format=name))
        return mends


def _rules_that_apply(facts: Facts) -> list[Rule]:
    """In their order. A proof rules out all others."""
    rules = []
    for rule in RULES:
        if rule.applies(facts):
            if rule.strength == Strength.PROVED:
                return [rule]
            rules.append(rule)
    return rules


def _against_flag(place: str, flag: str, rules: list[Rule], readings: _Readings) -> list[Remark]:
    """A warning, if the content shows another format than the user chose."""
    if not rules or rules[0].strength < Strength.SHOWN or not readings.advice(rules[:1], "", flag):
        return []
    cause = f"this looks like {FORMATS[rules[0].format].description}"
    return [Remark(place, cause, Mend("to read it so, leave out {}", format=...))]


def _by_first(rules: list[Rule], facts: Facts, readings: _Readings) -> Problem:
    first, place = rules[0], facts.text.place
    what, doubt = FORMATS[first.format].description, first.doubt(facts)
    if first.strength < Strength.USUAL and (mends := readings.advice(rules, "pass")):
        cause = doubt or "neither a header nor the numbers show what this is"
        raise facts.table.error(cause, *mends)
    # A weaker reading never stands in for one that fails: that would pass a damaged file.
    if isinstance(problem := readings.outcome(first.format), Fault):
        if first.strength == Strength.FITS:
            raise problem.advising(Mend(f"that is if it holds {what}"))
        raise problem.advising(Mend(doubt), *first.mends)
    doubts = [Remark(place, doubt, *first.mends)] if doubt or first.mends else []
    others = [rule for rule in rules if rule.strength >= Strength.PLAUSIBLE]
    if mends := readings.advice(others, "if it is not, pass", first.format):
        doubts.append(Remark(place, f"read as {what}", *mends))
    return problem.doubting(*doubts)
