"""`matchbench run`."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from matchbench.bench.results.report_options import ReportOptions
from matchbench.bench.study.settings import INSTANCES, KEYS, SOLVERS, names_in
from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import announce_compiling, console, say
from matchbench.support import InputError, counted, printable

if TYPE_CHECKING:
    from matchbench.bench.results.record import StoredRun
    from matchbench.bench.runner import Run

_FIRST = (*names_in(INSTANCES), *names_in(SOLVERS))
_LAST = (name for name in KEYS if name not in (*_FIRST, "objective"))  # that is among the reading


@click.command(context_settings={"show_default": True})
@click.argument("files", nargs=-1, type=click.Path(allow_dash=True, path_type=Path))
@options.keyed(*_FIRST)
@reading.flags
@options.keyed(*_LAST)
@click.pass_context
def command(ctx: click.Context, /, files: tuple[Path, ...], **given: Any) -> None:
    """Time the solvers on a grid, on files and folders, or as a study's .toml file says.

    \b
    Examples:
      matchbench run --sizes 50..3200 --density 0.1,0.3,0.8,1.0
      matchbench run instances/ --solver edmonds,cutting-plane-highs --out mine
      matchbench run study.toml --dry-run
    """
    from matchbench.bench.results.read import load_run
    from matchbench.bench.runner import Prospect, open_run
    from matchbench.bench.study.description import Description
    from matchbench.bench.study.preview import preview

    typed = [
        name for name in given if ctx.get_parameter_source(name) is ParameterSource.COMMANDLINE
    ]
    description = Description.of(files, {name: given[name] for name in typed})
    if description.values.get("dry_run"):
        prospect = Prospect(description, say)
        for line in preview(prospect.study, prospect.plan):
            click.echo(printable(line))
        prospect.check()
        return

    with open_run(description, say, _reading) as run:
        _perform(run)
        stored = load_run(run.path)
        try:
            report = _write_reports(stored, run.path, run.study.report or ReportOptions())
        except InputError as error:
            if run.study.report in (None, ReportOptions()):
                raise
            say(f"Warning: [report] is passed over: {error}")  # flags may have left its names out
            report = _write_reports(stored, run.path, ReportOptions())
        run.finish()

    from matchbench.report.terminal import print_run, print_summary

    print_run(stored, console(), report)
    say(f"The records and report.md are in {run.path}")
    print_summary(stored, console(), report)
    ctx.exit(exits.after(stored.records))


def _write_reports(stored: "StoredRun", folder: Path, report: ReportOptions) -> ReportOptions:
    from matchbench.report.writers import write_files

    write_files(stored, folder, replace(report, format=("markdown",), out=None))
    for path in write_files(stored, folder, report) if report.format else ():
        say(f"Wrote {path}")
    return report


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    announce_compiling()
    with interrupts.at_once():
        yield


def _perform(run: "Run") -> None:
    from matchbench.cli.progress import Progress

    plan = run.plan
    if plan.superseded:
        say(f"Moved {counted(len(plan.superseded), 'record')} to {run.path}/superseded.jsonl.")
    if plan.kept:
        say(f"Resuming {run.path}: {len(plan.kept)} records are kept.")
    if (reference := plan.whole.labels[0]) != run.study.labels[0]:
        say(f"Note: the reference of this folder stays {reference}.")
    try:
        with Progress(run.jobs) as progress:
            run.perform(progress.notify)
    except KeyboardInterrupt:
        say(f"The records so far are kept. To resume, repeat the command with --out {run.path}")
        raise
    runs = len(plan.whole.instances) * len(plan.whole.labels)
    if missing := max(0, runs - len(plan.kept) - sum(len(job.protocol.specs) for job in run.jobs)):
        whole = f"`matchbench run {run.path}/experiment.toml`"
        say(f"Note: the folder's whole study lacks {counted(missing, 'run')}; {whole} adds them.")
