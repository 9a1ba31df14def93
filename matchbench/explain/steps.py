"""One picture of a solve with its sentence. Numbers are gains, until `Words` writes them out."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from importlib.resources import files
from typing import NamedTuple

from matchbench.model import Graph, Objective
from matchbench.solvers.gains import gains
from matchbench.solving.judge import Answer
from matchbench.support import counted, printable

ASSETS = files("matchbench.explain") / "assets"

_SENTENCES = tomllib.loads((ASSETS / "sentences.toml").read_text("utf-8"))
_LONG_WEIGHT = 10**7  # from here on a drawing has no room for all digits
_SHOWN_DIGITS = 4  # of a long number, unless its whole part has more
_PLAIN_DIGITS = 12  # a number further from 1 than this is written with an exponent


class OddSet(NamedTuple):
    """A blossom, a cut, or a set of a certificate."""

    name: str
    members: tuple[int, ...]
    z: Fraction | None = None


class Step(NamedTuple):
    """The state after one thing has happened. Edges go by their position in the graph."""

    kind: str = ""  # a heading of a word or two
    sentence: str = ""
    x: Mapping[int, Fraction] = {}  # by used edge; 1 if it is matched
    y: Sequence[Fraction] = ()  # by vertex; empty where duals play no part
    sets: Sequence[OddSet] = ()
    bound: Fraction | None = None  # no matching that is sought gains more
    counts_pairs: bool = False  # whether `y`, `z` and `bound` are for a gain of 1 on each edge
    parity: Sequence[int] = ()  # by vertex, as in `thesis.state`; empty where there is no forest
    tight: Sequence[int] = ()
    links: Sequence[int] = ()  # the unmatched edges of the trees, and of the blossoms' cycles
    marked: Sequence[int] = ()  # the edges that the sentence is about


class Story(NamedTuple):
    """One method's solve."""

    steps: list[Step]
    answer: Answer  # under the method's name


class Words:
    """Speaks of one problem in the user's names and numbers."""

    def __init__(self, graph: Graph, objective: Objective) -> None:
        self.graph, self.objective = graph, objective
        self.names = [printable(str(label)) for label in graph.labels]
        self.ends = list(zip(graph.u.tolist(), graph.v.tolist(), strict=True))
        self.gains: list[int] = gains(graph.weight, objective.sign).tolist()
        is_long = any(abs(gain) >= _LONG_WEIGHT for gain in self.gains)
        self.is_rounded = is_long or bool(objective.sign and graph.units.are_rounded)

    def edge(self, u: int, v: int) -> int:
        """The position of the edge between two vertices."""
        return self.ends.index((int(min(u, v)), int(max(u, v))))

    def matching(self, pairs: Iterable[Sequence[int]]) -> dict[int, Fraction]:
        """Some pairs as a step's `x`."""
        return {self.edge(u, v): Fraction(1) for u, v in pairs}

    def gain(self, x: Mapping[int, Fraction]) -> Fraction:
        """What a step's `x` gains."""
        return Fraction(sum(share * self.gains[edge] for edge, share in x.items()))

    def say(self, key: str, **parts: object) -> str:
        """One of `sentences.toml`, filled in."""
        direction = _SENTENCES["least" if self.objective.sign < 0 else "greatest"]
        return _SENTENCES[key].format(**direction, **parts)

    def set_name(self, letter: str, number: int) -> str:
        """`B1`, with a prime if a vertex is called that."""
        name = f"{letter}{number}"
        return f"{name}\N{PRIME}" if name in self.names else name

    def between(self, u: int, v: int) -> str:
        """An edge by its ends."""
        return f"{self.names[u]}\N{EN DASH}{self.names[v]}"

    def pairs(self, x: Mapping[int, Fraction]) -> str:
        """`3 pairs of weight 12`."""
        weight = f" of weight {self.weight(self.gain(x))}" if self.objective.sign else ""
        return counted(len(x), "pair") + weight

    def weight(self, gain: Fraction | int, counts_pairs: bool = False) -> str:
        """A gain, a bound or a y, with the sign that makes it comparable to the user's weights."""
        is_negated = self.objective.sign < 0 and not counts_pairs
        return self.amount(-gain if is_negated else gain, counts_pairs)

    def amount(self, gain: Fraction | int, counts_pairs: bool = False) -> str:
        """A z or a change of the duals, in the user's unit."""
        value = round(Decimal(gain.numerator) / gain.denominator, 2)
        if self.objective.sign and not counts_pairs:
            value = value.scaleb(-self.graph.units.digits)
        is_plain = abs(value.adjusted()) < _PLAIN_DIGITS
        if self.is_rounded:
            whole_digits = value.adjusted() + 1 if is_plain else 0
            value = Decimal(f"{value:.{max(_SHOWN_DIGITS, whole_digits)}g}")
        return format(value.normalize(), "f" if is_plain else "e") if value else "0"
