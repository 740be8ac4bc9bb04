"""Telling whether two families are the same, but for the names of their indices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from verify.symbolic.all_sizes.values.blocks import is_before
from verify.symbolic.all_sizes.values.kinds import ItemBlock, Symbolic, opened
from verify.symbolic.logic import Int, Term, substitute, terms


def named(block: ItemBlock, tag: Any) -> ItemBlock:
    """The block with indices that are named by a tag and their places."""
    values: dict[Term, Int] = {}
    for place, index in enumerate(block.indices):
        values[index] = terms.index(substitute(index.stop, values), (tag, place))
    return opened(block, values)._replace(indices=tuple(values.values()))  # type: ignore[arg-type]


def order_of(blocks: Sequence[ItemBlock], depth: int = 0) -> tuple[Any, ...]:
    """Keys hold clock times, of which only the order counts."""
    left, right = ([named(b._replace(guard=True, value=None), (side, depth)).key for b in blocks] for side in "lr")
    return tuple(is_before(one, other) for one in left for other in right)


def form(value: Any, depth: int = 0) -> Any:
    """Something hashable that only equal values share."""
    if isinstance(value, ItemBlock):
        block = named(value, ("item", depth))
        return block.indices, block.guard, block.once, form(block.value, depth + 1)
    if type(value) is tuple:
        is_family = bool(value) and isinstance(value[0], ItemBlock)
        return *(form(part, depth) for part in value), order_of(value, depth) if is_family else None
    if isinstance(value, Symbolic) and not value.is_pinned:
        return type(value), form(tuple(getattr(value, part.name) for part in fields(value)), depth)  # type: ignore[arg-type]
    return type(value), value if isinstance(value, Term | int | str) else Same(value)


class Same:
    """Compared by identity."""

    def __init__(self, value: Any) -> None:
        self._value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other._value is self._value

    def __hash__(self) -> int:
        return id(self._value)
