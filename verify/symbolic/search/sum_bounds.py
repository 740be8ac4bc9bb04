"""Which facts about sums a model is answered with."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from verify.runtime import OutOfTime
from verify.symbolic.logic.binders import BINDERS, total
from verify.symbolic.logic.meaning import World
from verify.symbolic.logic.terms import (
    Bool,
    Int,
    Term,
    add,
    at_most,
    choose,
    equal,
    expanded,
    free_in,
    index,
    multiply,
    subtract,
)
from verify.symbolic.proofs import facts
from verify.symbolic.search.combinations import Combination, as_table, plausible, violated
from verify.symbolic.search.survey import Survey
from verify.symbolic.smt import notes

_PER_ROUND, _POINTS_PER_WORLD, _MOST_REMEMBERED = 4, 7, 200
_DEPTH_FOR_CHOICES, _DEPTH_FOR_NEW_SUMS, _MOST_LIKELY = 3, 4, 30
ANY_DOUBT = 4
Column = dict[Any, int]
"""A combination of sums. A 1-tuple with a stop stands for the sum of 1 over that range."""


class Examples(NamedTuple):
    """Real instances and solutions. What is negative in them is seldom worth trying to prove positive."""

    fitting: Sequence[World] = ()
    """Those that meet the assumptions."""
    others: Sequence[World] = ()


def has_a_sum(term: Any, is_open: bool = True) -> bool:
    if not isinstance(term, Term) or (is_open and not term.free):
        return False
    return term.op == "sum" or any(has_a_sum(part, is_open) for part in term.parts)


def inner_sums(term: Any, name: Term) -> Iterator[Term]:
    if isinstance(term, Term) and name in term.free:
        if term.op == "sum" and term.free == {name} and name not in free_in(term.args[0].stop):
            yield term
        elif term.op not in BINDERS:
            for part in term.parts:
                yield from inner_sums(part, name)


def exchanges(outer: Term) -> Iterator[tuple[Term, Int, Term]]:
    name, body = outer.args
    is_guarded = isinstance(body, Term) and body.op == "ite"
    for atoms in expanded(body.args[1] or body.args[2] if is_guarded else body):
        for inner in (atom for atom in atoms if atom in inner_sums(atom, name)):
            factor = multiply(*atoms[: atoms.index(inner)], *atoms[atoms.index(inner) + 1 :])
            yield (
                name,
                choose(body.args[0], *(side and factor for side in body.args[1:])) if is_guarded else factor,
                inner,
            )


def _compared_positions(term: Any, done: set[Term]) -> Iterator[tuple[Any, str, Int]]:
    """Where a position is compared with a closed number: its list, how, and the number that it is equal to or below."""
    if isinstance(term, Term) and term.free and term not in done:
        done.add(term)
        for atoms, factor in expanded(term.args).items() if term.op in ("le", "eq") else ():
            if len(atoms) == abs(factor) == 1 and atoms[0].op == "app" and atoms[0].args[0].ranking:
                number, ranking = subtract(atoms[0], multiply(factor, term.args)), atoms[0].args[0].ranking[0]
                outer = atoms[0].args[1][: len(ranking.outer)]
                if not any(map(free_in, (number, *outer))):
                    yield (ranking, outer), term.op, add(number, int(term.op == "le" and factor > 0))
        for part in term.parts:
            yield from _compared_positions(part, done)


class SumFacts:
    def __init__(self, teach: Callable[..., bool], examples: Examples) -> None:
        self._teach, self._examples = teach, examples
        self._seen: set[tuple[Term, int]] = set()
        self._remembered: list[dict[Any, int]] = []
        self._in_examples = cache(self._evaluated)

    def structure(self, survey: Survey, depth: int) -> Iterator[bool]:
        """Facts that bring in other sums."""
        given = [term for term in survey.layers if term.op == "sum" and (term,) in expanded(survey.goal)]
        for term in [term for term in survey.layers if term.op in BINDERS]:
            is_given = term.op == "all" and survey.model.value(term)
            may_be_summed = is_given and depth >= _DEPTH_FOR_NEW_SUMS and survey.layers[term] == 0
            may_be_summed = may_be_summed and term.args[1].op in ("le", "eq")
            is_idle = term in notes("witnesses") or (term.op == "first" and depth < _DEPTH_FOR_CHOICES)
            if is_idle or (term.op == "all" and not is_given) or (term, min(depth, _DEPTH_FOR_NEW_SUMS)) in self._seen:
                continue
            self._seen.add((term, min(depth, _DEPTH_FOR_NEW_SUMS)))
            for place, relation, number in _compared_positions(term.args[1], set()):
                is_counted = relation == "le" and term.op == "sum" and place[0].is_a_list
                yield self._teach(
                    facts.positions_below if is_counted else facts.position_is_taken, (*place, number), term
                )
            others = {other.args[0].stop for other in given if other is not term}
            for name, factor, inner in exchanges(term) if term.op == "sum" else ():
                # It is urgent where the other sums run over the inner index, and none over the outer one.
                if depth >= _DEPTH_FOR_CHOICES or (inner.args[0].stop in others and name.stop not in others):
                    yield self._teach(facts.exchange, (name, factor, inner), term)
            for inner in inner_sums(term.args[1], term.args[0]) if may_be_summed else ():
                yield self._teach(facts.exchange, (term.args[0], 1, inner), term)

    def _evaluated(self, key: Any, world: World) -> list[int | None]:
        with suppress(OutOfTime, KeyError, TypeError):
            stop = world.value(key.args[0].stop if isinstance(key, Term) else key[0])
            at = [
                world.value(key.args[1], {key.args[0]: p}) if isinstance(key, Term) else 1
                for p in range(min(stop, _POINTS_PER_WORLD))
            ]
            return at + [0] * (_POINTS_PER_WORLD - len(at))
        return [None] * _POINTS_PER_WORLD

    def bounds(self, survey: Survey, most_doubt: int, is_provable: Callable[[Bool], bool]) -> bool:
        groups = [_Group(survey, sums) for sums in survey.groups() if sums]
        for group in groups:
            self._remembered = [*self._remembered, *group.vectors][-_MOST_REMEMBERED:]
        taught, best = 0, None
        found_in = [self._violated(group, is_thrifty=most_doubt < ANY_DOUBT) for group in groups]
        for found, group in heapq.merge(*found_in, key=lambda pair: pair[0][:2]):
            if found.doubt > most_doubt or taught == _PER_ROUND or found[:2] > (best or found[:2]):
                break
            if not (lesson := group.lesson(found)):
                continue
            # A premise with sums inside would bring in many more, so it is first tried by itself.
            is_nested = any(map(has_a_sum, (body for _, _, body in lesson[0][0]))) and len(lesson[0][0]) > 1
            if is_nested and most_doubt < ANY_DOUBT and not is_provable(facts.is_nowhere_negative(lesson[0][0])):
                continue
            if self._teach(facts.sum_is_at_least, *lesson, deeper=True):
                taught, best = taught + 1, found[:2]
        return taught > 0

    def _evidence(self, group: _Group) -> list[Any]:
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
        is_flat = not any(has_a_sum(key.args[1]) for key in group.rows if isinstance(key, Term))
        return (
            (found, group)
            for found in violated(
                table[:, :-1], table[:, -1], self._evidence(group), group.goal, is_flat and is_thrifty
            )
        )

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
                if lesson := group.lesson(Combination(0, 0, factors, (), ())):
                    claims.append(at_most(0, add(*(multiply(c, total(i, n)) for c, i, n in lesson[0][0]))))
            for claim in claims:
                with suppress(KeyError):
                    yield not survey.model.value(claim) or claim


class _Group:
    """Sums over one kind of index, with their terms at the points that the model names, and last their totals."""

    def __init__(self, survey: Survey, sums: list[Term]) -> None:
        value = survey.model.value
        shared = [point for point in survey.points[sums[0]] if all(point in survey.points[term] for term in sums)]
        self._points = [survey.points[sums[0]][point] for point in shared]
        self.rows: dict[Any, list[int]] = {}
        for term in sums:
            stop = term.args[0].stop
            self.rows[stop,] = [*(int(point < value(stop)) for point in shared), max(value(stop), 0)]
            self.rows[term] = [*(value(survey.term_at(term, point)) for point in shared), value(term)]
        self.vectors = [{key: row[place] for key, row in self.rows.items()} for place in range(len(shared))]
        self._columns: list[Column] = [{key: 1} for key in self.rows]
        for term in (term for term in survey.layers if term.op == "poly" and survey.is_original(term)):
            for sign in (1, -1):
                column = {
                    atoms[0]: c * sign
                    for atoms, c in term.args
                    if len(atoms) == 1 and atoms[0] in sums and c * sign > 0
                }
                is_new = len(column) > 1 or any(c > 1 and key.args[1].high == 1 for key, c in column.items())
                self._columns += [column] * (is_new and column not in self._columns)
            for column in ({atoms: abs(c)} for atoms, c in term.args if abs(c) > 1 and atoms in self.rows):
                self._columns += [column] * (column not in self._columns)
        self._factors = as_table([[column.get(key, 0) for key in self.rows] for column in self._columns])

        atoms = expanded(survey.goal)
        self.goal = self._factors[:, [(key,) in atoms for key in self.rows]]
        """For each column, its factor for each sum in the goal."""

    def table(self, rows: dict[Any, Any]) -> Any:
        base = as_table(list(rows.values()))
        return np.where(self._factors @ np.isnan(base) != 0, np.nan, self._factors @ np.nan_to_num(base))

    def lesson(self, found: Combination) -> tuple[Any, ...] | None:
        """The arguments of the fact, and its sums."""
        factors: Column = defaultdict(int)
        for factor, column in zip(found.factors, self._columns):
            for key, weight in column.items() if factor else ():
                factors[key] += factor * weight
        keys = sorted((key for key in factors if factors[key]), key=lambda key: key.id if isinstance(key, Term) else 0)
        summands = tuple((factors[k], *(k.args if isinstance(k, Term) else (index(k[0], 0), 1))) for k in keys)
        points, exceptions = (tuple(self._points[p] for p in places) for places in (found.points, found.exceptions))
        sums = [key for key in keys if isinstance(key, Term)]
        return ((summands, points, exceptions), *sums) if sums else None
