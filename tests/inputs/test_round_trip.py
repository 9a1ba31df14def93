"""What is written in a layout is read back the same or refused, and never as another problem."""

import random

import pytest

from matchbench.support.errors import InputError
from tests.inputs.layouts import GRAPHS, MATRICES, POINTS
from tests.inputs.samples import edges_of, load

LAYOUTS = GRAPHS | MATRICES | POINTS
SEEDS = 12
UNMARKED = {"both ways", "commas", "bare", "bare and sparse", "points with commas"}
"""Nothing but the numbers says what these are, and in a small or shuffled file they do not."""
NEED_A_FLAG = {"points from pandas"}
"""Columns of any names may be measurements or costs. The flag that is advised must read them."""


def is_rightly_in_doubt(name, text):
    """Content that is just as much a file of another kind, and has always been read as that."""
    return name in UNMARKED or (text[:5:2] == "XYZ" and text.count("\n") == 4)


@pytest.mark.slow
@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_reads_back_the_same_or_is_refused(name):
    same = 0
    for seed in range(SEEDS):
        text, expected = LAYOUTS[name](random.Random(seed))
        try:
            loaded = load(text)
        except InputError as error:
            remarks = str(error)
        else:
            if edges_of(loaded.instance) == expected:
                same += 1
                continue
            assert is_rightly_in_doubt(name, text), text
            remarks = " ".join(loaded.warnings)
        if name in NEED_A_FLAG or is_rightly_in_doubt(
            name, text
        ):  # one of the flags that are named gives it back
            flags = [word.split()[0] for word in remarks.split("--format ")[1:]]
            assert expected in [edges_of(load(text, format=flag).instance) for flag in flags], text
    assert name in UNMARKED | NEED_A_FLAG or same >= SEEDS / 2
