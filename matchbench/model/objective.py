"""The six objectives, each as a gain to maximise and a rule on the matching's size."""

from enum import StrEnum
from functools import cached_property
from numbers import Integral

from matchbench.support.errors import InputError


class Objective(StrEnum):
    """What makes one matching better than another."""

    MAX_WEIGHT = "max-weight"
    MIN_PERFECT = "min-perfect"
    MAX_PERFECT = "max-perfect"
    CARDINALITY = "cardinality"
    CARDINALITY_MAX_WEIGHT = "cardinality-max-weight"
    CARDINALITY_MIN_WEIGHT = "cardinality-min-weight"

    @cached_property
    def sign(self) -> int:
        """An edge's gain is `sign * weight`, or 1 where the sign is 0."""
        if self is Objective.CARDINALITY:
            return 0
        return -1 if self in (Objective.MIN_PERFECT, Objective.CARDINALITY_MIN_WEIGHT) else 1

    @cached_property
    def perfect(self) -> bool:
        """Whether every vertex must be matched."""
        return self in (Objective.MIN_PERFECT, Objective.MAX_PERFECT)

    @cached_property
    def size_first(self) -> bool:
        """Whether the gain only decides among the matchings with the most edges."""
        return self in (Objective.CARDINALITY_MAX_WEIGHT, Objective.CARDINALITY_MIN_WEIGHT)

    def cap(self, max_pairs: object, name: str = "max_pairs") -> int | None:
        """A user's limit on the number of pairs, once it is known to make sense here."""
        if max_pairs is None:
            return None
        if not isinstance(max_pairs, Integral) or isinstance(max_pairs, bool) or max_pairs < 0:
            raise InputError(f"{name} must be a whole number of 0 or more, not {max_pairs!r}")
        if self.perfect:
            other = "cardinality-max-weight" if self.sign > 0 else "cardinality-min-weight"
            raise InputError(f"{self} matches every vertex, so it takes no {name}: use {other}")
        return int(max_pairs)
