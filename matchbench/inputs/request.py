"""What every reader is given, and the two ways in which it ends."""

from dataclasses import dataclass

from matchbench.inputs.building.graphs import EdgeList, Labels, Loaded, simplify_directions
from matchbench.inputs.building.points import euclidean_points
from matchbench.inputs.layout import Layout
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.text.decoding import Text
from matchbench.model import Floats, Objective


@dataclass(frozen=True)
class Request:
    """A text to read, and the user's choices that shape its instance."""

    text: Text
    objective: Objective
    rounding: str | None
    layout: Layout
    is_flagged: bool  # the user chose this format

    def graph(self, edges: EdgeList) -> Loaded:
        """The text's instance, from its edges."""
        self.ignore_rounding("the file gives its own weights")
        text, how, flag = self.text, self.layout.combine, "--combine sum"
        return simplify_directions(text.name, text.place, edges, self.objective, how, flag)

    def points(self, coords: Floats, locate: Locate, labels: Labels = ()) -> Loaded:
        """The text's instance, from points with Euclidean distances."""
        if self.layout.combine:
            self.text.warn(None, "--combine has no effect: a distance is the same both ways")
        return euclidean_points(self.text.name, coords, locate, self.rounding, labels)

    def ignore_rounding(self, reason: str) -> None:
        """Warn, if the user chose a rounding rule."""
        if self.rounding is not None:
            self.text.warn(None, f"--rounding {self.rounding} has no effect: {reason}")
