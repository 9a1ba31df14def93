"""Which conditions prove which claim. `model.certificate` states the bounds that they rest on."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np

from matchbench.model import Certificate, Instance, Int32s, Objective, PointSet, Solution
from matchbench.model.totals import user_total
from matchbench.verifier import rounding, tutte
from matchbench.verifier.claims import Flaw, is_integer
from matchbench.verifier.duals import CheckedDuals, check_form
from matchbench.verifier.feasibility import uncovered_edge
from matchbench.verifier.matching import disjoint_pairs, require_perfect, total_weight


class Verification(NamedTuple):
    """What is known of a solution once it has been checked."""

    valid: bool  # a matching that fits the objective, or an unrefuted claim that there is none
    certified: bool  # proved infeasible, or optimal for the user's own numbers within a millionth
    weight: int | None  # of the instance's integer weights; the size, under `cardinality`
    size: int | None  # both are None where there is no valid matching
    reason: str  # the first broken condition, or why there is no perfect matching; else empty
    total: int | Decimal | None = None  # `weight` in the user's own numbers
    doubt: Decimal = rounding.NO_DOUBT  # the most that rounding leaves their optimum from `total`
    undecided: bool = False  # the proof holds for the rounded weights, but the doubt is too large

    @property
    def warning(self) -> str:
        """What to say of a matching that is optimal for the rounded weights, if anything."""
        if not self.doubt or self.total is None or rounding.is_slight(self.doubt, self.total):
            return ""
        return (
            f"the weights span too many digits and were rounded: the true optimum may be up to "
            f"{self.doubt:.3g} away from the total of {Decimal(self.total):.6g}"
        )


def verify(
    instance: Instance, objective: Objective, solution: Solution, max_pairs: int | None = None
) -> Verification:
    """Check a solution, and its certificate against every edge, in exact arithmetic.

    With `max_pairs`, which no perfect objective takes, only matchings up to that size count.
    No solution or certificate, however damaged, makes this raise.
    """
    most = instance.n // 2 if max_pairs is None else min(max_pairs, instance.n // 2)
    try:
        if not isinstance(solution, Solution):
            raise Flaw(f"the answer is a {type(solution).__name__}, and not a Solution")
        if solution.pairs is None:
            return _verify_infeasible(instance, objective, solution.certificate)
        pairs, weight, total = _measure(instance, objective, solution)
        size = len(pairs)
        if size > most:
            raise Flaw(f"the matching has {size} pairs, and may have at most {most}")
    except Flaw as flaw:
        return Verification(False, False, None, None, str(flaw))
    rivals = most if objective is Objective.MAX_WEIGHT else size
    gain, reason, doubt = objective.sign * weight, "", rounding.NO_DOUBT
    try:
        certificate = _present(solution.certificate)
        _prove_size(instance, objective, certificate, size, most)
        if objective.sign:
            doubt = _prove_gain(instance, objective, certificate, pairs, gain, total, rivals)
    except Flaw as flaw:
        reason = str(flaw)
        doubt = rounding.doubt(instance, objective, pairs, total, gain, rivals)  # if it is optimal
    verdict = Verification(True, not reason, weight, size, reason, total, doubt)
    if reason or not doubt or not verdict.warning:
        return verdict
    mend = ". Drop far outliers" if isinstance(instance, PointSet) else ""
    return verdict._replace(certified=False, undecided=True, reason=verdict.warning + mend)


def _measure(
    instance: Instance, objective: Objective, solution: Solution
) -> tuple[Int32s, int, int | Decimal]:
    """The pairs of a valid matching, and its weight in the integers and in the user's numbers."""
    pairs, mate = disjoint_pairs(instance, solution.pairs)
    weight = total_weight(instance, pairs, mate)
    if objective is Objective.CARDINALITY:
        weight = len(pairs)
    if objective.perfect:
        require_perfect(instance, pairs, mate)
    total, stated = user_total(instance, objective, weight, pairs), solution.claimed_weight
    if stated is not None and not (isinstance(stated, Decimal) and stated.is_finite()):
        if not is_integer(stated) or int(stated).bit_length() > 64:
            raise Flaw("the stated weight is not a 64-bit integer")
        stated = user_total(instance, objective, int(stated), pairs)
    if stated is not None and stated != total:
        raise Flaw(f"the stated weight is {Decimal(stated):f}, but the matching's is {total}")
    return pairs, weight, total


