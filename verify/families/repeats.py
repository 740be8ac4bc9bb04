"""Each value once: the members of a set, the keys of a dict, and the vertices of a graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from verify.families.blocks import definite, every, exact, is_before, pinned, some
from verify.families.context import now
from verify.families.equality import SETS, equal, may_be_equal
from verify.families.forms import form, named
from verify.families.positions import segments
from verify.families.values import Block, Seq, free_in, opened
from verify.logic import Bool, Function, Int, Shuffle, Term, exists, facts, over, terms
from verify.smt import notes


class FirstMention(NamedTuple):
    """What an order stands for: where, among `mentions`, the value of `block` first comes."""

    outer: tuple[Term, ...]
    block: Block
    mentions: tuple[Block, ...]


def shuffled(blocks: Sequence[Block], name: str = "", around: Sequence[Int] = ()) -> list[Block]:
    """The same items in any order. Without a name, that order is like no other."""
    if len(blocks) == 1 and not blocks[0].indices:
        return list(blocks)
    name, around = (name, around) if name else (str(now().tick()), now().indices)
    ranks = (terms.apply(Function(f"order:{name}.{n}"), *around, *block.indices) for n, block in enumerate(blocks))
    return [b._replace(key=(0, Shuffle(rank), n, *b.indices)) for n, (b, rank) in enumerate(zip(blocks, ranks))]


def _repeats(block: Block, blocks: Sequence[Block], in_any_order: bool) -> Bool:
    def is_earlier_twin(other: Block) -> Bool:
        same = equal(other.value, block.value)
        return same and terms.conjunction([same, is_before(other.key, block.key, in_any_order)])

    return some((other for other in blocks if may_be_equal(other.value, block.value)), is_earlier_twin)


def _is_always(block: Block, condition: Bool) -> bool:
    if block.guard is False or condition is True:
        return True
    with now().inside(block.guard, block.indices):
        return now().can_prove(condition)


def _marked(blocks: Sequence[Block], in_any_order: bool) -> list[Block]:
    """Blocks that only repeat others are left out, and in the rest `once` picks the first of each value."""
    for block in reversed(list(blocks)) if len(blocks) > 1 else ():
        repeats = _repeats(block, [other for other in blocks if other is not block], in_any_order)
        if repeats is not False and _is_always(block, repeats):
            blocks = [other for other in blocks if other is not block]
    onces = (terms.negation(_repeats(block, blocks, in_any_order)) for block in blocks)
    return [block._replace(once=_is_always(block, once) or once) for block, once in zip(blocks, onces)]


def _projected(block: Block) -> Block:
    """Indices that the value does not depend on become a condition."""
    used = free_in(block.value) & set(block.indices)
    needed = tuple(index for index in block.indices if index in used)
    others = [index for index in block.indices if index not in used]
    return pinned(Block(needed, over(exists, others, block.guard), block.value, ()))


def _by_value(blocks: Sequence[Block]) -> list[Block] | None:
    """One block for each pattern of values, or None if that changes nothing."""
    found: dict[Any, Block] = {}
    for block in (named(_projected(block), "value") for block in blocks):
        pattern = block.indices, form(block.value)
        guards = [block.guard, pattern in found and found[pattern].guard]
        found[pattern] = block._replace(guard=terms.disjunction(guards))
    if sum(len(block.indices) + 1 for block in found.values()) == sum(len(block.indices) + 1 for block in blocks):
        return None
    return [b._replace(key=(n, *b.indices)) for n, b in enumerate(map(opened, found.values())) if b.guard is not False]


def _with_a_first(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """That each value has a first mention takes induction, so it is said where the search could not list them."""
    for block in blocks:
        if block.once is not True and _is_quantified(block.once):
            twins = [exact(other) for other in blocks if may_be_equal(other.value, block.value)]
            has_a_first = every([block], lambda b, twins=twins: some(twins, lambda twin: equal(twin.value, b.value)))  # type: ignore[misc]
            now().note_fact(facts.greatest_exists(True, has_a_first))
    return tuple(blocks)


def _is_quantified(claim: Any) -> bool:
    return isinstance(claim, Term) and (claim.op == "all" or any(map(_is_quantified, claim.parts)))


def distinct(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """Each value once, in no order that means anything."""
    found = _marked(definite(pinned(opened(block._replace(once=True))) for block in blocks), in_any_order=True)
    if any(block.once is not True for block in found) and (fewer := _by_value(found)) is not None:
        found = _marked(fewer, in_any_order=True)
    return _with_a_first(found)


def firsts(blocks: Sequence[Block]) -> tuple[Block, ...]:
    """The first of each value, in order."""
    found = _marked(definite(pinned(opened(exact(block))) for block in blocks), in_any_order=False)
    groups = segments(found)
    start = next((n for n, group in enumerate(groups) if any(b.once is not True for b in group)), len(groups))
    head, tail = ([block for group in part for block in group] for part in (groups[:start], groups[start:]))
    if any(block.indices for block in tail) and (fewer := _by_value(tail)) is not None:
        mentions = tuple(block._replace(once=True) for block in found)
        return _with_a_first(_in_order_of(mentions, [block._replace(once=True) for block in head], fewer))
    settled = (
        b if b.indices else b._replace(guard=now().settled(b.condition), once=True) if b.once is not True else b
        for b in found
    )
    return _with_a_first([block for block in settled if block.guard is not False])


def _in_order_of(mentions: tuple[Block, ...], head: list[Block], tail: list[Block]) -> list[Block]:
    """The proof then holds for any order of the tail. Lists that are made alike have the same."""
    outer = tuple(sorted(free_in(mentions), key=lambda index: index.id))
    name = notes("orders").setdefault(
        form((mentions, tuple(b._replace(key=()) for b in tail))), f"first{len(notes('orders'))}"
    )
    for number, block in enumerate(tail):
        notes("first mentions")[f"order:{name}.{number}"] = FirstMention(outer, block, mentions)
    parts = head, shuffled(tail, name, outer)
    return _marked([b._replace(key=(n, *b.key)) for n, part in enumerate(parts) for b in part], in_any_order=True)


def members(sequence: Seq) -> Seq:
    """What a loop over it sees."""
    if sequence.kind not in SETS:
        return sequence
    if sequence.order:
        return Seq(list, tuple(shuffled(sequence.blocks, sequence.order[0], sequence.order[1:])))
    # What could be proved about repeats may rest on the conditions here.
    key = f"members {[part.id for part in (*now().guard, *now().indices)]} {len(now().assumptions)}"
    if key not in sequence.cache:
        sequence.cache[key] = Seq(list, tuple(shuffled(distinct(sequence.blocks))))
    return sequence.cache[key]  # type: ignore[no-any-return]
