"""Large elections have few approvals on each ballot, so their products are worked out on the entries that are not 0."""

import numpy as np
from numpy.typing import DTypeLike

from verify.solving.arrays import Floats

_LEAST_ENTRIES, _MOST_DENSITY = 100_000, 0.25


def is_sparse(matrix: Floats) -> bool:
    return bool(matrix.size >= _LEAST_ENTRIES and np.count_nonzero(matrix) <= _MOST_DENSITY * matrix.size)


class Factor:
    """The matrix `base − left @ right`, which is dense though `base` may be sparse. It serves as `rows @ factor`."""

    __array_ufunc__ = None  # So that numpy leaves the product to this class.

    def __init__(self, base: Floats, left: Floats, right: Floats, dtype: DTypeLike) -> None:
        from scipy import sparse

        # Either way round, the product then runs once along the long side.
        layout = sparse.csc_array if base.shape[0] > base.shape[1] else sparse.csr_array
        self._transposed, self._left, self._right = layout(base.T, dtype=dtype), left.astype(dtype), right.astype(dtype)

    def __rmatmul__(self, rows: Floats) -> Floats:
        product = np.ascontiguousarray((self._transposed @ rows.T).T)
        product -= np.dot(rows @ self._left, self._right)
        return product


def factor(base: Floats, left: Floats, right: Floats, dtype: DTypeLike) -> Factor | Floats:
    if is_sparse(base) and left.shape[1] == 1:
        return Factor(base, left, right, dtype)
    return np.ascontiguousarray(base - left @ right, dtype=dtype)
