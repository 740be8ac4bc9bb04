"""Whether two values are written in the same way, but for the names of their indices.

Reading `[x + 1 for x in numbers]` twice gives "numbers(i) + 1 for each i < n" and "numbers(j) + 1 for each j < n".
These have the same `form`. No solver is asked, so values of different forms may still be equal.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from verify.symbolic.all_sizes.values.blocks import is_before
from verify.symbolic.all_sizes.values.kinds import Item, ItemBlock, Symbolic, Value, opened
from verify.symbolic.logic import Bool, Term, substitute, terms
from verify.symbolic.terms import IndexName, IndexVariable


def named(block: ItemBlock[Item], tag: IndexName) -> ItemBlock[Item]:
    """The block with its indices renamed to (tag, 0), (tag, 1) and so on."""
    names: dict[IndexVariable, IndexVariable] = {}
    for place, index in enumerate(block.indices):
        names[index] = terms.index(substitute(index.length, names), (tag, place))
    return opened(block, names)._replace(indices=tuple(names.values()))


def _order_of(blocks: Sequence[ItemBlock], depth: int) -> tuple[Bool, ...]:
    """For each two blocks, when an item of one precedes an item of the other. Keys hold times, which may differ."""
    left, right = ([named(b._replace(guard=True, value=None), (side, depth)).key for b in blocks] for side in "lr")
    return tuple(is_before(one, other) for one in left for other in right)


def form(value: Value, depth: int = 0) -> Hashable:
    """Something hashable that two values share only if they are equal."""
    if isinstance(value, ItemBlock):
        block = named(value, ("item", depth))
        return block.indices, block.guard, block.once, form(block.value, depth + 1)
    if type(value) is tuple:
        blocks = [part for part in value if isinstance(part, ItemBlock)]
        return *(form(part, depth) for part in value), _order_of(blocks, depth) if blocks else None
    kind: type = type(value)
    if isinstance(value, Symbolic) and not value.is_pinned:
        return kind, form(value.field_values(), depth)
    return kind, value if isinstance(value, Term | int | str) else _ByIdentity(value)


class _ByIdentity:
    def __init__(self, value: Value) -> None:
        self._value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ByIdentity) and other._value is self._value

    def __hash__(self) -> int:
        return id(self._value)
