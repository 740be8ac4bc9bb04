"""Where the items of a list stand, and which item stands at a position."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import any_one, exact, is_shuffled, matching, single, summed
from verify.symbolic.all_sizes.values.kinds import ItemBlock, SymbolicSequence, free_in, merged, opened
from verify.symbolic.logic import Bool, Int, Run, Term, for_all, over, ranking_of, terms, total, ways_to_precede

_WRITTEN_OUT = 16


def segments(blocks: Sequence[ItemBlock]) -> list[list[ItemBlock]]:
    """The blocks in groups, each wholly before the next. Within a group, items may come in turns."""
    groups: list[list[ItemBlock]] = []
    for block in blocks:
        start = next(
            (n for n, group in enumerate(groups) if not all(_all_before(b, block) for b in group)), len(groups)
        )
        groups[start:] = [[*(other for group in groups[start:] for other in group), block]]
    return groups


def _all_before(first: ItemBlock, second: ItemBlock) -> bool:
    own = {*first.indices, *second.indices}
    for left, right in zip(first.key, second.key):
        if type(left) is type(right) is int and left != right:
            return left < right
        if left != right or not own.isdisjoint(free_in(left)):
            break
    return False


def plain_items(sequence: SymbolicSequence) -> list[Any] | None:
    """The items, if they are so many and no more."""
    is_plain = all(not block.indices and block.condition is True for block in sequence.blocks)
    if is_plain and len(segments(sequence.blocks)) == len(sequence.blocks):
        return [block.value for block in sequence.blocks]
    return None


def length(sequence: SymbolicSequence) -> Int:
    if "length" not in sequence.cache:
        sequence.cache["length"] = summed(sequence.blocks)
    return sequence.cache["length"]  # type: ignore[no-any-return]


def remember_layout(sequence: SymbolicSequence, overrules: bool = False) -> None:
    size, spans = length(sequence), now().spans
    is_fit = (
        isinstance(size, Term) and size.op != "app" and not sequence.free and not any(map(is_shuffled, sequence.blocks))
    )
    if is_fit and (overrules or size not in spans):
        spans[size] = sequence


def numbered(sequence: SymbolicSequence) -> list[ItemBlock]:
    """Each item with its position, as a pair."""
    if "numbered" not in sequence.cache:
        found, offset = [], 0
        for group in segments([exact(block) for block in sequence.blocks if block.guard is not False]):
            group = list(map(opened, group))
            steady = _steady(group)
            for block, position in zip(group, steady or _positions(group)):
                found.append(block._replace(value=(terms.add(offset, position), block.value)))
            offset = terms.add(offset, terms.maximum(group[0].indices[0].stop, 0) if steady else summed(group))  # type: ignore[assignment]
        sequence.cache["numbered"] = found
    return sequence.cache["numbered"]  # type: ignore[no-any-return]


def count_before(group: Sequence[ItemBlock], block: ItemBlock, amount: Any = lambda _: 1) -> Int:
    return terms.add(
        *(
            over(total, other.indices, terms.choose(terms.conjunction([other.condition, way]), amount(other), 0))
            for other in map(opened, group)
            for way in ways_to_precede(other.key, block.key)
        )
    )


def _positions(group: list[ItemBlock], width: Callable[[ItemBlock], Int] = lambda _: 1) -> list[Int]:
    counts = [count_before(group, block, width) for block in group]
    if not any(_is_open_sum(count, set(block.indices)) for count, block in zip(counts, group)):
        return counts
    runs = [Run(b.indices, b.guard, b.key, count, width(b)) for b, count in zip(group, counts)]
    outer = sorted({i for run in runs for i in free_in(tuple(run)) - set(run.indices)}, key=lambda index: index.id)
    ranking = ranking_of(outer, runs, summed(group, width))
    return [ranking.position(number, *outer, *run.indices) for number, run in enumerate(runs)]


def sum_before(group: list[ItemBlock], block: ItemBlock) -> Int:
    """The sum of the values before one of the group's own items."""
    own = next((n for n, other in enumerate(group) if other.key == block.key), None)
    if own is None or not all(terms.is_natural(other.value) for other in group):
        return count_before(group, block, lambda other: other.value)
    if len(steps := {other.value for other in group}) == 1 and not free_in(step := steps.pop()):
        return terms.multiply(step, _positions(group)[own])
    return _positions(group, lambda other: other.value)[own]


def _steady(group: list[ItemBlock]) -> list[Int] | None:
    """The positions, if the conditions leave one item for each value of the first index."""
    if not all(block.indices and block.indices[0] in block.key for block in group) or free_in(tuple(group)):
        return None
    starts = {(b.indices[0].stop, b.key[: b.key.index(b.indices[0])]) for b in group}
    if len(starts) > 1 or free_in(min(starts)[1]) or all(b.guard is True for b in group):
        return None
    index = terms.index(group[0].indices[0].stop)
    count = summed(opened(block, {block.indices[0]: index}) for block in group)
    if len(group) == 1 == len(group[0].indices) or not _is_about_a_solution(count):
        return None
    return [b.indices[0] for b in group] if now().is_known(for_all(index, terms.equal(count, 1))) else None


