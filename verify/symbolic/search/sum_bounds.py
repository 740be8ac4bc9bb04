"""Choosing the facts about sums with which a model is answered.

A model may have x(i) ≤ y(i) at every point and yet Σx > Σy. The answer is `sum_is_at_least` for y − x. Many such
combinations fit a model; those that are negative on real instances, or in earlier models, are *doubted* and come last.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import combinations
from typing import NamedTuple, Protocol

import numpy as np

from verify.runtime import OutOfTime
from verify.symbolic.logic import World, total
from verify.symbolic.logic.rankings import Ranking
from verify.symbolic.logic.terms import (
    add,
    at_most,
    choose,
    equal,
    expanded,
    free_in,
    high_of,
    index,
    lone_atoms,
    multiply,
    subtract,
)
from verify.symbolic.proofs import Fact, facts
from verify.symbolic.proofs.sums import Summand, is_nowhere_negative
from verify.symbolic.search.combinations import Combination, Matrix, as_table, plausible, violated
from verify.symbolic.search.survey import WITNESSES, Survey
from verify.symbolic.terms import (
    Apply,
    AtMostZero,
    Binder,
    Bool,
    Comparison,
    FirstIndex,
    ForAll,
    IfThenElse,
    IndexVariable,
    Int,
    PolynomialSum,
    SumOver,
    Term,
)

_PER_ROUND, _POINTS_PER_WORLD, _MOST_REMEMBERED = 4, 7, 200
_DEPTH_FOR_CHOICES, _DEPTH_FOR_NEW_SUMS, _MOST_LIKELY = 3, 4, 30
ANY_DOUBT = 4
Total = SumOver | tuple[Int]
"""A sum. A 1-tuple with a length stands for the sum of 1 over that range."""


class Examples(NamedTuple):
    """Real instances and solutions. What is negative in them is seldom worth trying to prove positive."""

    fitting: Sequence[World] = ()
    """Those that meet the assumptions."""
    others: Sequence[World] = ()


class Teach(Protocol):
    def __call__(self, fact: Fact, *subjects: Term, is_deeper: bool = False) -> bool: ...


def _has_an_inner_sum(body: Int) -> bool:
    """Whether a sum's body holds a sum that depends on the index."""
    return (
        isinstance(body, Term)
        and bool(body.free)
        and (isinstance(body, SumOver) or any(map(_has_an_inner_sum, body.parts)))
    )


def inner_sums(body: Int, outer: IndexVariable) -> Iterator[SumOver]:
    """The sums in a body that could change places with a sum over its index."""
    if isinstance(body, Term) and outer in body.free:
        if isinstance(body, SumOver) and body.free == {outer} and outer not in free_in(body.length):
            yield body
        elif not isinstance(body, Binder):
            for part in body.parts:
                yield from inner_sums(part, outer)


def exchanges(outer: SumOver) -> Iterator[tuple[IndexVariable, Int, SumOver]]:
    """The arguments of each `exchange` that turns this sum round."""
    body = outer.body
    for atoms in expanded(body.then or body.otherwise if isinstance(body, IfThenElse) else body):
        for inner in (atom for atom in atoms if isinstance(atom, SumOver) and atom in inner_sums(atom, outer.index)):
            factor = multiply(*atoms[: atoms.index(inner)], *atoms[atoms.index(inner) + 1 :])
            if isinstance(body, IfThenElse):
                factor = choose(body.condition, body.then and factor, body.otherwise and factor)
            yield outer.index, factor, inner


def _compared_positions(term: Int, done: set[Term]) -> Iterator[tuple[Ranking, tuple[Int, ...], bool, Int]]:
    """Where a position is compared with a closed number: its list, whether by "below" or by "equal", and the number."""
    if isinstance(term, Term) and term.free and term not in done:
        done.add(term)
        if isinstance(term, Comparison):
            for atom, factor in lone_atoms(term.number):
                if abs(factor) == 1 and isinstance(atom, Apply) and atom.function.position_in:
                    number, ranking = subtract(atom, multiply(factor, term.number)), atom.function.position_in.ranking
                    outer, is_a_bound = atom.arguments[: len(ranking.outer)], isinstance(term, AtMostZero)
                    if not any(map(free_in, (number, *outer))):
                        yield ranking, outer, is_a_bound, add(number, int(is_a_bound and factor > 0))
        for part in term.parts:
            yield from _compared_positions(part, done)


