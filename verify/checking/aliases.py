"""Names for the types of values that pass through every part of a check."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

Solution: TypeAlias = Hashable
"""A solution in the standard form that `Space.parse` gives, such as a frozenset of items or a tuple of choices."""
Json: TypeAlias = "bool | int | float | str | Sequence[Json] | Mapping[str, Json] | None"
JsonObject: TypeAlias = "dict[str, Json]"
