"""Lists, sets and dicts: what they hold, and looking things up in them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product
from typing import Any

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import (
    each,
    exact,
    extreme,
    is_before,
    kept,
    matching,
    pinned,
    single,
    some,
    summed,
)
from verify.symbolic.all_sizes.values.equality import (
    NAME_AS_NUMBER,
    SETS,
    as_int,
    equal,
    is_member,
    may_be_equal,
    require_hashable,
)
from verify.symbolic.all_sizes.values.kinds import (
    CollectionRef,
    ItemBlock,
    SourceVertex,
    SymbolicDict,
    SymbolicSequence,
    branches,
    by_cases,
    is_number,
    merged,
    opened,
)
from verify.symbolic.all_sizes.values.positions import (
    is_surely_below,
    item_at,
    length,
    numbered,
    plain_items,
    span,
    without_copies,
)
from verify.symbolic.all_sizes.values.repeats import firsts
from verify.symbolic.all_sizes.values.stores import CONTENTS, LAYOUT, VALUES, Log, kind_of_ref, log_of, new, write
from verify.symbolic.logic import Bool, Int, Shuffle, terms

DICTS = (dict, Counter, defaultdict)


def _blocks(log: Log, verb: str) -> tuple[ItemBlock, ...]:
    return tuple(block for done, block in log if done == verb)


def _for_key(blocks: Sequence[ItemBlock], key: Any) -> list[ItemBlock]:
    """The values that go with a key, among pairs."""
    fitting = (block for block in blocks if may_be_equal(block.value[0], key))
    return list(map(pinned, matching(fitting, lambda other: equal(other, key))))


def _amended(cases: list[tuple[Bool, Any]], added: list[ItemBlock]) -> Any:
    value = merged(cases)
    return terms.add(number(value), summed(added, lambda block: block.value)) if added else value


def _require_added_last(log: Log) -> None:
    pairs = product(_blocks(log, "increase"), _blocks(log, "set"))
    if any(may_be_equal(a.value[0], b.value[0]) and is_before(opened(a).key, opened(b).key) for a, b in pairs):
        now().refuse("an entry is added to and then set")


def _list(ref: CollectionRef, log: Log) -> SymbolicSequence:
    first = without_copies(SymbolicSequence(list, _blocks(log, "add")))
    assigned, added = _blocks(log, "set"), _blocks(log, "increase")
    if not assigned and not added:
        return first
    _require_added_last(log)

    def latest(pair: tuple[Int, Any]) -> Any:
        return _amended(
            [*extreme(_for_key(assigned, pair[0]), is_last=True), (True, pair[1])], _for_key(added, pair[0])
        )

    return SymbolicSequence(list, each(numbered(first), latest))


def _set(ref: CollectionRef, log: Log) -> SymbolicSequence:
    removed = list(map(exact, _blocks(log, "remove")))

    def stays(block: ItemBlock) -> ItemBlock:
        later = some(
            removed, lambda gone: terms.conjunction([equal(gone.value, block.value), is_before(block.key, gone.key)])
        )
        return kept(exact(block), terms.negation(later))

    return SymbolicSequence(set, tuple(stays(block) if removed else block for block in _blocks(log, "add")))


def _dict(ref: CollectionRef, log: Log) -> Any:
    if ref.bucket:
        return SymbolicSequence(ref.store.factory, tuple(_for_key(_blocks(log, "bucket"), ref.bucket[0])))
    _require_added_last(log)
    return SymbolicDict(
        ref.store.kind, tuple(map(exact, _blocks(log, "set"))), _blocks(log, "increase"), ref.store.uses
    )


CONTENTS.update({list: _list, set: _set, **dict.fromkeys(DICTS, _dict)})


def number(value: Any) -> Int:
    def checked(case: Any) -> Int:
        if case is None:
            now().fail("None is not used as a number")
        if not is_number(case):
            now().refuse(NAME_AS_NUMBER if isinstance(case, SourceVertex) else "only whole numbers are read here")
        return as_int(case)

    return by_cases(value, checked)  # type: ignore[no-any-return]


def _note_use(table: SymbolicDict, use: str) -> None:
    """Looking into a defaultdict of numbers may add a key. That is left out, so nothing may then ask for the keys."""
    if table.kind is defaultdict:
        table.uses.add(use)
        if len(table.uses) > 1:
            now().refuse("a defaultdict of numbers is asked for a key that it may lack, and for its keys")


def _keys(table: SymbolicDict) -> list[ItemBlock]:
    blocks = [*table.assigned, *table.added] if table.kind is not dict else table.assigned
    return [block._replace(value=block.value[0]) for block in blocks]


def keys_of(table: SymbolicDict) -> list[ItemBlock]:
    _note_use(table, "keys")
    return _keys(table)


def ordered_keys(table: SymbolicDict) -> SymbolicSequence:
    return SymbolicSequence(list, firsts(keys_of(table)))


def _value_for(table: SymbolicDict, key: Any) -> Any:
    """The key is in the dict, or the dict counts from 0."""
    start = [(True, 0)] if table.kind is not dict else []
    return _amended([*extreme(_for_key(table.assigned, key), is_last=True), *start], _for_key(table.added, key))


def looked_up(table: SymbolicDict, key: Any) -> Any:
    if table.kind is dict:
        now().require(is_member(key, keys_of(table)), "the key is in the dict")
    elif table.kind is defaultdict and not now().can_prove(is_member(key, _keys(table))):
        _note_use(table, "missing")
    return _value_for(table, key)


def got(table: SymbolicDict, key: Any, default: Any) -> Any:
    is_there = is_member(key, keys_of(table))
    is_there = (default is None and is_there is not False and now().can_prove(is_there)) or is_there
    return branches(is_there, lambda: _value_for(table, key), lambda: default)


def pairs_of(table: SymbolicDict) -> SymbolicSequence:
    return SymbolicSequence(list, each(ordered_keys(table).blocks, lambda key: (key, _value_for(table, key))))


def checked_position(position: Any, size: Int) -> Int:
    """Counting from the end is followed where an index plainly does so. Otherwise it must be shown not to happen."""
    place = number(position)
    if all(atom.op == "index" for atoms in terms.expanded(place) for atom in atoms) and (terms.low_of(place) or 0) < 0:
        place = terms.choose(terms.at_most(0, place), place, terms.add(place, size))
    is_inside = terms.conjunction([terms.at_most(0, place), is_surely_below(place, size) or terms.below(place, size)])
    if now().simplified(is_inside) is False:
        now().fail("the index is in range")
    now().require(is_inside, "the index is in range")
    return place


def sliced(sequence: SymbolicSequence, start: Any, stop: Any, step: Any) -> SymbolicSequence:
    size = length(sequence)
    if start is None and stop is None and step in (None, -1):
        return sequence if step is None else backwards(sequence)
    step = 1 if step is None else step
    if type(step) is not int or step < 1:
        now().refuse("a slice with this step is not read")

    def end(given: Any, default: Int) -> Int:
        if given is None:
            return default
        place = number(given)
        return terms.choose(
            terms.at_most(0, place), terms.minimum(place, size), terms.maximum(terms.add(place, size), 0)
        )

    first = end(start, 0)
    positions = span(terms.quotient(terms.add(terms.subtract(end(stop, size), first), step - 1), step), first, step)
    return SymbolicSequence(sequence.kind, each(positions.blocks, lambda position: item_at(sequence, position)))


def backwards(sequence: SymbolicSequence) -> SymbolicSequence:
    def mirrored(part: Any) -> Any:
        return Shuffle(mirrored(part.number)) if isinstance(part, Shuffle) else terms.multiply(-1, part)

    return SymbolicSequence(
        sequence.kind, tuple(b._replace(key=tuple(map(mirrored, b.key))) for b in reversed(sequence.blocks))
    )


def joined(kind: type, parts: Sequence[Sequence[ItemBlock]]) -> SymbolicSequence:
    return SymbolicSequence(kind, tuple(b._replace(key=(n, *b.key)) for n, blocks in enumerate(parts) for b in blocks))


def as_kind(kind: type, blocks: Sequence[ItemBlock]) -> Any:
    """A new list, set, tuple or frozenset."""
    if kind in SETS:
        for block in blocks:
            require_hashable(block.value)
    if kind is tuple and (items := plain_items(SymbolicSequence(tuple, tuple(blocks)))) is not None:
        return tuple(items)
    return new(kind, blocks) if kind in (list, set) else SymbolicSequence(kind, tuple(blocks))


def note_settings(owner: CollectionRef, verb: str, pairs: Sequence[ItemBlock]) -> None:
    """Nothing but a number may ever be where one is added, in whichever round or order."""
    store = owner.store
    news = [(verb, pair.value[0], is_number(pair.value[1])) for pair in pairs]
    store.settings += news
    if verb == "increase" and not all(is_number(block.value) for block in _blocks(store.log, "add")):
        now().refuse("only whole numbers are added to")
    for (one, key, is_whole), (other, place, is_too) in product(news, store.settings):
        if "increase" in (one, other) and not (is_whole and is_too) and may_be_equal(key, place):
            now().refuse("only whole numbers are added to")


def set_item(owner: Any, key: Any, value: Any, verb: str = "set") -> None:
    kind = kind_of_ref(owner) if isinstance(owner, CollectionRef) and not owner.bucket else None
    if kind:
        note_settings(owner, verb, [single((key, value))])
    if kind is list:
        key = checked_position(key, summed(_blocks(log_of(owner, (LAYOUT,)), "add")))
        write(owner, verb, [single((key, value))], (VALUES,))
    elif kind in DICTS and owner.store.factory in (None, int):
        require_hashable(key)
        if is_there := kind is dict and verb == "increase":
            known = [block._replace(value=block.value[0]) for block in _blocks(log_of(owner, (LAYOUT,)), "set")]
            now().require(is_member(key, known), "the key is in the dict")
        write(owner, verb, [single((key, value))], (VALUES,) if is_there else (LAYOUT, VALUES))
    else:
        now().refuse("an item is set in something that is not a list or dict made here")


def bucket(owner: CollectionRef, key: Any) -> CollectionRef:
    """The list or set that a dict makes for a key when it is first asked for."""
    require_hashable(key)
    found = CollectionRef(owner.store, owner.arguments, (key,))
    write(owner, "set", [single((key, found))], (LAYOUT,))
    return found
