import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matchbench.outputs.certificate import read_certificate
from matchbench.outputs.solution import read_solution
from matchbench.support.errors import InputError
from tests.fuzz.property import CHOICES, check_reading
from tests.inputs.samples import SAMPLES, edges_of, load

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

PIECES = [
    *'\n \t,;"#%-+.e0129cpv[]<>&\x1b\r\u00a0\u2028é',
    *["nan", "1e999", "1e-999", "9" * 30, "1,5", "EOF", "\n\n", "0", "99999", "\x85", "٣", "²"],
]


def mutated(rng, content):
    parts = re.findall(r"\w+|\W", content)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(parts) + 1)
        parts[at : at + rng.choice([0, 1, 1, 3])] = rng.sample(PIECES + parts, rng.randint(0, 2))
    return "".join(parts).encode()


@settings(max_examples=150)
@given(st.binary(max_size=80), st.sampled_from(CHOICES))
def test_any_bytes_give_an_instance_or_an_input_error(data, format):
    check_reading(data, format)


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_sample_gives_an_instance_or_an_input_error(name):
    rng = random.Random(name)
    formats = [rng.choice([None, rng.choice(CHOICES)]) for _ in range(200)]
    accepted = [check_reading(mutated(rng, SAMPLES[name][0]), format) for format in formats]
    assert any(accepted) and not all(accepted)


CERTIFICATE = """{"format": "matchbench-certificate", "version": 1, "vertices": 4,
"weight_digits": 1, "gain":
{"scale": 2, "vertex": [1, 2, 3, 4], "innermost": [-1, 0, 0, 0], "odd_set": [2], "parent": [-1]}}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reader", "content"),
    [(read_solution, 's 203.0e0\nm Zoë "b c"\nm c d\n'), (read_certificate, CERTIFICATE)],
    ids=["solution", "certificate"],
)
def test_a_damaged_answer_is_read_or_gives_an_input_error(tmp_path, reader, content):
    rng, instance, refused = random.Random(0), load(SAMPLES["csv"][0]).instance, 0
    for _ in range(1000):
        (tmp_path / "a").write_bytes(mutated(rng, content))
        try:
            reader(instance, tmp_path / "a")
        except InputError as error:
            assert str(error).isprintable()
            refused += 1
    assert 0 < refused < 1000


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_a_cut_file_is_never_silently_another_instance(name):
    content, expected = SAMPLES[name]
    counts_its_rows = name not in ("bare", "csv", "networkx", "points", "matrix")
    counts_its_rows &= not name.endswith(("pajek", "lgf", "sparse6"))
    for end in range(len(content)):
        if not counts_its_rows and content[end - 1] == "\n":
            continue  # a whole, shorter list
        try:
            loaded = load(content[:end])
        except InputError:
            continue
        if edges_of(loaded.instance) != expected:
            is_typed = "columns" in loaded.layout  # people end a table so, and it gets a note
            remarks = loaded.notes if is_typed else loaded.warnings
            assert any("cut short" in remark for remark in remarks), content[:end]
            assert not counts_its_rows or loaded.instance.m == len(expected)
