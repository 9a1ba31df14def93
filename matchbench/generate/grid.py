"""A grid of generated instances: families by sizes, levels, weights and seeds."""

import itertools
from dataclasses import dataclass
from typing import Any

from matchbench.generate.families import FAMILIES
from matchbench.generate.recipe import Recipe
from matchbench.support import InputError

MAX_INSTANCES = 100_000


@dataclass(frozen=True)
class Grid:
    """The generated instances. Each family takes only the parameters that apply to it."""

    families: tuple[str, ...]
    sizes: tuple[int, ...]  # empty where only files run
    densities: tuple[float, ...]
    degrees: tuple[float, ...]
    weights: tuple[str, ...]
    instances: int  # a cell, with the seeds from `seed` upwards
    seed: int
    max_weight: int
    most_edges: int | None = None  # larger instances are left out

    def recipes(self) -> list[Recipe]:
        """Every instance, small ones first."""
        variants = [variant for family in self.families for variant in self._variants(family)]
        count = len(self.sizes) * len(variants) * self.instances
        if count > MAX_INSTANCES:
            raise InputError(f"the grid has {count:,} instances; a run takes {MAX_INSTANCES:,}")
        seeds = range(self.seed, self.seed + self.instances if count else self.seed)
        cells = itertools.product(sorted(self.sizes), variants, seeds)
        recipes = (Recipe(n=n, seed=seed, **v) for n, v, seed in cells if self._admits(n, v))
        return list(dict.fromkeys(recipes))  # sizes may round alike

    def _admits(self, n: int, variant: dict[str, Any]) -> bool:
        level = variant.get("density") or variant.get("degree") or 0
        return not self.most_edges or FAMILIES[variant["family"]].edges(n, level) <= self.most_edges

    def _variants(self, name: str) -> list[dict[str, Any]]:
        family = FAMILIES[name]
        levels: list[dict[str, float]] = [{}]
        if family.parameter:
            key = family.parameter.name
            values = {"density": self.densities, "degree": self.degrees}[key]
            levels = [{key: value} for value in values]
        return [
            {"family": name, "weights": kind, **level}
            | ({"max_weight": self.max_weight} if family.takes_max_weight(kind) else {})
            for kind in (self.weights if len(family.weights) > 1 else family.weights)
            for level in levels
        ]
