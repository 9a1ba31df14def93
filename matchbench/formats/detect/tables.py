"""What the header, the names and the shape of a table say about it."""

import re
from collections.abc import Iterator
from string import digits

import numpy as np

from matchbench.formats.detect.claims import Claim, Sample, Strength
from matchbench.formats.tables import headers
from matchbench.formats.tables.cells import FRACTION, is_word
from matchbench.formats.tables.ends import evident_ends, first_two
from matchbench.formats.tables.matrix_layout import EITHER, find_matrix
from matchbench.formats.tables.squares import Matrix
from matchbench.model.errors import InputError

_AXIS = re.compile(r"([vxf]|pc|dim|comp|axis|feature|var|mds|umap|tsne|d)?[ _.]?\d+|\[,\d+]", re.I)


def by_header(sample: Sample) -> Iterator[Claim]:
    """The names of the columns, a collection's comment, or two columns that behave as ends."""
    table, keys = sample.table, sample.keys
    ends = headers.end_columns(table.keys) or first_two(table)
    fractions = any(FRACTION.match(cell) for end in ends for cell in table.column(end))
    numeric = [table.holds_numbers(i) for i in table.columns or table.filled[:4]]
    is_released = sample.layout.released and (sample.is_telling or numeric == [False, False, True])
    is_numbers = not table.has_header and (
        sample.is_bare or sample.ends is not None
    )  # see `by_ids`
    if headers.coordinate_columns(keys):
        if headers.end_columns(keys) or headers.ends_with_weight(keys):
            yield Claim("edges", Strength.RIVAL, "this header fits edges and points")
            yield Claim("points", Strength.RIVAL)
        else:
            yield Claim("points", Strength.USUAL)
    elif headers.alike_ends(keys):
        yield Claim("edges", Strength.USUAL)
    elif len(headers.angle_columns(keys)) == 2:
        cause = "latitude and longitude are not in a plane, and should be projected to `x` and `y`"
        yield Claim("points", Strength.RIVAL, cause)
    elif sample.is_snap:
        yield Claim("edges", Strength.PROVED)
    elif not fractions and (is_released or (not is_numbers and evident_ends(table))):
        yield Claim("edges", Strength.USUAL)
        if all(numeric) and not {"0", "1"} & {cell for end in ends for cell in table.column(end)}:
            yield Claim("points", Strength.RIVAL)  # two scores may draw on one set too
    elif ends[1:] or table.columns:
        names, key = table.column(ends[0]), "".join(table.keys[ends[0] :][:1])
        are_subjects = len(set(names)) == len(names) and all(numeric[1:2])
        are_subjects &= all(map(is_word, names)) or headers.is_subject(key)
        fits = {"edges": not fractions and not are_subjects, "costs": any(numeric)}
        fits["points"] = any(numeric) and not sample.is_bare
        order = sorted(fits) if numeric[3:] else fits  # the first one's fault is told if all fail
        yield from (Claim(name, Strength.FITS) for name in order if fits[name])


def by_symmetry(sample: Sample) -> Iterator[Claim]:
    """A square block that is symmetric or a triangle, or names on both sides of a block."""
    table, known = sample.frame, sample.is_telling
    starts = {tuple(map(is_word, row[:2])) for row in table.sample}
    has_names = table.has_header and not known and starts == {(True, False)}
    width = max((len(cells) for _, cells in table.head), default=0)
    may_be_square = table.grid.is_whole and len(table.head) <= 10 * width + 80
    if (sample.is_geom and sample.is_bare) or not (may_be_square or has_names):
        return
    try:
        table, matrix = find_matrix(table, sample.layout, triangles=True)
    except InputError:
        return
    (rows, columns), names = matrix.shape, matrix.row_names
    if not any(map(table.holds_numbers, table.columns[:40])):
        return
    # pandas numbers both rows and columns, whatever a table holds.
    is_square = rows > 2 and bool(names) and names == matrix.column_names
    if any(map(is_word, names)):
        least = max(2 + known, min(rows, columns) / 2)
        is_square = len(set(names)) == rows and matrix.shared_names >= least
    corner = "".join(table.keys[table.names or 0 :][:1])
    is_whole = len(table.filled) <= columns + 1 or bool(sample.layout.columns)
    if is_square or (matrix.lacks_rows and columns > 3):
        yield Claim("matrix", Strength.PROVED)
    elif matrix.fault:
        if rows == columns > 2 and EITHER in matrix.fault[1]:
            yield Claim("matrix", Strength.SHOWN)
    elif matrix.symmetry and (matrix.symmetry != "zeros" or matrix.has_plain_diagonal):
        plain = matrix.has_plain_diagonal and matrix.symmetry != "zeros"
        small = rows < 3 or (rows == 3 and (known or not plain))
        small |= rows < 5 and matrix.is_completed and not names  # a few short lines
        strength = Strength.PROVED if plain and matrix.symmetry == "full" else Strength.SHOWN
        yield Claim("matrix", Strength.RIVAL if small else strength)
    elif rows == columns > 3 - bool(sample.layout.combine) and matrix.has_zero_diagonal:
        yield Claim("matrix", Strength.SHOWN)  # to say where it is not symmetric
    # After an empty corner, `U,V,W` and `X,Y,Z` may be no more than the letters of three jobs.
    elif (
        is_whole and _looks_like_costs(corner, matrix) and (columns > 3 or not known or not corner)
    ):
        yield Claim("costs", Strength.RIVAL if known else Strength.USUAL)
        yield Claim("points", Strength.FITS if known else Strength.RIVAL)
    elif sample.rows[:1] == [[str(rows)]] and 1 < rows == columns != len(sample.rows[:2][-1]):
        yield Claim("costs", Strength.SHOWN)  # as OR-Library writes them
    elif matrix.column_names and names and all(map(is_word, names)):
        yield Claim("costs", Strength.FITS)


def _looks_like_costs(corner: str, matrix: Matrix) -> bool:
    """Things against other things, in one unit. Subjects' measurements have the same layout."""
    rows, columns = matrix.row_names, matrix.column_names
    if min(len(rows), len(columns)) < 2 or (corner and headers.is_no_weight(corner)):
        return False
    if not all(map(is_word, rows)) or all(map(_AXIS.fullmatch, columns)):
        return False
    block = np.array(matrix.corner, np.float64)  # NaN where there is no number
    has_gaps = bool(np.isnan(block).any())
    if len(columns) == 2 and not has_gaps and len({name.rstrip(digits) for name in columns}) > 1:
        return False  # as likely `east,north`
    block = block[:, ~np.isnan(block).all(axis=0)]
    if block.size == 0 or not 0 <= np.nanmin(block) <= np.nanmax(block) < np.inf:
        return False  # standardised measurements have both signs
    # The more rows, the more alike the columns of one quantity are.
    alike = min(0.4, (len(block) - 1) / 40)
    highs, spreads = np.nanmax(block, axis=0), np.nanmax(block, axis=0) - np.nanmin(block, axis=0)
    return bool(highs.min() >= alike * highs.max() and spreads.min() >= alike**2 * spreads.max())
