"""`matchbench report`: the tables and plots of a stored run."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from matchbench.bench.results.report_options import FORMATS, ReportOptions
from matchbench.cli import exits
from matchbench.cli.output import console, say
from matchbench.support import printable


@click.command()
@click.argument(
    "folders", metavar="DIR...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@click.option(
    "--format",
    type=click.Choice(FORMATS),
    multiple=True,
    default=["terminal"],
    show_default=True,
    help="What to make; may be repeated. All but `terminal` write files and print their paths.",
)
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False),
    help="Write the files here, and not into the run's folder.",
)
@click.option("--solver", metavar="LIST", multiple=True, help="Keep these solvers, in this order.")
@click.option("--reference", metavar="NAME", help="Base ratios on this solver, and not the first.")
@click.option(
    "--rename",
    metavar="OLD=NEW",
    multiple=True,
    help="Show a solver, class or file under another name; may be repeated.",
)
@click.option(
    "--only",
    metavar="PATTERN",
    multiple=True,
    help="Keep the classes or instances that match a shell pattern; may be repeated.",
)
@click.option(
    "--measure",
    metavar="NAME",
    default=ReportOptions.measure,
    show_default=True,
    help="What to show in the place of times: seconds, cpu, memory, gap or a counter.",
)
def command(folders: tuple[Path, ...], rename: tuple[str, ...], **given: Any) -> None:
    """Make the tables and plots of a stored run, or of several as one.

    \b
    Examples:
      matchbench report results/grid
      matchbench report results/grid --format html --format latex
      matchbench report results/study --only social --solver mine,lemon --rename mine=Ours
      matchbench report results/field results/mine --format html --out both
    """
    from matchbench.bench.results.read import load_run
    from matchbench.report.ranking import caveats
    from matchbench.report.results import Results
    from matchbench.report.selection import renamings
    from matchbench.report.writers import history, write_files

    options = ReportOptions(**given)
    runs = {str(folder): load_run(folder) for folder in folders}
    run = runs[str(folders[0])]
    if len(runs) > 1:
        from matchbench.report.joining import joined

        if options.out is None and set(options.format) != {"terminal"}:
            raise click.UsageError("a report of several runs needs a folder of its own: add --out")
        run = joined(runs)
        for note in run.manifest["joined"]:
            say(f"Warning: {note}")
    options = replace(options, rename=renamings(rename, run))
    results = Results(run, options)
    if not results.records:
        say(f"{folders[0]}: this run has no {'such ' if run.records else ''}records yet")
        raise SystemExit(exits.NOTHING)
    if {"github-benchmark", "bencher"} & set(options.format):
        for benchmark in history.left_out(results):
            say(f"Warning: {benchmark} is left out, since not all its instances were finished.")
    if "terminal" in options.format:
        from matchbench.report.terminal import print_run, print_summary

        print_run(run, console(), options, details=True)
        print_summary(run, console(), options)
    elif caveat := caveats(results):
        say(f"Warning: {caveat}")
    for path in write_files(run, folders[0], options):
        click.echo(printable(str(path)))
