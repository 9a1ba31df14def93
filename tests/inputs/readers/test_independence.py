"""The readers, and the table that lists them."""

from matchbench.inputs.registry import FORMATS
from tests.imports import IMPORTS, SOURCES


def test_each_reader_is_in_the_table_of_formats_and_imports_no_other():
    reader = {m: m.split(".")[3] for m in SOURCES if m.startswith("matchbench.inputs.readers.")}
    assert set(reader.values()) == {format.module for format in FORMATS.values()} - {""}
    for module in reader:
        assert {reader[other] for other in IMPORTS[module] & reader.keys()} <= {reader[module]}
