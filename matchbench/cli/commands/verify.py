"""`matchbench verify`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import say
from matchbench.support import printable

if TYPE_CHECKING:
    from matchbench.bench.protocol import Protocol
    from matchbench.bench.results.record import Record
    from matchbench.model import Instance, Solution
    from matchbench.outputs.certificate import OtherWeights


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
    from matchbench.outputs.certificate import OtherWeights, read_certificate
    from matchbench.outputs.solution import UnknownVertex, read_solution

    if [file, str(solution_file), str(certificate)].count("-") > 1:
        raise click.UsageError("only one of the files can be standard input")
    protocol = Protocol((), given["objective"], max_pairs=options.max_pairs_of(given))
    instance = reading.read(file, reading.as_stored(given, solution_file, certificate)).instance
    try:
        solution = read_solution(instance, solution_file, given["objective"])
    except UnknownVertex as stray:  # a claim that can be read, and is false
        print(printable(f"wrong: {stray}"))
        click.get_current_context().exit(exits.FAILED)
    other = None
    if certificate is not None:
        try:
            proof = read_certificate(instance, certificate, protocol.objective, protocol.max_pairs)
            solution = replace(solution, certificate=proof)
        except OtherWeights as error:
            other = error
    with interrupts.at_once():
        if other:
            record = _by_earlier_proof(instance, protocol, solution, other)
        else:
            record = _ruling(instance, protocol, solution)
    print(printable(_sentence(record)))
    code = exits.UNDECIDED if record.undecided else exits.NOTHING
    if record.status == "wrong" or record.certified or record.confirmed:
        code = exits.FAILED if record.status == "wrong" else exits.DONE
    click.get_current_context().exit(code)


def _ruling(instance: "Instance", protocol: "Protocol", solution: "Solution") -> "Record":
    """By the solution's own proof if that decides it, and else against a new optimum."""
    from matchbench.solving.refinement import scales

    def judged(instance: "Instance", solution: "Solution") -> "Record":
        with options.instance_run_on(instance, protocol) as run:
            return run.check(solution)

    if solution.certificate:
        if not (ruling := judged(instance, solution)).undecided:
            return ruling
        say("Note: the proof is for rounded weights, so the pairs are held against a new optimum")
    for scaled in scales(instance, protocol.objective, protocol.max_pairs):
        if not (ruling := judged(scaled, replace(solution, certificate=None))).undecided:
            break
    return ruling


def _by_earlier_proof(
    instance: "Instance", protocol: "Protocol", solution: "Solution", other: "OtherWeights"
) -> "Record":
    """A proof for stand-ins must hold for them, and the pairs must equal a new optimum."""
    if other.graph is None:  # the stated weight is of the rounded weights too
        say(f"Note: {other}, so the pairs are held against a new optimum")
        return _ruling(instance, protocol, replace(solution, claimed_weight=None))
    pairs = replace(solution, certificate=other.proof, claimed_weight=None)
    if not (own := _ruling(other.graph, protocol, pairs)).certified:
        return own
    ruling = _ruling(instance, protocol, solution)
    return replace(ruling, certified=ruling.confirmed)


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
