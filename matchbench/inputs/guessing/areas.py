"""The blocks of numbers in a grid, which a refusal offers as ranges."""

from collections.abc import Iterator

import numpy as np

from matchbench.inputs.layout import Area
from matchbench.inputs.tables.cells import FORBIDDEN, is_word
from matchbench.inputs.tables.grid import Grid
from matchbench.model import Bools


def blocks_in(grid: Grid) -> Iterator[Area]:
    """Those between rows and columns without numbers, each with the names along its sides."""
    width = max((len(cells) for _, cells in grid.head), default=0)
    if not width or not grid.is_whole or width * grid.head[-1][0] > 500_000:
        return
    numbers, words = np.zeros((2, grid.head[-1][0] + 1, width + 1), np.bool_)  # from 1
    for line, cells in grid.head:
        words[line, 1 : len(cells) + 1] = list(map(is_word, cells))
        numbers[line, 1 : len(cells) + 1] = [cell not in FORBIDDEN for cell in cells]
    numbers &= ~words
    for start, end in _runs(numbers):
        for left, right in _runs(numbers[start:end].T):
            for top, bottom in _runs(numbers[start:end, left:right], start):
                named = np.logical_and.reduce(words[top:bottom, :left])[::-1]
                most = 2 if right - left == 1 else 1  # one column of weights has two ends
                first = left - int(named[:most].cumprod().sum())
                header = top - 1 if words[top - 1, left:right].all() else top
                if bottom - top > 1 and right - first > 1:
                    yield Area(header, first, bottom - 1, right - 1)


def _runs(marks: Bools, offset: int = 0) -> list[list[int]]:
    """The start and the end of each run of rows that have a mark."""
    changes = np.flatnonzero(np.diff(np.r_[0, marks.any(axis=1), 0]))
    return list((changes + offset).reshape(-1, 2).tolist())
