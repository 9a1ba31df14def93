"""`matchbench solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import say
from matchbench.support import InputError

if TYPE_CHECKING:
    from matchbench.bench.protocol import Protocol
    from matchbench.cli.solving.files import Files
    from matchbench.cli.solving.results import Known
    from matchbench.model import Instance

_FILE = click.Path(dir_okay=False, readable=False, path_type=Path)


@click.command(context_settings={"show_default": True})
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@options.competing
@reading.flags
@options.capping
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, not a table.")
@click.option("--output", type=_FILE, help="Write the matching, as `s` and `m` lines.")
@click.option("--csv", type=_FILE, help="Write the pairs, as rows of source,target,weight.")
@click.option("--certificate", type=_FILE, help="Write the proof, for `matchbench verify`.")
@click.option("--plot", type=_FILE, help="Draw the matching: .svg, .pdf or .png.")
@click.option("--duals", is_flag=True, help="Draw the proof too, in --plot.")
@click.option("--trace", type=_FILE, help="Write a JSON line for each LP or pricing round.")
def command(file: str, **given: Any) -> None:
    """Solve one file with each solver, and prove the answer.

    FILE may be - for standard input. The files are written as soon as one answer is certified,
    and Ctrl-C then stops the other solvers.

    \b
    Examples:
      matchbench solve points.geom
      matchbench solve distances.csv --objective min-perfect --csv pairs.csv
      matchbench solve graph.csv --solver edmonds --output matching.txt --json
    """
    from matchbench.cli.solving.files import Files, check
    from matchbench.cli.solving.results import Known

    protocol = options.protocol_of(given)
    if given["duals"] and not given["plot"]:
        raise InputError("--duals draws the proof in a plot: add --plot FILE")
    check(file, given)
    problem = reading.read(file, given)
    if given["plot"]:
        from matchbench.report.drawing import check_drawable

        check_drawable(problem.instance, given["plot"], given["duals"])
    files = Files(problem, given)
    known = Known(problem, protocol, files)
    was_interrupted = False
    try:
        _solve(problem.instance, protocol, known, files, given)
    except KeyboardInterrupt:
        was_interrupted = True
        say("Stopping with what is known. Ctrl-C again gives that up.")
    known.finish_files()  # first, so that a closed pipe does not cost them
    if given["as_json"]:
        known.print_json()
    else:
        known.print_table(given)
    statuses = {record.status for record in known.records}
    if "wrong" in statuses:
        say("To save a wrong answer and shrink it, give its file and solver to `matchbench check`.")
    if was_interrupted:
        raise KeyboardInterrupt
    code = exits.BAD_INPUT if files.has_failed else exits.after(known.records)
    if code == exits.DONE and "infeasible" in statuses:
        code = exits.INFEASIBLE
    click.get_current_context().exit(code)


def _solve(
    instance: "Instance",
    protocol: "Protocol",
    known: "Known",
    files: "Files",
    given: dict[str, Any],
) -> None:
    """Run the solvers. Until one has a result, Ctrl-C has nothing to wait for."""
    from matchbench.cli.solving.live import Live
    from matchbench.solving.outcomes import solve

    with files.trace() as trace:
        live = Live(protocol, given["as_json"], trace)
        outcomes = solve(instance, protocol.objective, live, protocol.max_pairs)
        with interrupts.at_once():
            first = next(outcomes)
        known.take(first)
        for outcome in outcomes:
            known.take(outcome)
    if fault := live.trace_fault:
        files.fail(f"{given['trace']}: cannot be written: {fault.strerror}")
    elif trace and (silent := [label for label in protocol.labels if label not in live.traced]):
        say(f"Note: the trace has no line of {', '.join(silent)}: no LP or pricing round ended.")
