"""Splitting long counts into groups.

z3 is slow to see that one count of many conditions is at most another, or that k chosen vertices must meet each of k
cliques. It is quick once it is told the bound on each small group. A SAT solver finds such groups: sets of conditions
of which at least one, or at most one, can hold. Nothing rests on that solver, since each fact is stated with its
premise, and so is true of any values. For the costs p, q and r, where [p] is 1 if p holds and else 0:

    (p or q) and (p or r) and (q or r)   implies   [p] + [q] + [r] ≥ 2
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING

from verify.symbolic.smt import terms
from verify.symbolic.terms import And, Bool, LinearAtMost, Not, Term, in_order, interned

if TYPE_CHECKING:
    from pysat.solvers import Solver

Charge = Callable[[float], None]
_SHORTEST_COUNT, _MOST_COUNTS, _LARGEST_GROUP, _CONFLICTS = 10, 4, 64, 300
_WORK_PER_TERM, _WORK_PER_CALL = 4, 60


def counting_facts(asserted: Sequence[Bool], charge: Charge) -> list[Bool]:
    inside = in_order(asserted)
    if not any(map(_is_long_count, inside)):
        return []
    given, possible = _counts_in(asserted)
    if not 0 < len(given) + len(possible) <= _MOST_COUNTS:
        return []
    from pysat.solvers import Solver

    charge(len(inside) * _WORK_PER_TERM)
    facts: list[Bool] = []
    with Solver(name="minisat22", bootstrap_with=_skeleton(inside, asserted)) as solver:
        for counts in [given, *([count] for count in possible), *([*given, count] for count in possible if given)]:
            costs = dict.fromkeys(cost for count in counts for cost in _costs(count))
            facts += _Grouping(solver, [cost for cost in costs if terms.negation(cost) not in costs], charge).facts()
    return facts


def compares_counts(asserted: Sequence[Bool]) -> bool:
    """Whether one long count is given and another is in question."""
    return all(_counts_in(asserted))


def _is_long_count(term: Term) -> bool:
    return (
        type(term) is LinearAtMost
        and len(term.addends) >= _SHORTEST_COUNT
        and all(abs(factor) == 1 and terms.is_indicator(atom) for atom, factor in term.addends)
    )


def _counts_in(asserted: Sequence[Bool]) -> tuple[list[Term], list[Term]]:
    """The comparisons of counts that must hold, and those that hold in one of the alternatives."""
    found: dict[tuple[Term, bool], None] = {}
    waiting = [(term, True) for term in asserted]
    while waiting:
        term, must = waiting.pop()
        if isinstance(term, Term) and (term, must) not in found:
            found[term, must] = None
            match term:
                case And(operands):
                    waiting += [(part, must) for part in operands]
                case Not(And(operands)):
                    waiting += [(terms.negation(part), False) for part in operands]
    counts = [(term, must) for term, must in found if _is_long_count(terms.signed(term)[0])]
    given = [term for term, must in counts if must]
    return given, [
        term for term, must in counts if not must and term not in given and terms.negation(term) not in given
    ]


def _costs(comparison: Term) -> list[Term]:
    """The conditions that a comparison limits: p and not q, for `[p] − [q] ≤ 0`."""
    at_most, holds = terms.signed(comparison)
    assert isinstance(at_most, LinearAtMost)
    return [terms.condition_of(atom, (factor > 0) == holds) for atom, factor in at_most.addends]


def _literal(term: Term) -> int:
    return -term.operand.id if isinstance(term, Not) else term.id


def _skeleton(inside: list[Term], asserted: Sequence[Bool]) -> list[list[int]]:
    """The query as clauses, in which a comparison is just another variable."""
    clauses = [[_literal(term)] for term in asserted if isinstance(term, Term)]
    for gate in inside:
        if isinstance(gate, And):
            parts = list(map(_literal, gate.operands))
            clauses += [*([-gate.id, part] for part in parts), [gate.id, *(-part for part in parts)]]
    return clauses


class _Grouping:
    def __init__(self, solver: Solver, costs: list[Term], charge: Charge) -> None:
        self._solver, self._charge = solver, charge
        self._waiting = {-_literal(cost): cost for cost in costs}
        """Each cost that is in no group yet, under the literal that avoids it."""

    def facts(self) -> list[Bool]:
        found = [*self._at_most_one_avoided(), *self._not_all_avoided()]
        return [*found, _at_least(list(self._waiting.values()), 0)] if found and self._waiting else found

    def _at_most_one_avoided(self) -> Iterator[Bool]:
        rivals: dict[int, set[int]] = {literal: set() for literal in self._waiting}
        for literal in self._waiting:
            self._charge(_WORK_PER_CALL)
            for other in (-implied for implied in self._solver.propagate([literal])[1] if -implied in rivals):
                rivals[literal].add(other)
                rivals[other].add(literal)
        for first in list(self._waiting):
            group = [first]
            for other in self._waiting if first in self._waiting else ():
                group += [other] * (len(group) < _LARGEST_GROUP and other != first and rivals[other].issuperset(group))
            if len(group) > 1:
                costs = [self._waiting.pop(literal) for literal in group]
                premise = terms.conjunction(map(terms.disjunction, combinations(costs, 2)))
                yield terms.implication(premise, _at_least(costs, len(costs) - 1))

    def _not_all_avoided(self) -> Iterator[Bool]:
        while core := self._core(list(self._waiting)):
            for literal in core[::-1] if len(core) <= _LARGEST_GROUP else ():
                core = (literal in core and self._core([other for other in core if other != literal])) or core
            costs = [self._waiting.pop(literal) for literal in core]
            yield terms.implication(terms.disjunction(costs), _at_least(costs, 1))

    def _core(self, literals: list[int]) -> list[int]:
        self._charge(_WORK_PER_CALL + len(literals))
        self._solver.conf_budget(_CONFLICTS)
        is_refuted = literals and self._solver.solve_limited(assumptions=literals) is False
        return list(self._solver.get_core() or []) if is_refuted else []


def _at_least(conditions: list[Term], how_many: int) -> Bool:
    """As an inequality, which the usual normal form would turn back into a clause."""
    parts, constant = terms.linear(terms.difference(how_many, terms.count(conditions)))
    return interned(LinearAtMost, parts, -constant) if parts else constant <= 0