class _Bound(NamedTuple):
    """The arguments of a `sum_is_at_least`, and the sums that it is about."""

    summands: tuple[Summand, ...]
    points: tuple[Int, ...]
    exceptions: tuple[Int, ...]
    sums: list[SumOver]


class SumFacts:
    def __init__(self, teach: Teach, examples: Examples) -> None:
        self._teach, self._examples = teach, examples
        self._seen: set[tuple[Term, int]] = set()
        self._remembered: list[dict[Total, int]] = []
        self._in_examples = cache(_terms_in)

    def structure(self, survey: Survey, depth: int) -> Iterator[bool]:
        """Teach the facts that bring in other sums, and say for each whether it is new."""
        in_goal = [term for term in survey.layers if isinstance(term, SumOver) and (term,) in expanded(survey.goal)]
        for term in [term for term in survey.layers if isinstance(term, Binder)]:
            is_idle = term in WITNESSES() or (isinstance(term, FirstIndex) and depth < _DEPTH_FOR_CHOICES)
            is_idle = is_idle or (isinstance(term, ForAll) and not survey.model.value(term))
            if is_idle or (term, min(depth, _DEPTH_FOR_NEW_SUMS)) in self._seen:
                continue
            self._seen.add((term, min(depth, _DEPTH_FOR_NEW_SUMS)))
            for ranking, outer, is_a_bound, number in _compared_positions(term.body, set()):
                is_counted = is_a_bound and isinstance(term, SumOver) and ranking.is_a_list
                make = facts.positions_below if is_counted else facts.position_is_taken
                yield self._teach(make(ranking, outer, number), term)
            others = {other.length for other in in_goal if other is not term}
            for own, factor, inner in exchanges(term) if isinstance(term, SumOver) else ():
                # It is urgent where the other sums run over the inner index, and none over the outer one.
                if depth >= _DEPTH_FOR_CHOICES or (inner.length in others and own.length not in others):
                    yield self._teach(facts.exchange(own, factor, inner), term)
            may_be_summed = isinstance(term, ForAll) and isinstance(term.body, Comparison)
            if may_be_summed and depth >= _DEPTH_FOR_NEW_SUMS and survey.layers[term] == 0:
                for inner in inner_sums(term.body, term.index):
                    yield self._teach(facts.exchange(term.index, 1, inner), term)

    def bounds(self, survey: Survey, most_doubt: int, is_provable: Callable[[Bool], bool]) -> bool:
        """Teach a few of the least doubted bounds that the model breaks, and say whether there was a new one."""
        groups = [_Group(survey, sums) for sums in survey.groups() if sums]
        for group in groups:
            self._remembered = [*self._remembered, *group.vectors][-_MOST_REMEMBERED:]
        taught, best = 0, None
        found_in = [self._violated(group, is_thrifty=most_doubt < ANY_DOUBT) for group in groups]
        for found, group in heapq.merge(*found_in, key=lambda pair: pair[0][:2]):
            if found.doubt > most_doubt or taught == _PER_ROUND or found[:2] > (best or found[:2]):
                break
            if not (bound := group.bound(found)):
                continue
            # A premise with sums inside would bring in many more, so it is first tried by itself.
            is_nested = len(bound.summands) > 1 and any(_has_an_inner_sum(one.body) for one in bound.summands)
            if is_nested and most_doubt < ANY_DOUBT and not is_provable(is_nowhere_negative(bound.summands)):
                continue
            fact = facts.sum_is_at_least(bound.summands, bound.points, bound.exceptions)
            if self._teach(fact, *bound.sums, is_deeper=True):
                taught, best = taught + 1, found[:2]
        return taught > 0

    def _evidence(self, group: _Group) -> list[Matrix]:
        """The sums' terms in examples that break the assumptions, in earlier models, and in examples that meet them."""
        fitting, others = (
            {key: [n for w in worlds for n in self._in_examples(key, w)] for key in group.rows}
            for worlds in self._examples
        )
        remembered = {key: [vector.get(key) for vector in self._remembered] for key in group.rows}
        return list(map(group.table, (others, remembered, fitting)))

    def _violated(self, group: _Group, is_thrifty: bool) -> Iterator[tuple[Combination, _Group]]:
        table = group.table(group.rows)
        # With sums inside, a failed premise leaves no point behind to show that a part is needed.
        is_flat = not any(_has_an_inner_sum(key.body) for key in group.rows if isinstance(key, SumOver))
        found = violated(table[:, :-1], table[:, -1], self._evidence(group), group.goal, is_flat and is_thrifty)
        return ((combination, group) for combination in found)

    def likely(self, survey: Survey) -> Iterator[Bool]:
        """Bounds that are true in the model, and may well be provable."""
        for sums in filter(None, survey.groups()):
            group = _Group(survey, sums)
            claims = [
                at_most(survey.term_at(term, point), term) for term in sums for point in list(survey.points[term])[:2]
            ]
            claims += [equal(*pair) for pair in combinations(sums, 2)]
            _, remembered, fitting = self._evidence(group)
            for factors in plausible(np.hstack([fitting, remembered]))[:_MOST_LIKELY]:
                if bound := group.bound(Combination(0, 0, factors, (), ())):
                    claims.append(at_most(0, add(*(multiply(c, total(i, n)) for c, i, n in bound.summands))))
            for claim in claims:
                with suppress(KeyError):
                    yield not survey.model.value(claim) or claim


