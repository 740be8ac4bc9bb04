"""Closed formulas for the numbers and flags that a loop carries from round to round.

    total += numbers[i]               Adding:  total + Σ i < n: numbers(i)
    if numbers[i] < 0: ok = False     Flag:    ok, and no i < n has numbers(i) < 0

The loop's body is read with a *blank*, a fresh unknown, for the variable's value at the start of a round. The value at
the end of the round, in terms of that blank, shows which formula fits. Each formula gives the value at the start of
any round (`so_far`) and after the loop (`final`).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.blocks import exact, extreme, is_before, some, summed
from verify.symbolic.all_sizes.values.cases import merged
from verify.symbolic.all_sizes.values.equality import as_int
from verify.symbolic.all_sizes.values.iteration import truth
from verify.symbolic.all_sizes.values.kinds import Item, ItemBlock, Value, free_in, is_number
from verify.symbolic.all_sizes.values.positions import count_before, sum_before
from verify.symbolic.logic import Bool, Int, power, substitute, terms
from verify.symbolic.terms import IfThenElse, IndexVariable

Runs = Callable[[ItemBlock], Bool]
"""For a round, the condition that it runs: no earlier round has left the loop."""


class Adding(NamedTuple):
    """Each round does `x = factor * x + value`, with the value of its block."""

    factor: Int
    rounds: list[ItemBlock[Int]]

    def _after(self, initial: Int, count: Int, counts: Runs) -> Int:
        """The value after the rounds for which `counts` holds. They are the first `count` rounds."""
        now().extents.append(count)

        def grown(round: ItemBlock[Int]) -> Int:
            later = terms.add(count, -1, terms.multiply(-1, count_before(self.rounds, round)))
            return terms.choose(counts(round), terms.multiply(round.value, power(self.factor, later)), 0)

        return terms.add(terms.multiply(initial, power(self.factor, count)), summed(self.rounds, grown))

    def so_far(self, initial: Int, block: ItemBlock) -> Int:
        if self.factor == 1:
            return terms.add(initial, sum_before(self.rounds, block))
        return self._after(initial, count_before(self.rounds, block), lambda other: is_before(other.key, block.key))

    def final(self, initial: Int, exits: list[ItemBlock], runs: Runs) -> Value:
        if self.factor == 1:
            return terms.add(initial, summed(self.rounds, lambda b: terms.choose(runs(b), b.value, 0)))
        return self._after(initial, summed(self.rounds, lambda b: terms.choose(runs(b), 1, 0)), runs)


class Flag(NamedTuple):
    """A round whose value is true sets the flag to `sticky`, and none sets it back."""

    sticky: bool
    rounds: list[ItemBlock[Bool]]

    def so_far(self, initial: Int, block: ItemBlock) -> Int:
        is_set = some(self.rounds, lambda other: terms.conjunction([other.value, is_before(other.key, block.key)]))
        return terms.choose_truth(is_set, self.sticky, truth(initial))

    def final(self, initial: Int, exits: list[ItemBlock], runs: Runs) -> Value:
        # If every round that leaves has set the flag, it does not matter which is first.
        setting = {block.indices: block.value for block in self.rounds if block.indices}
        is_moot = all(
            terms.conjunction([e.guard, terms.negation(setting.get(e.indices, False))]) is False for e in exits
        )
        is_set = some(self.rounds, lambda block: terms.conjunction([block.value, is_moot or runs(block)]))
        return terms.choose_truth(is_set, self.sticky, truth(initial))


class UntilLeft(NamedTuple):
    """The round that leaves the loop is an exception to the formula, as in a search that counts its steps."""

    formula: Adding | Flag
    blank: IndexVariable
    ends: Sequence[ItemBlock[Int]]

    def so_far(self, initial: Int, block: ItemBlock) -> Int:
        return self.formula.so_far(initial, block)

    def final(self, initial: Int, exits: list[ItemBlock], runs: Runs) -> Value:
        last = [
            exit._replace(value=substitute(end.value, {self.blank: as_int(self.so_far(initial, exit))}))
            for exit in exits
            for end in self.ends
            if end.key == exit.key
        ]
        return merged([*extreme(last, is_last=False), (True, self.formula.final(initial, [], lambda _: True))])


Formula = Adding | Flag | UntilLeft
Ends = Sequence[ItemBlock]
"""A variable's value at the end of each round, in terms of its blank."""


def formula_for(
    initial: Int, blank: IndexVariable, ends: Ends, ends_if_staying: Ends, blanks: set[IndexVariable]
) -> Formula | None:
    """The formula for one variable, if there is one. It may not depend on the blanks of the loop's other variables."""
    numbers = _numbers(ends)
    if numbers is None:
        return None
    if formula := _fitting(initial, blank, numbers, blanks):
        return formula
    if (staying := _numbers(ends_if_staying)) is None or any(free_in(e.value) & blanks - {blank} for e in numbers):
        return None
    formula = _fitting(initial, blank, staying, blanks)
    return formula and UntilLeft(formula, blank, numbers)


def _numbers(ends: Ends) -> list[ItemBlock[Int]] | None:
    """The same blocks, if they all hold numbers or truth values."""
    found = [ItemBlock(e.indices, e.guard, e.value, e.key, e.once) for e in ends if is_number(e.value)]
    return found if len(found) == len(ends) else None


def _fitting(
    initial: Int, blank: IndexVariable, ends: Sequence[ItemBlock[Int]], blanks: set[IndexVariable]
) -> Adding | Flag | None:
    if any(terms.is_truth(end.value) != terms.is_truth(initial) for end in ends):
        return None

    def starting_at(start: int, change: Callable[[Int], Item]) -> list[ItemBlock[Item]]:
        return [
            exact(ItemBlock(e.indices, e.guard, change(substitute(e.value, {blank: start})), e.key, e.once))
            for e in ends
        ]

    options: list[Adding | Flag] = []
    if terms.is_truth(initial):
        if all(end.value is True for end in starting_at(1, truth)):
            options.append(Flag(True, starting_at(0, truth)))
        if all(end.value is False for end in starting_at(0, truth)):
            options.append(Flag(False, starting_at(1, lambda value: terms.negation(truth(value)))))
    elif len(factors := {_factor_of(blank, end.value) for end in ends} or {1}) == 1:
        factor = factors.pop()
        if factor is not None and factor != 0 and free_in(factor) <= set(now().indices):
            options.append(Adding(factor, starting_at(0, lambda value: value)))
    return next((o for o in options if free_in(tuple(b.value for b in o.rounds)).isdisjoint(blanks)), None)


def _factor_of(blank: IndexVariable, end: Int) -> Int | None:
    """c, if a number is c × the blank plus something that does not depend on it. Both sides of a choice must agree."""
    for atoms, weight in terms.expanded(end).items():
        match atoms:
            case [IfThenElse(condition, then, otherwise) as choice] if blank in choice.free:
                ends = (terms.combination([(1, end), (weight, side), (-weight, choice)]) for side in (then, otherwise))
                factors = {_factor_of(blank, one) for one in ends}
                return factors.pop() if len(factors) == 1 and blank not in condition.free else None
    at_0 = substitute(end, {blank: 0})
    factor: Int = terms.subtract(substitute(end, {blank: 1}), at_0)
    return factor if terms.add(terms.multiply(factor, blank), at_0) == end else None
