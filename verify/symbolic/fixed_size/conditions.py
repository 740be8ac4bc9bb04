"""Cheap reasoning about conditions, from their form alone. It may miss a fact, but never gives a false one.

facts_of(p and not q)                  p is true, q is false
exclusive(p and q, not p)              True
joined(p and q, p and not q)           p
"""

from __future__ import annotations

from collections.abc import Mapping

from verify.symbolic.smt import Bool, terms
from verify.symbolic.terms import And, Memo, Not, Term

_MOST_FACTS, _FEW_SIDES = 200, 8
_FACTS = Memo[Term, Mapping[Term, bool]]()


def facts_of(condition: Bool, depth: int = 3) -> Mapping[Term, bool]:
    """Terms whose values follow from the form of a condition, with those values."""
    if not isinstance(condition, Term):
        return {}
    known = _FACTS()
    if condition not in known:
        facts: dict[Term, bool] = {}
        waiting = [condition]
        while waiting and len(facts) < _MOST_FACTS:
            term = waiting.pop()
            atom, value = terms.signed(term)
            facts[atom] = value
            if type(term) is And:
                waiting += term.operands
            elif type(atom) is And and depth and len(atom.operands) <= _FEW_SIDES:  # A disjunction.
                first, *others = (facts_of(side, depth - 1).items() for side in _sides(term))
                facts.update(fact for fact in first if all(fact in other for other in others))
        known[condition] = facts
    return known[condition]


def _follows(condition: Term, facts: Mapping[Term, bool], depth: int = 2) -> bool:
    if type(condition) is Not:
        return facts.get(condition.operand) is False
    if facts.get(condition) is True:
        return True
    return type(condition) is And and depth > 0 and all(_follows(part, facts, depth - 1) for part in condition.parts)


def _sides(condition: Bool) -> list[Bool]:
    """The conditions of which this is the disjunction."""
    if isinstance(condition, Not) and isinstance(condition.operand, And):
        return list(map(terms.negation, condition.operand.operands))
    return [condition]


def exclusive(first: Bool, second: Bool) -> bool:
    """True only if the two cannot hold together."""
    if not isinstance(first, Term) or not isinstance(second, Term):
        return first is False or second is False
    mine, theirs = sorted((facts_of(first), facts_of(second)), key=len)
    if any(theirs.get(term) is (not value) for term, value in mine.items()):
        return True
    for one, other in ((mine, theirs), (theirs, mine)):
        if any(not value and type(term) is And and _follows(term, other) for term, value in one.items()):
            return True
    return len(sides := _sides(first)) in range(2, _FEW_SIDES + 1) and all(exclusive(side, second) for side in sides)


def _common_part(first: Bool, second: Bool) -> Bool | None:
    """P, if the two are P ∧ x and P ∧ ¬x."""
    if first is terms.negation(second):
        return True
    if not isinstance(first, And) or not isinstance(second, And):
        return None
    mine, theirs = set(first.operands) - set(second.operands), set(second.operands) - set(first.operands)
    if len(mine) != 1 or len(theirs) != 1 or (common := _common_part(*mine, *theirs)) is None:
        return None
    return terms.conjunction([common, *(part for part in first.operands if part not in mine)])


def joined(first: Bool, second: Bool) -> Bool:
    """The disjunction, in which the two sides of a branch become the condition before the branch."""
    if (common := _common_part(first, second)) is not None:
        return common
    sides = _sides(first)
    if len(sides) > _FEW_SIDES:
        return terms.disjunction([first, second])
    for side in sides:
        if (common := _common_part(side, second)) is not None:
            rest = terms.disjunction(other for other in sides if other is not side)
            return joined(rest, common)
    return terms.disjunction([*sides, second])
