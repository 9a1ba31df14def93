"""What a proof for rounded weights says of the user's own numbers.

An edge's true gain is its integer plus a *rest* of at most half a unit. So duals bound the true
gain of k pairs up to k / 2 units. Where that is too loose, a *round* spends the duals and goes on
at a finer unit. Let each y be the least y plus a lead. A matching of k edges then gains exactly

    2k * least + the leads of its vertices + each z for every edge inside its set
    - the slacks of its edges + their rests.

Cap the leads and the z. What is taken off them adds a known amount to this sum at most, which is
set aside as *spent*. Cap the slacks too, which can only raise the sum. What is left is a sum over
the edges again, of numbers no larger than a few caps, and so has room for more digits. The true
gain of any matching is at most the spent amount plus its gain in the new graph, whatever the cap.
"""

import decimal
import math
from dataclasses import replace
from decimal import Decimal

import numpy as np

from matchbench.jit.compiled import entry
from matchbench.model import Graph, Instance, Int32s, Int64s, Objective, PointSet, Round, Units
from matchbench.model.exact import EXACT, Exact
from matchbench.model.limits import MAX_DIGITS, max_weight
from matchbench.verifier.claims import Flaw, is_integer
from matchbench.verifier.duals import Supply, check_form, demand
from matchbench.verifier.nesting import shared_z

PARTS = 10**6
"""A certified answer is within one part in so many of the optimum."""

NO_DOUBT = Decimal(0)
_CUT = Decimal("4e-16")  # twice the share of a number that its reader may have lost
_NOISY = Decimal(1000)  # a larger total may be a penalty, beside which small costs still count


def allowance(units: Units, objective: Objective, total: int | Decimal, pairs: int) -> Decimal:
    """How far from the optimum a matching may be without being wrong, in the user's units.

    That is what rounding can move two matchings apart by, here or in a solver that uses floats.
    """
    with decimal.localcontext(EXACT):
        ours = 2 * (pairs * units.half + _lost_digits(units, objective, total, pairs))
        return ours + min(abs(Decimal(total)), _NOISY) / (2 * PARTS)


def _lost_digits(units: Units, objective: Objective, total: int | Decimal, pairs: int) -> Decimal:
    if units.cut is None:
        return Decimal(0)
    cancelling = 0 if objective is Objective.MAX_WEIGHT else pairs
    return _CUT * (abs(Decimal(total)) + cancelling * units.cut)


def doubt(
    instance: Instance,
    objective: Objective,
    pairs: Int32s,
    total: int | Decimal,
    bound: int,
    most: int,
) -> Decimal:
    """How far the true optimum can be from the pairs' true weight and from their stated total.

    No rival has more than `most` pairs, nor an integer gain above `bound`.
    """
    units, sign = instance.units, objective.sign
    if not (units.are_rounded and sign):
        return NO_DOUBT
    with decimal.localcontext(EXACT):
        best = units.spent + most * (units.spent_per_pair + units.half) + units.to_user(bound)
        own = Decimal(sign * total)
        if isinstance(instance, PointSet):
            gaps = instance.coords[pairs[:, 0]] - instance.coords[pairs[:, 1]]
            own = sign * Decimal(math.fsum(np.linalg.norm(gaps, axis=1)))
            best = best if sign > 0 else min(best, Decimal(0))
        spread = max(best, sign * total) - min(own, sign * total)
        return spread + _lost_digits(units, objective, total, most)


def is_slight(error: Decimal, total: int | Decimal) -> bool:
    """Whether a total that is off by this much is still within a millionth of the truth."""
    return EXACT.multiply(error, PARTS + 1) <= EXACT.abs(total)


def rests(graph: Graph) -> Exact:
    """By edge, what its integer weight falls short by."""
    units = graph.units
    assert units.exact is not None
    return units.rest or units.exact.split(units.digits, 1)[1]


def finer(instance: Instance, objective: Objective, step: object) -> Instance:
    """The instance after one more round, which may be damaged in any way."""
    units = instance.units
    if not isinstance(step, Round) or not (is_integer(step.digits) and is_integer(step.cap)):
        raise Flaw("a round of the certificate is of the wrong type")
    digits = units.digits + int(step.digits)
    finest = units.finest if isinstance(instance, PointSet) else MAX_DIGITS
    if not units.error or not units.digits < digits <= finest:
        raise Flaw("a round of the certificate asks for decimals that the weights do not have")
    units = replace(Units.rounded(digits), rounds=(*units.rounds, step), finest=finest)
    if isinstance(instance, Graph):
        return _reduced(instance, objective, step, units)
    return replace(instance, metric=instance.metric._replace(stretch=10.0**digits), units=units)


def _reduced(graph: Graph, objective: Objective, step: Round, units: Units) -> Graph:
    duals, cap, sign = check_form(graph, step.duals), int(step.cap), objective.sign
    supply, before = duals.supply, graph.units
    if supply.scale > 2 or not 0 <= cap <= max_weight(graph.n):
        raise Flaw("a round of the certificate has a scale or a cap that is out of range")
    ratio = 10 ** int(step.digits) // supply.scale  # new units in one unit of the duals

    def capped(values: Int64s, most: int) -> Int64s:
        return np.where(values > most // ratio, most, values * min(ratio, most))

    # Only where a matching can be smaller does the least y have to stay, and a lead unless perfect.
    may_shrink = objective is Objective.MAX_WEIGHT
    least = min(duals.least * ratio, cap) if may_shrink else 0
    leads = capped(supply.y - duals.least, 0 if objective.perfect else cap)
    assert step.duals is not None
    z = capped(np.asarray(step.duals.odd_set, np.int64), cap)
    kept = check_form(graph, replace(step.duals, vertex=leads + least, odd_set=z))
    slack = slacks(graph.u, graph.v, sign * graph.weight, supply)
    more, rest = rests(graph).split(units.digits, cap + 1)
    # A rest is at most one unit of the duals. From a slack of 2 on it cannot lift an edge above
    # the cap if it was cut off itself; below that, it must not have been.
    if least < 0 or (slack < 0).any() or ((slack < 2) & (sign * more > cap)).any():
        raise Flaw("the duals of a round of the certificate do not cover every edge")
    loss = capped(slack, 2 * cap + 2) - sign * more
    rest.mantissa[loss > cap] = 0
    left = kept.supply._replace(scale=1, cutoff=cap)
    gain = slacks(graph.u, graph.v, np.minimum(loss, cap), left)
    if np.abs(gain).max(initial=0) > max_weight(graph.n):
        raise Flaw("a round of the certificate gives weights that are too large to check")
    with decimal.localcontext(EXACT):
        spent = (duals.total - graph.n * duals.least) * ratio - (kept.total - graph.n * least)
        units = replace(
            units,
            error=units.error if rest.mantissa.any() else 0.0,
            exact=before.exact,
            cut=before.cut,
            rest=rest,
            spent=before.spent + units.to_user(spent),
            spent_per_pair=before.spent_per_pair + units.to_user(2 * (duals.least * ratio - least)),
        )
    return replace(graph, weight=sign * gain, units=units)


@entry
def slacks(u: Int32s, v: Int32s, gain: Int64s, supply: Supply) -> Int64s:
    """What the duals give each edge beyond its gain, on their scale."""
    slack = np.empty(len(u), np.int64)
    for edge in range(len(u)):
        z = shared_z(supply.nesting, supply.innermost[u[edge]], supply.innermost[v[edge]])
        slack[edge] = supply.y[u[edge]] + supply.y[v[edge]] + z - demand(supply, gain[edge])
    return slack