def _present(certificate: object) -> Certificate:
    if certificate is None:
        raise Flaw("there is no certificate")
    if not isinstance(certificate, Certificate):
        raise Flaw("the certificate is of the wrong type")
    return certificate


def _prove_size(
    instance: Instance, objective: Objective, certificate: Certificate, size: int, most: int
) -> None:
    # A matching with the most pairs allowed needs no cover. One that it has is checked all the
    # same, unless it is a cap that keeps the matching from growing.
    cover_matters = size < most or (most == instance.n // 2 and certificate.size is not None)
    if cover_matters and (objective is Objective.CARDINALITY or objective.size_first):
        _rule_out_size(instance, certificate, size + 1)


def _rule_out_size(instance: Instance, certificate: Certificate, edges: int) -> CheckedDuals:
    """Prove that no matching has this many edges, and so that none has more."""
    if certificate.size is None:
        raise Flaw("the certificate has no odd-set cover, to bound the number of edges")
    cover = check_form(instance, certificate.size)
    if 2 * edges <= instance.n and cover.bound(edges) >= edges:
        raise Flaw(f"the odd-set cover does not rule out a matching of size {edges}")
    _require_feasible(instance, 0, cover)
    return cover


def _prove_gain(
    instance: Instance,
    objective: Objective,
    certificate: Certificate,
    pairs: Int32s,
    gain: int,
    total: int | Decimal,
    size: int,
) -> Decimal:
    """Prove that no matching of this size gains more, nor under `max-weight` a smaller one.

    With no negative y, the bound for a smaller one is no higher. It may exceed the gain by what
    rounding explains. Returns how far the optimum can then be from `total`.
    """
    if not isinstance(certificate.rounds, tuple):
        raise Flaw("the certificate's rounds are of the wrong type")
    for step in certificate.rounds:
        instance = rounding.finer(instance, objective, step)
    if certificate.rounds:
        gain = objective.sign * total_weight(instance, *disjoint_pairs(instance, pairs))
    if certificate.gain is None:
        raise Flaw("the certificate has no duals, to bound the weight")
    duals = check_form(instance, certificate.gain)
    if objective is Objective.MAX_WEIGHT and duals.least < 0:
        negative = int(np.argmax(duals.y < 0))
        raise Flaw(f"the dual of vertex {instance.labels[negative]} is negative")
    bound, units = duals.bound(size), instance.units
    doubt = rounding.doubt(instance, objective, pairs, total, bound, size)
    if bound > gain and not 0 < doubt <= rounding.allowance(units, objective, total, size):
        if units.exact:  # a bound on the integers stands for no weight of the user's
            raise Flaw(f"the duals allow a better weight than the matching's {total}")
        best = units.to_user(objective.sign * bound)
        raise Flaw(f"the duals allow a weight of {best}, and the matching's is {total}")
    _require_feasible(instance, objective.sign, duals)
    return doubt


def _require_feasible(instance: Instance, sign: int, duals: CheckedDuals) -> None:
    if edge := uncovered_edge(instance, sign, duals):
        u, v = (instance.labels[end] for end in edge)
        subject = "duals do" if sign else "odd-set cover does"
        raise Flaw(f"the {subject} not cover the edge between {u} and {v}")


def _verify_infeasible(
    instance: Instance, objective: Objective, certificate: object
) -> Verification:
    n = instance.n
    if not objective.perfect:
        raise Flaw(f"it claims to be infeasible, but {objective} always has a solution")
    if n % 2:
        return Verification(True, True, None, None, f"the number of vertices, {n}, is odd")
    if instance.m == n * (n - 1) // 2:
        raise Flaw(f"it claims to be infeasible, but all {n} vertices are joined to each other")
    try:
        cover = _rule_out_size(instance, _present(certificate), n // 2)
    except Flaw as flaw:
        return Verification(True, False, None, None, str(flaw))
    reason = tutte.explain(instance.as_graph(), cover.y)
    return Verification(
        True, True, None, None, reason or f"an odd-set cover rules out {n // 2} edges"
    )
