"""Writing a term that is a truth value. It is first shortened under what the scope knows.

∀ i: ¬x(i) ∨ (∀ j: ¬x(j) ∨ j ≤ i ∨ i = j ∨ ¬graph(j, i))   becomes   ∄ i, j: i < j ∧ i ∈ x ∧ j ∈ x ∧ (i, j) ∈ E
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

from verify.proof_writing.document.formulas import (
    FALSE,
    TRUE,
    Bound,
    Call,
    Formula,
    Level,
    Number,
    Prefix,
    Range,
    Symbol,
    Words,
    joined,
    relation,
)
from verify.proof_writing.notation.comparisons import comparison, without_choices
from verify.proof_writing.notation.polynomials import atoms_in
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.notation.shorthands import folded
from verify.proof_writing.notation.symbols import OPPOSITE, SAME, SATISFIES, solution_symbol
from verify.proof_writing.reasoner import leaves_of
from verify.symbolic.all_sizes.values.kinds import SourceVertex
from verify.symbolic.logic import Role, assuming, terms
from verify.symbolic.logic.binders import at
from verify.symbolic.terms import And, Apply, Bool, Comparison, ForAll, Not, Term

if TYPE_CHECKING:
    from verify.proof_writing.notation.notation import Notation

_MOST_LEAVES_TO_SHORTEN, _MOST_LEAVES_IN_A_TABLE = 40, 4


def _is_quantified(claim: Bool) -> bool:
    return any(isinstance(leaf, ForAll) for leaf in leaves_of(claim))


def _equivalence_in(claim: Term) -> tuple[Term, Bool] | None:
    """p and q, if the claim says "p just if q" for one of its leaves p."""
    leaves = leaves_of(claim)
    for leaf in reversed(leaves) if 1 < len(leaves) <= _MOST_LEAVES_IN_A_TABLE else ():
        others = [other for other in leaves if other is not leaf]
        rows = (dict[Bool, bool](zip(others, row)) for row in product((True, False), repeat=len(others)))
        if all(assuming(claim, row | {leaf: True}) != assuming(claim, row | {leaf: False}) for row in rows):
            return leaf, assuming(claim, {leaf: True})
    return None


class Claims:
    def __init__(self, notation: Notation) -> None:
        self._notation, self._symbols, self._numbers = notation, notation.symbols, notation.numbers

    def shortened(self, claim: Bool, scope: IndexScope) -> Bool:
        reasoner, shorthands = self._notation.reasoner, self._symbols.shorthands
        claim = folded(without_choices(claim), shorthands, reasoner, scope.known)
        return claim if len(leaves_of(claim)) > _MOST_LEAVES_TO_SHORTEN else reasoner.simplified(claim, scope.known)

    def of(self, claim: Bool, scope: IndexScope) -> Formula:
        return self.as_it_stands(self.shortened(claim, scope), scope)

    def as_it_stands(self, claim: Bool, scope: IndexScope) -> Formula:
        if not isinstance(claim, Term):
            return TRUE if claim else FALSE
        if sides := _equivalence_in(claim):
            return joined("↔", [self.as_it_stands(side, scope) for side in sides], Level.IMPLICATION)
        inner, is_denied = (claim.operand, True) if isinstance(claim, Not) else (claim, False)
        match inner:
            case And(operands):
                return self._disjunction(operands, scope) if is_denied else self._junction(operands, scope, False)[0]
            case ForAll():
                return self._quantified(inner, scope, is_denied)
            case Comparison():
                return comparison(inner, is_denied, self._notation, scope)
            case Apply():
                return self._application(inner, scope, is_denied)
        raise TypeError(f"a {type(inner).__name__} is not a claim for all sizes")

    def _junction(self, operands: Sequence[Term], scope: IndexScope, is_denied: bool) -> tuple[Formula, IndexScope]:
        """The operands joined by "and", or their denials by "or". Each is shortened under those before it."""
        shown = []
        for operand in sorted(operands, key=lambda part: (_is_quantified(part), len(leaves_of(part)) > 1)):
            shown.append(self.as_it_stands(terms.negation(operand) if is_denied else operand, scope))
            scope = scope.knowing(operand)
        decisive, neutral = (TRUE, FALSE) if is_denied else (FALSE, TRUE)
        shown = [decisive] if decisive in shown else [one for one in shown if one != neutral] or [neutral]
        return joined("∨" if is_denied else "∧", shown, Level.OR if is_denied else Level.AND), scope

    def _is_a_premise(self, operand: Term, scope: IndexScope) -> bool:
        """Of a denied conjunction, these stand before the arrow: what is not denied, and comparisons of indices."""
        leaves = leaves_of(operand)
        if all(isinstance(leaf, Comparison) and set(atoms_in(leaf.number)) <= set(scope.letters) for leaf in leaves):
            return True
        if isinstance(operand, Not) and isinstance(operand.operand, And):
            return all(isinstance(part, Not) or len(leaves_of(part)) == 1 for part in operand.operand.operands) and (
                len(leaves) > len(operand.operand.operands)
            )
        return self._is_positive(operand)

    def _is_positive(self, claim: Term) -> bool:
        """Whether it is written without a denial. Either sign of a literal is."""
        use, literals = claim.operand if isinstance(claim, Not) else claim, self._symbols.literals
        return isinstance(use, Apply) and (use is claim or (literals is not None and use.function == literals.sign))

    def _disjunction(self, denied: Sequence[Term], scope: IndexScope) -> Formula:
        premises = [operand for operand in denied if self._is_a_premise(operand, scope)]
        others = [operand for operand in denied if operand not in premises]
        if not others or not any(map(self._is_positive, premises)):
            return self._junction(denied, scope, True)[0]
        before, scope = self._junction(premises, scope, False)
        after = self._junction(others, scope, True)[0]
        if before == TRUE or after == TRUE:
            return after
        return joined("→", [before, after], Level.IMPLICATION)

    def _quantified(self, claim: ForAll, scope: IndexScope, is_denied: bool) -> Formula:
        """Nested quantifiers of one kind are pulled to the front. `example` is what a counterexample would meet."""
        ranges, example, nested, outer = [], terms.negation(claim), [claim], scope
        while len(nested) == 1:
            stop = self._numbers.of(nested[0].length, scope)
            scope, index = scope.with_index(nested[0].length)
            ranges.append(Range(scope.letters[index], stop))
            body = terms.negation(at(nested[0], index))
            others = [part for part in terms.conjuncts(example) if part is not terms.negation(nested[0])]
            example = folded(
                terms.conjunction([*others, body]), self._symbols.shorthands, self._notation.reasoner, scope.known
            )
            denied = [part.operand for part in terms.conjuncts(example) if isinstance(part, Not)]
            nested = [part for part in denied if isinstance(part, ForAll)]
        example = self.shortened(example, scope)
        if example is False:
            return self.as_it_stands(not is_denied, scope)
        if example is True and len(ranges) == 1:
            return self.of(terms.at_most(1, claim.length) if is_denied else terms.at_most(claim.length, 0), outer)
        parts = terms.literals(example)
        is_ruled_out = not is_denied and len(parts) > 1 and all(self._is_a_premise(part, scope) for part in parts)
        if is_denied or is_ruled_out:
            shown = Bound("∃" if is_denied else "∄", tuple(ranges), self.as_it_stands(example, scope))
        else:
            shown = Bound("∀", tuple(ranges), self.as_it_stands(terms.negation(example), scope))
        has_no_example = shown.body == (TRUE if shown.operator == "∀" else FALSE)
        return self.as_it_stands(not is_denied, scope) if has_no_example else shown

    def _application(self, use: Apply, scope: IndexScope, is_denied: bool) -> Formula:
        function, symbols, numbers = use.function, self._symbols, self._numbers
        if symbols.literals and function == symbols.literals.sign:
            return relation(numbers.literal(use.arguments, scope), "<" if is_denied else ">", Number(0))
        if function in (SAME, OPPOSITE):
            one, other = numbers.literal(use.arguments[:2], scope), numbers.literal(use.arguments[2:], scope)
            return relation(one, "≠" if is_denied else "=", other if function == SAME else Prefix("−", other))
        if function.name.startswith(SATISFIES):
            solution = solution_symbol(function.name.removeprefix(SATISFIES))
            return relation(solution, "⊭" if is_denied else "⊨", numbers.literal(use.arguments, scope))
        if function in symbols.members:
            item, outer = symbols.members[function]
            owner = (
                symbols.solution(function)[0]
                if function.role is Role.SOLUTION
                else Symbol(symbols.letter_of(function), numbers.each(use.arguments[:outer], scope))
            )
            return relation(self._notation.value(item.at(use.arguments), scope), "∉" if is_denied else "∈", owner)
        if function.cycles_of and use is function.cycles_of.is_acyclic:
            return Words(f"{'a' if is_denied else 'no'} cycle exists")
        if function in self._notation.conditions:
            name, arguments = self._notation.named_condition(function), numbers.each(use.arguments, scope)
            shown: Formula = Call(name, arguments) if arguments else name
        elif function.role is Role.FIELD and len(use.arguments) == 2:
            edge = self._notation.value(tuple(SourceVertex(function.name, end) for end in use.arguments), scope)
            return relation(edge, "∉" if is_denied else "∈", Symbol(symbols.letter_of(function)))
        else:
            shown = numbers.subscripted(use, scope)
        return Prefix("¬", shown) if is_denied else shown
