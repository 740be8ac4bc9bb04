"""Each value once: the members of a set, the keys of a dict, and the vertices of a graph.

    set(numbers)                numbers(i) for each i < n, once: if there is no j < i with numbers(j) = numbers(i)

A loop over a set may take its members in any order. So their keys start with an unknown function, a `Shuffle`, and
what is proved holds for every order.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import definite, every, exact, is_before, pinned, some
from verify.symbolic.all_sizes.values.equality import SETS, Spelling, equal, may_be_equal, spelling
from verify.symbolic.all_sizes.values.kinds import Item, ItemBlock, SymbolicSequence, free_in, opened
from verify.symbolic.all_sizes.values.positions import segments
from verify.symbolic.all_sizes.values.sameness import form, named
from verify.symbolic.logic import Bool, Function, Int, ItemFamily, Role, Shuffle, Term, exists, over, terms
from verify.symbolic.proofs import Fact, facts
from verify.symbolic.terms import ForAll, IndexVariable, Memo


class Mentions(NamedTuple):
    """The meaning of an unknown order: where a value with this pattern first comes among the blocks."""

    outer: tuple[IndexVariable, ...]
    pattern: str
    blocks: tuple[ItemBlock[Spelling], ...]


mentions_of = Memo[str, Mentions]()
"""By the name of the function that gives the order. It lets a reading be evaluated on a plain instance."""
_order_numbers = Memo[Hashable, int]()
_first_mentions = Memo[Bool, Fact]()
"""For a `once` that `_marked` made, the fact that some item of each value meets it."""


def shuffled(blocks: Sequence[ItemBlock[Item]], name: str = "", around: Sequence[Int] = ()) -> list[ItemBlock[Item]]:
    """The same items in an unknown order. The same name and `around` give the same order, and no name a new one."""
    if len(blocks) == 1 and not blocks[0].indices:
        return list(blocks)
    name, around = (name, around) if name else (str(now().tick()), now().indices)
    ranks = (
        terms.apply(Function(f"order:{name}.{n}", Role.ORDER), *around, *block.indices)
        for n, block in enumerate(blocks)
    )
    return [b._replace(key=(0, Shuffle(rank), n, *b.indices)) for n, (b, rank) in enumerate(zip(blocks, ranks))]


def _is_a_repeat(block: ItemBlock, blocks: Sequence[ItemBlock]) -> Bool:
    """Whether an earlier item among the blocks equals the block's item."""

    def is_earlier_twin(other: ItemBlock) -> Bool:
        same = equal(other.value, block.value)
        return same and terms.conjunction([same, is_before(other.key, block.key)])

    return some((exact(other) for other in blocks if may_be_equal(other.value, block.value)), is_earlier_twin)


def _is_always(block: ItemBlock, condition: Bool) -> bool:
    """Whether it is quickly proved that each of the block's items meets a condition."""
    if block.condition is False or condition is True:
        return True
    with now().inside(block.condition, block.indices):
        return now().can_prove(condition)


def _marked(blocks: Sequence[ItemBlock]) -> list[ItemBlock]:
    """Blocks that only repeat others are left out, and in the rest `once` picks the first of each value."""
    for block in reversed(list(blocks)) if len(blocks) > 1 else ():
        repeats = _is_a_repeat(block, [other for other in blocks if other is not block])
        if repeats is not False and _is_always(block, repeats):
            blocks = [other for other in blocks if other is not block]
    onces = (terms.negation(_is_a_repeat(block, blocks)) for block in blocks)
    marked = [
        block._replace(once=terms.conjunction([block.once, _is_always(block, once) or once]))
        for block, once in zip(blocks, onces)
    ]
    for before, after in zip(blocks, marked):
        if after.once is not before.once and _is_quantified(after.once) and (own := spelling(before.value)):
            twins = tuple(_labelled(b, found) for b in blocks if (found := spelling(b.value)) and found[0] == own[0])
            _first_mentions()[after.once] = facts.first_mention_exists(_labelled(before, own), twins)
    return marked


def _labelled(block: ItemBlock, spelt: Spelling) -> ItemFamily:
    return ItemFamily(block.indices, block.condition, block.key, label=spelt[1])


def _projected(block: ItemBlock) -> ItemBlock:
    """The same values over fewer indices: "u for each u, v with e(u, v)" becomes "u for each u with ∃ v: e(u, v)"."""
    used = free_in(block.value) & set(block.indices)
    needed = tuple(index for index in block.indices if index in used)
    others = [index for index in block.indices if index not in used]
    return pinned(ItemBlock(needed, over(exists, others, block.guard), block.value, ()))


def _by_value(blocks: Sequence[ItemBlock]) -> list[ItemBlock] | None:
    """The same values in no order, with one projected block for each form of value. None if that saves nothing."""
    found: dict[Hashable, ItemBlock] = {}
    for block in (named(_projected(block), "value") for block in blocks):
        pattern = block.indices, form(block.value)
        guards = [block.guard, pattern in found and found[pattern].guard]
        found[pattern] = block._replace(guard=terms.disjunction(guards))
    if sum(len(block.indices) + 1 for block in found.values()) == sum(len(block.indices) + 1 for block in blocks):
        return None
    return [opened(block) for block in found.values() if block.guard is not False]


