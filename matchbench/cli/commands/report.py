"""`matchbench report`: the tables and plots of a stored run."""

import pkgutil
from pathlib import Path
from typing import TYPE_CHECKING

import click

from matchbench.cli import exits
from matchbench.cli.output import console, say
from matchbench.support import printable

if TYPE_CHECKING:
    from matchbench.bench.results.record import StoredRun

_WRITERS = {
    "markdown": "markdown:write_report",
    "latex": "latex:write_latex",
    "csv": "csv:write_csv",
    "html": "html:write_html",
    "github-benchmark": "history:write_github_benchmark",
    "bencher": "history:write_bencher",
}
"""Functions of `report`, by name, so that each format loads only the libraries that it needs."""


@click.command()
@click.argument(
    "folders", metavar="DIR...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "--format",
    "formats",
    type=click.Choice(["terminal", *_WRITERS]),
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
    if name == "terminal":
        from matchbench.report.terminal import print_run, print_summary

        print_run(run, console(), details=True)
        print_summary(run, console())
        return []
    if _WRITERS[name].startswith("history"):
        from matchbench.report.writers.history import left_out

        for benchmark in left_out(run):
            say(f"Warning: {benchmark} is left out, since not all its instances were finished.")
    return pkgutil.resolve_name(f"matchbench.report.writers.{_WRITERS[name]}")(run, folder)
