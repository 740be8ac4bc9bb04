"""Where the items of a list stand, and which item stands at a position.

An item's position is the number of items whose keys come before its own:

    [0] + list(numbers)                   numbers(i) stands at 1 + i
    [x for x in numbers if x > 0]         numbers(i) stands at Σ j < i: (1 if numbers(j) > 0 else 0)

A sum like the second is hard for a solver. It is replaced by a function of i, from a `Ranking`, of which the search
knows a few facts, such as that different items have different positions.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeGuard

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import any_one, exact, is_shuffled, matching, single, summed
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.kinds import Item, ItemBlock, SymbolicSequence, Value, free_in, opened
from verify.symbolic.logic import (
    Bool,
    Int,
    ItemFamily,
    Role,
    Term,
    for_all,
    over,
    position_in,
    ranking_of,
    role_of,
    terms,
    total,
    ways_to_precede,
)
from verify.symbolic.logic.rankings import Ranking
from verify.symbolic.terms import Apply, IfThenElse, IndexVariable, SumOver

_WRITTEN_OUT = 16


def segments(blocks: Sequence[ItemBlock[Item]]) -> list[list[ItemBlock[Item]]]:
    """The blocks in groups, each wholly before the next. The items of one group's blocks may be interleaved."""
    groups: list[list[ItemBlock[Item]]] = []
    for block in blocks:
        start = next(
            (n for n, group in enumerate(groups) if not all(_all_before(b, block) for b in group)), len(groups)
        )
        groups[start:] = [[*(other for group in groups[start:] for other in group), block]]
    return groups


def _all_before(first: ItemBlock, second: ItemBlock) -> bool:
    """Whether constants in their keys put every item of one block before every item of the other."""
    own = {*first.indices, *second.indices}
    for left, right in zip(first.key, second.key):
        if type(left) is int and type(right) is int and left != right:
            return left < right
        if left != right or not own.isdisjoint(free_in(left)):
            break
    return False


def plain_items(sequence: SymbolicSequence[Item]) -> list[Item] | None:
    """The sequence's items as a list, if their number and order are constant. Otherwise None."""
    is_plain = all(not block.indices and block.condition is True for block in sequence.blocks)
    if is_plain and len(segments(sequence.blocks)) == len(sequence.blocks):
        return [block.value for block in sequence.blocks]
    return None


def length(sequence: SymbolicSequence) -> Int:
    if sequence.cache.length is None:
        sequence.cache.length = summed(sequence.blocks)
    return sequence.cache.length


def remember_layout(sequence: SymbolicSequence, overrules: bool = False) -> None:
    """Have `range(len(sequence))` run over the sequence's own indices, so that its numbers are plainly positions."""
    size, spans = length(sequence), now().spans
    if not isinstance(size, Term) or isinstance(size, Apply) or sequence.free or any(map(is_shuffled, sequence.blocks)):
        return
    if overrules or size not in spans:
        spans[size] = sequence


def numbered(sequence: SymbolicSequence[Item]) -> list[ItemBlock[tuple[Int, Item]]]:
    """The blocks of `enumerate(sequence)`."""
    if sequence.cache.numbered is None:
        found = []
        offset: Int = 0
        for group in segments([exact(block) for block in sequence.blocks if block.guard is not False]):
            group = list(map(opened, group))
            by_index = _positions_by_first_index(group)
            for block, position in zip(group, by_index or _positions(group)):
                found.append(block.with_value((terms.add(offset, position), block.value)))
            offset = terms.add(offset, terms.maximum(group[0].indices[0].length, 0) if by_index else summed(group))
        sequence.cache.numbered = found
    return sequence.cache.numbered


def count_before(
    group: Sequence[ItemBlock[Item]], block: ItemBlock, amount: Callable[[ItemBlock[Item]], Int] = lambda _: 1
) -> Int:
    """How many of the group's items come before the block's item, or the sum of an amount over them."""
    return terms.add(
        *(
            over(total, other.indices, terms.choose(terms.conjunction([other.condition, way]), amount(other), 0))
            for other in map(opened, group)
            for way in ways_to_precede(other.key, block.key)
        )
    )


def _positions(group: Sequence[ItemBlock[Item]], width: Callable[[ItemBlock[Item]], Int] = lambda _: 1) -> list[Int]:
    """For each block, the position of its item in the group, if each item takes up `width` places."""
    counts = [count_before(group, block, width) for block in group]
    if not any(_has_a_sum_of(count, set(block.indices)) for count, block in zip(counts, group)):
        return counts
    families = [ItemFamily(block.indices, block.condition, block.key, width(block)) for block in group]
    outer = sorted({i for one in families for i in free_in(tuple(one)) - set(one.indices)}, key=lambda index: index.id)
    ranking = ranking_of(outer, families)
    return [ranking.position(number, *outer, *family.indices) for number, family in enumerate(families)]


def sum_before(group: Sequence[ItemBlock[Int]], block: ItemBlock) -> Int:
    """The sum of the group's values before the block's item: what a running total holds in that round."""
    own = next((n for n, other in enumerate(group) if other.key == block.key), None)
    if own is None or not all(terms.is_natural(other.value) for other in group):
        return count_before(group, block, lambda other: other.value)
    if len(steps := {other.value for other in group}) == 1 and not free_in(step := steps.pop()):
        return terms.multiply(step, _positions(group)[own])
    return _positions(group, lambda other: other.value)[own]