def _is_about_a_solution(term: Any) -> bool:
    if not isinstance(term, Term):
        return False
    return (term.op == "app" and term.args[0].name.startswith("solution:")) or any(
        map(_is_about_a_solution, term.parts)
    )


def _is_open_sum(term: Any, indices: set[Term]) -> bool:
    if not isinstance(term, Term) or term.free.isdisjoint(indices):
        return False
    return term.op == "sum" or any(_is_open_sum(part, indices) for part in term.parts)


def _is_in_a_list(atom: Term) -> bool:
    return bool(atom.op == "app" and atom.args[0].ranking and atom.args[0].ranking[0].is_a_list)


def ranked(number: Int) -> tuple[Term, Int] | None:
    """A position and an offset, if the number is their sum."""
    for atoms, factor in terms.expanded(number).items():
        if len(atoms) == factor == 1 and _is_in_a_list(atoms[0]) and atoms[0].free:
            return atoms[0], terms.subtract(number, atoms[0])
    return None


def _stop_of_live(atom: Term) -> Any:
    """A position that the code holds is that of a real item, and so is below the length."""
    return atom.args[0].ranking[0].length_at(atom.args[1]) if _is_in_a_list(atom) else atom.stop


def is_surely_below(left: Int, right: Int) -> bool:
    return terms.is_never_positive(terms.add(terms.subtract(left, right), 1), _stop_of_live)


def same_number(left: Int, right: Int) -> Any:
    """Two positions in one list are equal if they belong to one item."""
    mine, theirs = ranked(left), ranked(right)
    if mine and theirs and mine[1] == theirs[1]:
        (function, arguments), (other, others) = mine[0].args, theirs[0].args
        outer = len(function.ranking[0].outer)
        if function.ranking[0] is other.ranking[0] and arguments[:outer] == others[:outer]:
            return function == other and terms.conjunction(map(terms.equal, arguments, others))
    if (mine or theirs) and (is_surely_below(left, right) or is_surely_below(right, left)):
        return False
    for atoms in terms.expanded(gap := terms.subtract(left, right)):
        if len(atoms) == 1 and atoms[0].op == "ite" and any(_holds_an_index(side) for side in atoms[0].args[1:]):
            factor, (condition, *sides) = terms.expanded(gap)[atoms], atoms[0].args
            cases = [terms.combination([(1, gap), (factor, side), (-factor, atoms[0])]) for side in sides]
            return terms.choose_truth(condition, *(same_number(case, 0) for case in cases))
    return terms.equal(left, right)


def _holds_an_index(number: Int) -> bool:
    return any(atom.op in ("index", "ite") for atoms in terms.expanded(number) for atom in atoms)


def candidates_at(sequence: SymbolicSequence, position: Int) -> list[tuple[Bool, Any]]:
    """The items that may stand at a position, each with the condition that it does. There may be none."""
    if isinstance(position, int) and (items := plain_items(sequence)) is not None and 0 <= position < len(items):
        return [(True, items[position])]
    found = map(any_one, matching(numbered(sequence), lambda place: same_number(place, position)))
    return [case for case in found if case[0] is not False]


def item_at(sequence: SymbolicSequence, position: Int) -> Any:
    """The position is known to be in range."""
    return merged(candidates_at(sequence, position))


def span(count: Int, start: Int = 0, step: int = 1, kind: type = range) -> SymbolicSequence:
    """start, start + step, and so on."""
    reader = now()
    if isinstance(count, int) and count <= _WRITTEN_OUT:
        blocks: Sequence[ItemBlock] = [single(number, number) for number in range(count)]
    elif count in reader.spans:
        blocks = [block._replace(value=block.value[0]) for block in numbered(reader.spans[count])]
    else:
        reader.extents.append(count)
        index = terms.index(count)
        blocks = [ItemBlock((index,), True, index, (0, index))]
    return SymbolicSequence(
        kind, tuple(b._replace(value=terms.add(start, terms.multiply(step, b.value))) for b in blocks)
    )


def without_copies(sequence: SymbolicSequence) -> SymbolicSequence:
    """A list that repeats each item a varying number of times is easier to reason about by position."""

    def is_repeating(block: ItemBlock) -> bool:
        count = block.indices[-1] if len(block.indices) == 2 else None
        return bool(count and block.indices[0] in count.free and count not in free_in((block.guard, block.value)))

    if len(sequence.blocks) != 1 or not is_repeating(sequence.blocks[0]) or is_shuffled(sequence.blocks[0]):
        return sequence
    index = terms.index(length(sequence))
    return SymbolicSequence(sequence.kind, (ItemBlock((index,), True, item_at(sequence, index), (0, index)),))
