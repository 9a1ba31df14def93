import csv
import io
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser

import pytest
from markdown_it import MarkdownIt
from rich.cells import cell_len
from rich.console import Console

from matchbench.api.results import to_frame
from matchbench.cli.solving.table import print_solve
from matchbench.report.results import Results
from matchbench.report.tables import all_tables
from matchbench.report.terminal import print_run
from matchbench.report.writers import latex
from matchbench.report.writers.csv import write_csv
from matchbench.report.writers.html import write_html
from matchbench.report.writers.markdown import write_markdown
from matchbench.support.errors import InputError
from matchbench.support.text import printable
from tests.report.synthetic import HOSTILE, SIX, file_record, mixed_run, record, stored, study_run

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

LONG = ["edmonds", "cutting-plane-highs:formulation=matching:heuristics=none:k=10", "名前" * 30]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.texts.append(data)


def hostile_run():
    records = [file_record(f, s, 1.0 + i) for f in HOSTILE for i, s in enumerate(HOSTILE)]
    records += [record(s, 1.0 + i) for i, s in enumerate(HOSTILE)]
    records.append(record(HOSTILE[0], seed=1, status="error", message=" ".join(HOSTILE)))
    return stored(records, machine={HOSTILE[0]: HOSTILE[1]})


def terminal(run, **options):
    console = Console(file=io.StringIO(), **options)
    print_run(run, console, details=True)
    return console.file.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize("names", [list(SIX)[:2], list(SIX), LONG])
def test_tables_fit_80_columns_and_lose_no_figure(names):
    run = mixed_run(names, sizes=(100, 800), seeds=2, preset="thesis")
    run.records.append(file_record("folder/" * 12, names[1], weight=2**57, edges=10**9))
    text = terminal(run, width=80)
    assert max(map(cell_len, text.splitlines())) <= 80
    assert " \n" not in text
    for table in all_tables(Results(run)):
        for row in table.rows:
            figures = [e for e, column in zip(row, table.columns, strict=True) if column.numeric]
            assert all(f"{entry.text} {entry.mark}".strip() in text for entry in figures)


@pytest.mark.parametrize(("width", "lines"), [(80, 3), (100, 1)])
def test_headings_fold_where_that_keeps_a_table_whole(width, lines):
    solvers = ("edmonds", "cutting-plane", "cutting-plane-highs")
    records = [file_record("clustered1002.geom", s, 0.25, edges=2_859_636) for s in solvers]
    console = Console(file=io.StringIO(), width=width)
    print_solve(records, console)
    row = console.file.getvalue().splitlines()[lines + 2]
    assert row.startswith("clustered1002.geom")
    assert row.count("250 ms") == 3


@pytest.mark.slow
def test_a_terminal_gets_the_protocol_once_and_a_file_under_each_timing_table(tmp_path):
    run = mixed_run(sizes=(100,), seeds=1)
    assert terminal(run, width=300).count("limits: 60 times") == 1
    timed = sum(bool(table.number) for table in all_tables(Results(run)))
    assert (
        write_markdown(Results(run), tmp_path)[0].read_text().count("limits: 60 times") > timed > 1
    )


def test_names_stay_text_in_a_terminal():
    text = terminal(hostile_run(), width=200, color_system=None)
    assert "\x1b" not in text
    assert all(printable(name) in text for name in HOSTILE)


def test_an_ascii_terminal_gets_ascii():
    stream = io.TextIOWrapper(io.BytesIO(), "ascii")
    records = [file_record("é", "a", 8e-5), file_record("é", "b", status="error", message="why")]
    print_solve(records, Console(file=stream, width=80))
    stream.seek(0)
    text = stream.read()
    assert "80.0 us" in text
    assert "b: why" in text


@pytest.mark.slow
def test_the_terminal_tables_load_no_heavy_library():
    heavy = "{'pandas', 'matplotlib', 'scipy', 'numpy'}"
    program = f"import sys, matchbench.report.terminal; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def test_names_stay_text_in_markdown(tmp_path):
    text = write_markdown(Results(hostile_run()), tmp_path)[0].read_text(encoding="utf-8")
    page = Page(MarkdownIt().enable(["table", "strikethrough"]).render(text))
    plain = {"h1", "h2", "p", "ul", "li", "strong", "table", "thead", "tbody", "tr", "th", "td"}
    assert {tag for tag, _ in page.tags} == plain
    assert all(printable(name) in page.texts for name in HOSTILE)


