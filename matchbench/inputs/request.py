"""What every reader is given, and the two ways in which it ends."""

from dataclasses import dataclass, replace

from matchbench.inputs.building.graphs import EdgeList, Labels, combined, simplify
from matchbench.inputs.building.points import euclidean_points, z_scores
from matchbench.inputs.layout import Layout
from matchbench.inputs.numbers.decimals import Locate
from matchbench.inputs.problem import Problem
from matchbench.inputs.text.decoding import Text
from matchbench.model import Floats, Objective
from matchbench.support import Mend, Remark


@dataclass(frozen=True)
class Request:
    """A text to read, and the user's choices that shape its instance."""

    text: Text  # of an object, it holds only the remarks
    objective: Objective
    rounding: str | None
    layout: Layout
    is_flagged: bool  # the user chose this format

    def graph(self, edges: EdgeList) -> Problem:
        """The text's instance, from its edges."""
        self.ignore_rounding("the file gives its own weights")
        how = self.layout.combine
        edges = combined(edges, how) if how else edges
        problem = simplify(self.text.name, self.text.place, edges, self.objective)
        if how:
            return problem.noting(f"each pair has the {how} of the weights that are listed for it")
        if problem.merged_for is None:
            return problem
        mend = Mend("for one weight from all, pass {} (or mean, min or max)", combine="sum")
        return replace(problem, warnings=[Remark("", problem.warnings[0], mend)])

    def points(self, coords: Floats, locate: Locate, labels: Labels = ()) -> Problem:
        """The text's instance, from points with Euclidean distances."""
        if self.layout.combine:
            self._ignore("a distance is the same both ways", combine=...)
        if not self.layout.standardize:
            return euclidean_points(self.text.name, coords, locate, self.rounding, labels)
        self.text.notes.append("each coordinate is a z-score: mean 0, sample standard deviation 1")
        scores = z_scores(coords, locate)
        return euclidean_points(self.text.name, scores, locate, self.rounding or "none", labels)

    def ignore_rounding(self, reason: str) -> None:
        """Warn, if the user chose how coordinates become weights."""
        if self.rounding is not None:
            self._ignore(reason, rounding=self.rounding)
        if self.layout.standardize:
            self._ignore(reason, standardize=True)

    def _ignore(self, reason: str, **option: object) -> None:
        self.text.warn(None, "", Mend("{} has no effect: " + reason, **option))

    def with_doubts(self, problem: Problem) -> Problem:
        """A table's problem with the remarks made on the way. Each warning there is a doubt."""
        return problem.noting(*self.text.notes).doubting(*self.text.warnings)
