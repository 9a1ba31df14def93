"""The steps of the cutting-plane method, from watching `cutting-plane-highs`."""

from fractions import Fraction

from matchbench.explain.steps import OddSet, Step, Words
from matchbench.model import Int64s, Objective, Solution
from matchbench.solvers.registry import parse_spec
from matchbench.solvers.watching import Lp, Progress, watched_by
from matchbench.support import counted, listed

_SPEC = "cutting-plane-highs:pricing=off"  # so that an LP's optimum bounds the whole graph
_FINEST_SHARE = 10**4  # the denominators of so small an LP stay far below this
_MOST_MEMBERS = 7  # of a set, that a sentence lists


def watch_cutting_planes(words: Words) -> tuple[list[Step], Solution]:
    """Solve, and tell what happened."""
    heard: list[Progress] = []
    spec = parse_spec(_SPEC)
    with watched_by(heard.append):
        solution = spec.solver.solve(words.graph, words.objective, spec.options)
    best = words.matching(() if solution.pairs is None else solution.pairs)
    steps: list[Step] = []
    known: dict[tuple[int, ...], OddSet] = {}  # a set that comes back keeps its name

    def named(vertices: Int64s) -> OddSet:
        members = tuple(vertices.tolist())
        return known.setdefault(members, OddSet(words.set_name("S", len(known) + 1), members))

    for number, progress in enumerate(heard, 1):
        lp = progress.lp
        sets = [named(vertices) for vertices in lp.sets] if lp else []
        if not steps or steps[-1].kind != "Cut":
            counts_pairs = lp is not None and progress.gain is None
            steps.append(_start(words, steps, Step("Start", sets=sets, counts_pairs=counts_pairs)))
        if lp is None:
            steps.append(
                Step("Solve LP", words.say("infeasible", number=number), sets=steps[-1].sets)
            )
            continue
        steps.append(_solved(words, steps[-1], lp, sets, number, best))
        for routine, found in lp.cuts.items():
            for vertices in found:
                steps.append(_cut(words, steps[-1], named(vertices), routine))
    return steps, solution


def _start(words: Words, earlier: list[Step], step: Step) -> Step:
    """Say why a series of LPs begins."""
    if step.counts_pairs:
        key = "lp-count"
    elif earlier:
        key = "lp-sized" if earlier[-1].counts_pairs else "lp-finer"
    elif words.objective.size_first:
        key = "lp-most"
    else:
        key = "lp-perfect" if words.objective.perfect else "lp-any"
    sets = words.say("lp-sets") if step.sets else ""
    return step._replace(sentence=words.say(key, half=words.graph.n // 2, sets=sets))


def _solved(
    words: Words, before: Step, lp: Lp, sets: list[OddSet], number: int, best: dict[int, Fraction]
) -> Step:
    """Among huge tied gains, the perturbation can keep an LP from its optimum and from `best`."""
    shares = (Fraction(share).limit_denominator(_FINEST_SHARE) for share in lp.x.tolist())
    columns = zip(lp.edges.u.tolist(), lp.edges.v.tolist(), shares, strict=True)
    x = {words.edge(u, v): share for u, v, share in columns if share}
    bound = Fraction(sum(x.values())) if before.counts_pairs else words.gain(x)
    gone = listed([each.name for each in before.sets if each not in sets])
    dropped = words.say("dropped", names=gone) if gone else ""
    key = "fractional" if any(share < 1 for share in x.values()) else "integral"
    allows_best = words.objective is Objective.MAX_WEIGHT or sum(x.values()) == len(best)
    if allows_best and not before.counts_pairs and bound < words.gain(best):
        key = "inexact"
    optimum = words.weight(bound, before.counts_pairs)
    text = words.say(key, number=number, dropped=dropped, bound=optimum)
    step = Step("Solve LP", text, x, sets=sets, counts_pairs=before.counts_pairs)
    return step if key == "inexact" else step._replace(bound=bound)


def _cut(words: Words, before: Step, cut: OddSet, routine: str) -> Step:
    inside = [edge for edge in before.x if set(cut.members) >= set(words.ends[edge])]
    taken, size = sum(before.x[edge] for edge in inside), len(cut.members)
    text = words.say(
        "violated" if taken > size // 2 else "precaution",
        routine=words.say(routine),
        name=cut.name,
        members=listed([words.names[vertex] for vertex in cut.members], _MOST_MEMBERS),
        taken=words.amount(taken, counts_pairs=True),
        size=size,
        most=counted(size // 2, "pair"),
    )
    return before._replace(kind="Cut", sentence=text, sets=[*before.sets, cut], marked=inside)
