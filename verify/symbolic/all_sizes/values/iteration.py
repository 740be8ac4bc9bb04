"""Python's protocols for any value: `for`, `len`, truth, `in`, unpacking and `[]`.

    len(numbers)                n
    bool(numbers)               n > 0
    a, b = numbers              numbers(0) and numbers(1), with the obligation that n = 2
    numbers[k]                  numbers(k), with the obligation that 0 ≤ k < n

An obligation stands for an exception: Python raises one where it does not hold.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import takewhile
from numbers import Number
from typing import Any

from reductions.problems import Problem
from verify.symbolic.all_sizes.reader import Unreachable, now
from verify.symbolic.all_sizes.values import graphs
from verify.symbolic.all_sizes.values.blocks import each, kept, single, some
from verify.symbolic.all_sizes.values.cases import by_cases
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
from verify.symbolic.all_sizes.values.equality import SETS, is_key, is_member, require_hashable
from verify.symbolic.all_sizes.values.kinds import (
    VIEWS,
    AttributeDict,
    BoundMethod,
    CollectionRef,
    DataView,
    DictPart,
    DictView,
    Either,
    NeighbourView,
    PendingIterator,
    Record,
    Symbolic,
    SymbolicDict,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    SymbolicText,
    UnreadValue,
    Value,
    either,
    is_number,
    is_truth,
    parts_of,
)
from verify.symbolic.all_sizes.values.positions import item_at, length, plain_items, remember_layout
from verify.symbolic.all_sizes.values.records import ATTRIBUTES, as_tuple, is_tuple
from verify.symbolic.all_sizes.values.repeats import members
from verify.symbolic.all_sizes.values.stores import MutableCollection, Verb, current
from verify.symbolic.logic import Bool, Int, terms

_MOST_CONSTANT_ITEMS = 64

_ITERABLES = (str, CollectionRef, SymbolicSequence, SymbolicDict, SymbolicGraph, PendingIterator, *VIEWS)


def lifted(constant: Any) -> Value:
    """A Python object from outside the code that is read, such as a global, as a value. It cannot be changed."""
    kind = type(constant)
    if kind is Fraction:
        return SymbolicFraction(constant.numerator, constant.denominator)
    is_data = isinstance(constant, Number | Collection | Problem) and kind not in (int, bool, str)
    if is_data and (kind not in (list, tuple, dict, range, *SETS) or len(constant) > _MOST_CONSTANT_ITEMS):
        return UnreadValue(f"this {kind.__name__} is not read")
    if kind is dict:
        pairs = ((lifted(key), lifted(value)) for key, value in constant.items())
        return SymbolicDict(dict, tuple(single(pair, place) for place, pair in enumerate(pairs)))
    if kind in (list, range, *SETS):
        return SymbolicSequence(kind, tuple(single(lifted(item), place) for place, item in enumerate(constant)))
    value: Value = tuple(map(lifted, constant)) if kind is tuple else constant
    return value


def contents(value: Value) -> SymbolicSequence:
    """The items of anything iterable. A set's may repeat, which is enough for `in`; a loop needs `items`."""
    if isinstance(value, Either):
        return _contents_of_either(value)
    match value := current(as_tuple(value)):
        case SymbolicSequence():
            return value
        case tuple() | str() if type(value) in (tuple, str):
            return SymbolicSequence(tuple, tuple(single(item, place) for place, item in enumerate(value)))
        case PendingIterator():
            return _exhausted(value)
        case SymbolicDict():
            return ordered_keys(value)
        case SymbolicGraph():
            return value.vertices
        case DictView(owner, part) if isinstance(table := current(owner), SymbolicDict):
            return _part_of_dict(table, part)
        case NeighbourView(graph, vertex, removals):
            if removals != _removals(graph):  # The view keeps to the old vertex, even if its name is added again.
                now().refuse("a view of neighbours is used after vertices were removed")
            return graphs.neighbours(graphs.current_graph(graph), vertex)
        case BoundMethod(owner, str(name)) if isinstance(graph := current(owner), SymbolicGraph):
            return _part_of_graph(graph, name)
        case UnreadValue(why):
            now().refuse(why)
    now().refuse("a loop over this is not read")


def _removals(graph: Value) -> int:
    return sum(verb is Verb.REMOVE_VERTEX for verb, _ in graph.store.log) if isinstance(graph, CollectionRef) else 0


