"""`matchbench verify`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import say
from matchbench.model.text import printable

if TYPE_CHECKING:
    from matchbench.bench.results.record import Record


@click.command(context_settings={"show_default": True})
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@click.argument("solution_file", metavar="SOLUTION", type=click.Path(path_type=Path))
@reading.flags
@options.capping
@click.option("--certificate", type=click.Path(path_type=Path), help="The proof to check.")
def command(file: str, solution_file: Path, certificate: Path | None, **given: Any) -> None:
    """Check that a matching is valid and optimal.

    SOLUTION holds `s` and `m` lines. Without --certificate it is held against an optimum that
    is computed and proved on the spot.

    \b
    Example:
      matchbench solve points.geom --output m.txt --certificate proof.json
      matchbench verify points.geom m.txt --certificate proof.json
    """
    from matchbench.bench.protocol import Protocol
    from matchbench.formats import read_certificate, read_solution
    from matchbench.formats.files.certificate import RoundedProof
    from matchbench.formats.files.solution import UnknownVertex

    if [file, str(solution_file), str(certificate)].count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
    protocol = Protocol((), given["objective"], max_pairs=options.max_pairs_of(given))
    instance = reading.read(file, given)
    try:
        solution = read_solution(instance, solution_file, given["objective"])
    except UnknownVertex as stray:  # a claim that can be read, and is false
        print(printable(f"wrong: {stray}"))
        click.get_current_context().exit(exits.FAILED)
    if certificate is not None:
        try:
            proof = read_certificate(instance, certificate, protocol.objective, protocol.max_pairs)
            solution = dataclasses.replace(solution, certificate=proof)
        except RoundedProof as reason:  # the stated weight is of the rounded weights too
            say(f"Note: {reason}, so the pairs are held against a new optimum")
            solution = dataclasses.replace(solution, claimed_weight=None)
    with interrupts.at_once(), options.instance_run_on(instance, protocol) as run:
        ruling = run.check(solution)
    print(printable(_sentence(ruling)))
    proved = ruling.certified or ruling.confirmed
    if proved:
        options.warn_of_rounding(instance, given["objective"], ruling.weight, solution)
    code = exits.FAILED if ruling.status == "wrong" else exits.DONE if proved else exits.NOTHING
    click.get_current_context().exit(code)


def _sentence(record: "Record") -> str:
    if record.status == "wrong":
        return f"wrong: {record.message}"
    claim = f"weight {record.exact_weight or record.weight}, size {record.size}"
    if record.status == "infeasible":
        claim = record.message
    if record.certified:
        return f"{record.status}: {claim}; certified"
    if record.confirmed:
        return f"{record.status}: {claim}; it equals a certified optimum"
    return f"undecided: {record.message}"
