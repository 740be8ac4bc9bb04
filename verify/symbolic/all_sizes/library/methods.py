"""The methods of lists, sets, dicts and graphs that are read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from functools import reduce
from typing import Any

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each, extreme, kept, single, summed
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
from verify.symbolic.all_sizes.values.equality import SETS, equal, is_subset, require_hashable
from verify.symbolic.all_sizes.values.iteration import contains, contents, is_mapping, item_of, items, unpacked
from verify.symbolic.all_sizes.values.kinds import BoundMethod, CollectionRef, SymbolicSequence, merged, opened
from verify.symbolic.all_sizes.values.operators import kind_of, set_operation
from verify.symbolic.all_sizes.values.positions import numbered
from verify.symbolic.all_sizes.values.stores import current, start_afresh, write
from verify.symbolic.logic import terms
from verify.symbolic.proofs import facts
from verify.symbolic.syntax.operators import Operator

Method = Callable[..., Any]
METHODS: dict[tuple[Any, str], Method] = {}
_SET_OPERATORS = {"union": Operator.OR, "intersection": Operator.AND, "difference": Operator.SUB}


def method(kinds: Any, *names: str) -> Callable[[Method], Method]:
    def register(function: Method) -> Method:
        METHODS.update({(kind, name): function for kind in kinds for name in names})
        return function

    return register


def own(owner: Any) -> CollectionRef:
    if not isinstance(owner, CollectionRef):
        now().refuse("a collection that was not made here is changed")
    return owner


def change_in_place(op: Operator, owner: Any, change: Any) -> None:
    kind = kind_of(own(owner))
    if kind is list and op is Operator.ADD:
        now().call(BoundMethod(owner, "extend"), (change,), {})
    elif kind is set and kind_of(change) in SETS and op in (Operator.OR, Operator.SUB):
        (_extend if op is Operator.OR else _subtract)(owner, change)
    else:
        now().refuse("this change in place is not read")


@method([list], "append")
@method([set], "add")
def _add(owner: Any, item: Any, /) -> None:
    if kind_of(owner) is set:
        require_hashable(item)
    write(own(owner), "add", [single(item)])


@method([list], "extend")
@method([set], "update")
def _extend(owner: Any, others: Any, /) -> None:
    blocks = (contents if kind_of(owner) is set else items)(others).blocks
    for block in blocks if kind_of(owner) is set else ():
        require_hashable(block.value)
    write(own(owner), "add", blocks)


@method([set], "difference_update")
def _subtract(owner: Any, others: Any, /) -> None:
    if own(owner).bucket:
        now().refuse("removing from this set is not read")
    write(owner, "remove", items(others).blocks)


@method([set], "discard")
def _discard(owner: Any, item: Any, /) -> None:
    require_hashable(item)
    _subtract(owner, (item,))


@method([set], "remove")
def _remove(owner: Any, item: Any, /) -> None:
    now().require(contains(owner, item), "what is removed is a member")
    _discard(owner, item)


@method([list], "sort")
def _sort(owner: Any, /, *, key: Any = None, reverse: Any = False) -> None:
    held = contents(owner)
    with now().watching() as watch:
        found = now().call(sorted, (held,), {"key": key, "reverse": reverse})
    if any(store is own(owner).store for store, _ in watch.reads):
        now().refuse("a list is looked at while it is sorted")
    start_afresh(own(owner), [("add", block) for block in contents(found).blocks])


@method([list], "pop")
def _pop(owner: Any, place: Any = -1, /) -> Any:
    if type(place) is not int or place not in (0, -1):
        now().refuse("`pop` is read only at the ends of a list")
    item, rest = item_of(owner, place), sliced(contents(owner), place + 1, place or None, None)
    start_afresh(own(owner), [("add", block) for block in rest.blocks])
    return item


@method([list], "insert")
def _insert(owner: Any, place: Any, item: Any, /) -> None:
    if type(place) is not int or place:
        now().refuse("`insert` is read only at the start of a list")
    start_afresh(own(owner), [("add", b) for b in joined(list, [[single(item)], contents(owner).blocks]).blocks])


@method([list], "reverse")
def _reverse(owner: Any, /) -> None:
    start_afresh(own(owner), [("add", block) for block in backwards(contents(owner)).blocks])


@method([list, *SETS], "copy")
def _copy(owner: Any, /) -> Any:
    return as_kind(kind_of(owner), contents(owner).blocks)


@method([list, tuple, range], "count")
def _count(owner: Any, item: Any, /) -> Any:
    return summed(contents(owner).blocks, lambda block: terms.choose(equal(block.value, item), 1, 0))


@method([list, tuple, range], "index")
def _index(owner: Any, item: Any, /) -> Any:
    now().require(contains(owner, item), "the item is in the list")
    found = [
        kept(b, equal(b.value[1], item))._replace(value=b.value[0]) for b in map(opened, numbered(contents(owner)))
    ]
    return merged(extreme(found, is_last=False))


def _combined(op: Operator) -> Method:
    def combine(owner: Any, /, *others: Any) -> Any:
        result = reduce(lambda a, b: SymbolicSequence(set, set_operation(op, a, contents(b))), others, contents(owner))
        return as_kind(kind_of(owner), result.blocks)

    return combine


for _name, _op in _SET_OPERATORS.items():
    method(SETS, _name)(_combined(_op))
method(SETS, "issubset")(lambda owner, other, /: is_subset(contents(owner), contents(other)))
method(SETS, "issuperset")(lambda owner, other, /: is_subset(contents(other), contents(owner)))
method(SETS, "isdisjoint")(
    lambda owner, other, /: terms.negation(
        now().call(bool, (SymbolicSequence(set, set_operation(Operator.AND, contents(owner), contents(other))),), {})
    )
)
for _name in ("keys", "values", "items"):
    method(DICTS, _name)(lambda owner, /, *, view=f"{_name} view": BoundMethod(owner, view))


@method(DICTS, "get")
def _get(owner: Any, key: Any, default: Any = None, /) -> Any:
    require_hashable(key)
    return got(current(owner), key, default)


@method([dict], "update")
def update(owner: Any, other: Any = (), /, **named: Any) -> None:
    if is_mapping(other) and kind_of(other) not in DICTS:
        now().refuse("a dict of this is not read")
    pairs = contents(BoundMethod(other, "items view")) if is_mapping(other) else items(other)
    blocks = each(pairs.blocks, lambda pair: unpacked(pair, 2))
    for block in blocks:
        require_hashable(block.value[0])
    if own(owner).store.factory:
        now().refuse("this dict is filled in two ways")
    note_settings(owner, "set", blocks)
    write(owner, "set", blocks)
    for name, value in named.items():
        set_item(owner, name, value)


@method([Counter], "update")
def count_into(owner: Any, others: Any, /) -> None:
    if is_mapping(others):
        now().refuse("a Counter of a dict is not read")
    for block in (blocks := items(others).blocks):
        require_hashable(block.value)
    note_settings(own(owner), "increase", ones := [block._replace(value=(block.value, 1)) for block in blocks])
    write(owner, "increase", ones)


method([list, tuple, *DICTS], "__getitem__")(lambda owner, key, /: item_of(owner, key))
method([list, tuple, *SETS, *DICTS], "__contains__")(lambda owner, key, /: contains(owner, key))


@method([int], "bit_length")
def _bit_length(number: Any, /) -> Any:
    if type(number) is int:
        return number.bit_length()
    bits, fact = facts.bit_length(terms.magnitude(number))
    now().note_fact(fact)
    return bits
