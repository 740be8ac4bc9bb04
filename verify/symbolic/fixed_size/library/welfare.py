"""Comparing Nash welfare and leximin where utilities are unknown, in forms that a solver finds easy.

    Nash([x, y], [1, 1]).reaches(6)         x > 0 and y > 0 and xy ≥ 6

Leximin is compared without sorting, by counting the agents at or below each level.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, partial, reduce
from typing import Any

from reductions.problems.welfare import Leximin, Nash, Welfare
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.library.models import MODELS
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.kinds import NOT_MODELLED, IterableValue, NotModelled, entries, is_unknown
from verify.symbolic.fixed_size.values.merging import OneOf
from verify.symbolic.fixed_size.values.numbers import WHOLE_NUMBERS, Whole, number_term, same_number, wrap
from verify.symbolic.fixed_size.values.sequences import Items, as_items
from verify.symbolic.smt import Bool, Int, terms
from verify.symbolic.smt.terms import at_most, below, conjunction, disjunction, implication, negation
from verify.symbolic.terms import Term


class _NoFormula(Exception):
    """The formulas here do not cover the case, so the welfare's own code is read."""


class Agents:
    """Utilities, each with its number of agents and the condition under which they are there."""

    def __init__(self, utilities: IterableValue, weights: IterableValue) -> None:
        if current().holds(negation(same_number(as_items(utilities).length(), as_items(weights).length()))):
            raise _NoFormula
        rows = list(entries(current().call(zip, (utilities, weights), {})))
        if not all(type(utility) in WHOLE_NUMBERS for _, (utility, _), _ in rows):
            raise _NoFormula
        self.there: list[Bool] = [condition for condition, _, _ in rows]
        self.utilities: list[Int] = [number_term(utility) for _, (utility, _), _ in rows]
        self.weights: list[int] = [settled(weight, "a multiplicity is unknown") for _, (_, weight), _ in rows]
        if not all(type(weight) is int and weight > 0 for weight in self.weights):
            raise _NoFormula
        self.known = [utility for utility in self.utilities if isinstance(utility, int)]
        """All the utilities, if `is_plain`."""
        self.is_plain = not any(isinstance(term, Term) for term in (*self.there, *self.utilities))

    def counted(self, conditions: list[Bool]) -> Int:
        return terms.weighted_sum(zip(map(conjunction, zip(self.there, conditions)), self.weights))

    @property
    def population(self) -> Int:
        return terms.weighted_sum(zip(self.there, self.weights))

    def at_or_below(self, level: Int) -> Int:
        return self.counted([at_most(utility, level) for utility in self.utilities])

    @cached_property
    def are_positive(self) -> list[Bool]:
        return [below(0, utility) for utility in self.utilities]

    @property
    def gains(self) -> list[Int]:
        """To Nash welfare, a negative utility is as good as 0."""
        return [terms.choose(at_most(0, utility), utility, 0) for utility in self.utilities]

    @cached_property
    def product(self) -> Int:
        counts = map(conjunction, zip(self.there, self.are_positive))
        factors = (wrap(terms.choose(c, u, 1)) ** weight for c, u, weight in zip(counts, self.utilities, self.weights))
        return reduce(terms.product, [1, *map(number_term, factors)])


def _nash_at_least(mine: Agents, theirs: Agents) -> Bool:
    more, fewer = mine.counted(mine.are_positive), theirs.counted(theirs.are_positive)
    return conjunction([at_most(fewer, more), disjunction([below(fewer, more), at_most(theirs.product, mine.product)])])


def _nash_reaches(mine: Agents, threshold: Int) -> Bool:
    everyone = conjunction(map(implication, mine.there, mine.are_positive))
    is_enough = (isinstance(threshold, int) and threshold <= 1) or everyone is False or at_most(threshold, mine.product)
    return disjunction([at_most(threshold, 0), conjunction([everyone, is_enough])])


def _leximin_at_least(mine: Agents, theirs: Agents) -> Bool:
    if current().holds(negation(same_number(mine.population, theirs.population))):
        raise _NoFormula
    # At the lowest level where the counts of agents at or below it differ, the better vector has fewer.
    if theirs.is_plain:
        verdict: Bool = True
        for level in sorted({u - step for u in theirs.known for step in (0, 1)}, reverse=True):
            own, other = mine.at_or_below(level), theirs.at_or_below(level)
            verdict = conjunction([at_most(own, other), disjunction([below(own, other), verdict])])
        return verdict
    ahead = [(level, below(mine.at_or_below(level), theirs.at_or_below(level))) for level in theirs.utilities]
    return conjunction(
        implication(
            below(theirs.at_or_below(u), mine.at_or_below(u)),
            disjunction(conjunction([below(level, u), lead]) for level, lead in ahead),
        )
        for u in mine.utilities
    )


def _by_formula(compare: Callable[[Welfare, Any], Whole], welfare: Welfare, other: Any, /) -> Whole | NotModelled:
    """A subclass may compare in a way of its own."""
    if type(welfare) in (Nash, Leximin):
        with suppress(_NoFormula):
            return compare(welfare, other.chosen() if isinstance(other, OneOf) else other)
    return NOT_MODELLED


def _at_least(welfare: Welfare, other: Any, /) -> Whole:
    if not isinstance(other, type(welfare)):
        return _reaches(welfare, other)
    mine, theirs = Agents(welfare.utilities, welfare.weights), Agents(other.utilities, other.weights)
    if mine.is_plain and theirs.is_plain:
        return _plain(welfare, mine) >= _plain(other, theirs)
    exact = (_nash_at_least if isinstance(welfare, Nash) else _leximin_at_least)(mine, theirs)
    if mine.weights != theirs.weights or not all(there is True for there in (*mine.there, *theirs.there)):
        return wrap(exact)
    # Both orders respect Pareto dominance. Saying so changes nothing, and spares a solver from deriving it.
    own, others = (one.gains if isinstance(welfare, Nash) else one.utilities for one in (mine, theirs))
    no_worse, no_better = conjunction(map(at_most, others, own)), conjunction(map(at_most, own, others))
    return wrap(disjunction([no_worse, conjunction([negation(no_better), exact])]))


def _reaches(welfare: Welfare, threshold: Any, /) -> Whole:
    mine = Agents(welfare.utilities, welfare.weights)
    if mine.is_plain and not is_unknown(threshold):
        return _plain(welfare, mine).reaches(threshold)
    if isinstance(welfare, Nash):
        return wrap(
            _nash_reaches(mine, number_term(threshold if type(threshold) in WHOLE_NUMBERS else settled(threshold)))
        )
    ones = Items((condition, 1, loose) for condition, _, loose in entries(threshold))
    return wrap(_leximin_at_least(mine, Agents(threshold, ones)))


def _plain(like: Welfare, agents: Agents) -> Welfare:
    return type(like)(agents.known, agents.weights)


MODELS[Welfare.__ge__] = partial(_by_formula, _at_least)
MODELS[Nash.reaches] = MODELS[Leximin.reaches] = partial(_by_formula, _reaches)
