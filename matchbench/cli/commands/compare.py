"""`matchbench compare`: the regression gate."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import exits
from matchbench.cli.output import console

if TYPE_CHECKING:
    from matchbench.report.compare.pairing import Pairing


def _fraction(context: click.Context, parameter: click.Parameter, text: str | None) -> float | None:
    """A bare 10 or 0.1 could mean either, so only 0 may go without its sign."""
    if text is None:
        return None
    found = re.fullmatch(r"([0-9]{1,6}(?:\.[0-9]*)?|\.[0-9]+) ?%|0", text.strip())
    if not found:
        raise click.BadParameter(f"expected a percentage such as 10% or 2.5%, not {text!r}")
    return float(found[1] or 0) / 100


@click.command()
@click.argument("first", metavar="A", type=click.Path(path_type=Path))
@click.argument("second", metavar="[B]", type=click.Path(path_type=Path), required=False)
@click.option("--base", metavar="SPEC", help="The solver of A to compare against.")
@click.option("--new", metavar="SPEC", help="The solver to judge: of B, or of A if there is no B.")
@click.option(
    "--threshold",
    metavar="PERCENT",
    default="10%",
    show_default=True,
    callback=_fraction,
    help="The slowdown that is tolerated.",
)
@click.option(
    "--gap-threshold",
    metavar="PERCENT",
    callback=_fraction,
    help="Fail if an approximate solver's mean gap grows by more points than this.",
)
@click.option(
    "--memory-threshold",
    metavar="PERCENT",
    callback=_fraction,
    help="Fail if memory grows by more.",
)
@click.option(
    "--allow-missing", is_flag=True, help="Pass though planned runs are lacking or skipped."
)
@click.option("--counters", is_flag=True, help="Judge the exact work counters, and not times.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@click.option("--markdown", is_flag=True, help="Print Markdown, for a CI job's summary.")
def command(
    first: Path,
    second: Path | None,
    base: str | None,
    new: str | None,
    as_json: bool,
    markdown: bool,
    **rules: Any,
) -> None:
    """Judge run B against run A, or two solvers of one run.

    Exits with 1 for a slowdown that is significant and beyond the threshold, for a new timeout,
    error or wrong answer, or for a missing run; with 4 if there is nothing to compare.

    \b
    Examples:
      matchbench compare results/before results/after
      matchbench compare results/both --base edmonds --new edmonds:k=4
    """
    from matchbench.report.compare import output
    from matchbench.report.compare.gate import Gate, Rules

    if as_json and markdown:
        raise click.UsageError("choose one of --json and --markdown")
    gate = Gate(_pairing(first, second, base, new), Rules(**rules))
    if as_json:
        click.echo(json.dumps(output.comparison_json(gate), allow_nan=False))
    elif markdown:
        click.echo(output.comparison_markdown(gate), nl=False)
    else:
        output.print_comparison(gate, console())
    if gate.empty or gate.regression:
        raise SystemExit(exits.NOTHING if gate.empty else exits.FAILED)


def _pairing(first: Path, second: Path | None, base: str | None, new: str | None) -> "Pairing":
    from matchbench.bench.results.read import load_run
    from matchbench.report.compare.pairing import across_runs, within_run

    if (base is None) != (new is None):
        raise click.UsageError("--base and --new go together")
    solvers = None if base is None or new is None else (base, new)
    if second is not None:
        return across_runs(load_run(first), load_run(second), solvers)
    if solvers is None:
        raise click.UsageError("name a second run, or two solvers with --base and --new")
    return within_run(load_run(first), *solvers)
