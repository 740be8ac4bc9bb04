"""The types of the solvers' numpy arrays."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Flags: TypeAlias = NDArray[np.bool_]
Floats: TypeAlias = NDArray[np.floating]
Indices: TypeAlias = NDArray[np.intp]
Integers: TypeAlias = NDArray[np.signedinteger]
"""Exact whole numbers. Where 64 bits may not suffice, the array holds Python's integers; see `exact_type`."""
