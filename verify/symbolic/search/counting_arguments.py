"""The counting arguments of textbooks, as steps that a search finds easy. Each step is proved, so none is trusted."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from verify.symbolic.logic.terms import Bool, Int, Term, collected, combination, expanded, index, multiply, subtract
from verify.symbolic.proofs import facts
from verify.symbolic.proofs.facts import Summand
from verify.symbolic.search.sum_bounds import exchanges, inner_sums


class Argument(NamedTuple):
    steps: list[Bool]
    """What is to be proved first."""
    facts: list[Bool]
    """What then gives the conclusions at once."""
    conclusions: list[Bool]


def _gaps(claim: Any) -> list[Int]:
    """What a comparison says is at most 0."""
    op = getattr(claim, "op", "")
    if op == "not" and claim.args.op == "le":
        return [subtract(1, claim.args.args)]
    return [claim.args] if op == "le" else [claim.args, multiply(-1, claim.args)] if op == "eq" else []


def _sums_in(number: Int) -> list[tuple[Term, int]]:
    return [(atoms[0], c) for atoms, c in expanded(number).items() if len(atoms) == 1 and atoms[0].op == "sum"]


def _by_range(number: Int) -> tuple[list[list[Summand]], Int]:
    """Its sums, with the multiples of their ranges' lengths; and what is left."""
    groups: dict[Any, list[Summand]] = defaultdict(list)
    rest = expanded(number)
    for term, _ in _sums_in(number):
        groups[term.args[0].stop].append((rest.pop((term,)), term.args[0], term.args[1]))
    for stop in (stop for stop in groups if (stop,) in rest):
        groups[stop].append((rest.pop((stop,)), index(stop, 0), 1))
    return list(groups.values()), collected(rest)


def _aligned(number: Int, stop: Int) -> tuple[Int, list[Bool]]:
    """The number, with each double sum turned so that it runs over this range first, and the facts that allow it."""
    used: list[Bool] = []
    for term, factor in _sums_in(number):
        ways = [way for way in exchanges(term) if way[2].args[0].stop is stop is not term.args[0].stop]
        fact: Any = ways and facts.exchange(*ways[0])
        if getattr(fact, "op", "") == "eq" and abs(sign := expanded(fact.args).get((term,), 0)) == 1:
            number, used = combination([(1, number), (-factor * sign, fact.args)]), [*used, fact]
    return number, used


def term_by_term(known: Sequence[Bool], goal: Bool) -> Iterator[Argument]:
    """A bound on sums follows from another, or from nothing, if they compare at each index."""
    if len(wanted := _gaps(goal)) != 1:
        return
    for gap in [*(gap for claim in reversed(known) for gap in _gaps(claim) if _sums_in(gap)), 0]:
        slack = subtract(gap, wanted[0])
        for stop in dict.fromkeys(term.args[0].stop for term, _ in _sums_in(slack)):
            aligned, used = _aligned(slack, stop)
            groups, rest = _by_range(aligned)
            if isinstance(rest, int) and rest >= 0 and any(len(group) > 1 for group in groups):
                steps = [facts.is_nowhere_negative(group) for group in groups]
                yield Argument(steps, [*used, *(facts.sum_is_at_least(group, []) for group in groups)], [goal])


def pigeonholes(claim: Bool) -> Iterator[Argument]:
    """If a budget is just enough for the least that each index needs, then each gets just that."""
    for groups, rest in map(_by_range, _gaps(claim)):
        if rest == 0 and any(len(group) > 1 for group in groups):
            exact: list[Any] = [
                facts.is_nowhere_negative([(multiply(-1, c), i, n) for c, i, n in group]) for group in groups
            ]
            points = [[facts.witness_of(one)] if getattr(one, "op", "") == "all" else [] for one in exact]
            bounds = [facts.sum_is_at_least(group, at) for group, own in zip(groups, points) for at in (own, [])]
            yield Argument([facts.is_nowhere_negative(group) for group in groups], bounds, exact)


def summed_up(claim: Any) -> list[Bool]:
    """Double counting: for a comparison that holds at each index, what its sums come to over all indices."""
    if getattr(claim, "op", "") != "all" or not (gaps := _gaps(claim.args[1])):
        return []
    name = claim.args[0]
    turned = [facts.exchange(name, 1, inner) for inner in inner_sums(claim.args[1], name)]
    return turned and [*turned, *(facts.sum_is_at_least([(-1, name, gap)], []) for gap in gaps)]


def turned(claim: Any) -> list[Bool]:
    """The double sums of a comparison, each in the other order."""
    return [facts.exchange(*way) for gap in _gaps(claim)[:1] for term, _ in _sums_in(gap) for way in exchanges(term)]
