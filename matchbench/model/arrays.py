"""Array types, with the integer widths chosen once: vertices take 32 bits, weights and duals 64."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bools: TypeAlias = NDArray[np.bool_]
Bytes: TypeAlias = NDArray[np.uint8]
Int8s: TypeAlias = NDArray[np.int8]
Int32s: TypeAlias = NDArray[np.int32]
Int64s: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Records: TypeAlias = Any
"""An array with a structured dtype. Kernels read its fields as attributes."""

NONE = -1
"""No vertex, edge or set."""
