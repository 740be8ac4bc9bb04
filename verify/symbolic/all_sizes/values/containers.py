"""Lists, sets and dicts: making them, looking things up in them, slicing them, and setting their items.

    squares = {i: x * x for i, x in enumerate(numbers)}
    squares[k]                  numbers(k)², with the obligation that 0 ≤ k < n
    numbers[::-1]               numbers(i) for each i < n, in the order of −i

`stores` keeps what is written to a collection, and `replay` works out what it then holds.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import product

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import each, extreme, matching, pinned, single, summed
from verify.symbolic.all_sizes.values.cases import branches, by_cases, merged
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
    DictUse,
    ItemBlock,
    Pair,
    SourceVertex,
    SymbolicDict,
    SymbolicSequence,
    Value,
    is_number,
)
from verify.symbolic.all_sizes.values.positions import is_surely_below, item_at, length, plain_items, span
from verify.symbolic.all_sizes.values.repeats import firsts
from verify.symbolic.all_sizes.values.stores import (
    LAYOUT,
    VALUES,
    Setting,
    Verb,
    log_of,
    logged,
    logged_pairs,
    new,
    write,
)
from verify.symbolic.logic import Bool, Int, Shuffle, terms
from verify.symbolic.terms import IndexVariable

DICTS = (dict, Counter, defaultdict)


def number(value: Value) -> Int:
    """The value as a whole number, where True is 1. Anything else is refused."""

    def checked(case: Value) -> Int:
        if case is None:
            now().fail("None is not used as a number")
        if not is_number(case):
            now().refuse(NAME_AS_NUMBER if isinstance(case, SourceVertex) else "only whole numbers are read here")
        return as_int(case)

    return by_cases(value, checked)


def as_kind(kind: type, blocks: Sequence[ItemBlock]) -> Value:
    """A new list, set, tuple or frozenset of these items."""
    if kind in SETS:
        for block in blocks:
            require_hashable(block.value)
    if kind is tuple and (items := plain_items(SymbolicSequence(tuple, tuple(blocks)))) is not None:
        return tuple(items)
    return new(kind, blocks) if kind in (list, set) else SymbolicSequence(kind, tuple(blocks))


# Looking into a dict


def values_under(pairs: Sequence[ItemBlock[Pair]], key: Value) -> list[ItemBlock]:
    """The blocks of `[value for k, value in pairs if k == key]`."""
    fitting = (block for block in pairs if may_be_equal(block.value[0], key))
    return list(map(pinned, matching(fitting, lambda other: equal(other, key))))


def increased(value: Value, amounts: Sequence[ItemBlock]) -> Value:
    """The value plus all the amounts. `note_settings` has seen to it that they are numbers."""

    def amount(block: ItemBlock) -> Int:
        assert is_number(block.value)
        return block.value

    return terms.add(number(value), summed(amounts, amount)) if amounts else value


def _note_use(table: SymbolicDict, use: DictUse) -> None:
    """Looking into a defaultdict of numbers may add a key. That is not logged, so nothing may ask for the keys too."""
    if table.kind is defaultdict:
        assert table.uses is not None
        table.uses.add(use)
        if len(table.uses) > 1:
            now().refuse("a defaultdict of numbers is asked for a key that it may lack, and for its keys")


def _keys(table: SymbolicDict) -> list[ItemBlock]:
    blocks = [*table.assigned, *table.added] if table.kind is not dict else table.assigned
    return [block.with_value(block.value[0]) for block in blocks]


def keys_of(table: SymbolicDict) -> list[ItemBlock]:
    """The keys, perhaps with repeats."""
    _note_use(table, DictUse.KEYS_ASKED_FOR)
    return _keys(table)


def ordered_keys(table: SymbolicDict) -> SymbolicSequence:
    """`list(table)`: each key once, in the order of insertion."""
    return SymbolicSequence(list, firsts(keys_of(table)))


def _value_for(table: SymbolicDict, key: Value) -> Value:
    """`table[key]`, where the key is known to be there, or a missing key counts as 0."""
    cases = extreme(values_under(table.assigned, key), is_last=True)
    amounts = values_under(table.added, key)
    return increased(merged(cases if table.kind is dict else [*cases, (True, 0)]), amounts)


def looked_up(table: SymbolicDict, key: Value) -> Value:
    """`table[key]`."""
    if table.kind is dict:
        now().require(is_member(key, keys_of(table)), "the key is in the dict")
    elif table.kind is defaultdict and not now().can_prove(is_member(key, _keys(table))):
        _note_use(table, DictUse.MISSING_KEY_LOOKED_UP)
    return _value_for(table, key)


def got(table: SymbolicDict, key: Value, default: Value) -> Value:
    """`table.get(key, default)`."""
    is_there: Bool = is_member(key, keys_of(table))
    if default is None and is_there is not False and now().can_prove(is_there):
        is_there = True
    return branches(is_there, lambda: _value_for(table, key), lambda: default)


def pairs_of(table: SymbolicDict) -> SymbolicSequence[Pair]:
    """`list(table.items())`."""
    return SymbolicSequence(list, each(ordered_keys(table).blocks, lambda key: (key, _value_for(table, key))))


# Positions and slices


def checked_position(position: Value, size: Int) -> Int:
    """The place that `sequence[position]` means, with the obligation that it is in range.

    A negative position counts from the end only if it is made of constants and indices, as in `row[i - 1]`. Any other
    must be proved not to be negative.
    """
    place = number(position)
    is_of_indices = all(isinstance(atom, IndexVariable) for atoms in terms.expanded(place) for atom in atoms)
    if is_of_indices and (terms.low_of(place) or 0) < 0:
        place = terms.choose(terms.at_most(0, place), place, terms.add(place, size))
    is_inside = terms.conjunction([terms.at_most(0, place), is_surely_below(place, size) or terms.below(place, size)])
    if now().simplified(is_inside) is False:
        now().fail("the index is in range")
    now().require(is_inside, "the index is in range")
    return place


def sliced(sequence: SymbolicSequence, start: Value, stop: Value, step: Value) -> SymbolicSequence:
    """`sequence[start:stop:step]`, for a constant step that is positive, and `sequence[::-1]`."""
    size = length(sequence)
    if start is None and stop is None and step in (None, -1):
        return sequence if step is None else backwards(sequence)
    step = 1 if step is None else step
    if type(step) is not int or step < 1:
        now().refuse("a slice with this step is not read")

    def clamped(given: Value, default: Int) -> Int:
        if given is None:
            return default
        place = number(given)
        return terms.choose(
            terms.at_most(0, place), terms.minimum(place, size), terms.maximum(terms.add(place, size), 0)
        )

    first = clamped(start, 0)
    count = terms.quotient(terms.add(terms.subtract(clamped(stop, size), first), step - 1), step)
    positions = span(count, first, step)
    return SymbolicSequence(sequence.kind, each(positions.blocks, lambda position: item_at(sequence, position)))


def backwards(sequence: SymbolicSequence) -> SymbolicSequence:
    def mirrored(part: Int | Shuffle) -> Int | Shuffle:
        return Shuffle(terms.multiply(-1, part.number)) if isinstance(part, Shuffle) else terms.multiply(-1, part)

    blocks = (block._replace(key=tuple(map(mirrored, block.key))) for block in reversed(sequence.blocks))
    return SymbolicSequence(sequence.kind, tuple(blocks))


def joined(kind: type, parts: Sequence[Sequence[ItemBlock]]) -> SymbolicSequence:
    """The items of all the parts, one part after another."""
    return SymbolicSequence(kind, tuple(b._replace(key=(n, *b.key)) for n, blocks in enumerate(parts) for b in blocks))


# Setting items


def note_settings(owner: CollectionRef, verb: Verb, pairs: Sequence[ItemBlock[Pair]]) -> None:
    """Refuse `collection[key] += amount` if, at any time, that key may hold something other than a number."""
    store = owner.store
    news = [Setting(verb, pair.value[0], is_number(pair.value[1])) for pair in pairs]
    store.settings += news
    if verb == Verb.INCREASE and not all(is_number(block.value) for block in logged(store.log, Verb.ADD)):
        now().refuse("only whole numbers are added to")
    for one, other in product(news, store.settings):
        is_mixed = Verb.INCREASE in (one.verb, other.verb) and not (one.is_number and other.is_number)
        if is_mixed and may_be_equal(one.key, other.key):
            now().refuse("only whole numbers are added to")


def set_item(owner: Value, key: Value, value: Value, verb: Verb = Verb.SET) -> None:
    """`owner[key] = value`, or with `Verb.INCREASE`, `owner[key] += value`."""
    refusal = "an item is set in something that is not a list or dict made here"
    if not isinstance(owner, CollectionRef) or owner.bucket:
        now().refuse(refusal)
    note_settings(owner, verb, [single((key, value))])
    kind = owner.store.kind
    if kind is list:
        position = checked_position(key, summed(logged(log_of(owner, (LAYOUT,)), Verb.ADD)))
        write(owner, verb, [single((position, value))], (VALUES,))
    elif kind in DICTS and owner.store.factory in (None, int):
        require_hashable(key)
        if must_be_there := kind is dict and verb == Verb.INCREASE:
            keys = [block.with_value(block.value[0]) for block in logged_pairs(log_of(owner, (LAYOUT,)), Verb.SET)]
            now().require(is_member(key, keys), "the key is in the dict")
        write(owner, verb, [single((key, value))], (VALUES,) if must_be_there else (LAYOUT, VALUES))
    else:
        now().refuse(refusal)


def bucket(owner: CollectionRef, key: Value) -> CollectionRef:
    """`owner[key]`, in a dict that makes a list or set for a key when it is first asked for."""
    require_hashable(key)
    found = CollectionRef(owner.store, owner.arguments, (key,))
    write(owner, Verb.SET, [single((key, found))], (LAYOUT,))
    return found