def _positions_by_first_index(group: Sequence[ItemBlock]) -> list[Int] | None:
    """Each block's first index, if there is provably one item for each value of that index. Otherwise None.

    So it is for `[c for v in vertices for c in colours if chosen[v, c]]`, when each vertex has just one colour.
    """
    if not all(block.indices and block.indices[0] in block.key for block in group) or free_in(tuple(group)):
        return None
    starts = {(b.indices[0].length, b.key[: b.key.index(b.indices[0])]) for b in group}
    if len(starts) > 1 or free_in(starts.pop()[1]) or all(b.guard is True for b in group):
        return None
    index = terms.index(group[0].indices[0].length)
    count = summed(opened(block, {block.indices[0]: index}) for block in group)
    if len(group) == 1 == len(group[0].indices) or not _is_about_a_solution(count):
        return None
    return [b.indices[0] for b in group] if now().is_known(for_all(index, terms.equal(count, 1))) else None


def _is_about_a_solution(term: Int) -> bool:
    if role_of(term) is Role.SOLUTION:
        return True
    return isinstance(term, Term) and any(map(_is_about_a_solution, term.parts))


def _has_a_sum_of(term: Int, indices: set[IndexVariable]) -> bool:
    """Whether a Σ in the term depends on one of the indices."""
    if not isinstance(term, Term) or term.free.isdisjoint(indices):
        return False
    return isinstance(term, SumOver) or any(_has_a_sum_of(part, indices) for part in term.parts)


def _is_position(atom: Term) -> TypeGuard[Apply]:
    """Whether it is the position of an item in a list, as a `Ranking` gives it."""
    return (place := position_in(atom)) is not None and place.ranking.is_a_list


def _position_and_offset(number: Int) -> tuple[Apply, Int] | None:
    """A position in a list and an offset, if the number is their sum. Otherwise None."""
    for atoms, factor in terms.expanded(number).items():
        if len(atoms) == factor == 1 and _is_position(atom := atoms[0]) and atom.free:
            return atom, terms.subtract(number, atom)
    return None


def _strict_bound(atom: Term) -> Int | None:
    """A number that the atom is below. A position that the code holds is a real item's, and so below the length."""
    if not _is_position(atom):
        return atom.stop
    return _list_of(atom).length_at(atom.arguments)


def _list_of(position: Apply) -> Ranking:
    assert position.function.position_in
    return position.function.position_in.ranking


def is_surely_below(left: Int, right: Int) -> bool:
    """Whether bounds alone show that left < right."""
    return terms.is_never_positive(terms.add(terms.subtract(left, right), 1), _strict_bound)


def same_number(left: Int, right: Int) -> Bool:
    """`left == right`, in a form that fixes indices where it can. Two positions in a list are equal for one item."""
    mine, theirs = _position_and_offset(left), _position_and_offset(right)
    if mine and theirs and mine[1] == theirs[1]:
        one, other = mine[0], theirs[0]
        outer = len(_list_of(one).outer)
        if _list_of(one) is _list_of(other) and one.arguments[:outer] == other.arguments[:outer]:
            is_same_block = one.function == other.function
            return is_same_block and terms.conjunction(map(terms.equal, one.arguments, other.arguments))
    if (mine or theirs) and (is_surely_below(left, right) or is_surely_below(right, left)):
        return False
    gap = terms.subtract(left, right)
    for atoms, factor in terms.expanded(gap).items():
        match atoms:
            case [IfThenElse(condition, then, otherwise) as choice] if _may_hold_an_index(then, otherwise):
                gaps = [terms.combination([(1, gap), (factor, side), (-factor, choice)]) for side in (then, otherwise)]
                return terms.choose_truth(condition, same_number(gaps[0], 0), same_number(gaps[1], 0))
    return terms.equal(left, right)


def _may_hold_an_index(*numbers: Int) -> bool:
    atoms = (atom for number in numbers for product in terms.expanded(number) for atom in product)
    return any(isinstance(atom, IndexVariable | IfThenElse) for atom in atoms)


def candidates_at(sequence: SymbolicSequence[Item], position: Int) -> list[tuple[Bool, Item]]:
    """The items that may stand at a position, each with the condition that it does. There may be none."""
    if isinstance(position, int) and (items := plain_items(sequence)) is not None and 0 <= position < len(items):
        return [(True, items[position])]
    found = map(any_one, matching(numbered(sequence), lambda place: same_number(place, position)))
    return [case for case in found if case[0] is not False]


def item_at(sequence: SymbolicSequence, position: Int) -> Value:
    """`sequence[position]`, for a position that is known to be in range and not negative."""
    return merged(candidates_at(sequence, position))


def span(count: Int, start: Int = 0, step: int = 1, kind: type = range) -> SymbolicSequence[Int]:
    """The first `count` of the numbers start, start + step, start + 2·step, ..."""
    reader = now()
    blocks: Sequence[ItemBlock[Int]]
    if isinstance(count, int) and count <= _WRITTEN_OUT:
        blocks = [single(number, number) for number in range(count)]
    elif count in reader.spans:
        blocks = [block.with_value(block.value[0]) for block in numbered(reader.spans[count])]
    else:
        reader.extents.append(count)
        index = terms.index(count)
        blocks = [ItemBlock((index,), True, index, (0, index))]
    return SymbolicSequence(kind, tuple(b.with_value(terms.add(start, terms.multiply(step, b.value))) for b in blocks))


def without_copies(sequence: SymbolicSequence) -> SymbolicSequence:
    """The same list. If it is like `[x for x in numbers for _ in range(x)]`, it gets one index, the position.

    Proofs about a list that repeats each item a varying number of times are easier in that form.
    """
    match sequence.blocks:
        case [ItemBlock(indices=[item, copy]) as block] if item in copy.free:
            if copy not in free_in((block.guard, block.value)) and not is_shuffled(block):
                index = terms.index(length(sequence))
                by_position = ItemBlock((index,), True, item_at(sequence, index), (0, index))
                return SymbolicSequence(sequence.kind, (by_position,))
    return sequence
