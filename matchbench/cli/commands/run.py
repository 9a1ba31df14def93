"""`matchbench run`."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from matchbench.cli import exits, interrupts, options, reading, values
from matchbench.cli.output import announce_compiling, console, say
from matchbench.generate import FAMILIES, WEIGHTS
from matchbench.generate.families import PARAMETERS
from matchbench.generate.recipe import DEFAULT_MAX_WEIGHT
from matchbench.support import InputError

if TYPE_CHECKING:
    from matchbench.bench.plan import Plan

THESIS_SIZES = "50..3200"
MOST_JOBS = 1024
FIELD_EDGES = 1_500_000
"""The preset `field` leaves out the larger instances of its dense families."""


def _field() -> list[str]:
    """`edmonds`, and all the other codes that are installed."""
    from matchbench.solvers.registry import available, missing, rivals

    here = {name: rival.supply.version() is not None for name, rival in rivals().items()}
    here |= {name: not missing(available()[name]) for name in ("rustworkx", "networkx", "scipy")}
    if absent := [name for name in here if not here[name]]:
        say(f"Not installed, and left out: {', '.join(absent)}. See `matchbench solvers`.")
    return ["edmonds", *filter(here.get, here)]


PRESETS: dict[str, dict[str, Any]] = {
    "thesis": {
        "solver": ["edmonds-thesis,cutting-plane"],
        "sizes": THESIS_SIZES,
        "weights": "random,unit",
    },
    "ci": {"sizes": "400,800", "density": "0.1,0.8", "instances": 5, "repeats": 7},
    # The limit keeps it short: the cutting planes meet it at the largest sizes.
    "hard": {
        "family": "sparse,delaunay,planar,disc,planar-cut,spin-glass,streets,vertex-weighted,"
        "nearest,syndromes,product,swiss,odd-clusters,traps",
        "weights": "random,tied,spread",
        "objective": "min-perfect",
        "solver": ["edmonds,cutting-plane-highs,cutting-plane"],
        "sizes": "128..4096",
        "instances": 1,
        "timeout": "8s",
    },
    "field": {
        "family": "sparse,delaunay,planar,disc,planar-cut,spin-glass,nearest,syndromes,"
        "random,bipartite,geometric",
        "weights": "random,tied,spread",
        "density": "0.3",
        "objective": "min-perfect",
        "solver": _field,
        "sizes": "200,1000,10000,100000",
        "instances": 1,
        "timeout": "5s",
        "memory_limit": "4G",
    },
}
"""Other defaults for options, so that any flag overrides them."""

_USED_BY = {
    **{
        parameter.name: [name for name, family in FAMILIES.items() if family.parameter == parameter]
        for parameter in PARAMETERS
    },
    "weights": [name for name, family in FAMILIES.items() if len(family.weights) > 1],
    "max_weight": [name for name, family in FAMILIES.items() if family.max_weight],
    **{flag: list(FAMILIES) for flag in ("family", "instances", "seed")},
}


def _apply_preset(ctx: click.Context, param: click.Parameter, name: str | None) -> str | None:
    ctx.default_map = PRESETS.get(name or "")
    return name


_grid = options.together(
    click.option(
        "--sizes",
        type=values.SIZES,
        help=f"Vertices: 50..3200 doubles, 100..500:100 steps. Without files: {THESIS_SIZES}.",
    ),
    click.option(
        "--family",
        type=values.words(*FAMILIES),
        default="random",
        help=f"{', '.join(FAMILIES)}. See `matchbench families`.",
    ),
    click.option(
        "--density",
        type=values.DENSITIES,
        default="0.1,0.3,0.8,1.0",
        help="Edge probabilities of the random and bipartite families.",
    ),
    click.option(
        "--degree", type=values.DEGREES, default="10", help="Mean degrees of the sparse family."
    ),
    click.option(
        "--weights", type=values.words(*WEIGHTS), default="random", help=f"{', '.join(WEIGHTS)}."
    ),
    click.option(
        "--max-weight",
        type=click.IntRange(1),
        default=DEFAULT_MAX_WEIGHT,
        help="The largest random weight, or the side of the points' square.",
    ),
    click.option("--instances", type=click.IntRange(1), default=10, help="Instances per cell."),
    click.option(
        "--seed", type=click.IntRange(0), default=0, help="Seed of the first instance of each cell."
    ),
)


@click.command(context_settings={"show_default": True})
@click.argument("files", nargs=-1, type=click.Path(allow_dash=True, path_type=Path))
@_grid
@options.competing
@reading.flags
@click.option("--repeats", type=click.IntRange(1), help="Time this many shuffled rounds.")
@click.option("--fresh-workers", is_flag=True, help="Start new worker processes for each round.")
@click.option(
    "--instructions", is_flag=True, help="Also count external programs' instructions, by Valgrind."
)
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="The results folder, to start or resume. By default a new one in results/.",
)
@click.option("--jobs", type=click.IntRange(1, MOST_JOBS), default=1, help="Instances at a time.")
@click.option("--scheduler", metavar="ADDRESS", help="Send the instances to a Dask cluster.")
@click.option(
    "--preset",
    type=click.Choice(list(PRESETS)),
    is_eager=True,
    callback=_apply_preset,
    help="The thesis's experiment, a short run for CI, the hard families, or all the rivals. "
    "Flags override it.",
)
def command(files: tuple[Path, ...], out: Path | None, **given: Any) -> None:
    """Time the solvers on a grid, or on files and folders.

    \b
    Examples:
      matchbench run --sizes 50..3200 --density 0.1,0.3,0.8,1.0
      matchbench run instances/ --solver edmonds,cutting-plane-highs --out mine
    """
    from matchbench.bench.results.read import load_run
    from matchbench.bench.runner import open_run
    from matchbench.cli.progress import Progress

    with open_run(_plan_of(files, given | _as_planned(out, given), out), out) as run:
        if run.kept:
            say(f"Resuming {run.path}: {run.kept} records are kept.")
        try:
            with Progress(run.jobs) as progress:
                run.perform(progress.notify)
        except KeyboardInterrupt:
            say(f"The records so far are kept. To resume, repeat the command with --out {run.path}")
            raise

        from matchbench.report.markdown import write_report
        from matchbench.report.terminal import print_run, print_summary

        stored = load_run(run.path)
        (report,) = write_report(stored, run.path)
    print_run(stored, console())
    say(f"The records and {report.name} are in {run.path}")
    print_summary(stored, console())
    click.get_current_context().exit(exits.after(stored.records))


def _as_planned(out: Path | None, given: dict[str, Any]) -> dict[str, Any]:
    """What a preset stood for when this folder's run began, since a release may add to it."""
    from matchbench.bench.results.read import MANIFEST, read_manifest

    if not (given["preset"] and out and (out / MANIFEST).exists()):
        return {}
    stored = read_manifest(out)["parameters"]
    keys = {"family": ("families", FAMILIES), "weights": ("weights", WEIGHTS)}
    return {
        flag: tuple(word for word in stored.get(key) or () if word in known)
        for flag, (key, known) in keys.items()
        if stored.get("preset") == given["preset"] and not _was_typed(flag)
    }


