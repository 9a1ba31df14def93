"""`matchbench solve`."""

import dataclasses
import json
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import console, say
from matchbench.support import InputError, listed, printable

if TYPE_CHECKING:
    from matchbench.bench.measure.records import Result
    from matchbench.bench.results.record import Record
    from matchbench.inputs.building.graphs import Loaded
    from matchbench.model import Instance, Int32s
    from matchbench.solving.judge import Answer

_OUTPUTS = ("output", "csv", "certificate", "plot")
_MOST_PAIRS_SHOWN = 25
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
def command(file: str, as_json: bool, **given: Any) -> None:
    """Solve one file with each solver, and prove the answer.

    FILE may be - for standard input.

    \b
    Examples:
      matchbench solve points.geom
      matchbench solve distances.csv --objective min-perfect --csv pairs.csv
      matchbench solve graph.csv --solver edmonds --output matching.txt --json
    """
    protocol = options.protocol_of(given)
    _check_outputs(file, given)
    loaded = reading.read(file, given)
    instance = loaded.instance
    if given["plot"]:
        from matchbench.report.drawing import check_drawable

        check_drawable(instance, given["plot"])

    from matchbench.bench.measure.records import result_of
    from matchbench.bench.measure.standalone import Standalone
    from matchbench.solving.outcomes import solve

    runner = Standalone(protocol, options.tell_of_compiling, timed=as_json)
    with interrupts.at_once():
        outcomes = list(solve(instance, protocol.objective, runner, protocol.max_pairs))
    instance, optimum = outcomes[-1].instance, outcomes[-1].optimum
    blank = protocol.blank_record(instance.n, instance.m, {"instance": instance.name})
    latest = {outcome.turn.spec.label: outcome for outcome in outcomes}
    results = [result_of(latest[label], blank) for label in protocol.labels]
    records = [result.record for result in results]
    good = [result for result in results if result.solution and result.record.status != "wrong"]
    best = min(
        good, key=lambda r: (not r.record.certified, r.record.status == "approximate"), default=None
    )
    pairs = best.solution.pairs if best and best.solution else None
    try:  # a closed pipe must not cost the files, nor a full disk the table
        loaded = loaded._replace(instance=instance)
        _write_outputs(loaded, best, optimum, given)
    finally:
        if as_json:
            _print_json(records, loaded, pairs)
        else:
            from matchbench.report.terminal import print_solve

            parameters = {"solvers": protocol.labels, **dataclasses.asdict(protocol.limits)}
            print_solve(records, console(), parameters)
            if pairs is not None:
                _print_pairs(instance, pairs, given["csv"] or given["output"])
                _print_unmatched(instance, pairs)
    if any(record.status == "wrong" for record in records):
        say("To save a wrong answer and shrink it, give its file and solver to `matchbench check`.")
    code = exits.after(records)
    if code == exits.DONE and any(record.status == "infeasible" for record in records):
        code = exits.INFEASIBLE
    click.get_current_context().exit(code)


def _check_outputs(file: str, given: dict[str, Any]) -> None:
    """Refuse, before solving, a path that cannot be written or would overwrite another."""
    taken = {Path(file).resolve(): "the input"}
    for name in _OUTPUTS:
        if (path := given[name]) is None:
            continue
        if str(path) == "-":
            raise InputError(f"--{name} needs a file: standard output carries the results")
        if path.resolve() in taken:
            raise InputError(f"--{name} {path} would overwrite {taken[path.resolve()]}")
        taken[path.resolve()] = f"--{name}"
        if not path.parent.is_dir():
            raise InputError(f"--{name} {path}: there is no folder {path.parent}")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"--{name} {path}: no permission to write there")


