"""A table is read as its author means it, and each guess is shown and can be overruled."""

import subprocess
import sys

import pytest

import matchbench
from matchbench import InputError
from tests.inputs.samples import edges_of, load
from tests.inputs.tables.small_tables import TABLES, keywords_of, problem_of

LEAST = "cardinality-min-weight"
RIGHT = [
    ("id, age, weight", "--format points", 3.885266),
    ("standings", "--format points", 200),
    ("numbered columns", "--format costs", 16),
    ("staff", "--format costs", 126),
    ("first column counts", "--format costs", 10),
    ("patients", "--format points --names patient", 2.243223),
    ("patients", "--format points --columns age,bmi", 2.243223),
    ("patients", "--format points --columns 2,3", 2.243223),
    ("patients", "--format points --range B1:C5", 2.243223),
    ("rownames", "--format points", 2.243223),
    ("one covariate", "--format points", 0.05),
    ("name,wide,long/a,0,0/b,3,4", "--format points", 5),
    ("team,1,2,3/a,0,0,0/b,0,30,40", "--format points", 50),
    ("supply and demand", "--range A1:D4", 39),
    ("roads", "--combine mean", 23),
    ("roads", "--combine sum", 46),
    ("roads", "--combine min", 22),
    ("roads", "--combine max", 24),
    ("worker, job", "--format bipartite", 6),
    ("stops", "", 1.5),
    ("remarks", "--format costs", 11.5),
    ("line", "", 2),
    ("line", "--format matrix", 2),
    ("orlib", "", 10),
    ("orlib", "--format costs", 10),
    ("title", "", 9),
    ("merged headers", "--range B3:E6", 9),
    ("solver sheet", "--range A2:D5", 9),
    ("solver sheet", "--range B3:D5 --format costs", 9),
    ("merged cost", "--format costs", 6),
    ("costs", "--format costs --columns weld,pack", 5),
]


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(("table", "flags", "optimum"), RIGHT)
def test_a_table_gives_the_optimum_that_its_author_means(tmp_path, table, flags, optimum):
    matching = matchbench.solve(problem_of(tmp_path, table, flags), LEAST)
    assert matching.certified and matching.weight == pytest.approx(optimum, abs=1e-6)


@pytest.mark.parametrize(("table", "flags"), [case[:2] for case in RIGHT if case[0] in TABLES])
def test_the_full_layout_reads_a_table_again_as_it_was(table, flags):
    first = load(TABLES[table], **keywords_of(flags))
    assert {"format", "range", "header", "names", "columns"} <= first.layout.keys()
    assert edges_of(load(TABLES[table], **first.layout).instance) == edges_of(first.instance)


@pytest.mark.parametrize(
    ("table", "format", "notes"),
    [
        (
            "stops",
            None,
            [
                "header in row 1; ends: 'Stop1', 'Stop2'; weights: 'Length (km)'; "
                "left out: 'Route'",
                "the first edge joins 'A1' and 'A2', with weight 0.5",
            ],
        ),
        (
            "remarks",
            "costs",
            [
                "header in row 1; names: 'Worker'; costs: 'Paint', 'Weld', 'Drill'; "
                "left out: 'Remarks'",
                "the first cell joins 'Ann' and 'Paint', with weight 4.5",
            ],
        ),
        (
            "id, age, weight",
            "points",
            [
                "header in row 1; names: 'id'; coordinates: 'age', 'weight'",
                "the first point is 'm1', at 31, 70.5",
            ],
        ),
    ],
)
def test_the_reading_is_shown_in_the_users_names_without_a_warning(table, format, notes):
    loaded = load(TABLES[table], format=format)
    assert set(notes) <= set(loaded.notes) and loaded.warnings == []


@pytest.mark.parametrize(
    ("table", "flags", "warning"),
    [
        ("patients", "--format points", "took 'patient' for the rows' names"),
        ("two spellings", "", "took 'Ann' and 'ANN' for different vertices"),
    ],
)
def test_the_library_warns_as_the_command_does(tmp_path, table, flags, warning):
    with pytest.warns(RuntimeWarning, match=warning):
        matchbench.solve(problem_of(tmp_path, table, flags))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--range B3", "two corners"),
        ("--range D4:A1", "two corners"),
        ("--range A9:C12 --format costs", "found no table"),
        ("--columns weld,drill", "no column 'drill': the columns are .*'paint', 'weld', 'pack'"),
        ("--columns weld,weld", "a column twice"),
        ("--names 9", "no column '9'"),
        ("--sheet 1", "no workbook"),
        ("--format costs --combine sum", "no two directions"),
        ("--format edges --columns paint", "two ends"),
        ("--format dimacs --header", "--header is for tables"),
    ],
)
def test_a_flag_that_does_not_fit_is_refused(tmp_path, flags, message):
    with pytest.raises(InputError, match=message):
        problem_of(tmp_path, "costs", flags)


def test_an_end_of_the_edges_cannot_name_the_rows(tmp_path):
    with pytest.raises(InputError, match="'to' is in use"):
        problem_of(tmp_path, "ratings", "--names to")


@pytest.mark.slow
def test_a_small_csv_file_needs_no_large_library(tmp_path):
    (path := tmp_path / "stops.csv").write_bytes(TABLES["stops"])
    script = "import sys, matchbench; matchbench.read(sys.argv[1]); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script, path], text=True).split())
    assert "matchbench.inputs.tables.edges" in loaded
    # Numba itself imports scipy.linalg.
    assert not loaded & {"pandas", "scipy.sparse", "networkx", "openpyxl", "python_calamine"}
