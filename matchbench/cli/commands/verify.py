"""`matchbench verify`."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import say
from matchbench.support import printable

if TYPE_CHECKING:
    from matchbench.bench.protocol import Protocol
    from matchbench.model import Instance, Solution
    from matchbench.outputs.certificate import OtherWeights
    from matchbench.solving.judge import Ruling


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
            ruling = _by_earlier_proof(instance, protocol, solution, other)
        else:
            ruling = _ruling(instance, protocol, solution)
    print(printable(_sentence(ruling)))
    click.get_current_context().exit(_exit_code(ruling))


def _ruling(instance: "Instance", protocol: "Protocol", solution: "Solution") -> "Ruling":
    from matchbench.bench.measure.standalone import Standalone
    from matchbench.solving.outcomes import check

    runner = Standalone(protocol, options.tell_of_compiling)
    ruling = check(instance, protocol.objective, solution, runner, protocol.max_pairs)
    if solution.certificate and not ruling.answer.solution.certificate:
        say("Note: the proof is for rounded weights, so the pairs are held against a new optimum")
    return ruling


def _by_earlier_proof(
    instance: "Instance", protocol: "Protocol", solution: "Solution", other: "OtherWeights"
) -> "Ruling":
    """A proof for stand-ins must hold for them, and the pairs must equal a new optimum."""
    if other.graph is None:  # the stated weight is of the rounded weights too
        say(f"Note: {other}, so the pairs are held against a new optimum")
        return _ruling(instance, protocol, replace(solution, claimed_weight=None))
    pairs = replace(solution, certificate=other.proof, claimed_weight=None)
    if not (own := _ruling(other.graph, protocol, pairs)).certified:
        return own
    ruling = _ruling(instance, protocol, solution)
    return ruling._replace(certified=ruling.confirmed)


def _sentence(ruling: "Ruling") -> str:
    verdict = ruling.answer.verdict
    if ruling.status == "wrong":
        return f"wrong: {ruling.message}"
    claim = ruling.message
    if verdict.total is not None:
        claim = f"weight {Decimal(verdict.total):f}, size {verdict.size}"
    if ruling.certified:
        return f"{ruling.status}: {claim}; certified"
    if ruling.confirmed:
        return f"{ruling.status}: {claim}; it equals a certified optimum"
    return f"undecided: {ruling.message}"


def _exit_code(ruling: "Ruling") -> int:
    if ruling.status == "wrong":
        return exits.FAILED
    if ruling.certified or ruling.confirmed:
        return exits.DONE
    return exits.UNDECIDED if ruling.undecided else exits.NOTHING
