import pytest

from matchbench.report.words import MICRO, duration, figure, folded, memory
from matchbench.support.text import printable


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (80e-6, f"80.0 {MICRO}s"),
        (999.6e-6, "1.00 ms"),
        (0.09996, "100 ms"),
        (0.9996, "1.00 s"),
        (30, "30.0 s"),
        (90309.627, "90,310 s"),
        (0, "0 s"),
    ],
)
def test_a_duration_keeps_three_digits_across_units(seconds, text):
    assert duration(seconds) == text


def test_small_ratios_and_sizes_keep_three_digits():
    assert figure(0.00034567) == "0.000346"
    assert [memory(size) for size in (0, 4096, 2**20, 2**32)] == [
        "0 KiB",
        "4.00 KiB",
        "1.00 MiB",
        "4.00 GiB",
    ]


def test_control_characters_are_spelled_out():
    assert printable("é\x1b[2J\n\u202e\udcff") == r"é\x1b[2J\n\u202e\udcff"


def test_a_spec_folds_before_an_option_and_a_long_word_is_cut():
    assert folded("cutting-plane:k=5:pricing=off", 18) == ["cutting-plane:k=5", ":pricing=off"]
    assert folded("abcdefg", 3) == ["abc", "def", "g"]
    assert folded("", 3) == [""]
