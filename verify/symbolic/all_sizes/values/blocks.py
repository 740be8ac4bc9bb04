"""Asking about all the items of some blocks at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from verify.symbolic.all_sizes.reader import Dead, now
from verify.symbolic.all_sizes.values.kinds import CollectionRef, Either, ItemBlock, free_in, holds, opened
from verify.symbolic.logic import (
    Bool,
    Int,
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

_WRITTEN_OUT = 4


def single(value: Any, place: int = 0) -> ItemBlock:
    return ItemBlock((), True, value, (place,))


def kept(block: ItemBlock, condition: Bool) -> ItemBlock:
    return block._replace(guard=terms.conjunction([block.guard, condition]))


def is_shuffled(block: ItemBlock) -> bool:
    return Shuffle in map(type, block.key)


def exact(block: ItemBlock) -> ItemBlock:
    return block._replace(guard=block.condition, once=True)


def is_before(first: Key, second: Key) -> Bool:
    return terms.disjunction(ways_to_precede(first, second))


def some(blocks: Iterable[ItemBlock], test: Callable[[ItemBlock], Bool] = lambda _: True) -> Bool:
    """Whether some item passes a test, which runs no code. A test of keys needs `exact` blocks."""
    return any_of(
        over(exists, block.indices, terms.conjunction([block.guard, test(block)])) for block in map(opened, blocks)
    )


def every(blocks: Iterable[ItemBlock], test: Callable[[ItemBlock], Bool]) -> Bool:
    return terms.negation(some(blocks, lambda block: terms.negation(test(block))))


def summed(blocks: Iterable[ItemBlock], amount: Callable[[ItemBlock], Int] = lambda _: 1) -> Int:
    return terms.add(*(over(total, b.indices, terms.choose(b.condition, amount(b), 0)) for b in map(opened, blocks)))


def each(blocks: Iterable[ItemBlock], work: Callable[[Any], Any]) -> tuple[ItemBlock, ...]:
    """Do something with each item, which changes nothing that is older."""
    reader, done = now(), []
    with reader.watching() as watch:
        for block in map(opened, blocks):
            if reader.simplified(block.guard) is not False:
                with suppress(Dead), reader.inside(block.guard, block.indices, (watch.stamp, *block.key), block.once):
                    changed = block._replace(value=work(block.value))
                    done.append(exact(changed) if holds(changed.value, CollectionRef) else changed)
    if watch.writes:
        reader.refuse("a function that is applied to each item also changes something")
    return tuple(done)


def pinned(block: ItemBlock) -> ItemBlock:
    """The same items, without the indices that the guard fixes."""
    for place, index in reversed(list(enumerate(block.indices))):
        for part in terms.conjuncts(block.guard):
            found = solved(index, part)
            if found and terms.free_in(found[0]).isdisjoint(block.indices[place:]):
                return pinned(opened(kept(block, found[1]), {index: found[0]}))
    return block


def written_out(blocks: Sequence[ItemBlock]) -> list[ItemBlock] | None:
    """A block for each item, in order, if there is one index with few values."""
    if len(blocks) != 1 or len((block := blocks[0]).indices) != 1:
        return None
    index, most = block.indices[0], terms.high_of(block.indices[0].stop)
    if most is None or most > _WRITTEN_OUT or [part for part in block.key if index in free_in(part)] != [index]:
        return None
    return [kept(opened(block, {index: value}), terms.below(value, index.stop)) for value in range(most)]


def matching(pairs: Iterable[ItemBlock], test: Callable[[Any], Bool]) -> list[ItemBlock]:
    """The second of each pair whose first passes a test. The second may be large, so it is touched only if need be."""
    found = []
    for pair in pairs:
        probe = opened(pair._replace(value=pair.value[0], key=()))
        if (passes := test(probe.value)) is not False and pinned(kept(probe, passes)).guard is not False:
            whole = opened(pair._replace(value=pair.value[1]), dict(zip(pair.indices, probe.indices)))
            found.append(kept(whole._replace(indices=probe.indices), passes))
    return found


def definite(blocks: Iterable[ItemBlock]) -> list[ItemBlock]:
    """The same items, in blocks none of whose values is one of several."""
    found = []
    for block in blocks:
        if isinstance(value := block.value, Either):
            sides = ((value.condition, value.then), (terms.negation(value.condition), value.otherwise))
            found += definite(kept(block, c)._replace(value=v, key=(*block.key, i)) for i, (c, v) in enumerate(sides))
        elif block.guard is not False:
            found.append(block)
    return found


def any_one(block: ItemBlock) -> tuple[Bool, Any]:
    """Whether a block has an item, and the one with the least indices."""
    block = pinned(exact(block))
    has_one = over(exists, block.indices, block.guard)
    while has_one is not False and not free_in(block.value).isdisjoint(block.indices):
        index, *others = block.indices
        block = opened(block, {index: first(index, over(exists, others, block.guard))})
    return has_one, block.value


def extreme(blocks: Sequence[ItemBlock], is_last: bool) -> list[tuple[Bool, Any]]:
    """The first or the last item, as cases."""
    blocks = [block for block in (opened(pinned(exact(block))) for block in blocks) if block.guard is not False]
    if all(block.value is blocks[0].value and free_in(block.value).isdisjoint(block.indices) for block in blocks):
        return [(some(blocks), blocks[0].value)] if blocks else []
    cases, is_plain = [], True
    for block in blocks:
        # The least index is the first item already.
        is_rising = (
            not is_last and tuple(part for part in block.key if free_in(part) & set(block.indices)) == block.indices
        )
        rivals = [other for other in blocks if other is not block or not is_rising]
        is_beaten = some(rivals, lambda other, key=block.key: is_before(*(other.key, key)[:: -1 if is_last else 1]))  # type: ignore[misc]
        cases.append(any_one(kept(block, terms.negation(is_beaten))))
        is_plain &= is_beaten is False or not block.indices
    if not is_plain:
        now().note_fact(facts.greatest_exists(some(blocks), terms.disjunction(has_one for has_one, _ in cases)))
    return cases