def _terms_in(key: Total, world: World) -> list[int | None]:
    """The first few terms of a sum, on a real instance."""
    with suppress(OutOfTime, KeyError, TypeError):
        points = range(min(world.value(key.length if isinstance(key, SumOver) else key[0]), _POINTS_PER_WORLD))
        found = [world.value(key.body, {key.index: point}) if isinstance(key, SumOver) else 1 for point in points]
        return [*found, *[0] * (_POINTS_PER_WORLD - len(found))]
    return [None] * _POINTS_PER_WORLD


class _Group:
    """Sums over one kind of index. Each has a row: its terms at the points that the model names, and then its total."""

    def __init__(self, survey: Survey, sums: list[SumOver]) -> None:
        value = survey.model.value
        shared = [point for point in survey.points[sums[0]] if all(point in survey.points[term] for term in sums)]
        self._points = [survey.points[sums[0]][point] for point in shared]
        self.rows: dict[Total, list[int]] = {}
        for term in sums:
            length = value(term.length)
            self.rows[term.length,] = [*(int(point < length) for point in shared), max(length, 0)]
            self.rows[term] = [*(value(survey.term_at(term, point)) for point in shared), value(term)]
        self.vectors = [{key: row[place] for key, row in self.rows.items()} for place in range(len(shared))]
        self._columns: list[Mapping[Total, int]] = [{key: 1} for key in self.rows]
        """What combinations are made of: each sum, and each weighted sum of sums that occurs in the formulas."""
        for polynomial in survey.layers:
            if isinstance(polynomial, PolynomialSum) and survey.is_original(polynomial):
                self._columns += [
                    column for column in self._columns_in(polynomial, sums) if column not in self._columns
                ]
        self._factors = as_table([[column.get(key, 0) for key in self.rows] for column in self._columns])
        in_goal = [atom for atom, _ in lone_atoms(survey.goal)]
        self.goal = self._factors[:, [key in in_goal for key in self.rows]]
        """For each column, its factor for each sum in the goal."""

    def _columns_in(self, polynomial: PolynomialSum, sums: list[SumOver]) -> Iterator[Mapping[Total, int]]:
        lone = lone_atoms(polynomial)
        own = [(atom, factor) for atom, factor in lone if isinstance(atom, SumOver) and atom in sums]
        for sign in (1, -1):
            side = [(atom, factor * sign) for atom, factor in own if factor * sign > 0]
            if len(side) > 1 or any(factor > 1 and high_of(atom.body) == 1 for atom, factor in side):
                yield dict(side)
        for atom, factor in lone:
            if abs(factor) > 1 and (atom,) in self.rows:
                yield {(atom,): abs(factor)}

    def table(self, rows: Mapping[Total, Sequence[int | None]]) -> Matrix:
        base = as_table(list(rows.values()))
        return np.where(self._factors @ np.isnan(base) != 0, np.nan, self._factors @ np.nan_to_num(base))

    def bound(self, found: Combination) -> _Bound | None:
        factors: dict[Total, int] = defaultdict(int)
        for factor, column in zip(found.factors, self._columns):
            for key, weight in column.items() if factor else ():
                factors[key] += factor * weight
        keys = sorted((key for key in factors if factors[key]), key=lambda key: key.id if isinstance(key, Term) else 0)
        summands = tuple(
            Summand(factors[key], *((key.index, key.body) if isinstance(key, SumOver) else (index(key[0], 0), 1)))
            for key in keys
        )
        points, exceptions = (tuple(self._points[p] for p in places) for places in (found.points, found.exceptions))
        sums = [key for key in keys if isinstance(key, SumOver)]
        return _Bound(summands, points, exceptions, sums) if sums else None
