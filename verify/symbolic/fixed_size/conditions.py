"""What can be seen of conditions at a glance, without a solver."""

from __future__ import annotations

from collections.abc import Mapping

from verify.symbolic.smt import Bool, notes, terms
from verify.symbolic.terms import Term

_MOST_FACTS, _FEW_SIDES = 200, 8


def facts_of(condition: Bool, depth: int = 3) -> Mapping[Term, bool]:
    """The terms whose values follow at a glance from a condition."""
    if not isinstance(condition, Term):
        return {}
    known: dict[Term, Mapping[Term, bool]] = notes("facts")
    if condition not in known:
        facts: dict[Term, bool] = {}
        waiting = [condition]
        while waiting and len(facts) < _MOST_FACTS:
            node = waiting.pop()
            facts[node.args if node.op == "not" else node] = node.op != "not"
            if node.op == "and":
                waiting += node.args
            elif node.op == "not" and node.args.op == "and" and depth and len(node.args.args) <= _FEW_SIDES:
                first, *others = (facts_of(side, depth - 1).items() for side in _sides(node))
                facts.update(fact for fact in first if all(fact in other for other in others))
        known[condition] = facts
    return known[condition]


def _follows(condition: Term, facts: Mapping[Term, bool], depth: int = 2) -> bool:
    if condition.op == "not":
        return facts.get(condition.args) is False
    if facts.get(condition) is True:
        return True
    return condition.op == "and" and depth > 0 and all(_follows(part, facts, depth - 1) for part in condition.args)


def _sides(condition: Bool) -> list[Bool]:
    """The conditions of which this is the disjunction."""
    is_disjunction = isinstance(condition, Term) and condition.op == "not" and condition.args.op == "and"
    return list(map(terms.negation, condition.args.args)) if is_disjunction else [condition]  # type: ignore[union-attr]


def exclusive(first: Bool, second: Bool) -> bool:
    """True only if the two cannot hold together."""
    if not isinstance(first, Term) or not isinstance(second, Term):
        return first is False or second is False
    mine, theirs = sorted((facts_of(first), facts_of(second)), key=len)
    if any(theirs.get(node) is (not value) for node, value in mine.items()):
        return True
    for one, other in ((mine, theirs), (theirs, mine)):
        if any(node.op == "and" and not value and _follows(node, other) for node, value in one.items()):
            return True
    return len(sides := _sides(first)) in range(2, _FEW_SIDES + 1) and all(exclusive(side, second) for side in sides)


def _common_part(first: Bool, second: Bool) -> Bool | None:
    """P, if the two are P ∧ x and P ∧ ¬x."""
    if first is terms.negation(second):
        return True
    if not isinstance(first, Term) or not isinstance(second, Term) or not first.op == second.op == "and":
        return None
    mine, theirs = set(first.args) - set(second.args), set(second.args) - set(first.args)
    if len(mine) != 1 or len(theirs) != 1 or (common := _common_part(*mine, *theirs)) is None:
        return None
    return terms.conjunction([common, *(part for part in first.args if part not in mine)])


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
