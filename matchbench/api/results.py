"""Stored runs as DataFrames."""

import os
from dataclasses import fields
from pathlib import Path

import pandas as pd

from matchbench.bench.results.read import load_run
from matchbench.bench.results.record import Record, StoredRun

_TYPES = {
    "int64": ("vertices", "edges"),
    "Int64": ("size", "peak_bytes"),
    "bool": ("certified", "confirmed", "self_reported"),
    "float64": (
        *("density", "degree", "weight_error", "seconds", "gap"),
        *("cpu_seconds", "limit_seconds", "calibration_seconds"),
    ),
}


def load_results(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """The records of a `matchbench run`: one row for each instance and solver.

    The run's parameters, machine and library versions are in `attrs["manifest"]`.
    """
    return to_frame(load_run(Path(folder)))


def to_frame(run: StoredRun) -> pd.DataFrame:
    """A row per record and a column per field, with `counters.NAME` and `phases.NAME` spread out.

    Whole numbers stay exact beside missing values, and `attrs["manifest"]` holds `run.json`.
    """
    types = {name: dtype for dtype, names in _TYPES.items() for name in names}
    columns = {}
    for name in (field.name for field in fields(Record)):
        values = [getattr(record, name) for record in run.records]
        if name in ("counters", "phases"):
            for key in dict.fromkeys(key for value in values for key in value):
                dtype = "Int64" if name == "counters" else "float64"
                columns[f"{name}.{key}"] = pd.Series([v.get(key) for v in values], dtype=dtype)
        elif name in ("weight", "seed"):
            columns[name] = pd.Series(values, dtype=_exact_type(values))
        else:
            columns[name] = pd.Series(values, dtype=types.get(name))
    frame = pd.DataFrame(columns)
    frame.attrs["manifest"] = run.manifest
    return frame


def _exact_type(values: list[int | float | None]) -> str:
    whole = [value for value in values if isinstance(value, int)]
    if not any(isinstance(value, float) for value in values):
        return "Int64" if all(abs(value) < 2**63 for value in whole) else "object"
    return "float64" if all(abs(value) <= 2**53 for value in whole) else "object"
