"""The counting arguments of textbooks, split into steps that a search finds easy. Each step is proved, not trusted.

"m vertices are chosen, and each of m triangles holds at most one" gives, by the pigeonhole argument, "each holds one".
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verify.symbolic.logic.terms import collected, combination, expanded, index, lone_atoms, multiply, subtract
from verify.symbolic.proofs import Fact, facts
from verify.symbolic.proofs.sums import Summand, is_nowhere_negative
from verify.symbolic.search.sum_bounds import exchanges, inner_sums
from verify.symbolic.terms import AtMostZero, Bool, ForAll, Int, IsZero, Not, SumOver, Term


class CountingArgument(NamedTuple):
    steps: list[Bool]
    """What is to be proved first."""
    facts: list[Fact]
    """What then gives the conclusions at once."""
    conclusions: list[Bool]


def _gaps(claim: Bool) -> list[Int]:
    """The numbers that a comparison says are at most 0."""
    match claim:
        case Not(AtMostZero(number)):
            return [subtract(1, number)]
        case AtMostZero(number):
            return [number]
        case IsZero(number):
            return [number, multiply(-1, number)]
    return []


def _sums_in(number: Int) -> list[tuple[SumOver, int]]:
    return [(atom, factor) for atom, factor in lone_atoms(number) if isinstance(atom, SumOver)]


def _by_range(number: Int) -> tuple[list[tuple[Summand, ...]], Int]:
    """Its sums, grouped by their ranges, each group with the multiple of its range's length; and what is left."""
    groups: dict[Int, list[Summand]] = defaultdict(list)
    rest = expanded(number)
    for term, _ in _sums_in(number):
        groups[term.length].append(Summand(rest.pop((term,)), term.index, term.body))
    for length, group in groups.items():
        if isinstance(length, Term) and (length,) in rest:
            group.append(Summand(rest.pop((length,)), index(length, 0), 1))
    return list(map(tuple, groups.values())), collected(rest)


def _aligned(number: Int, length: Int) -> tuple[Int, list[Fact]]:
    """The number, with each double sum turned so that it runs over this range first, and the facts that allow it."""
    used: list[Fact] = []
    for term, factor in _sums_in(number):
        if ways := [way for way in exchanges(term) if way[2].length is length is not term.length]:
            equation = (fact := facts.exchange(*ways[0])).formula
            if isinstance(equation, IsZero) and abs(sign := expanded(equation.number).get((term,), 0)) == 1:
                number, used = combination([(1, number), (-factor * sign, equation.number)]), [*used, fact]
    return number, used


def term_by_term(known: Sequence[Bool], goal: Bool) -> Iterator[CountingArgument]:
    """A bound on sums follows from another, or from nothing, if they compare at each index."""
    if len(wanted := _gaps(goal)) != 1:
        return
    for gap in [*(gap for claim in reversed(known) for gap in _gaps(claim) if _sums_in(gap)), 0]:
        slack = subtract(gap, wanted[0])
        for length in dict.fromkeys(term.length for term, _ in _sums_in(slack)):
            aligned, used = _aligned(slack, length)
            groups, rest = _by_range(aligned)
            if isinstance(rest, int) and rest >= 0 and any(len(group) > 1 for group in groups):
                bounds = [facts.sum_is_at_least(group, (), ()) for group in groups]
                yield CountingArgument(list(map(is_nowhere_negative, groups)), [*used, *bounds], [goal])


def pigeonholes(claim: Bool) -> Iterator[CountingArgument]:
    """If a budget is just enough for the least that each index needs, then each gets just that."""
    for groups, rest in map(_by_range, _gaps(claim)):
        if rest == 0 and any(len(group) > 1 for group in groups):
            exact = [is_nowhere_negative([Summand(multiply(-1, c), i, n) for c, i, n in group]) for group in groups]
            points = [(facts.witness_of(one),) if isinstance(one, ForAll) else () for one in exact]
            bounds = [facts.sum_is_at_least(group, at, ()) for group, own in zip(groups, points) for at in (own, ())]
            yield CountingArgument(list(map(is_nowhere_negative, groups)), bounds, exact)


def summed_up(claim: Bool) -> list[Fact]:
    """Double counting: for a comparison of sums that holds at each index, what it comes to over all indices."""
    if not isinstance(claim, ForAll) or not (gaps := _gaps(claim.body)):
        return []
    turned = [facts.exchange(claim.index, 1, inner) for inner in inner_sums(claim.body, claim.index)]
    return turned and [*turned, *(facts.sum_is_at_least((Summand(-1, claim.index, gap),), (), ()) for gap in gaps)]


def turned(claim: Bool) -> list[Fact]:
    """The double sums of a comparison, each in the other order."""
    return [facts.exchange(*way) for gap in _gaps(claim)[:1] for term, _ in _sums_in(gap) for way in exchanges(term)]