def items(value: Value) -> SymbolicSequence:
    """What `for item in value` sees."""
    return members(contents(value))


def _exhausted(iterator: PendingIterator) -> SymbolicSequence:
    """All the items of an iterator at once. Python makes them one by one, so code that could tell is refused."""
    reader = now()
    if iterator.make is None or iterator.made_inside != reader.indices:
        reader.refuse("an iterator is used more than once")
    make, iterator.make = iterator.make, None
    # It is read to its end, where Python may stop early, so nothing in it may rule an instance out.
    with reader.ruling_nothing_out(), reader.watching() as watch:
        made = make()
    if watch.writes:
        reader.refuse("an iterator changes something as it goes")
    if any(isinstance(read, MutableCollection) and read.last_write > iterator.stamp for read, _ in watch.reads):
        reader.refuse("a collection is changed while an iterator over it waits")
    if any(isinstance(part, Symbolic) and part.is_pinned for block in made.blocks for part in parts_of(block.value)):
        reader.refuse("an iterator gives functions or iterators")
    return made


def _part_of_dict(table: SymbolicDict, part: DictPart) -> SymbolicSequence:
    if part is DictPart.KEYS:
        return ordered_keys(table)
    pairs = pairs_of(table)
    if part is DictPart.ITEMS:
        return pairs
    return SymbolicSequence(list, tuple(block.with_value(block.value[1]) for block in pairs.blocks))


def _part_of_graph(graph: SymbolicGraph, name: str) -> SymbolicSequence:
    """The items of `graph.<name>`."""
    if name in ("nodes", "adj"):
        return graph.vertices
    if name == "edges":
        return graphs.edges(graph)
    if name not in graphs.DEGREES:
        now().refuse("a loop over this is not read")
    return SymbolicSequence(list, each(graph.vertices.blocks, lambda v: (v, graphs.degree(graph, v, name))))


def _contents_of_either(value: Either) -> SymbolicSequence:
    """Two lists of the same constant length are merged item by item. Others follow each other, each guarded."""
    condition, sides = now().settled(value.condition), []
    for side, case in ((condition, value.then), (terms.negation(condition), value.otherwise)):
        if side is not False:
            with suppress(Unreachable), now().inside(side):
                sides.append((side, items(case)))
    match [plain_items(found) for _, found in sides]:
        case [list(mine), list(theirs)] if len(mine) == len(theirs):
            merged = (either(condition, one, other) for one, other in zip(mine, theirs))
            return SymbolicSequence(list, tuple(single(item, place) for place, item in enumerate(merged)))
    return joined(list, [[kept(block, side) for block in found.blocks] for side, found in sides])


def is_mapping(value: Value) -> bool:
    """Whether it is, or may be, a dict, or one of the views of a graph that act as one."""
    if isinstance(value, Either):
        return is_mapping(value.then) or is_mapping(value.otherwise)
    if isinstance(value, CollectionRef):
        return not value.bucket and value.store.kind in DICTS
    return isinstance(value, SymbolicDict | AttributeDict | NeighbourView | BoundMethod)


def size(value: Value) -> Int:
    """`len(value)`."""

    def of_one(case: Value) -> Int:
        if isinstance(case, PendingIterator):
            now().fail("`len` is not taken of an iterator")
        remember_layout(found := items(case))
        return length(found)

    return by_cases(value, of_one)


def truth(value: Value) -> Bool:
    """`bool(value)`."""

    def of_one(case: Value) -> Bool:
        if is_truth(case):
            return case
        if is_number(case):
            return terms.negation(terms.equal(case, 0))
        if isinstance(case, Record) and ATTRIBUTES in case.attributes and hasattr(case.cls, "__bool__"):
            answer = now().call(case.cls.__bool__, (case,), {})
            return answer if is_truth(answer) else now().refuse("this `__bool__` is not read")
        if case is None or type(as_tuple(case)) in (str, tuple):
            return bool(as_tuple(case))
        match case:
            case CollectionRef() | SymbolicSequence() | SymbolicDict() | SymbolicGraph():
                return some(contents(case).blocks)
            case DictView() | NeighbourView() | BoundMethod(member=str()):
                return some(contents(case).blocks)
        now().refuse("the truth of this value is not read")

    return by_cases(value, of_one)


