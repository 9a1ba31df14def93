"""The last steps of either method: its certificate, and what the verifier makes of it."""

from fractions import Fraction

from matchbench.explain.steps import OddSet, Step, Words
from matchbench.model import Certificate, Duals
from matchbench.solvers.cutting_plane.duals.forest import sets_of
from matchbench.solving.judge import Answer
from matchbench.support import printable


def proof_steps(words: Words, answer: Answer, earlier: list[Step]) -> list[Step]:
    """The odd sets keep the names that they had in the earlier steps."""
    pairs, proof = answer.solution.pairs, answer.solution.certificate or Certificate()
    shown, steps = Step("Certificate", x=words.matching(() if pairs is None else pairs)), []
    names = {each.members: each.name for step in earlier for each in step.sets}
    could_be_larger = len(shown.x) < words.graph.n // 2
    if proof.size and (could_be_larger or not proof.gain):
        steps.append(_bound(words, shown._replace(counts_pairs=True), proof.size, names))
    if proof.gain and words.objective.sign:
        steps.append(_bound(words, shown, proof.gain, names))
    key = "no-matching" if pairs is None else "optimal"
    facts = {"pairs": words.pairs(shown.x), "reason": printable(answer.verdict.reason)}
    text = words.say(key if answer.verdict.certified else "unproved", **facts)
    return [*steps, (steps[-1] if steps else shown)._replace(kind="Verdict", sentence=text)]


def _bound(words: Words, step: Step, duals: Duals, names: dict[tuple[int, ...], str]) -> Step:
    """The bound of `model.certificate`, term by term. A new set is entered in `names`."""
    in_pairs, objective = step.counts_pairs, words.objective
    y = [Fraction(value, duals.scale) for value in duals.vertex.tolist()]
    key, bound = "size-bound" if in_pairs else "weight-bound", Fraction(sum(y))
    if not in_pairs and (objective.size_first or objective.perfect):
        key, bound = "sized-bound", bound - (len(y) - 2 * len(step.x)) * min(y, default=0)
    total, sets = words.weight(bound, in_pairs), []
    sign = "-" if objective.sign < 0 and not in_pairs else "+"
    for vertices, value in zip(sets_of(duals), duals.odd_set.tolist(), strict=True):
        if z := Fraction(value, duals.scale):
            members = tuple(vertices.tolist())
            name = names.setdefault(members, words.set_name("T", len(names) + 1))
            sets.append(OddSet(name, members, z))
            bound += z * (len(members) // 2)
            total += f" {sign} {words.amount(z, in_pairs)}·{len(members) // 2}"
    if sets:
        shows_all_digits = duals.scale <= 2 and not words.is_rounded
        total += f" {'=' if shows_all_digits else '≈'} {words.weight(bound, in_pairs)}"
    if words.weight(bound, in_pairs) != words.weight(words.gain(step.x)) and not in_pairs:
        total += words.say("no-weight-between", unit=words.amount(1))
    return step._replace(sentence=words.say(key, total=total), y=y, sets=sets, bound=bound)
