"""The parameters of a generated instance, which are all that it depends on."""

import numbers
import pkgutil
from dataclasses import dataclass
from typing import TYPE_CHECKING

from matchbench.generate.families import FAMILIES, PARAMETERS
from matchbench.generate.family import WEIGHTS, Family, Parameter
from matchbench.model import limits
from matchbench.support import InputError

if TYPE_CHECKING:
    from matchbench.generate.stream import Stream
    from matchbench.model import Instance

DEFAULT_MAX_WEIGHT = 1_000_000


@dataclass(frozen=True)
class Recipe:
    """A generated instance. Equal recipes build equal instances, on every platform."""

    family: str
    n: int  # becomes the nearest size that the family can make
    seed: int
    weights: str = ""  # by default the family's first kind; every kind gives the same edges
    density: float | None = None  # the probability of each edge
    degree: float | None = None  # the mean degree; beyond n - 1 the graph is complete
    max_weight: int = DEFAULT_MAX_WEIGHT  # or the side of the square that the points lie in

    def __post_init__(self) -> None:
        if self.family not in FAMILIES:
            raise InputError(f"unknown family {self.family!r}: choose from {', '.join(FAMILIES)}")
        object.__setattr__(self, "weights", self.weights or self.entry.weights[0])
        self._check_weights()
        self._check_integer("n", "the number of vertices", 0, limits.MAX_VERTICES)
        object.__setattr__(self, "n", self.entry.nearest_size(self.n))
        self._check_integer("n", "the number of vertices", 0, limits.MAX_VERTICES)
        self._check_integer("seed", "the seed", -(2**63), 2**64 - 1)
        self._check_integer("max_weight", "the largest weight", 1, self._weight_limit())
        self._check_max_weight_is_used()
        for parameter in PARAMETERS:
            self._check_parameter(parameter)
        if not self.entry.points and self.expected_edges > limits.MAX_EDGES:
            raise InputError(
                f"{self.name} would have {self.expected_edges:,} edges, and the limit is "
                f"{limits.MAX_EDGES:,}: lower the size"
                + (f" or the {self.entry.parameter.name}" if self.entry.parameter else "")
            )

    def _check_weights(self) -> None:
        kind, kinds = self.weights, self.entry.weights
        if kind not in WEIGHTS:
            raise InputError(f"unknown kind of weights {kind!r}: choose from {', '.join(WEIGHTS)}")
        if kind not in kinds:
            mend = "leave --weights out"
            if kind == "unit":
                mend = "use the objective `cardinality` to ignore its own"
            raise InputError(f"the {self.family} family has no {kind} weights: {mend}")

    def _check_max_weight_is_used(self) -> None:
        """Unit weights may come with any `max_weight`, which they ignore."""
        if self.max_weight == DEFAULT_MAX_WEIGHT or self.weights == "unit":
            return
        if not self.entry.takes_max_weight(self.weights):
            raise InputError(
                f"the {self.weights} weights of the {self.family} family have a fixed range: "
                "leave --max-weight out"
            )

    def _weight_limit(self) -> int:
        if self.entry.max_weight == "side":
            return min(limits.MAX_DISTANCE, limits.max_weight(self.n)) // 2  # for the diagonal
        return limits.max_weight(self.n)

    def _check_integer(self, field: str, what: str, low: int, high: int) -> None:
        value = getattr(self, field)
        if not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
            raise InputError(f"{what} must be an integer from {low:,} to {high:,}, not {value!r}")
        object.__setattr__(self, field, int(value))

    def _check_parameter(self, parameter: Parameter) -> None:
        field, low, high = parameter.name, parameter.low, parameter.high
        value = getattr(self, field)
        if parameter != self.entry.parameter:
            if value is not None:
                raise InputError(f"the {self.family} family takes no {field}")
        elif value is None:
            raise InputError(f"the {self.family} family needs a {field}")
        elif not isinstance(value, numbers.Real) or not low <= float(value) <= high:
            raise InputError(f"the {field} must be from {low} to {high:,}, not {value!r}")
        else:
            object.__setattr__(self, field, abs(float(value)))

    @property
    def entry(self) -> Family:
        """The family's entry in the table."""
        return FAMILIES[self.family]

    @property
    def level(self) -> float:
        """The value of the family's parameter, or 0 if it has none."""
        return getattr(self, self.entry.parameter.name) if self.entry.parameter else 0

    @property
    def shape(self) -> str:
        """The family with its size and parameter: the name without the weights and the seed."""
        parameter = self.entry.parameter
        level = f"-{parameter.letter}{self.level!r}".removesuffix(".0") if parameter else ""
        return f"{self.family}-n{self.n}{level}"

    @property
    def name(self) -> str:
        """A name such as `random-n400-p0.3-s7`, shared only by recipes of the same instance."""
        if self.weights != "random":
            return f"{self.shape}-{self.weights}-s{self.seed}"
        weights = "" if self.max_weight == DEFAULT_MAX_WEIGHT else f"-w{self.max_weight}"
        return f"{self.shape}{weights}-s{self.seed}"

    @property
    def expected_edges(self) -> int:
        """The mean number of edges over all seeds."""
        return self.entry.edges(self.n, self.level)

    @property
    def expected_bytes(self) -> int:
        """About the most memory that `build` takes."""
        per_vertex, per_edge = self.entry.memory
        return per_vertex * self.n + per_edge * self.expected_edges

    def build(self) -> "Instance":
        """Make the instance."""
        return pkgutil.resolve_name(f"{__package__}.{self.entry.builder}")(self)

    def stream(self, purpose: str) -> "Stream":
        """A builder's random numbers. They do not depend on the kind or the range of weights."""
        from matchbench.generate.stream import Stream

        return Stream(f"{self.shape} {self.seed} {purpose}")