def contains(container: Value, member: Value) -> Bool:
    """`member in container`."""

    def of_one(case: Value) -> Bool:
        if type(case) is str or _is_sequence_of(case, DataView):
            now().refuse("`in` on this is not read")
        match case := current(case):
            case SymbolicDict():
                return is_key(member, keys_of(case))
            case BoundMethod(owner, "edges") if isinstance(graph := current(owner), SymbolicGraph):
                if (
                    by_cases(member, lambda edge: is_tuple(edge) or _is_sequence_of(current(edge), list, tuple))
                    is not True
                ):
                    now().refuse("`in` on edges is read only for a tuple or a list")
                return graphs.is_joined(graph, *unpacked(member, 2))
        return (is_member if _is_scanned(case) else is_key)(member, contents(case).blocks)

    return by_cases(container, of_one)


def _is_scanned(container: Value) -> bool:
    """Whether `in` is known to compare item by item. Any other container is taken to hash what it is asked for."""
    match container:
        case DictView(_, part):
            return part is DictPart.VALUES
        case SymbolicSequence(kind):
            return kind in (list, tuple, range)
    return isinstance(container, PendingIterator) or is_tuple(container)


def iterable_now(value: Value) -> Value:
    """The value, which an iterator will go through later. Python checks at once that it can be gone through."""
    if isinstance(value, Either):
        iterable_now(value.then), iterable_now(value.otherwise)
    elif not (isinstance(value, _ITERABLES) or is_tuple(value)):
        now().refuse(value.why if isinstance(value, UnreadValue) else "a loop over this is not read")
    return value


def _is_sequence_of(value: Value, *kinds: type) -> bool:
    return isinstance(value, SymbolicSequence) and value.kind in kinds


def unpacked(value: Value, count: int) -> tuple[Value, ...]:
    """What `a, b, ... = value` assigns to `count` names."""
    value = as_tuple(value)
    if type(value) is tuple and len(value) == count:
        return value
    if isinstance(value, Either):
        tuples = by_cases(value, lambda case: unpacked(case, count))
        return tuple(by_cases(tuples, partial(_part_at, place)) for place in range(count))
    found = items(value)
    if (is_right := terms.equal(length(found), count)) is False:
        now().fail(f"there are {count} values to unpack")
    now().require(is_right, f"there are {count} values to unpack")
    return tuple(item_at(found, position) for position in range(count))


def _part_at(place: int, parts: Value) -> Value:
    assert isinstance(parts, tuple)
    return parts[place]


def item_of(owner: Value, key: Value) -> Value:
    """`owner[key]`, for a key that is no slice."""
    return by_cases(owner, lambda case: _item_of(case, key))


def _item_of(owner: Value, key: Value) -> Value:
    match owner:
        case CollectionRef(store, bucket=()) if store.kind is defaultdict and store.factory is not int:
            return bucket(owner, key)
        case NeighbourView(graph, vertex):
            return graphs.attributes_at(graph, vertex, key)
        case BoundMethod(graph, str(name)) if isinstance(current(graph), SymbolicGraph):
            return _item_of_graph(graph, name, key)
    match held := current(as_tuple(owner)):
        case SymbolicDict():
            require_hashable(key)
            return looked_up(held, key)
        case AttributeDict(data, part) if type(key) is str:
            return looked_up(data, (key, *part))
        case SymbolicGraph():
            return _item_of_graph(owner, "adj", key)
        case SymbolicText() | str() if type(key) is int and 0 <= key < len(start := _constant_start(held)):
            return start[key]
    if type(held) is not tuple and not _is_sequence_of(held, list, tuple, range):
        now().refuse("`[]` on this is not read")
    found = contents(held)
    return item_at(found, checked_position(key, length(found)))


def _constant_start(text: SymbolicText | str) -> str:
    if isinstance(text, str):
        return text
    return "".join(map(str, takewhile(lambda part: type(part) is str, text.parts)))


def _item_of_graph(graph: Value, name: str, key: Value) -> Value:
    """`graph.<name>[key]`."""
    if name in graphs.DEGREES:
        return graphs.degree(graphs.current_graph(graph), key, name)
    if name == "adj":
        graphs.neighbours(graphs.current_graph(graph), key)  # For its obligations: a missing vertex raises at once.
        return NeighbourView(graph, key, _removals(graph))
    if name == "nodes":
        return graphs.attributes_at(graph, key)
    if name == "edges":
        return graphs.attributes_at(graph, *unpacked(key, 2))
    now().refuse("`[]` on this is not read")