def _write_outputs(
    loaded: "Loaded", best: "Result | None", optimum: "Answer | None", given: dict[str, Any]
) -> None:
    """Write the first good answer, a certified one if there is any. Warnings join `loaded`."""
    from matchbench.model.certificate import Certificate
    from matchbench.outputs.certificate import write_certificate
    from matchbench.outputs.pairs import write_pairs
    from matchbench.outputs.solution import write_solution

    def warn(warning: str) -> None:
        say(f"Warning: {warning}")
        loaded.warnings.append(warning)

    instance, solution = loaded.instance, best.solution if best else None
    if best and best.record.undecided:
        warn(best.record.message)
    unwritten = {name for name in _OUTPUTS if given[name]}
    if best and solution:
        if given["output"]:
            stored = reading.to_store(loaded, given, as_comment=True)
            write_solution(
                instance, solution, best.weight, given["output"], given["objective"], stored
            )
            unwritten.remove("output")
        if given["csv"] and solution.pairs is not None:
            write_pairs(instance, solution.pairs, given["csv"])
            unwritten.remove("csv")
        if given["certificate"] and optimum:  # duals prove every optimal matching alike
            proof = optimum.solution.certificate or Certificate()
            stored = reading.to_store(loaded, given, as_comment=False)
            write_certificate(
                instance,
                given["objective"],
                proof,
                given["certificate"],
                given["max_pairs"],
                stored,
            )
            unwritten.remove("certificate")
        if given["plot"] and solution.pairs is not None:
            from matchbench.report.drawing import draw_matching

            draw_matching(instance, solution.pairs, given["plot"])
            unwritten.remove("plot")
    for name in sorted(unwritten):
        warn(f"there is nothing for --{name}, so {given[name]} is not written.")


def _print_pairs(instance: "Instance", pairs: "Int32s", file: Path | None) -> None:
    """The pairs themselves if they are few, and else where to get them."""
    from rich.cells import cell_len

    from matchbench.outputs.pairs import named_pairs

    if len(pairs) > _MOST_PAIRS_SHOWN:
        where = f"They are written to {file}" if file else "To get them, add --csv pairs.csv"
        print(f"\nThe matching has {len(pairs):,} pairs. {printable(where)}.")
    elif len(pairs):
        rows = [[printable(str(cell)) for cell in row] for row in named_pairs(instance, pairs)]
        widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
        print("\nPairs, and their weights:")
        for row in rows:
            gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
            print(f"  {row[0]}{gaps[0]}  {row[1]}{gaps[1]}  {gaps[2]}{row[2]}")


def _print_unmatched(instance: "Instance", pairs: "Int32s") -> None:
    from matchbench.outputs.pairs import unmatched_names

    if names := unmatched_names(instance, pairs):
        print(f"\nUnmatched: {printable(listed(list(map(str, names)), _MOST_PAIRS_SHOWN))}")


def _print_json(records: list["Record"], loaded: "Loaded", pairs: "Int32s | None") -> None:
    from matchbench.outputs.pairs import unmatched_names

    for record in records:
        if record.message:
            say(f"{record.solver}: {record.status}: {record.message}")
    first = records[0]
    instance = {"name": first.instance, "vertices": first.vertices, "edges": first.edges}
    results = ", ".join(map(_result_json, records))
    head = _members(instance=instance, objective=first.objective)
    tail = _members(
        unmatched=None if pairs is None else unmatched_names(loaded.instance, pairs),
        notes=[f"read {loaded.summary}", *loaded.notes, *loaded.warnings],
    )
    print(f'{{{head}, "results": [{results}], {tail}}}')


def _result_json(record: "Record") -> str:
    """The weight is spliced in as text, since a float would lose some of its digits."""
    head = _members(solver=record.solver, status=record.status)
    tail = _members(size=record.size, seconds=record.seconds, certified=record.certified)
    tail += f", {_members(gap=record.gap)}" if record.status == "approximate" else ""
    return f'{{{head}, "weight": {record.exact_weight or json.dumps(record.weight)}, {tail}}}'


def _members(**members: Any) -> str:
    return json.dumps(members)[1:-1]
