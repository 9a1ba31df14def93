"""`matchbench report`: the tables and plots of a stored run."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from matchbench.cli import exits
from matchbench.cli.output import console, say
from matchbench.model.text import printable

if TYPE_CHECKING:
    from matchbench.bench.results.record import StoredRun

_HISTORIES = ("github-benchmark", "bencher")


@click.command()
@click.argument(
    "folders", metavar="DIR...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "--format",
    "formats",
    type=click.Choice(["terminal", "markdown", "latex", "csv", "html", *_HISTORIES]),
    multiple=True,
    default=["terminal"],
    show_default=True,
    help="What to make; may be repeated. All but `terminal` write files and print their paths.",
)
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the files here, and not into the run's folder.",
)
def command(folders: tuple[Path, ...], formats: tuple[str, ...], out: Path | None) -> None:
    """Make the tables and plots of a stored run, or of several as one.

    \b
    Examples:
      matchbench report results/grid
      matchbench report results/grid --format html --format latex
      matchbench report results/field results/mine --format html --out both
    """
    from matchbench.bench.results.read import load_run

    runs = {str(folder): load_run(folder) for folder in folders}
    run = runs[str(folders[0])]
    if len(runs) > 1:
        from matchbench.report.joining import joined

        if out is None and set(formats) != {"terminal"}:
            raise click.UsageError("a report of several runs needs a folder of its own: add --out")
        run = joined(runs)
        for note in run.manifest["joined"]:
            say(f"Warning: {note}")
    if not run.records:
        say(f"{folders[0]}: this run has no records yet")
        raise SystemExit(exits.NOTHING)
    for name in dict.fromkeys(formats):
        for path in _make(name, run, out or folders[0]):
            click.echo(printable(str(path)))


def _make(name: str, run: "StoredRun", folder: Path) -> list[Path]:
    """Each format loads only the libraries that it needs."""
    if name == "markdown":
        from matchbench.report.markdown import write_report

        return [write_report(run, folder)]
    if name == "latex":
        from matchbench.report.latex import write_latex

        return write_latex(run, folder)
    if name == "csv":
        from matchbench.report.csv import write_csv

        return write_csv(run, folder)
    if name == "html":
        from matchbench.report.html import write_html

        return write_html(run, folder)
    if name in _HISTORIES:
        from matchbench.report import history

        for benchmark in history.left_out(run):
            say(f"Warning: {benchmark} is left out, since not all its instances were finished.")
        write = history.write_bencher if name == "bencher" else history.write_github_benchmark
        return write(run, folder)
    from matchbench.report.terminal import print_run, print_summary

    print_run(run, console(), details=True)
    print_summary(run, console())
    return []
