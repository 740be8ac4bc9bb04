"""A tabu search over swaps. It usually finds the optimum, and leaves the tree only the proof."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from verify.solving.arrays import Flags, Floats
from verify.solving.branching.matrices import is_sparse
from verify.solving.branching.options import OptionTable

_MOST_ENTRIES_PER_STEP = 400_000


def _stand_in(options: OptionTable, is_leximin: bool, utilities: Floats) -> Callable[[Floats], Floats]:
    """A concave function whose sum ranks allocations near these utilities roughly as welfare does."""
    steepness = np.log(max(3, sum(options.weights) / 25))
    if not is_leximin:
        bonus = np.log(options.floats.sum(axis=1).max() + 1) + np.exp(steepness)
        return lambda u: np.log(np.maximum(u, 1)) + bonus * (u > 0)
    unit = max(1, options.floats[options.floats > 0].mean() / 4) if options.floats.any() else 1
    poorest = utilities[options.floats.any(axis=1)].min(initial=utilities.max())
    return lambda u: -np.exp(np.clip((poorest - u) * (steepness / unit), -300, 30))


def walk(options: OptionTable, is_leximin: bool, start: Flags, steps: int, rng: np.random.Generator) -> Iterator[Flags]:
    """Feasible solutions, one swap apart."""
    columns: Any = np.vstack([options.floats.T, np.zeros(len(options.weights))])
    weights, is_binary = np.array(options.weights, dtype=float), options.floats.max() <= 1
    if is_binary and is_sparse(columns):
        from scipy import sparse

        columns = sparse.csr_array(columns)
    chosen, banned_until = start.copy(), np.zeros(len(start) + 1)
    for step in range(steps):
        utilities = np.append(chosen, False) @ columns
        if step % 25 == 0:
            worth = _stand_in(options, is_leximin, utilities)
        out, new = options.swaps(chosen)
        allowed = np.maximum(banned_until[out], banned_until[new]) <= step
        out, new = out[allowed], new[allowed]
        if not len(out):
            banned_until[:] = 0
            continue
        if is_binary:
            here = worth(utilities)
            loss, gain = weights * (here - worth(utilities - 1)), weights * (worth(utilities + 1) - here)
            dropped = np.append(np.flatnonzero(chosen), len(chosen))
            loss[utilities == 0] = 0
            overlap = (columns[dropped] * (loss - gain)) @ columns.T
            overlap = overlap if isinstance(overlap, np.ndarray) else overlap.toarray()
            changes = (
                (columns @ gain)[new]
                - (columns @ loss)[out]
                + overlap[np.searchsorted(dropped, out % len(banned_until)), new]
            )
        else:
            sample = rng.permutation(len(out))[: max(_MOST_ENTRIES_PER_STEP // len(weights), 20)]
            out, new = out[sample], new[sample]
            changes = worth(utilities - columns[out] + columns[new]) @ weights
        move = changes.argmax()
        chosen[new[move]], banned_until[new[move]] = True, step + rng.integers(1, 4)
        if out[move] >= 0:
            chosen[out[move]], banned_until[out[move]] = False, step + rng.integers(4, 11)
        yield chosen.copy()
