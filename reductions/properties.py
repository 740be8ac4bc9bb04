"""Hypotheses and kept properties that several rules declare. Combine them with `|`."""

from collections.abc import Callable
from typing import Any

from reductions.problems.allocation import Allocation
from reductions.problems.problem import Problem

Hypotheses = dict[str, Callable[[Any], bool]]
Kept = dict[str, Callable[[Any, Any], bool]]


def _values(instance: Problem) -> set[int]:
    """An allocation instance's values. Other problems have none."""
    return set(instance.fields["values"].numbers(instance.values)) if isinstance(instance, Allocation) else set()


HAS_K: Hypotheses = {"k is given, not a budget": lambda source: source.k is not None}
K_AT_LEAST_N: Hypotheses = HAS_K | {"k ≥ n, the number of agents": lambda source: source.k >= source.population}

ZERO_ONE: Kept = {"adds only the values 0 and 1": lambda source, target: _values(target) <= _values(source) | {0, 1}}
TWO_AGENTS: Kept = {"two agents": lambda source, target: target.population == 2}
SAME_AGENTS: Kept = {"the same agents": lambda source, target: target.population == source.population}
ENOUGH_PICKS: Kept = {"k ≥ n": lambda source, target: target.k >= target.population}
