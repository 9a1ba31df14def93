"""What reading gives."""

from typing import Any, NamedTuple

from matchbench.model.instance import Instance


class Loaded(NamedTuple):
    """An instance, and what its user should know. The remarks hold no control characters."""

    instance: Instance
    warnings: list[str]  # what was dropped or assumed; each starts with the input's name
    notes: list[str]  # the rounding rule and the precision used, and the like
    depends_on_objective: bool = False  # parallel edges differed in weight, and one was chosen
    summary: str = ""  # what a file held, such as `6 points in the plane`
    doubts: tuple[str, ...] = ()  # those warnings by which a file may mean another problem
    layout: dict[str, Any] | None = None  # keywords that read a file so again, with no guess

    def doubting(self, *doubts: str) -> "Loaded":
        """With some more warnings, by which the input may mean another problem."""
        return self._replace(warnings=[*doubts, *self.warnings], doubts=(*doubts, *self.doubts))