def test_the_report_says_when_other_machines_added_records(tmp_path):
    run = stored([record()])
    run.manifest["others"] = [{"machine": {"host": "elsewhere"}, "versions": {"numba": "9"}}]
    text = write_markdown(Results(run), tmp_path)[0].read_text(encoding="utf-8")
    assert "several machines or versions" in text
    assert "Host elsewhere; Versions numba 9" in text


def test_an_unwritable_report_is_an_input_error_and_leaves_nothing(tmp_path):
    (tmp_path / "report.md").mkdir()
    with pytest.raises(InputError, match=r"report\.md: cannot write"):
        write_markdown(Results(stored([record()])), tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["report.md"]


def test_csv_holds_unrounded_seconds_and_what_was_left_out(tmp_path):
    write_csv(
        Results(stored([record("a", 1.23456789e-4), record("a", seed=1, status="timeout")])),
        tmp_path,
    )
    (row,) = csv.DictReader((tmp_path / "tables/times-random-random.csv").read_text().splitlines())
    assert float(row["a: mean (seconds)"]) == 1.23456789e-4
    assert (row["Vertices"], row["a: mean (stopped)"]) == ("100", "1")


def test_no_csv_field_is_a_formula(tmp_path):
    texts = [
        path.read_text(encoding="utf-8") for path in write_csv(Results(hostile_run()), tmp_path)
    ]
    fields = {field for text in texts for row in csv.reader(text.splitlines()) for field in row}
    assert {"'=1+1", "x|y", HOSTILE[0]} <= fields
    assert not any(field.startswith("=") for field in fields)


def test_latex_escapes_its_special_characters():
    assert latex.escape(r"a_%&\input{x}") == r"a\_\%\&\textbackslash{}input\{x\}"
    assert latex.escape("[é]---名") == "{[}é{]}-{}-{}-(U+540D)"


def compiled(folder):
    """What pdfLaTeX says of a report, which must compile."""
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-draftmode", "report.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL)
    log = (folder / "report.log").read_text(errors="replace")
    assert done.returncode == 0, log[-1000:]
    return log


def awkward_run():
    characters = "".join(map(chr, range(0x20, 0x250)))
    names = [characters[start : start + 8] for start in range(0, len(characters), 8)]
    records = mixed_run(sizes=(100, 800), seeds=2).records
    records += [file_record(name, "edmonds") for name in (*HOSTILE, *LONG, *names)]
    return stored(records, preset="thesis")


@needs_latex
@pytest.mark.slow
@pytest.mark.parametrize("make", [awkward_run, study_run])
@pytest.mark.slow
def test_latex_tables_stay_within_the_page_whatever_the_names(make, tmp_path, monkeypatch):
    monkeypatch.setattr(latex, "all_plots", lambda results: [])
    latex.write_latex(Results(make()), tmp_path)
    assert not re.findall("Overfull.*", compiled(tmp_path))


@needs_latex
@pytest.mark.slow
def test_latex_compiles_with_its_figures_whatever_the_class_is_called(tmp_path):
    run = stored([file_record(HOSTILE[1], instance_class=" ".join(HOSTILE))])
    figures = [path for path in latex.write_latex(Results(run), tmp_path) if path.suffix == ".pdf"]
    log = compiled(tmp_path)
    assert len(figures) == 2
    assert all(f"plots/{path.name}" in log.replace("\n", "") for path in figures)
    assert "Overfull" not in log


@pytest.mark.slow
def test_the_page_is_self_contained_and_names_stay_text(tmp_path):
    *plots, path = write_html(Results(hostile_run()), tmp_path)
    page = Page(path.read_text(encoding="utf-8"))
    assert not {"script", "link"} & {tag for tag, _ in page.tags}
    assert all(printable(name) in page.texts for name in HOSTILE)
    sources = [attributes["src"] for _, attributes in page.tags if "src" in attributes]
    assert len(sources) == len(plots) / 2 == 7
    assert all(source.startswith("data:image/svg+xml") for source in sources)
    for plot in plots:
        content = plot.read_bytes()
        assert content.startswith(b"%PDF" if plot.suffix == ".pdf" else b"<?xml")
        assert b"<script" not in content


def test_the_frame_keeps_large_weights_exact_beside_missing_ones():
    records = [record(weight=2**57 + 1, counters={"lps": 3}), record("b", status="timeout")]
    frame = to_frame(stored(records))
    assert frame["weight"][0] == 2**57 + 1
    assert frame["counters.lps"][0] == 3
    assert frame["seconds"].isna().tolist() == [False, True]
    assert to_frame(stored([*records, record("c", weight=0.5)]))["weight"][0] == 2**57 + 1
    assert list(to_frame(stored([])))[:3] == ["instance", "solver", "status"]
