"""Any value as a list of items, as a truth, or as something to look into."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction
from itertools import takewhile
from numbers import Number
from typing import Any

from reductions.problems import Problem
from verify.symbolic.all_sizes.reader import Dead, now
from verify.symbolic.all_sizes.values import graphs
from verify.symbolic.all_sizes.values.blocks import each, kept, single, some
from verify.symbolic.all_sizes.values.containers import (
    DICTS,
    bucket,
    checked_position,
    joined,
    keys_of,
    looked_up,
    ordered_keys,
    pairs_of,
)
from verify.symbolic.all_sizes.values.equality import SETS, is_member, require_hashable
from verify.symbolic.all_sizes.values.kinds import (
    AttributeDict,
    BoundMethod,
    CollectionRef,
    Either,
    PendingIterator,
    Record,
    SymbolicDict,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    SymbolicText,
    UnreadValue,
    by_cases,
    either,
    is_number,
    parts_of,
)
from verify.symbolic.all_sizes.values.positions import item_at, length, plain_items, remember_layout
from verify.symbolic.all_sizes.values.records import ATTRIBUTES, as_tuple
from verify.symbolic.all_sizes.values.repeats import members
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import Bool, Int, terms

_MOST_CONSTANT_ITEMS = 64


def lifted(value: Any) -> Any:
    """One of Python's own objects, from outside the code that is read. It cannot be changed."""
    if (kind := type(value)) is Fraction:
        return SymbolicFraction(value.numerator, value.denominator)
    is_data = isinstance(value, Number | Collection | Problem) and kind not in (int, bool, str)
    if is_data and (kind not in (list, tuple, dict, range, *SETS) or len(value) > _MOST_CONSTANT_ITEMS):
        return UnreadValue(f"this {kind.__name__} is not read")
    if kind in (list, range, *SETS, dict):
        blocks = tuple(single(lifted(item), n) for n, item in enumerate(value.items() if kind is dict else value))
        return SymbolicDict(dict, blocks) if kind is dict else SymbolicSequence(kind, blocks)
    return tuple(map(lifted, value)) if kind is tuple else value


def _forced(iterator: PendingIterator) -> SymbolicSequence:
    reader = now()
    if iterator.make is None or iterator.made_inside != reader.indices:
        reader.refuse("an iterator is used more than once")
    make, iterator.make = iterator.make, None
    # It is read to its end, where Python may stop early, so nothing in it may rule an instance out.
    modes, reader.ruled_out_by = reader.ruled_out_by, ()
    try:
        with reader.watching() as watch:
            made = make()
    finally:
        reader.ruled_out_by = modes
    if watch.writes:
        reader.refuse("an iterator changes something as it goes")
    if any(getattr(what, "last_write", 0) > iterator.stamp for what, _ in watch.reads):
        reader.refuse("a collection is changed while an iterator over it waits")
    if any(getattr(part, "is_pinned", False) for block in made.blocks for part in parts_of(block.value)):
        reader.refuse("an iterator gives functions or iterators")
    return made


def _viewed(view: BoundMethod) -> SymbolicSequence:
    owner, name = current(view.owner), view.member
    if isinstance(owner, SymbolicDict) and name in ("keys view", "items view", "values view"):
        if name == "keys view":
            return ordered_keys(owner)
        pairs = pairs_of(owner)
        return (
            pairs
            if name == "items view"
            else SymbolicSequence(list, tuple(b._replace(value=b.value[1]) for b in pairs.blocks))
        )
    if isinstance(owner, SymbolicGraph) and name in ("nodes", "adj", "edges"):
        return graphs.edges(owner) if name == "edges" else owner.vertices
    if isinstance(owner, SymbolicGraph) and type(name) is tuple:
        return graphs.around(owner, name[0])
    if isinstance(owner, SymbolicGraph) and name in graphs.DEGREES:
        return SymbolicSequence(list, each(owner.vertices.blocks, lambda v: (v, graphs.degree(owner, v, name))))
    now().refuse("a loop over this is not read")


def _one_of_two(value: Either) -> SymbolicSequence:
    condition, sides = now().settled(value.condition), []
    for side, case in ((condition, value.then), (terms.negation(condition), value.otherwise)):
        if side is not False:
            with suppress(Dead), now().inside(side):
                sides.append((side, items(case)))
    plain: list[Any] = [plain_items(found) for _, found in sides]
    if len(plain) == 2 and None not in plain and len(plain[0]) == len(plain[1]):
        return SymbolicSequence(
            list, tuple(single(either(condition, *pair), place) for place, pair in enumerate(zip(*plain)))
        )
    return joined(list, [[kept(block, side) for block in found.blocks] for side, found in sides])


def is_mapping(value: Any) -> bool:
    """Whether it is, or may be, a dict, or one of the views of a graph that act as one."""
    if isinstance(value, Either):
        return is_mapping(value.then) or is_mapping(value.otherwise)
    if isinstance(value, AttributeDict):
        return True
    if isinstance(value, BoundMethod):
        return not str(value.member).endswith(" view")
    return isinstance(value, SymbolicDict) or (
        isinstance(value, CollectionRef) and not value.bucket and value.store.kind in DICTS
    )


