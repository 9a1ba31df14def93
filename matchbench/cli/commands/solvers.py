"""`matchbench solvers`."""

import warnings

import click

from matchbench.cli.output import say
from matchbench.support import printable_lines


@click.command()
def command() -> None:
    """List the solvers with their options, and which rivals are installed.

    \b
    Example:
      matchbench solvers
      matchbench solve points.geom --solver edmonds:k=4/8,edmonds:pricing=off
    """
    from matchbench.solvers.registry import available, missing, rivals

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        solvers = available()
    for warning in caught:
        say(f"Warning: {warning.message}")
    others = rivals()
    for solver in solvers.values():
        lines = [solver.name, f"  {solver.summary}"]
        if install := missing(solver):
            lines.append(f"  Not installed: run `{install}`")
        if rival := others.get(solver.name):
            version, mend = rival.supply.version(), rival.supply.mend
            lines.append(f"  Installed: {version}" if version else f"  Not installed: {mend}")
            span = f"; weights that span under 2^{rival.weight_bits}" if rival.weight_bits else ""
            lines.append(f"  Takes {', '.join(rival.objectives)}{span}")
            if rival.largest_dual:
                lines.append(f"  Skipped where a dual passes {rival.largest_dual:,}")
        for option in solver.options:
            lines.append(f"    {option.name}={'|'.join(option.choices) or 'N'}")
            lines.append(f"        {option.help} (default {option.default})")
        print(printable_lines("\n".join(lines)))
