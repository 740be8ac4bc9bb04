"""Models of `sorted`, `min` and `max`.

    sorted(numbers)       numbers(i) for each i < n, in the order of (numbers(i), i)
    max(numbers)          numbers(i) at the least i with no j < n such that numbers(i) < numbers(j)

Sorting moves nothing: it only gives the blocks new keys. `max` comes with the obligation that n > 0.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial, reduce
from typing import TypeAlias

from verify.symbolic.all_sizes.library.registry import NOT_GIVEN, models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import any_one, each, exact, extreme, is_before, kept, some
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.equality import form_of, sort_key
from verify.symbolic.all_sizes.values.iteration import items
from verify.symbolic.all_sizes.values.kinds import CollectionRef, ItemBlock, SymbolicSequence, Value, opened
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import plain_items
from verify.symbolic.all_sizes.values.stores import new
from verify.symbolic.logic import Bool, Int, ItemFamily, Key, Shuffle, terms
from verify.symbolic.proofs import facts

Keyed: TypeAlias = tuple[Value, tuple[Int, ...]]
"""An item, and the numbers that it is ordered by."""


def _keyed(iterable: Value, key: Value) -> tuple[ItemBlock[Keyed], ...]:
    forms: set[Hashable] = set()

    def with_key(item: Value) -> Keyed:
        ordered_by = item if key is None else now().call(key, (item,), {})
        numbers = sort_key(ordered_by)
        forms.add(form_of(ordered_by))
        return item, numbers

    blocks = each(items(iterable).blocks, with_key)
    if len(forms) > 1:
        now().refuse("values of different kinds are put in order")
    return blocks


@models(sorted)
def _sorted(iterable: Value, /, *, key: Value = None, reverse: Value = False) -> CollectionRef:
    if type(reverse) is not bool:
        now().refuse("`reverse` must be a constant")

    def in_place(block: ItemBlock[Keyed]) -> ItemBlock:
        item, numbers = block.value
        # Ties keep their order. Without a key function they are equal, so an unknown order among them can be dropped.
        old: Key = tuple(0 if key is None and isinstance(part, Shuffle) else part for part in block.key)
        return block.with_value(item)._replace(
            key=(0, *(terms.multiply(-1 if reverse else 1, n) for n in numbers), *old)
        )

    return new(list, list(map(in_place, _keyed(iterable, key))))


@models(min)
def _min(first: Value, /, *others: Value, key: Value = None, default: Value = NOT_GIVEN) -> Value:
    return _best(first, others, key, default, is_greatest=False)


@models(max)
def _max(first: Value, /, *others: Value, key: Value = None, default: Value = NOT_GIVEN) -> Value:
    return _best(first, others, key, default, is_greatest=True)


def _best(first: Value, others: tuple[Value, ...], key: Value, default: Value, is_greatest: bool) -> Value:
    if others and default is not NOT_GIVEN:
        now().refuse("a default is given with several arguments")
    blocks = _keyed((first, *others) if others else first, key)
    blocks = tuple(block._replace(once=True) if key is None else exact(block) for block in blocks)

    def is_beaten_by(block: ItemBlock[Keyed], rival: ItemBlock[Keyed]) -> Bool:
        mine, theirs = block.value[1], rival.value[1]
        return is_before(mine, theirs) if is_greatest else is_before(theirs, mine)

    few = plain_items(SymbolicSequence(list, blocks))
    if few and key is None and all(kind_of(item) is int for item, _ in few):
        return reduce(terms.maximum if is_greatest else terms.minimum, (itself for _, (itself,) in few))
    best = [
        kept(block, terms.negation(some(blocks, partial(is_beaten_by, block)))).with_value(block.value[0])
        for block in map(opened, blocks)
    ]
    if default is NOT_GIVEN:
        now().require(some(blocks), f"`{'max' if is_greatest else 'min'}` has an item")
    if any(block.indices for block in blocks):
        families = tuple(ItemFamily(block.indices, block.guard, block.value[1]) for block in blocks)
        now().note_fact(facts.extreme_exists(families, is_greatest))
    # Of several best items Python takes the first. Without a key function they are equal, so any will do.
    cases = list(map(any_one, best)) if key is None else extreme(best, is_last=False)
    return merged(cases if default is NOT_GIVEN else [*cases, (True, default)])
