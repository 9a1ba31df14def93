"""What two of the solvers do on a small instance, from their first step to the verifier's verdict.

Nothing here solves: `edmonds` and `cutting_planes` watch the real solvers, and tell what they see.
"""

from matchbench.explain.cutting_planes import watch_cutting_planes
from matchbench.explain.edmonds import watch_edmonds
from matchbench.explain.proof import proof_steps
from matchbench.explain.steps import Story, Words
from matchbench.model import Instance, Objective, PointSet
from matchbench.solving.judge import Judge
from matchbench.solving.refinement import refined
from matchbench.support import Fault, Mend

MAX_VERTICES = 40  # more do not fit a phone, and take more steps than anyone follows

_METHODS = {"Edmonds' algorithm": watch_edmonds, "Cutting planes": watch_cutting_planes}
_SOLVE = Mend("`matchbench solve` has no such limit")


def explain(instance: Instance, objective: Objective) -> tuple[Words, list[Story]]:
    """Solve with each method, or raise `InputError` if the instance cannot be shown."""
    if instance.n > MAX_VERTICES:
        cause = f"it has {instance.n:,} vertices, and a page can show {MAX_VERTICES}"
        raise Fault(instance.name, cause, Mend("take a part of it"), _SOLVE)
    if isinstance(instance, PointSet):  # a graph's refined weights are no longer the user's
        instance = refined(instance, objective)
    words, stories = Words(instance.as_graph(), objective), []
    for name, watch in _METHODS.items():
        steps, solution = watch(words)
        [answer] = Judge(instance, objective).examine(name, [solution])
        if answer.verdict.undecided or (instance.units.coarse and objective.sign):
            cause = "the weights span too many digits to be shown"
            raise Fault(instance.name, cause, Mend("bring them closer together"), _SOLVE)
        stories.append(Story(steps + proof_steps(words, answer, steps), answer))
    return words, stories
