"""Certificates as JSON. The arrays are those of `model.certificate`, by vertex from 0."""

import json
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matchbench.inputs.text.decoding import Text, read_text
from matchbench.model import WHOLE, Certificate, Duals, Graph, Instance, Objective, Round
from matchbench.model.exact import EXACT
from matchbench.model.limits import max_weight
from matchbench.model.totals import user_weights
from matchbench.outputs.atomic import write_text
from matchbench.support.errors import InputError
from matchbench.support.text import shown

FORMAT = "matchbench-certificate"
PLAIN, CAPPED, IN_ROUNDS = VERSIONS = 1, 2, 3
"""A proof has the lowest version that can hold it, so that an older reader can refuse it."""

_ARRAYS = {"vertex": np.int64, "innermost": np.int32, "odd_set": np.int64, "parent": np.int32}


class OtherWeights(InputError):
    """A proof from an earlier release, which gave solvers other integers for the same file.

    If it lists stand-ins for huge weights, `graph` has its integers and `proof` is for them.
    """

    def __init__(
        self, place: str, graph: Graph | None = None, proof: Certificate | None = None
    ) -> None:
        super().__init__(f"{place}: this is for weights that an earlier release had rounded")
        self.graph, self.proof = graph, proof


def write_certificate(
    instance: Instance,
    objective: Objective,
    certificate: Certificate,
    path: str | Path,
    max_pairs: int | None = None,
    reading: dict[str, Any] | None = None,
) -> None:
    """Write a proof, with what another checker needs to know of its instance."""
    rounds = certificate.rounds or instance.units.rounds
    document: dict[str, Any] = {
        "format": FORMAT,
        "version": PLAIN,
        "objective": str(objective),
        "vertices": instance.n,
        **({"reading": reading} if reading else {}),
        "weight_digits": instance.units.digits - sum(r.digits for r in instance.units.rounds),
        "gain": _as_json(certificate.gain),
        "size": _as_json(certificate.size),
    }
    if max_pairs is not None:
        document |= {"version": CAPPED, "max_pairs": max_pairs}
    if rounds:
        listed = [{"duals": _as_json(r.duals), "digits": r.digits, "cap": r.cap} for r in rounds]
        document |= {"version": IN_ROUNDS, "rounds": listed}
    write_text([json.dumps(document, separators=(",", ":")), "\n"], path)


def _as_json(duals: Duals | None) -> dict[str, Any] | None:
    if duals is None:
        return None
    return {"scale": int(duals.scale)} | {key: getattr(duals, key).tolist() for key in _ARRAYS}


def read_certificate(
    instance: Instance,
    path: str | Path,
    objective: Objective | None = None,
    max_pairs: int | None = None,
) -> Certificate:
    """Read a proof. One that was made for another problem is refused, lest it be called wrong.

    Otherwise only its types are checked: what it proves is for the verifier to say.
    """
    text = read_text(path)
    try:
        document = json.loads(text.data)
    except json.JSONDecodeError as error:
        raise text.error(error.lineno, f"this is not valid JSON: {error.msg}") from None
    except (ValueError, RecursionError):
        raise text.error(None, "a number is too long, or lists are nested too deeply") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise text.error(None, "this is no certificate: `solve --certificate FILE` writes one")
    if document.get("version") not in VERSIONS:
        found = shown(document.get("version"))
        raise text.error(None, f"certificate version {found} needs a newer matchbench")
    if document.get("vertices") != instance.n:
        found = shown(document.get("vertices"))
        raise text.error(None, f"this is for {found} vertices, and the instance has {instance.n}")
    if objective and (made_for := document.get("objective")) != objective:
        raise text.error(None, f"this is for --objective {shown(made_for)}, and not {objective}")
    if (cap := document.get("max_pairs")) != max_pairs:
        mend = f"pass --max-pairs {cap}" if type(cap) is int else "leave --max-pairs out"
        raise text.error(None, f"this is for another limit on the number of pairs: {mend}")
    gain, size = (_duals(text, key, document.get(key)) for key in ("gain", "size"))
    proof = Certificate(gain, size, _rounds(text, document.get("rounds", [])))
    digits, units = document.get("weight_digits"), instance.units
    if "stand_ins" in document:
        graph = _with_stand_ins(text, instance, digits, document["stand_ins"])
        raise OtherWeights(text.at(None), graph, proof)
    if digits != units.digits:
        if document["version"] == PLAIN and units.coarse:
            raise OtherWeights(text.at(None))
        cause = f"this is for weights of {shown(digits)} decimals, not {units.digits}"
        raise text.error(None, f"{cause}: pass the file and the --rounding that it was made for")
    return proof


def _with_stand_ins(text: Text, instance: Instance, digits: Any, stand_ins: Any) -> Graph:
    """The graph with the listed integers for its huge weights, and the others to so many digits."""
    try:
        graph, limit = instance.as_graph(), max_weight(instance.n)
        table = {Decimal(huge): int(integer) for huge, integer in stand_ins.items()}
        values = [Decimal(value) for value in user_weights(graph, np.arange(graph.m))]
        scaled = (v.scaleb(digits, EXACT).to_integral_value(ROUND_HALF_UP) for v in values)
        weights = [int(table.get(*each)) for each in zip(values, scaled, strict=True)]
        if table.keys() <= set(values) and all(abs(weight) <= limit for weight in weights):
            return replace(graph, weight=np.array(weights), units=WHOLE)
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        pass
    cause = "this is for other huge weights than the instance's"
    raise text.error(None, f"{cause}: `solve --certificate FILE` writes a new one")


def _rounds(text: Text, listed: Any) -> tuple[Round, ...]:
    def is_round(each: Any) -> bool:
        return isinstance(each, dict) and type(each.get("digits")) is type(each.get("cap")) is int

    if not isinstance(listed, list) or not all(map(is_round, listed)):
        raise text.error(None, "`rounds` must list objects with the integers `digits` and `cap`")
    return tuple(
        Round(_duals(text, "rounds.duals", each.get("duals")), each["digits"], each["cap"])
        for each in listed
    )


def _duals(text: Text, key: str, fields: Any) -> Duals | None:
    if fields is None:
        return None
    if not isinstance(fields, dict) or type(scale := fields.get("scale")) is not int:
        raise text.error(None, f"`{key}` must be null, or an object with an integer `scale`")
    arrays = {
        name: _integers(text, f"{key}.{name}", fields.get(name), dtype)
        for name, dtype in _ARRAYS.items()
    }
    return Duals(scale, **arrays)


def _integers(text: Text, key: str, values: Any, dtype: Any) -> NDArray[Any]:
    bounds = np.iinfo(dtype)
    whole = isinstance(values, list) and set(map(type, values)) <= {int}
    if whole and bounds.min <= min(values, default=0) and max(values, default=0) <= bounds.max:
        return np.array(values, dtype)
    raise text.error(None, f"`{key}` must be a list of {bounds.bits}-bit integers")
