"""`matchbench check`."""

import itertools
import math
import os
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.check.scope import LARGEST_SIZE, NESTED, PROPERTIES, Scope
from matchbench.cli import exits, options, reading, values
from matchbench.cli.output import announce_compiling, say
from matchbench.generate import FAMILIES
from matchbench.support import InputError, counted, printable

if TYPE_CHECKING:
    from matchbench.check.search import Check
    from matchbench.model import Instance
    from matchbench.solvers.registry import Spec

_FAMILIES = (*FAMILIES, NESTED)
_SIZE = click.IntRange(0, LARGEST_SIZE)
_TIMEOUT, _MEMORY = 5.0, 2**30

_scope = options.together(
    click.option(
        "--only",
        type=values.words(*PROPERTIES),
        help=f"Keep to instances that are {', '.join(PROPERTIES)}.",
    ),
    click.option("--min-weight", default=Scope.min_weight, help="1 keeps weights positive."),
    click.option("--max-weight", default=Scope.max_weight, help="The greatest weight."),
    click.option("--min-size", type=_SIZE, default=Scope.min_size, help="The fewest vertices."),
    click.option("--max-size", type=_SIZE, default=Scope.max_size, help="The most vertices."),
    click.option(
        "--family",
        type=values.words(*_FAMILIES),
        help=f"By default all that `matchbench families` lists, and {NESTED} blossoms.",
    ),
)


@click.command(context_settings={"show_default": True})
@click.argument("files", nargs=-1, type=click.Path(allow_dash=True, readable=False))
@click.option(
    "--solver",
    multiple=True,
    metavar="SPEC",
    shell_complete=options.complete_solver,
    help="A built-in solver, a rival or a plug-in: name[:key=value]...",
)
@options.programs
@reading.flags
@_scope
@click.option("--time", type=values.TIME, default="60s", help="How long to search.")
@click.option("--instances", type=click.IntRange(1), help="End the search after this many.")
@click.option("--first", is_flag=True, help="End the search at the first failure.")
@click.option("--seed", type=click.IntRange(0), default=0, help="Decides the instances.")
@click.option("--shrink-time", type=values.FLOOR, default="60s", help="How long to shrink, in all.")
@click.option("--timeout", type=values.TIME, default=f"{_TIMEOUT:g}s", help="A longer solve hangs.")
@click.option("--memory-limit", type=values.MEMORY, default="1G", help="Limit of the solver.")
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    default="counterexamples",
    help="Where failures are saved.",
)
@click.option("--replay", is_flag=True, help="Only try FILES: shrink nothing, and save nothing.")
def command(files: tuple[str, ...], **given: Any) -> None:
    """Test one solver on small instances, and shrink its failures.

    Every answer is held against a certified optimum. FILES take the place of the drawn instances.

    \b
    Examples:
      matchbench check --external 'mine=./solver {file}'
      matchbench check --external 'b5=./blossom5 -e {blossom} -w {pairs}' \\
          --objective min-perfect --only feasible
    """
    ranges = {name: given[name] for name in ("min_size", "max_size", "min_weight", "max_weight")}
    scope = Scope(given["objective"], only=given["only"] or (), **ranges)
    specs = options.specs_of(given)
    if len(specs) != 1:
        raise InputError("`check` tests one solver: name it by --solver, --external or --resident")
    if (rival := specs[0].rival) and scope.objective not in rival.objectives:
        raise InputError(f"{specs[0].label} needs --objective {' or '.join(rival.objectives)}")
    if given["replay"] and not files:
        raise InputError("--replay needs the file of an instance")
    if not given["replay"]:
        _check_writable(given["out"])

    from matchbench.bench.protocol import Limits
    from matchbench.check.search import MOST_KINDS, Check
    from matchbench.check.trials import open_tester
    from matchbench.cli.check_progress import CheckProgress

    announce_compiling()
    instances = itertools.islice(_instances(files, scope, given), given["instances"])
    seconds, count = (math.inf, len(files)) if files else (given["time"], given["instances"] or 0)
    limits = Limits(max_time=given["timeout"], memory_limit=given["memory_limit"])
    with open_tester(specs[0], scope, limits, options.tell_of_compiling) as tester:
        check = Check(tester)
        try:
            with CheckProgress(check, seconds, count, given["shrink_time"]) as progress:
                kinds = 1 if given["first"] else MOST_KINDS
                check.search(instances, seconds, kinds, progress.searched)
                if not given["replay"]:
                    check.shrink(given["shrink_time"], progress.shrunk)
        finally:  # Ctrl-C too keeps what was found
            tester.close()
            _report(check, specs[0], given)
    without_failure = exits.DONE if check.tally[check.passed] else exits.NOTHING
    click.get_current_context().exit(exits.FAILED if check.kinds else without_failure)


def _check_writable(out: Path) -> None:
    """The folder itself is made only once there is a failure to save."""
    nearest = next(path for path in (out, *out.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"--out {out}: {nearest} is no folder that can be written; choose another")


def _instances(files: tuple[str, ...], scope: Scope, given: dict[str, Any]) -> Iterable["Instance"]:
    from matchbench.check.graphs import anonymous
    from matchbench.check.instances import draw

    if files:
        return [anonymous(reading.read(file, given).instance) for file in files]
    return draw(scope, given["family"] or _FAMILIES, given["seed"])


def _report(check: "Check", spec: "Spec", given: dict[str, Any]) -> None:
    """Save each finding and print it. A closed pipe costs no file, nor a full disk the text."""
    from matchbench.check import counterexample

    findings = check.findings
    files = [counterexample.place(finding.simplest, given["out"]) for finding in findings]
    notes: list[list[str]] = [[] for _ in findings]
    try:
        for finding, file, note in zip(findings, files, notes, strict=True):
            if not given["replay"]:
                replay = _replay_command(file, given)
                counterexample.write(finding, spec, file, replay)
                note += ["", printable(f"Saved in {file.parent}. To replay it:")]
                note += [printable(f"    {replay}")]
    finally:
        for finding, note in zip(findings, notes, strict=True):
            print(*counterexample.describe(finding), *note, sep="\n", end="\n\n")
        print(printable(f"{spec.label}: {_summary(check)}"))
        for finding in findings:
            print(f"{finding.count:>7,}  {counterexample.headline(finding.simplest)}")
    if check.tally["skipped"] and not check.tally[check.passed]:
        say(f"The solver declined: {check.last_skip}")


def _summary(check: "Check") -> str:
    words = dict.fromkeys([check.passed, "failed", *check.tally])
    counts = ", ".join(f"{check.tally[word]:,} {word}" for word in words)
    if check.worst_gap is not None:
        percent = float(f"{100 * check.worst_gap:.3g}")  # negative weights can make it millions
        counts += f"; the worst gap is {percent:,.15g}%"
    return f"{counted(check.tally.total(), 'instance')}: {counts}"


def _replay_command(file: Path, given: dict[str, Any]) -> str:
    """The options that decide what happens on one instance."""
    path = str(file)
    words = ["matchbench", "check", "--replay", f"./{path}" if path[0] == "-" else path]
    for name in options.ENTRANTS:
        for text in given[name]:
            words += f"--{name.replace('_', '-')}", text
    if given["objective"] != Scope.objective:
        words += "--objective", given["objective"]
    if given["timeout"] != _TIMEOUT:
        words += "--timeout", f"{given['timeout']:g}s"
    if given["memory_limit"] != _MEMORY:
        words += "--memory-limit", f"{given['memory_limit'] / 2**20:g}M"
    return shlex.join(words)
