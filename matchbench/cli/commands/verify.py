"""`matchbench verify`."""

import shlex
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

import click

from matchbench.cli import exits, interrupts, options, reading
from matchbench.cli.output import json_object, say
from matchbench.inputs.layout import as_flags
from matchbench.support import printable

if TYPE_CHECKING:
    from matchbench.bench.protocol import Protocol
    from matchbench.model import Instance, Solution
    from matchbench.outputs.certificate import OtherWeights
    from matchbench.solving.judge import Ruling


class _Verdict(NamedTuple):
    status: str  # optimal, infeasible, wrong or undecided
    message: str
    weight: Decimal | None = None
    size: int | None = None
    certified: bool = False
    exit_code: int = exits.FAILED


@click.command(context_settings={"show_default": True})
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@click.argument("solution_file", metavar="SOLUTION", type=click.Path(path_type=Path))
@reading.flags
@options.capping
@click.option("--certificate", type=click.Path(path_type=Path), help="The proof to check.")
@click.option(
    "--ignore-reading",
    is_flag=True,
    help="Read FILE by itself, whatever range or columns the solution or the proof names.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object, not a sentence.")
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
    answers = [] if given["ignore_reading"] else [*filter(None, (solution_file, certificate))]
    problem, brought = reading.read_as_stored(file, given, answers)
    instance = problem.instance
    try:
        solution = read_solution(instance, solution_file, given["objective"])
    except UnknownVertex as stray:  # a claim that can be read, and is false
        _end_with(_Verdict("wrong", str(stray)), brought, given["as_json"])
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
    _end_with(_verdict_of(ruling), brought, given["as_json"])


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


def _verdict_of(ruling: "Ruling") -> _Verdict:
    if ruling.status == "wrong":
        return _Verdict("wrong", ruling.message)
    total, size = ruling.answer.verdict.total, ruling.answer.verdict.size
    weight = None if total is None else Decimal(total)
    if not (ruling.certified or ruling.confirmed):
        code = exits.UNDECIDED if ruling.undecided else exits.NOTHING
        return _Verdict("undecided", ruling.message, weight, size, exit_code=code)
    claim = ruling.message if weight is None else f"weight {weight:f}, size {size}"
    proof = "certified" if ruling.certified else "it equals a certified optimum"
    return _Verdict(ruling.status, f"{claim}; {proof}", weight, size, ruling.certified, exits.DONE)


def _end_with(verdict: _Verdict, brought: dict[str, Any], as_json: bool) -> NoReturn:
    """`brought` is a reading that came with the answer, and so limits what the verdict says."""
    members = verdict._asdict()
    code, line = members.pop("exit_code"), f"{verdict.status}: {verdict.message}"
    if brought:
        line += f"; this holds only for the file as read with {shlex.join(as_flags(brought))}"
    print(json_object(members | {"reading": brought or None}) if as_json else printable(line))
    click.get_current_context().exit(code)
