"""Duals whose shape and range have been checked, and the bound that they give if feasible."""

from typing import Any, NamedTuple

import numpy as np

from matchbench.jit.compiled import brief_entry, entry, kernel
from matchbench.model import NONE, Duals, Instance, Int32s, Int64s
from matchbench.model.limits import MAX_DUAL
from matchbench.verifier.claims import Flaw, first_outside, integers, is_integer
from matchbench.verifier.nesting import Nesting, nest, shared_z

_LARGE_Y, _BAD_Z, _NO_SET, _BAD_PARENT, _EVEN, _LARGE_SUM = range(6)


class Supply(NamedTuple):
    """What the duals give each edge: two y and a sum of z, together within 3 * MAX_DUAL."""

    y: Int64s  # by vertex
    innermost: Int32s  # by vertex; the root where no odd set holds it
    nesting: Nesting
    scale: int
    cutoff: int  # the least gain that no supply can meet


@kernel
def demand(supply: Supply, gain: int) -> int:
    """`scale * gain`, cut off where that changes no comparison with a supply, so that it fits."""
    return supply.scale * max(-supply.cutoff, min(gain, supply.cutoff))


@kernel
def covers(supply: Supply, u: int, v: int, gain: int) -> bool:
    """Whether the edge uv is feasible. The sets are consulted only if the vertices fall short."""
    given, needed = supply.y[u] + supply.y[v], demand(supply, gain)
    if given >= needed:
        return True
    return given + shared_z(supply.nesting, supply.innermost[u], supply.innermost[v]) >= needed


@entry
def supply_of(y: Int64s, own_set: Int32s, own_parent: Int32s, z: Int64s, scale: int) -> Supply:
    """The supply of well-formed duals."""
    innermost, _, nesting = nest(own_set, own_parent, z)
    return Supply(y, innermost, nesting, scale, 3 * MAX_DUAL // scale + 1)


class CheckedDuals(NamedTuple):
    """Well-formed duals, not yet known to be feasible."""

    y: Int64s
    forest: tuple[Int32s, Int32s, Int64s]  # each vertex's set, each set's parent, and z
    scale: int
    total: int  # D: all y, and z * (size - 1) / 2 for each set
    least: int  # of the y; 0 if there is none

    @property
    def supply(self) -> Supply:
        """The same, as the searches for an uncovered edge read them."""
        return supply_of(self.y, *self.forest, self.scale)

    def bound(self, edges: int) -> int:
        """The most gain of a matching with so many edges."""
        return (self.total - (len(self.y) - 2 * edges) * self.least) // self.scale


def check_form(instance: Instance, duals: object) -> CheckedDuals:
    """Refuse all but a laminar family of odd sets with z >= 0, and values whose sums fit."""
    if not isinstance(duals, Duals):
        raise Flaw("the certificate's duals are of the wrong type")
    if not is_integer(duals.scale) or not 0 < (scale := int(duals.scale)) < MAX_DUAL:
        raise Flaw("the scale of the duals is not a positive integer below 2^61")
    y = _column(duals.vertex, "the vertex duals", np.int64, instance.n)
    z = _column(duals.odd_set, "the duals of the sets", np.int64)
    own_set = _column(duals.innermost, "the vertices' innermost sets", np.int32, instance.n)
    own_parent = _column(duals.parent, "the parents of the sets", np.int32, len(z))
    fault, at, high, low, least = _survey(y, own_set, own_parent, z)
    if fault == NONE:
        return CheckedDuals(y, (own_set, own_parent, z), scale, (high << 32) + low, least)
    if fault == _LARGE_Y:
        raise Flaw(f"the dual of vertex {instance.labels[at]} is too large to check")
    if fault == _BAD_Z:
        raise Flaw(f"the dual of set {at} is {'negative' if z[at] < 0 else 'too large to check'}")
    if fault == _NO_SET:
        raise Flaw(f"vertex {instance.labels[at]} lies in set {own_set[at]}, which does not exist")
    if fault == _BAD_PARENT:
        how = "does not come after it" if 0 <= own_parent[at] <= at else "does not exist"
        raise Flaw(f"set {at} lies in set {own_parent[at]}, which {how}")
    if fault == _EVEN:
        raise Flaw(f"set {at} is not odd: it holds {least} vertices")
    raise Flaw("the duals of nested sets are together too large to check")


def _column(values: object, what: str, kind: type[Any], length: int | None = None) -> Any:
    array = integers(values, what, kind)
    if array.ndim != 1:
        raise Flaw(f"{what} are not a flat list")
    if length is not None and len(array) != length:
        raise Flaw(f"{what} number {len(array)}, where {length} are needed")
    return array


@brief_entry
def _survey(y: Int64s, own_set: Int32s, own_parent: Int32s, z: Int64s) -> tuple[int, ...]:
    """The first fault or NONE; its place; D; and the least y, or the size of an even set.

    D comes as its multiples of 2^32 and the rest, so that neither overflows.
    """
    for fault, at in (
        (_LARGE_Y, first_outside(y, 1 - MAX_DUAL, MAX_DUAL - 1)),
        (_BAD_Z, first_outside(z, 0, MAX_DUAL - 1)),
        (_NO_SET, first_outside(own_set, NONE, len(z) - 1)),
    ):
        if at != NONE:
            return fault, at, 0, 0, 0
    for at in range(len(z)):
        if own_parent[at] != NONE and not at < own_parent[at] < len(z):
            return _BAD_PARENT, at, 0, 0, 0
    high, low, least = 0, 0, y[0] if len(y) else 0
    for vertex in range(len(y)):
        high, low = high + (y[vertex] >> 32), low + (y[vertex] & 0xFFFFFFFF)
        least = min(least, y[vertex])
    _, size, nesting = nest(own_set, own_parent, z)
    for at in range(len(z)):
        if size[at] % 2 == 0:
            return _EVEN, at, 0, 0, size[at]
    for at in range(len(z)):
        if nesting.around[at] >= MAX_DUAL:  # otherwise all z together count less than n * MAX_DUAL
            return _LARGE_SUM, at, 0, 0, 0
        low += (z[at] & 0xFFFFFFFF) * (size[at] // 2)
        high, low = high + (z[at] >> 32) * (size[at] // 2) + (low >> 32), low & 0xFFFFFFFF
    return NONE, NONE, high, low, least
