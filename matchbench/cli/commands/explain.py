"""`matchbench explain`."""

from pathlib import Path
from typing import Any

import click

from matchbench.cli import exits, reading
from matchbench.cli.output import say
from matchbench.jit import tiers
from matchbench.support import InputError, counted, printable


@click.command(context_settings={"show_default": True})
@click.argument("file", type=click.Path(allow_dash=True, readable=False))
@click.option(
    "--out",
    type=click.Path(dir_okay=False, readable=False, allow_dash=True, path_type=Path),
    default="steps.html",
    help="The page to write, or - for standard output.",
)
@reading.flags
def command(file: str, out: Path, **given: Any) -> None:
    """Write a page that steps through both algorithms.

    It shows Edmonds' algorithm and the cutting planes on up to 40 vertices, ends with their
    proofs, and works offline. FILE may be - for standard input.

    \b
    Examples:
      matchbench explain instances/blossoms8.csv --out steps.html
      matchbench explain points.csv --objective min-perfect
    """
    is_to_file = str(out) != "-"
    if is_to_file and out.resolve() == Path(file).resolve():
        raise InputError(f"--out {out} would overwrite the input")
    instance = reading.read(file, given).instance

    from matchbench.explain import explain
    from matchbench.explain.page import page_of
    from matchbench.outputs.atomic import write_text

    with tiers.python_alone():  # so small an instance is never worth the wait for the compiler
        words, stories = explain(instance, given["objective"])
    write_text([page_of(instance, words, stories)], out)
    for steps, answer in stories:
        verdict = "certified" if answer.verdict.certified else answer.verdict.reason
        say(f"{answer.solver}: {counted(len(steps), 'step')}, {verdict}.")
    if is_to_file:
        print(f"Wrote {printable(str(out))}. Open it in a browser.")
    if any(story.answer.refuted for story in stories):
        click.get_current_context().exit(exits.FAILED)
