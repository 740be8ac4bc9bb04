"""Questions about all the items of some blocks at once. Each gives a formula.

For the blocks of `[x for x in numbers if x > 0]`:

    some(blocks)                          ∃ i < n: numbers(i) > 0
    every(blocks, <value ≤ 9>)            ∀ i < n: numbers(i) > 0 → numbers(i) ≤ 9
    summed(blocks, <value>)               Σ i < n: (numbers(i) if numbers(i) > 0 else 0)
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from verify.symbolic.all_sizes.reader import Unreachable, now
from verify.symbolic.all_sizes.values.kinds import CollectionRef, Either, Item, ItemBlock, Value, free_in, holds, opened
from verify.symbolic.logic import (
    Bool,
    Int,
    ItemFamily,
    Key,
    Shuffle,
    any_of,
    exists,
    first,
    over,
    solved,
    terms,
    total,
    ways_to_precede,
)
from verify.symbolic.proofs import facts

Other = TypeVar("Other", bound=Value)
_WRITTEN_OUT = 4


def single(value: Item, place: int = 0) -> ItemBlock[Item]:
    """A block of just one item."""
    return ItemBlock((), True, value, (place,))


def kept(block: ItemBlock[Item], condition: Bool) -> ItemBlock[Item]:
    """Those of the block's items that meet a condition."""
    return block._replace(guard=terms.conjunction([block.guard, condition]))


def is_shuffled(block: ItemBlock) -> bool:
    """Whether the order of its items is unknown, as in a set."""
    return Shuffle in map(type, block.key)


def exact(block: ItemBlock[Item]) -> ItemBlock[Item]:
    """The same items, with `once` moved into the guard, so that the guard alone lets no repeat through."""
    return block._replace(guard=block.condition, once=True)


def is_before(first: Key, second: Key) -> Bool:
    return terms.disjunction(ways_to_precede(first, second))


def some(blocks: Iterable[ItemBlock[Item]], test: Callable[[ItemBlock[Item]], Bool] = lambda _: True) -> Bool:
    """Whether some item passes a test. The test must read no code, and may look at keys only in `exact` blocks."""
    return any_of(
        over(exists, block.indices, terms.conjunction([block.guard, test(block)])) for block in map(opened, blocks)
    )


def every(blocks: Iterable[ItemBlock[Item]], test: Callable[[ItemBlock[Item]], Bool]) -> Bool:
    return terms.negation(some(blocks, lambda block: terms.negation(test(block))))


def summed(blocks: Iterable[ItemBlock[Item]], amount: Callable[[ItemBlock[Item]], Int] = lambda _: 1) -> Int:
    """The sum of an amount over all items. By default it counts them."""
    return terms.add(*(over(total, b.indices, terms.choose(b.condition, amount(b), 0)) for b in map(opened, blocks)))


def each(blocks: Iterable[ItemBlock[Item]], work: Callable[[Item], Other]) -> tuple[ItemBlock[Other], ...]:
    """The blocks of `[work(item) for item in ...]`. The work may read code, but must change nothing outside itself."""
    reader, done = now(), []
    with reader.ruling_nothing_out(), reader.watching() as watch:
        for block in map(opened, blocks):
            if reader.simplified(block.guard) is not False:
                with (
                    suppress(Unreachable),
                    reader.inside(block.guard, block.indices, (watch.stamp, *block.key), block.once),
                ):
                    changed = block.with_value(work(block.value))
                    done.append(exact(changed) if holds(changed.value, CollectionRef) else changed)
    if watch.writes:
        reader.refuse("a function that is applied to each item also changes something")
    return tuple(done)


def pinned(block: ItemBlock[Item]) -> ItemBlock[Item]:
    """The same items, without the indices that the guard fixes: "f(i) for each i with i = k" becomes "f(k)"."""
    for place, index in reversed(list(enumerate(block.indices))):
        for part in terms.conjuncts(block.guard):
            if solution := solved(index, part):
                value, is_in_range = solution
                if free_in(value).isdisjoint(block.indices[place:]):
                    return pinned(opened(kept(block, is_in_range), {index: value}))
    return block


def written_out(blocks: Sequence[ItemBlock[Item]]) -> list[ItemBlock[Item]] | None:
    """A block for each item, in order, if there is one block with one index that has few values. Otherwise None."""
    if len(blocks) != 1 or len((block := blocks[0]).indices) != 1:
        return None
    index = block.indices[0]
    most = terms.high_of(index.length)
    if most is None or most > _WRITTEN_OUT or [part for part in block.key if index in free_in(part)] != [index]:
        return None
    return [kept(opened(block, {index: value}), terms.below(value, index.length)) for value in range(most)]


def matching(pairs: Iterable[ItemBlock[tuple[Item, Other]]], test: Callable[[Item], Bool]) -> list[ItemBlock[Other]]:
    """The blocks of `[b for a, b in pairs if test(a)]`. A `b` may be large, so it is copied only if `a` can pass."""
    found = []
    for pair in pairs:
        probe = opened(pair.with_value(pair.value[0])._replace(key=()))
        if (passes := test(probe.value)) is not False and pinned(kept(probe, passes)).guard is not False:
            whole = opened(pair.with_value(pair.value[1]), dict(zip(pair.indices, probe.indices)))
            found.append(kept(whole._replace(indices=probe.indices), passes))
    return found


def definite(blocks: Iterable[ItemBlock]) -> list[ItemBlock]:
    """The same items, with each block whose value is an `Either` split into a block for each side."""
    found = []
    for block in blocks:
        if isinstance(value := block.value, Either):
            sides = ((value.condition, value.then), (terms.negation(value.condition), value.otherwise))
            found += definite(kept(block, c)._replace(value=v, key=(*block.key, i)) for i, (c, v) in enumerate(sides))
        elif block.guard is not False:
            found.append(block)
    return found


def any_one(block: ItemBlock[Item]) -> tuple[Bool, Item]:
    """Whether a block has an item, and if so the one with the least indices."""
    block = pinned(exact(block))
    has_one = over(exists, block.indices, block.guard)
    while has_one is not False and not free_in(block.value).isdisjoint(block.indices):
        index, *others = block.indices
        block = opened(block, {index: first(index, over(exists, others, block.guard))})
    return has_one, block.value


def extreme(blocks: Sequence[ItemBlock[Item]], is_last: bool) -> list[tuple[Bool, Item]]:
    """The first or the last item, as cases for `merged`. If there is no item, no case holds."""

    def is_beaten_by(block: ItemBlock, rival: ItemBlock) -> Bool:
        return is_before(block.key, rival.key) if is_last else is_before(rival.key, block.key)

    blocks = [block for block in (opened(pinned(exact(block))) for block in blocks) if block.guard is not False]
    if all(block.value is blocks[0].value and free_in(block.value).isdisjoint(block.indices) for block in blocks):
        return [(some(blocks), blocks[0].value)] if blocks else []
    cases, is_plain = [], True
    for block in blocks:
        # `any_one` takes the least indices. If the key rises with them, that is the block's first item already.
        is_rising = (
            not is_last and tuple(part for part in block.key if free_in(part) & set(block.indices)) == block.indices
        )
        rivals = [other for other in blocks if other is not block or not is_rising]
        is_beaten = some(rivals, partial(is_beaten_by, block))
        cases.append(any_one(kept(block, terms.negation(is_beaten))))
        is_plain &= is_beaten is False or not block.indices
    if not is_plain:
        now().note_fact(facts.extreme_exists(tuple(ItemFamily(b.indices, b.guard, b.key) for b in blocks), is_last))
    return cases
