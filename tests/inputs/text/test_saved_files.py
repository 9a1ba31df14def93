"""A file as people save it gives the same instance as a clean one."""

import bz2
import gzip
import io
import lzma
import sys

import pytest

from matchbench.inputs import limits
from matchbench.inputs.read import read_instance
from matchbench.support.errors import InputError
from tests.inputs.samples import NAMED, PATH, SAMPLES, UNIT_PATH, edges_of, load, read

WAYS = {
    "clean": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "cp1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "dos end": lambda text: text + "\x1a",
    "open last line": str.rstrip,
    "blank rows": lambda text: "\n" + text.replace("\n", "\n \n"),
    "padded": lambda text: " " + text.replace("\n", "  \n "),
    "exponents": lambda text: text.replace("200", "2.0e+02"),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
}
NUMERIC = [name for name, (_, edges) in SAMPLES.items() if edges not in (NAMED, UNIT_PATH)]
TYPED = {
    "tabs": lambda text: text.replace(" ", "\t"),
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "upper case": str.upper,
    "lower case": str.lower,
    "title": lambda text: "My data, from 3 May 2024\n\n" + text,
    "comments": lambda text: text.replace("\n", "\n# 1 2 3\n"),
}


@pytest.mark.slow
@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", SAMPLES)
def test_every_way_of_saving_reads_alike(name, way):
    content, expected = SAMPLES[name]
    assert read(WAYS[way](content)) == expected


@pytest.mark.parametrize("way", TYPED)
@pytest.mark.parametrize("name", [name for name in NUMERIC if name != "networkx"])  # never typed
def test_every_way_of_typing_reads_alike(name, way):
    content, expected = SAMPLES[name]
    assert read(TYPED[way](content)) == expected


@pytest.mark.parametrize("name", SAMPLES)
def test_a_clean_file_has_no_warning(name):
    assert load(SAMPLES[name][0]).warnings == []


def test_a_guessed_code_page_is_said_and_can_be_overruled():
    data = b"u,v,weight\n" + "Яна,Олег,2\n".encode("cp1251")
    assert "--encoding" in load(data).warnings[0]
    assert read(data, encoding="cp1251") == {("Олег", "Яна"): 2}


def test_a_name_is_one_vertex_in_the_utf8_and_the_legacy_lines_of_a_file():
    data = "u,v,weight\nZoë,a,1\n".encode() + "Zoë,b,2\n".encode("cp1252")
    assert load(data).instance.n == 3


def test_xml_is_decoded_as_it_declares():
    content = SAMPLES["graphml"][0].replace("UTF-8", "windows-1251").replace("Zoë", "Яна")
    assert ("b c", "Яна") in read(content.encode("cp1251"))


def test_paths_may_hold_spaces_and_accents(tmp_path):
    path = tmp_path / "mon réseau.csv.gz"
    path.write_bytes(gzip.compress(SAMPLES["csv"][0].encode()))
    instance = read_instance(path).instance
    assert (instance.name, edges_of(instance)) == (path.name, NAMED)


def test_a_dash_reads_standard_input(monkeypatch):
    packed = io.BytesIO(gzip.compress(SAMPLES["edge"][0].encode()))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(packed))
    assert edges_of(read_instance("-").instance) == PATH


EDGE = SAMPLES["edge"][0].encode()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"c only a comment\n", "only comments"),
        (b"Dear reader, hello there.\n", "--format"),
        (EDGE + bytes(9), "f:6: found a zero byte"),
        (EDGE.decode().encode("utf-16")[:-1], "cut short"),
        (gzip.compress(EDGE, mtime=0)[:-9], "gzip data is cut short"),
        (bz2.compress(EDGE)[:-9], "bz2 data is cut short"),
        (lzma.compress(EDGE)[:-9], "xz data is cut short"),
        (gzip.compress(EDGE, mtime=0)[:-8] + bytes(8), "gzip data is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_instance_is_refused_with_its_cause(data, message):
    with pytest.raises(InputError, match=message):
        load(data)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"format": "xls"}, "unknown format 'xls'"),
        ({"rounding": "even"}, "unknown rounding 'even'"),
        ({"encoding": "klingon"}, "unknown text encoding"),
        ({"encoding": "hex"}, "unknown text encoding"),
        ({"encoding": "ascii"}, "not 'ascii' text"),
    ],
)
def test_a_bad_option_is_named(tmp_path, options, message):
    (tmp_path / "g").write_bytes(EDGE)
    with pytest.raises(InputError, match=message):
        read_instance(tmp_path / "g", **options)


def test_a_missing_file_or_a_folder_is_named_without_control_characters(tmp_path):
    with pytest.raises(InputError, match=r"a\\x1b\[2J: cannot be read"):
        read_instance(tmp_path / "a\x1b[2J")
    with pytest.raises(InputError, match="cannot be read"):
        read_instance(tmp_path)


def test_a_compression_bomb_is_stopped_early():
    bomb = gzip.compress(b"\n" * 2**20) * 2**8
    with pytest.raises(InputError, match="more than 200 times its size"):
        load(bomb)


def test_content_beyond_the_size_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", len(EDGE) - 1)
    (tmp_path / "g").write_bytes(EDGE)
    with pytest.raises(InputError, match="larger than the limit"):
        read_instance(tmp_path / "g")