def contents(value: Any) -> SymbolicSequence:
    """The items of anything iterable, among which a set's may repeat."""
    if isinstance(value, Either):
        return _one_of_two(value)
    value = current(as_tuple(value))
    if type(value) in (tuple, str):
        return SymbolicSequence(tuple, tuple(map(single, value, range(len(value)))))
    if isinstance(value, SymbolicSequence):
        return value
    if isinstance(value, PendingIterator | BoundMethod):
        return _forced(value) if isinstance(value, PendingIterator) else _viewed(value)
    if isinstance(value, SymbolicDict | SymbolicGraph):
        return ordered_keys(value) if isinstance(value, SymbolicDict) else value.vertices
    now().refuse(value.why if isinstance(value, UnreadValue) else "a loop over this is not read")


def items(value: Any) -> SymbolicSequence:
    return members(contents(value))


def size(value: Any) -> Int:
    def of_one(case: Any) -> Int:
        if isinstance(case, PendingIterator):
            now().fail("`len` is not taken of an iterator")
        remember_layout(found := items(case))
        return length(found)

    return by_cases(value, of_one)  # type: ignore[no-any-return]


def truth(value: Any) -> Bool:
    def of_one(case: Any) -> Bool:
        if is_number(case):
            return case if terms.is_truth(case) else terms.negation(terms.equal(case, 0))
        if isinstance(case, Record) and ATTRIBUTES in case.attributes and hasattr(case.cls, "__bool__"):
            answer = now().call(case.cls.__bool__, (case,), {})
            return answer if terms.is_truth(answer) else now().refuse("this `__bool__` is not read")  # type: ignore[no-any-return]
        if case is None or type(as_tuple(case)) in (str, tuple):
            return bool(as_tuple(case))
        if isinstance(case, CollectionRef | SymbolicSequence | SymbolicDict | SymbolicGraph) or (
            isinstance(case, BoundMethod) and type(case.member) in (str, tuple)
        ):
            return some(contents(case).blocks)
        now().refuse("the truth of this value is not read")

    return by_cases(value, of_one)  # type: ignore[no-any-return]


def contains(container: Any, member: Any) -> Bool:
    def of_one(case: Any) -> Bool:
        if type(case) is str or getattr(case, "kind", None) is SymbolicGraph:
            now().refuse("`in` on this is not read")
        case = current(case)
        if isinstance(case, SymbolicDict) or getattr(case, "kind", None) in SETS:
            require_hashable(member)
        if (
            isinstance(case, BoundMethod)
            and case.member == "edges"
            and isinstance(graph := current(case.owner), SymbolicGraph)
        ):
            return graphs.is_joined(graph, *unpacked(member, 2))
        return is_member(member, keys_of(case) if isinstance(case, SymbolicDict) else contents(case).blocks)

    return by_cases(container, of_one)  # type: ignore[no-any-return]


def unpacked(value: Any, count: int) -> tuple[Any, ...]:
    if type(value := as_tuple(value)) is tuple and len(value) == count:
        return value
    if isinstance(value, Either):
        both = by_cases(value, lambda case: unpacked(case, count))
        return tuple(by_cases(both, lambda case, n=n: case[n]) for n in range(count))  # type: ignore[misc]
    found = items(value)
    if (is_right := terms.equal(length(found), count)) is False:
        now().fail(f"there are {count} values to unpack")
    now().require(is_right, f"there are {count} values to unpack")
    return tuple(item_at(found, position) for position in range(count))


def _start_of(text: SymbolicText | str) -> str:
    return text if isinstance(text, str) else "".join(takewhile(lambda part: type(part) is str, text.parts))


def _in_a_graph(graph: Any, view: Any, key: Any) -> Any:
    if view in graphs.DEGREES:
        return graphs.degree(current(graph), key, view)
    if view == "adj":
        graphs.around(current(graph), key)
        return BoundMethod(graph, (key,))
    if view not in ("nodes", "edges") and type(view) is not tuple:
        now().refuse("`[]` on this is not read")
    return graphs.attributes_at(
        graph, *(unpacked(key, 2) if view == "edges" else [key] if view == "nodes" else [*view, key])
    )


def item_of(owner: Any, key: Any) -> Any:
    def of_one(case: Any) -> Any:
        if (
            isinstance(case, CollectionRef)
            and not case.bucket
            and case.store.kind is defaultdict
            and case.store.factory is not int
        ):
            return bucket(case, key)
        graph, case = case.owner if isinstance(case, BoundMethod) else case, current(as_tuple(case))
        if isinstance(case, SymbolicDict):
            require_hashable(key)
            return looked_up(case, key)
        if isinstance(case, AttributeDict) and type(key) is str:
            return looked_up(case.data, (key, *case.part))
        if isinstance(current(graph), SymbolicGraph):
            return _in_a_graph(graph, getattr(case, "member", "adj"), key)
        if isinstance(case, SymbolicText | str) and type(key) is int and 0 <= key < len(start := _start_of(case)):
            return start[key]
        if type(case) is not tuple and getattr(case, "kind", None) not in (list, tuple, range):
            now().refuse("`[]` on this is not read")
        found = contents(case)
        return item_at(found, checked_position(key, length(found)))

    return by_cases(owner, of_one)