def _with_a_first(blocks: Sequence[ItemBlock]) -> tuple[ItemBlock, ...]:
    """The blocks. That each value has a first mention takes induction, so the proof is told of it."""
    for block in blocks:
        if fact := _first_mentions().get(block.once):
            now().note_fact(fact)
    return tuple(blocks)


def _is_quantified(claim: Int) -> bool:
    return isinstance(claim, Term) and (isinstance(claim, ForAll) or any(map(_is_quantified, claim.parts)))


def _unordered(blocks: Iterable[ItemBlock]) -> list[ItemBlock]:
    """The same values, perhaps with repeats, in the simplest order: by block, and then by index."""
    return [block._replace(key=(n, *block.indices), once=True) for n, block in enumerate(blocks)]


def distinct(blocks: Sequence[ItemBlock]) -> tuple[ItemBlock, ...]:
    """Each value once. The keys give some order, which need not be one that Python would give."""
    found = _marked(_unordered(definite(pinned(opened(block)) for block in blocks)))
    if any(block.once is not True for block in found) and (fewer := _by_value(found)) is not None:
        found = _marked(_unordered(fewer))
    return _with_a_first(found)


def firsts(blocks: Sequence[ItemBlock]) -> tuple[ItemBlock, ...]:
    """Each value once, in the order of first mention, as in `list(dict.fromkeys(items))`.

    From the first block that may hold a repeat on, that order is hard to reason about. So where the values can be
    spelt, it is replaced by an unknown one.
    """
    found = _marked(definite(pinned(opened(block)) for block in blocks))
    groups = segments(found)
    start = next((n for n, group in enumerate(groups) if any(b.once is not True for b in group)), len(groups))
    head, tail = ([block for group in part for block in group] for part in (groups[:start], groups[start:]))
    if any(block.indices for block in tail) and all(spelling(block.value) for block in tail):
        rest = _marked(_unordered([*head, *(_by_value(tail) or tail)]))
        if [(block.key[0], block.once) for block in rest[: len(head)]] == [(n, True) for n in range(len(head))]:
            return _with_a_first([*(b._replace(key=(0, *b.key)) for b in head), *_in_order_of(tail, rest[len(head) :])])
    settled = (
        b._replace(guard=now().settled(b.condition), once=True) if not b.indices and b.once is not True else b
        for b in found
    )
    return _with_a_first([block for block in settled if block.guard is not False])


def _spelt(block: ItemBlock) -> Spelling:
    found = spelling(block.value)
    assert found is not None
    return found


def _in_order_of(mentions: Sequence[ItemBlock], blocks: Sequence[ItemBlock]) -> Iterator[ItemBlock]:
    """The blocks, ordered by an unknown function of their values. Mentions of the same form get the same function."""
    spelt = tuple(exact(block).with_value(_spelt(block)) for block in mentions)
    outer = tuple(sorted(free_in(spelt), key=lambda index: index.id))
    name = _order_numbers().setdefault(form(spelt), len(_order_numbers()))
    patterns = [block.value[0] for block in spelt]
    for block in blocks:
        pattern, numbers = _spelt(block)
        rank = Function(f"order:first{name}.{patterns.index(pattern)}", Role.ORDER)
        mentions_of()[rank.name] = Mentions(outer, pattern, spelt)
        yield block._replace(key=(1, Shuffle(terms.apply(rank, *outer, *numbers)), patterns.index(pattern), *numbers))


def comparable(blocks: Sequence[ItemBlock]) -> list[ItemBlock]:
    """The same items, in blocks whose keys may be compared without regard to `once`.

    `exact` blocks always are. Others are simpler, and are kept if two items have the same key just when they are equal.
    """

    def is_tied_if_equal(one: ItemBlock, other: ItemBlock) -> Bool:
        is_apart = terms.disjunction([is_before(one.key, other.key), is_before(other.key, one.key)])
        return terms.choose_truth(equal(one.value, other.value), terms.negation(is_apart), is_apart)

    is_fit = all(block.once is True for block in blocks) or (
        all(spelling(block.value) for block in blocks)
        and now().is_known(every(blocks, lambda one: every(blocks, partial(is_tied_if_equal, one))))
    )
    return list(blocks if is_fit else map(exact, blocks))


def members(sequence: SymbolicSequence) -> SymbolicSequence:
    """What a loop over the sequence sees. For a set, that is each member once, in an unknown order."""
    if sequence.kind not in SETS:
        return sequence
    if sequence.order:
        return SymbolicSequence(list, tuple(shuffled(sequence.blocks, sequence.order[0], sequence.order[1:])))
    # What could be proved about repeats may rest on the conditions here.
    place, known = (now().guard, now().indices, len(now().assumptions)), sequence.cache.members
    if place not in known:
        known[place] = SymbolicSequence(list, tuple(shuffled(distinct(sequence.blocks))))
    return known[place]
