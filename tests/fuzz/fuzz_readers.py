"""Coverage-guided fuzzing of the readers. It needs atheris, and is no part of the test suite.

python -m tests.fuzz.fuzz_readers /tmp/corpus -max_total_time=300
"""

import importlib
import os
import pkgutil
import random
import sys
import warnings
from pathlib import Path

import atheris

KERNELS = "matchbench.inputs.kernels"
os.environ["NUMBA_BOUNDSCHECK"] = "1"

# Numba cannot compile instrumented code, so the kernels are imported first.
for kernels in pkgutil.iter_modules(importlib.import_module(KERNELS).__path__):
    importlib.import_module(f"{KERNELS}.{kernels.name}")
importlib.import_module("matchbench.model.distance")

with atheris.instrument_imports(include=["matchbench.inputs"]):
    from tests.fuzz.property import CHOICES, check_reading
    from tests.inputs.layouts import GRAPHS, MATRICES
    from tests.inputs.packing import PACKED
    from tests.inputs.samples import SAMPLES


def read_one(data):
    """The first byte chooses the format."""
    if data:
        check_reading(data[1:], CHOICES[data[0] % len(CHOICES)])


def main():
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    texts = {name: content for name, (content, _) in SAMPLES.items()}
    for name, layout in (GRAPHS | MATRICES).items():
        texts[f"layout {name}"] = min(
            (layout(random.Random(seed))[0] for seed in range(9)), key=len
        )
    for name, data in ({name: text.encode() for name, text in texts.items()} | PACKED).items():
        (corpus / name).write_bytes(b"\0" + data)
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup([*sys.argv, f"-artifact_prefix={corpus}/../"], read_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