def _plan_of(paths: tuple[Path, ...], given: dict[str, Any], out: Path | None) -> "Plan":
    from matchbench.bench.measure.instructions import check_countable
    from matchbench.bench.plan import Grid, Plan
    from matchbench.bench.sources import read_files

    sizes = given["sizes"] or (() if paths else values.SIZES(THESIS_SIZES))
    if sizes:
        _check_weights(given["family"], given["weights"])
    _warn_of_idle_flags(given["family"] if sizes else ())
    if given["scheduler"] is not None and given["jobs"] > 1:
        raise InputError("--jobs is for this machine: with --scheduler, start more Dask workers")
    if given["preset"] == "thesis" and not _was_typed("timeout_floor"):
        given = given | {"unit_timeout_floor": 0.0}
    if given["fresh_workers"] and given["repeats"] is None:
        raise InputError("--fresh-workers is for rounds: add --repeats")
    protocol = dataclasses.replace(
        options.protocol_of(given),
        fresh_workers=given["fresh_workers"],
        instructions=given["instructions"],
    )
    if protocol.instructions:
        check_countable(protocol.specs, here=given["scheduler"] is None)
    grid = Grid(
        families=given["family"],
        sizes=sizes,
        densities=given["density"],
        degrees=given["degree"],
        weights=given["weights"],
        instances=given["instances"],
        seed=given["seed"],
        max_weight=given["max_weight"],
        most_edges=FIELD_EDGES if given["preset"] == "field" and not _was_typed("sizes") else None,
    )
    if paths:
        announce_compiling()
    with interrupts.at_once():
        files, remarks = read_files(list(paths), protocol.objective, reading.keywords(given), out)
    for remark in remarks:
        say(remark)
    return Plan(protocol, grid, tuple(files), given["preset"], given["jobs"], given["scheduler"])


def _was_typed(name: str) -> bool:
    return click.get_current_context().get_parameter_source(name) is ParameterSource.COMMANDLINE


def _check_weights(families: tuple[str, ...], weights: tuple[str, ...]) -> None:
    kinds = {kind for name in families for kind in FAMILIES[name].weights}
    if _was_typed("weights") and (lacking := {"tied", "spread"} & set(weights) - kinds):
        verb = "has" if len(families) == 1 else "have"
        raise InputError(
            f"{' and '.join(families)} {verb} no {max(lacking)} weights: leave --weights out, "
            "or see `matchbench families`"
        )
    random = "random" in weights or any(FAMILIES[name].points for name in families)
    if _was_typed("max_weight") and not random:
        say("Warning: --max-weight has no effect without --weights random.")


def _warn_of_idle_flags(families: tuple[str, ...]) -> None:
    for name, users in _USED_BY.items():
        if _was_typed(name) and not set(users) & set(families):
            needs = f"--family {' or '.join(users)}" if families else "--sizes"
            say(f"Warning: --{name.replace('_', '-')} has no effect without {needs}.")
