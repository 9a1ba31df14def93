"""Instances that are made of a file: the neighbours among its points, and other weights."""

import pkgutil
from dataclasses import dataclass
from typing import TYPE_CHECKING

from matchbench.generate.family import WEIGHTS
from matchbench.generate.recipe import DEFAULT_MAX_WEIGHT

if TYPE_CHECKING:
    from matchbench.generate.stream import Stream
    from matchbench.model import Instance

OWN, DELAUNAY = "own", "delaunay"
FILE_WEIGHTS = (*WEIGHTS, OWN, "jaccard", "degrees")
SEEDED = ("random", "tied", "spread")
SCALED = ("random", "jaccard", "degrees")  # the kinds that go up to `max_weight`


@dataclass(frozen=True)
class Variant:
    """What is done to a file's instance. The defaults leave it as it is."""

    neighbours: str | int | None = None  # `DELAUNAY`, or how many of each point's nearest
    weights: str = OWN
    seed: int | None = None  # of the kinds that are `SEEDED`
    max_weight: int = DEFAULT_MAX_WEIGHT

    @property
    def suffix(self) -> str:
        """What follows the file's name in the instance's, such as `+delaunay+random-s0`."""
        suffix = ""
        if self.neighbours is not None:
            suffix += "+delaunay" if self.neighbours == DELAUNAY else f"+nearest{self.neighbours}"
        if self.weights != OWN:
            suffix += f"+{self.weights}"
        if self.max_weight != DEFAULT_MAX_WEIGHT:
            suffix += f"-w{self.max_weight}"
        return suffix if self.seed is None else f"{suffix}-s{self.seed}"

    def build(self, instance: "Instance") -> "Instance":
        """Make the instance of a file's own."""
        if not self.suffix:
            return instance
        return pkgutil.resolve_name(f"{__package__}.from_files:derived")(self, instance)

    def stream(self, purpose: str) -> "Stream":
        """The random numbers. They do not depend on the file's name, which a user may change."""
        from matchbench.generate.stream import Stream

        return Stream(f"file {self.seed} {purpose}")
