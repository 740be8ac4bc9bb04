"""Numbers and flags that a loop carries from round to round, where there is a formula for them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import exact, extreme, is_before, some, summed
from verify.symbolic.all_sizes.values.equality import as_int
from verify.symbolic.all_sizes.values.kinds import ItemBlock, free_in, is_number, merged
from verify.symbolic.all_sizes.values.positions import count_before, sum_before
from verify.symbolic.logic import Bool, Int, Term, power, substitute, terms

Runs = Callable[[ItemBlock], Bool]


class Adding(NamedTuple):
    """Each round multiplies by the factor, and adds its value."""

    factor: Int
    rounds: list[ItemBlock]

    def _after(self, initial: Int, count: Int, counts: Runs) -> Int:
        now().extents.append(count)

        def grown(round: ItemBlock) -> Int:
            later = terms.add(count, -1, terms.multiply(-1, count_before(self.rounds, round)))
            return terms.choose(counts(round), terms.multiply(round.value, power(self.factor, later)), 0)

        return terms.add(terms.multiply(initial, power(self.factor, count)), summed(self.rounds, grown))

    def so_far(self, initial: Any, block: ItemBlock) -> Any:
        if self.factor == 1:
            return terms.add(initial, sum_before(self.rounds, block))
        return self._after(initial, count_before(self.rounds, block), lambda other: is_before(other.key, block.key))

    def final(self, initial: Any, exits: list[ItemBlock], runs: Runs) -> Any:
        if self.factor == 1:
            return terms.add(initial, summed(self.rounds, lambda b: terms.choose(runs(b), b.value, 0)))
        return self._after(initial, summed(self.rounds, lambda b: terms.choose(runs(b), 1, 0)), runs)


class Flag(NamedTuple):
    """A round whose value is true sets the flag to `sticky`, and none sets it back."""

    sticky: bool
    rounds: list[ItemBlock]

    def so_far(self, initial: Any, block: ItemBlock) -> Any:
        is_set = some(self.rounds, lambda other: terms.conjunction([other.value, is_before(other.key, block.key)]))
        return terms.choose_truth(is_set, self.sticky, initial)

    def final(self, initial: Any, exits: list[ItemBlock], runs: Runs) -> Any:
        # If every round that leaves has set the flag, it does not matter which is first.
        setting = {block.indices: block.value for block in self.rounds if block.indices}
        is_moot = all(
            terms.conjunction([e.guard, terms.negation(setting.get(e.indices, False))]) is False for e in exits
        )
        is_set = some(self.rounds, lambda block: terms.conjunction([block.value, is_moot or runs(block)]))
        return terms.choose_truth(is_set, self.sticky, initial)


class UntilLeft(NamedTuple):
    """The round that leaves the loop is an exception to the formula, as in a search that counts its steps."""

    formula: Adding | Flag
    blank: Term
    ends: Sequence[ItemBlock]

    def so_far(self, initial: Any, block: ItemBlock) -> Any:
        return self.formula.so_far(initial, block)

    def final(self, initial: Any, exits: list[ItemBlock], runs: Runs) -> Any:
        last = [
            exit._replace(value=substitute(end.value, {self.blank: as_int(self.so_far(initial, exit))}))
            for exit in exits
            for end in self.ends
            if end.key == exit.key
        ]
        return merged([*extreme(last, is_last=False), (True, self.formula.final(initial, [], lambda _: True))])


Formula = Adding | Flag | UntilLeft


def formula_for(
    initial: Any, blank: Term, ends: Sequence[ItemBlock], ends_if_staying: Sequence[ItemBlock], blanks: set[Term]
) -> Formula | None:
    """`ends` holds the value at the end of each round, in terms of a blank for that at its start."""
    if formula := _fitting(initial, blank, ends, blanks):
        return formula
    is_known = all(is_number(end.value) and free_in(end.value) & blanks <= {blank} for end in ends)
    formula = _fitting(initial, blank, ends_if_staying, blanks) if is_known else None
    return formula and UntilLeft(formula, blank, ends)


def _fitting(initial: Any, blank: Term, ends: Sequence[ItemBlock], blanks: Collection[Term]) -> Adding | Flag | None:
    if not all(is_number(end.value) and terms.is_truth(end.value) == terms.is_truth(initial) for end in ends):
        return None

    def starting_at(start: int, change: Callable[[Any], Any] = lambda value: value) -> list[ItemBlock]:
        return [exact(end._replace(value=change(substitute(end.value, {blank: start})))) for end in ends]

    options: list[Adding | Flag] = []
    if terms.is_truth(initial):
        if all(end.value is True for end in starting_at(1)):
            options.append(Flag(True, starting_at(0)))
        if all(end.value is False for end in starting_at(0)):
            options.append(Flag(False, starting_at(1, terms.negation)))
    elif len(factors := {_factor_of(blank, end.value) for end in ends} or {1}) == 1 and factors.isdisjoint((None, 0)):
        factor: Any = factors.pop()
        if free_in(factor) <= set(now().indices):
            options.append(Adding(factor, starting_at(0)))
    return next((o for o in options if free_in(tuple(b.value for b in o.rounds)).isdisjoint(blanks)), None)


def _factor_of(blank: Term, end: Any) -> Int | None:
    """c, if a number is c × the blank plus something that does not depend on it."""
    choices = [
        (a[0], c) for a, c in terms.expanded(end).items() if len(a) == 1 and a[0].op == "ite" and blank in a[0].free
    ]
    if not choices:
        at_0 = substitute(end, {blank: 0})
        factor = terms.subtract(substitute(end, {blank: 1}), at_0)
        return factor if terms.add(terms.multiply(factor, blank), at_0) == end else None
    (choice, weight), (condition, *sides) = choices[0], choices[0][0].args
    factors = {_factor_of(blank, terms.combination([(1, end), (weight, side), (-weight, choice)])) for side in sides}
    return factors.pop() if len(factors) == 1 and blank not in condition.free else None
