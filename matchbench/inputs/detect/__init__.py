"""Choose the format of a text that has no mark, by the weight of evidence."""

from collections.abc import Callable
from functools import cache

from matchbench.inputs.building.graphs import Loaded
from matchbench.inputs.detect.evidence import (
    Claim,
    Sample,
    Strength,
    by_counts,
    by_header,
    by_ids,
    by_neighbours,
    by_symmetry,
)
from matchbench.inputs.layout import Layout
from matchbench.inputs.registry import FORMATS
from matchbench.inputs.tables.table import Table
from matchbench.inputs.text.cursor import Head
from matchbench.support import InputError, shown

_WITNESSES = (by_neighbours, by_symmetry, by_counts, by_header, by_ids)
"""Of two equal claims the earlier is taken, since it rests on more of the text."""

_TRIED_BYTES = 2**20  # a longer text is not read only to check a piece of advice
_ALIKE = ({"geom", "points"}, {"matrix", "costs"})


def read_detected(
    head: Head, table: Table, layout: Layout, read: Callable[[str], Loaded]
) -> Loaded:
    """Take the flag's format, or the strongest claim and name its rivals. Else refuse."""
    text, flag = head.text, layout.format
    is_small = max(len(text.data), 8 * sum(len(cells) for _, cells in table.head)) <= _TRIED_BYTES

    @cache
    def outcome(name: str) -> Loaded | str:
        try:
            return read(name)
        except InputError as error:
            return str(error)

    def reads_as(name: str) -> bool:
        return isinstance(outcome(name), Loaded)

    def advice(claims: list[Claim], least: Strength, besides: str = "") -> str:
        """The flags of the formats that are claimed so strongly, and worth naming."""
        names = {claim.format for claim in claims if claim.strength >= least} - {besides}
        others = (name for name in FORMATS if name in names and {name, besides} not in _ALIKE)
        fitting = (name for name in others if not is_small or reads_as(name))
        return ", or ".join(f"--format {name} for {FORMATS[name].description}" for name in fitting)

    if flag and (layout.table_flags or not is_small or flag not in ("edges", "points", "geom")):
        return read(flag)
    claims, sample = list[Claim](), Sample(head, table, layout, reads_as)
    for witness in _WITNESSES:
        if all(claim.strength < Strength.PROVED for claim in claims):
            claims += witness(sample)
    best = max(claims, key=lambda claim: claim.strength, default=None)
    if flag:
        if not best or not advice([best], Strength.SHOWN, flag):
            return read(flag)
        looks = f"this looks like {FORMATS[best.format].description}"
        return read(flag).doubting(f"{text.place}: {looks}: to read it so, leave out --format")
    if not head.lines and not (text.sheet or table.sample[1:]) and not sample.is_telling:
        raise text.error(None, "the file is empty, or holds only comments")
    if not best:
        cause = f"cannot tell the format from {shown(' '.join(table.first_row))}"
        raise text.error(None, f"{cause}: --format takes {', '.join(FORMATS)}")
    if best.strength < Strength.USUAL and (flags := advice(claims, Strength.FITS)):
        cause = best.doubt or "neither a header nor the numbers show what this is"
        raise table.error(f"{cause}: pass {flags}")
    # A weaker reading never stands in for one that fails: that would pass a damaged file.
    if isinstance(loaded := outcome(best.format), str):
        guess = f"That is if it holds {FORMATS[best.format].description}"
        doubt = best.doubt or guess * (best.strength == Strength.FITS)
        raise InputError(f"{loaded}. {doubt}" if doubt else loaded)
    doubts = [best.doubt] * bool(best.doubt)
    if best.strength < Strength.PROVED and (flags := advice(claims, Strength.RIVAL, best.format)):
        doubts.append(f"read as {FORMATS[best.format].description}. If it is not, pass {flags}")
    return loaded.doubting(*(f"{text.place}: {doubt}" for doubt in doubts))
