"""Settings that contradict each other, or have no effect."""

from collections.abc import Callable, Collection, Sequence

from matchbench.bench.study.settings import Settings, spelled
from matchbench.bench.study.study import Part
from matchbench.generate import FAMILIES, WEIGHTS
from matchbench.generate.families import PARAMETERS
from matchbench.generate.variants import SCALED, SEEDED
from matchbench.support import InputError

_USED_BY = {
    **{
        parameter.name: [name for name, family in FAMILIES.items() if family.parameter == parameter]
        for parameter in PARAMETERS
    },
    "weights": [name for name, family in FAMILIES.items() if len(family.weights) > 1],
    "max_weight": [name for name, family in FAMILIES.items() if family.max_weight],
    **{key: list(FAMILIES) for key in ("family", "instances", "seed", "most_edges")},
}


def check_settings(
    settings: Settings, stated: Collection[str], parts: Sequence[Part], say: Callable[[str], None]
) -> None:
    """Refuse or warn. The user has `stated` these of the settings, for these parts."""
    if settings.scheduler is not None and settings.jobs > 1:
        raise InputError("--jobs is for this machine: with --scheduler, start more Dask workers")
    if any(part.settings.fresh_workers and not part.settings.repeats for part in parts):
        raise InputError("--fresh-workers needs repeats: add --repeats")
    grids = [part.settings for part in parts if not part.files]
    for grid in grids:
        if "weights" in stated and grid.weights == settings.weights:
            _check_weights(grid)
    for key in _USED_BY:
        if key in stated and (needs := _unmet_need(key, parts)):
            say(f"Warning: --{spelled(key)} has no effect without {needs}.")
    if "neighbours" in stated and len(grids) == len(parts):
        say("Warning: --neighbours has no effect without files of points.")


def _unmet_need(key: str, parts: Sequence[Part]) -> str | None:
    """What a key of the grid needs to have an effect, unless it has one."""
    grids = [part.settings for part in parts if not part.files]
    if any(_uses_in_files(part, key) for part in parts):
        return None
    if not any(name in _USED_BY[key] for grid in grids for name in grid.family):
        return f"--family {' or '.join(_USED_BY[key])}" if grids else "--sizes"
    if key == "max_weight" and not any(map(_has_random_weights, grids)):
        return "--weights random"
    return None


def _check_weights(grid: Settings) -> None:
    asked = set(grid.weights or ())
    if for_files := asked - set(WEIGHTS):
        raise InputError(
            f"{min(for_files)} weights are for files, and beside a grid --weights is the grid's: "
            "give the files a class or a run of their own"
        )
    offered = {kind for name in grid.family for kind in FAMILIES[name].weights}
    if lacking := asked.intersection(("tied", "spread")) - offered:
        verb = "has" if len(grid.family) == 1 else "have"
        raise InputError(
            f"{' and '.join(grid.family)} {verb} no {max(lacking)} weights: leave --weights out, "
            "or see `matchbench families`"
        )


def _uses_in_files(part: Part, key: str) -> bool:
    kinds = set(part.settings.weights or ()) if part.files else set()
    using = {"weights": kinds, "max_weight": SCALED, "instances": SEEDED, "seed": SEEDED}
    return bool(kinds.intersection(using.get(key, ())))


def _has_random_weights(grid: Settings) -> bool:
    is_random = grid.weights is None or "random" in grid.weights
    return is_random or any(FAMILIES[name].points for name in grid.family)
