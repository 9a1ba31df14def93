"""What the names of columns say about them, in a file's header and in a DataFrame alike."""

import re
import unicodedata
from itertools import dropwhile

from matchbench.inputs.tables.cells import is_numeric


def _pairs(words: str) -> list[list[str]]:
    return [pair.split("-") for pair in words.split()]


_ENDS = _pairs(
    "source-target source-destination from-to u-v i-j src-dst src-dest src-tgt tail-head "
    "start-end origin-destination origem-destino"
) + [
    [stem + first, stem + second]
    for stem in ("node", "vertex", "id", "name", "person", "player", "city")
    for first, second in ("12", "ab", "uv")
]
_SIDES = _pairs("left-right row-col row-column")
_LEFT = ("worker", "agent", "employee", "student", "applicant", "driver", "user")
_RIGHT = ("job", "task", "project", "shift", "course", "item")
_WEIGHTS = ("weight", "weights", "w", "wt", "cost", "value", "score", "profit", "peso")
_LENGTHS = ("distance", "dist", "length")
_LABELS = ("id", "name", "label", "node", "vertex", "point", "city", "index", "no", "")
_REMARKS = ("type", "kind", "key", "edge", "comment", "note", "notes", "unnamed0")
_SUBJECTS = (*_LEFT, "staff", "patient", "subject", "participant", "person", "player", "customer")
_TOTALS = ("total", "totals", "grandtotal", "sum", "mean", "average")
_MARGINS = ("supply", "demand", "capacity", "availability", "requirement", "requirements")
_ANGLES = ("lat", "latitude", "lon", "lng", "long", "longitude")


def key_of(name: str) -> str:
    """A column's name without case, punctuation or unit: `Weight (kg)` is `weight`."""
    bare = re.sub(r"[(\[].*", "", unicodedata.normalize("NFKC", name))
    return re.sub(r"[\W_]", "", bare.casefold())


def _role(key: str) -> str:
    """`source` for `sourcenodeid`, `x` for `coordx`."""
    return re.sub(r"^(node|vertex|edge|coord|pos)|(nodeid|node|vertex|id|coord\w*|pos)$", "", key)


def _find(keys: list[str], *choices: list[str]) -> list[int]:
    """The columns of the first names that are all there, as they are or as their role."""
    roles = list(map(_role, keys))
    for names in choices:
        if all(name in keys or name in roles for name in names):
            among = ((name, keys if name in keys else roles) for name in names)
            return [i for name, words in among for i, word in enumerate(words) if word == name]
    return []


def alike_ends(keys: list[str]) -> list[int]:
    """The columns of an edge's two ends, if they are named as of one kind; more if named twice."""
    return _find(keys, *_ENDS)


def separate_ends(keys: list[str]) -> list[int]:
    """The same for names such as `worker` and `job`."""
    return _find(keys, *([left, right] for left in _LEFT for right in _RIGHT))


def end_columns(keys: list[str]) -> list[int]:
    """The columns that are named as the ends of edges."""
    return _find(keys, *_ENDS, *_SIDES)


def twin_columns(keys: list[str]) -> list[list[int]]:
    """The neighbours with names such as `stop1` and `stop2`, or `a` and `b`, and no third."""
    return [
        [index, index + 1]
        for index, key in enumerate(keys)
        if not key.isdecimal()
        for one, two, three in ("123", "abc")
        if keys[index : index + 2] == [key[:-1] + one, key[:-1] + two]
        and key[:-1] + three not in keys
    ]


def ends_with_weight(keys: list[str]) -> bool:
    """Whether a header is two names and a weight, perhaps after the index of a data frame."""
    own = list(dropwhile(("", "unnamed0").__contains__, keys))
    return len(own) == 3 and all(own) and weight_columns(own) == [2] and not angle_columns(keys)


def weight_columns(keys: list[str]) -> list[int]:
    """The columns that are named like a weight. `weight` itself beats the others."""
    others = [index for index, key in enumerate(keys) if _role(key) in _WEIGHTS + _LENGTHS]
    return _find(keys, ["weight"]) or others


def coordinate_columns(keys: list[str]) -> list[int]:
    """The columns x, y and perhaps z, or none."""
    plane = _find(keys, ["x", "y"])
    return plane + _find(keys, ["z"]) if len(plane) == 2 else []


def label_columns(keys: list[str]) -> list[int]:
    """The columns that could name a point, the likeliest first."""
    return [index for name in _LABELS for index, key in enumerate(keys) if key == name]


def angle_columns(keys: list[str]) -> list[int]:
    """The columns of latitude and longitude."""
    found = [index for index, key in enumerate(keys) if key in _ANGLES]
    return found if len(found) > 1 else []


def is_no_weight(key: str) -> bool:
    """Whether a column's name shows that it holds something else."""
    return key in _LABELS + _REMARKS


def is_subject(key: str) -> bool:
    """Whether a column is named like one that numbers people, such as `patient_id`."""
    return re.sub("(id|no|nr|number)$", "", key) in _SUBJECTS or key == "rownames"


def is_summary(name: str, margins: bool) -> bool:
    """Whether a row or a column is named like a total, or like the `margins` of a transport."""
    return key_of(name) in (_TOTALS + _MARGINS if margins else _TOTALS)


def is_telling(cells: list[str]) -> bool:
    """Whether a row is the header of edges or points, by its words alone."""
    if any(map(is_numeric, cells := cells[:100])):
        return False
    keys = list(map(key_of, cells))
    return bool(end_columns(keys) or coordinate_columns(keys) or ends_with_weight(keys))
