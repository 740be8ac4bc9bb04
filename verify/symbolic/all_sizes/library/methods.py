"""Models of the methods of lists, sets, dicts and numbers.

    numbers.count(a)            Σ i < n: (1 if numbers(i) = a else 0)
    found.append(a)             an entry in the log of `found`; see `values.stores`

To add one, write a function here under `@method([the classes], "its name")`. Its first argument is the owner.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from verify.symbolic.all_sizes.library.registry import method
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each, extreme, kept, single, summed
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.containers import (
    DICTS,
    as_kind,
    backwards,
    got,
    joined,
    note_settings,
    set_item,
    sliced,
)
from verify.symbolic.all_sizes.values.equality import SETS, equal, hashed, is_subset, require_hashable
from verify.symbolic.all_sizes.values.iteration import contains, contents, is_mapping, item_of, items, truth, unpacked
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    CollectionRef,
    DictPart,
    DictView,
    Pair,
    SymbolicDict,
    SymbolicSequence,
    Value,
    opened,
)
from verify.symbolic.all_sizes.values.operators import kind_of, set_operation
from verify.symbolic.all_sizes.values.positions import numbered
from verify.symbolic.all_sizes.values.stores import Verb, current, start_afresh, write
from verify.symbolic.logic import Bool, Int, terms
from verify.symbolic.proofs import digits, facts
from verify.symbolic.syntax.operators import Operator


def own(owner: Value) -> CollectionRef:
    """The owner, as something to write to. Only a collection that the code made itself may be changed."""
    if not isinstance(owner, CollectionRef):
        now().refuse("a collection that was not made here is changed")
    return owner


def change_in_place(op: Operator, owner: Value, change: Value) -> None:
    """`owner += change` for a list, and `owner |= change` or `owner -= change` for a set."""
    kind = kind_of(own(owner))
    if kind is list and op is Operator.ADD:
        now().call(BoundMethod(owner, "extend"), (change,), {})
    elif kind is set and kind_of(change) in SETS and op in (Operator.OR, Operator.SUB):
        (_add_all if op is Operator.OR else _difference_update)(owner, change)
    else:
        now().refuse("this change in place is not read")


# Several kinds of collection


@method([list, tuple, *DICTS], "__getitem__")
def _getitem(owner: Value, key: Value, /) -> Value:
    return item_of(owner, key)


@method([list, tuple, *SETS, *DICTS], "__contains__")
def _contains(owner: Value, member: Value, /) -> Bool:
    return contains(owner, member)


@method([list, *SETS], "copy")
def _copy(owner: Value, /) -> Value:
    return as_kind(kind_of(owner), contents(owner).blocks)


@method([list, tuple, range], "count")
def _count(owner: Value, item: Value, /) -> Int:
    return summed(contents(owner).blocks, lambda block: terms.choose(equal(block.value, item), 1, 0))


@method([list, tuple, range], "index")
def _index(owner: Value, item: Value, /) -> Value:
    now().require(contains(owner, item), "the item is in the list")
    found = [kept(b, equal(b.value[1], item)).with_value(b.value[0]) for b in map(opened, numbered(contents(owner)))]
    return merged(extreme(found, is_last=False))


# Lists


@method([list], "append")
def _append(owner: Value, item: Value, /) -> None:
    write(own(owner), Verb.ADD, [single(item)])


@method([list], "extend")
def _extend(owner: Value, others: Value, /) -> None:
    blocks = items(others).blocks
    write(own(owner), Verb.ADD, blocks)


@method([list], "sort")
def _sort(owner: Value, /, *, key: Value = None, reverse: Value = False) -> None:
    held = contents(owner)
    with now().watching() as watch:
        found = now().call(sorted, (held,), {"key": key, "reverse": reverse})
    if any(store is own(owner).store for store, _ in watch.reads):
        now().refuse("a list is looked at while it is sorted")
    start_afresh(own(owner), contents(found).blocks)


@method([list], "pop")
def _pop(owner: Value, place: Value = -1, /) -> Value:
    if type(place) is not int or place not in (0, -1):
        now().refuse("`pop` is read only at the ends of a list")
    item, rest = item_of(owner, place), sliced(contents(owner), place + 1, place or None, None)
    start_afresh(own(owner), rest.blocks)
    return item


@method([list], "insert")
def _insert(owner: Value, place: Value, item: Value, /) -> None:
    if type(place) is not int or place:
        now().refuse("`insert` is read only at the start of a list")
    start_afresh(own(owner), joined(list, [[single(item)], contents(owner).blocks]).blocks)


@method([list], "reverse")
def _reverse(owner: Value, /) -> None:
    start_afresh(own(owner), backwards(contents(owner)).blocks)


# Sets


@method([set], "add")
def _add(owner: Value, item: Value, /) -> None:
    require_hashable(item)
    write(own(owner), Verb.ADD, [single(item)])


@method([set], "update")
def _add_all(owner: Value, others: Value, /) -> None:
    blocks = hashed(contents(others)).blocks
    write(own(owner), Verb.ADD, blocks)


@method([set], "difference_update")
def _difference_update(owner: Value, others: Value, /) -> None:
    if own(owner).bucket:
        now().refuse("removing from this set is not read")
    write(own(owner), Verb.REMOVE, hashed(items(others)).blocks)


@method([set], "discard")
def _discard(owner: Value, item: Value, /) -> None:
    _difference_update(owner, (item,))


@method([set], "remove")
def _remove(owner: Value, item: Value, /) -> None:
    now().require(contains(owner, item), "what is removed is a member")
    _discard(owner, item)


@method(SETS, "union")
def _union(owner: Value, /, *others: Value) -> Value:
    return _combined(Operator.OR, owner, others)


@method(SETS, "intersection")
def _intersection(owner: Value, /, *others: Value) -> Value:
    return _combined(Operator.AND, owner, others)


@method(SETS, "difference")
def _difference(owner: Value, /, *others: Value) -> Value:
    return _combined(Operator.SUB, owner, others)


def _combined(op: Operator, owner: Value, others: Sequence[Value]) -> Value:
    result = contents(owner)
    for other in others:
        result = SymbolicSequence(set, set_operation(op, result, contents(other)))
    return as_kind(kind_of(owner), result.blocks)


@method(SETS, "issubset")
def _issubset(owner: Value, other: Value, /) -> Bool:
    return is_subset(contents(owner), contents(other))


@method(SETS, "issuperset")
def _issuperset(owner: Value, other: Value, /) -> Bool:
    return is_subset(contents(other), contents(owner))


@method(SETS, "isdisjoint")
def _isdisjoint(owner: Value, other: Value, /) -> Bool:
    shared = set_operation(Operator.AND, contents(owner), contents(other))
    return terms.negation(truth(SymbolicSequence(set, shared)))


# Dicts


@method(DICTS, "keys")
def _keys(owner: Value, /) -> DictView:
    return DictView(owner, DictPart.KEYS)


@method(DICTS, "values")
def _values(owner: Value, /) -> DictView:
    return DictView(owner, DictPart.VALUES)


@method(DICTS, "items")
def _items(owner: Value, /) -> DictView:
    return DictView(owner, DictPart.ITEMS)


@method(DICTS, "get")
def _get(owner: Value, key: Value, default: Value = None, /) -> Value:
    require_hashable(key)
    table = current(owner)
    assert isinstance(table, SymbolicDict)
    return got(table, key, default)


@method([dict], "update")
def update(owner: Value, other: Value = (), /, **named: Value) -> None:
    def entry(pair: Value) -> Pair:
        key, value = unpacked(pair, 2)
        return key, value

    if is_mapping(other) and kind_of(other) not in DICTS:
        now().refuse("a dict of this is not read")
    blocks = each(items(_items(other) if is_mapping(other) else other).blocks, entry)
    for block in blocks:
        require_hashable(block.value[0])
    table = own(owner)
    if table.store.factory:
        now().refuse("this dict is filled in two ways")
    note_settings(table, Verb.SET, blocks)
    write(table, Verb.SET, blocks)
    for name, value in named.items():
        set_item(table, name, value)


@method([Counter], "update")
def count_into(owner: Value, others: Value, /) -> None:
    if is_mapping(others):
        now().refuse("a Counter of a dict is not read")
    for block in (blocks := items(others).blocks):
        require_hashable(block.value)
    ones = [block.with_value((block.value, 1)) for block in blocks]
    note_settings(own(owner), Verb.INCREASE, ones)
    write(own(owner), Verb.INCREASE, ones)


# Numbers


@method([int], "bit_length")
def _bit_length(number: Int, /) -> Int:
    if type(number) is int:
        return number.bit_length()
    now().note_fact(facts.bit_length_suffices(size := terms.magnitude(number)))
    return digits.bit_length(size)
