"""Writing a term that is a number: polynomials, sums, choices and the unknown functions."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from verify.proof_writing.document.formulas import (
    Bound,
    Builder,
    Call,
    Choice,
    Fenced,
    Formula,
    Infix,
    Level,
    Number,
    Power,
    Prefix,
    Range,
    Symbol,
    Words,
    integer,
    joined,
    product,
)
from verify.proof_writing.notation.polynomials import factors_of
from verify.proof_writing.notation.scopes import IndexScope
from verify.symbolic.logic import Function, Role, exists, terms
from verify.symbolic.logic.binders import at
from verify.symbolic.terms import (
    Apply,
    Binder,
    FirstIndex,
    FloorDivision,
    IfThenElse,
    Int,
    Maximum,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
)

if TYPE_CHECKING:
    from verify.proof_writing.notation.notation import Notation

_VARIABLE = Function("variable:", low=1)
"""The variable of a literal, counted from 1 as in the instance."""


class Numbers:
    def __init__(self, notation: Notation) -> None:
        self._notation, self._symbols = notation, notation.symbols

    def of(self, number: Int, scope: IndexScope) -> Formula:
        name = isinstance(number, Term) and (scope.letters.get(number) or self._notation.name_of(number, scope))
        return name or self.spelt_out(number, scope)

    def spelt_out(self, number: Int, scope: IndexScope) -> Formula:
        """The number itself, even if it has a name."""
        if not isinstance(number, Term):
            return integer(number)
        if number.is_truth:
            return Fenced("[]", (self._notation.claim(number, scope),))
        if (plain := self.plain(number, scope)) is not number:
            return self.of(plain, scope)
        match number:
            case PolynomialSum():
                return self._polynomial(number, scope)
            case Apply():
                return self._application(number, scope)
            case IfThenElse():
                return self._choice(number, scope)
            case Maximum(left, right) if terms.add(left, right) == 0:
                return Fenced("||", (self.of(left, scope),))
            case Maximum(left, right):
                return Call(Words("max"), (self.of(left, scope), self.of(right, scope)))
            case FloorDivision(dividend, divisor):
                return Fenced("⌊⌋", (joined("/", [self.of(dividend, scope), self.of(divisor, scope)], Level.PRODUCT),))
            case ProductOver(index, base) if index not in terms.free_in(base):
                return Power(self.of(base, scope), self.of(number.length, scope))
            case Binder():
                return self._binder(number, scope)
        raise TypeError(f"a {type(number).__name__} is not a term for all sizes")

    def plain(self, number: Int, scope: IndexScope) -> Int:
        """The same number, without the choices that the scope settles, and with variables counted from 1."""
        literals = self._symbols.literals

        def plain_atom(atom: Term) -> Int:
            if isinstance(atom, Apply) and literals and atom.function == literals.variable:
                return terms.subtract(terms.apply(_VARIABLE, *atom.arguments), 1)
            if isinstance(atom, Maximum):
                sides = terms.at_most(atom.right, atom.left), atom.left, atom.right
            elif isinstance(atom, IfThenElse) and not self._literal_at(atom):
                sides = atom.condition, atom.then, atom.otherwise
            else:
                return atom
            condition, then, otherwise = sides
            holds = self._notation.claims.shortened(condition, scope)
            return atom if isinstance(holds, Term) else self.plain(then if holds else otherwise, scope)

        return terms.add(*(terms.multiply(c, *map(plain_atom, atoms)) for atoms, c in terms.expanded(number).items()))

    def _literal_at(self, choice: IfThenElse) -> Apply | None:
        """The sign of the literal that this choice is, if it is one."""
        literals, sign = self._symbols.literals, choice.condition
        if literals and isinstance(sign, Apply) and sign.function == literals.sign:
            return sign if literals.at(*sign.arguments) is choice else None
        return None

    def literal(self, place: tuple[Int, ...], scope: IndexScope) -> Formula:
        assert self._symbols.literals
        return Symbol(self._symbols.letter_of(self._symbols.literals.sign), self.each(place, scope))

    def each(self, numbers: tuple[Int, ...], scope: IndexScope) -> tuple[Formula, ...]:
        return tuple(self.of(number, scope) for number in numbers)

    def _monomial(self, factor: int, atoms: tuple[Term, ...], scope: IndexScope) -> list[Formula]:
        """Its factors, with sums last, so that it is plain where each ends."""
        shown = [(self.of(atom, scope), power) for atom, power in Counter(atoms).items()]
        parts = [part if power == 1 else Power(part, Number(power)) for part, power in shown]
        flat = [one for part in parts for one in _factors(part)]
        return [*[Number(factor)] * (factor != 1), *sorted(flat, key=lambda part: isinstance(part, Bound))]

    def _polynomial(self, number: PolynomialSum, scope: IndexScope) -> Formula:
        common, *others = factors_of(number)
        ((atoms, factor),) = terms.expanded(common).items()
        if factor > 0 and others and (common != 1 or len(others) > 1):
            powers = [(self.of(other, scope), power) for other, power in Counter(others).items()]
            brackets = [base if power == 1 else Power(base, Number(power)) for base, power in powers]
            return product(*self._monomial(factor, atoms, scope), *brackets)
        monomials = sorted(number.monomials, key=lambda item: (item[1] < 0, not item[0]))
        first, *later = (product(*self._monomial(abs(c), atoms, scope) or [Number(1)]) for atoms, c in monomials)
        first = Prefix("−", first) if monomials[0][1] < 0 else first
        signs = tuple("−" if factor < 0 else "+" for _, factor in monomials[1:])
        return Infix((first, *later), signs, Level.SUM) if later else first

    def _application(self, use: Apply, scope: IndexScope) -> Formula:
        function = use.function
        if function == _VARIABLE:
            return Fenced("||", (self.literal(use.arguments, scope),))
        if function.role is Role.SOLUTION and function in self._symbols.slots:
            slot = self._symbols.slots[function].at(use.arguments)
            parts = slot if isinstance(slot, tuple) else (slot,)
            return Call(self._symbols.solution(function)[0], tuple(self._notation.value(p, scope) for p in parts))
        return self.subscripted(use, scope)

    def subscripted(self, use: Apply, scope: IndexScope) -> Formula:
        arguments = self.each(use.arguments, scope)
        if use.function.cycles_of:
            what, _, pattern = use.function.name.removeprefix(f"{use.function.cycles_of.name}.").partition(".")
            if item := self._symbols.vertices.get(pattern):
                vertex = item.at(use.arguments)
                parts = vertex if isinstance(vertex, tuple) else (vertex,)
                name = Words("rank" if what == "rank" else "marked")
                return Call(name, tuple(self._notation.value(part, scope) for part in parts))
        if use.function.role is not Role.SOLUTION:
            return Symbol(self._notation.introduced(use.function), arguments)
        solution, own = self._symbols.solution(use.function)
        return Symbol(solution.letter, (*solution.subscripts, *([Words(own)] if own else []), *arguments))

    def _choice(self, choice: IfThenElse, scope: IndexScope) -> Formula:
        if sign := self._literal_at(choice):
            return self.literal(sign.arguments, scope)
        condition, then, otherwise = choice.condition, choice.then, choice.otherwise
        if condition in (terms.at_most(then, otherwise), terms.below(then, otherwise)):
            return Call(Words("min"), self.each((then, otherwise), scope))
        if 0 in (then, otherwise):
            holds, amount = (condition, then) if otherwise == 0 else (terms.negation(condition), otherwise)
            if isinstance(amount, FirstIndex) and holds is exists(amount.index, amount.body):
                return self.of(amount, scope)  # The first of no indices is 0 in any case.
            bracket, shown = Fenced("[]", (self._notation.claim(holds, scope),)), self.of(amount, scope.knowing(holds))
            if isinstance(shown, Bound):
                return product(bracket, shown)
            return bracket if amount == 1 else product(*_factors(shown), bracket)
        case = self.of(then, scope.knowing(condition)), self._notation.claim(condition, scope)
        rest = self.of(otherwise, scope.knowing(terms.negation(condition)))
        return Choice((case, *rest.cases), rest.otherwise) if isinstance(rest, Choice) else Choice((case,), rest)

    def _binder(self, binder: Binder, scope: IndexScope) -> Formula:
        inner, index = scope.with_index(binder.length)
        ranges = (Range(inner.letters[index], self.of(binder.length, scope)),)
        if isinstance(binder, FirstIndex):
            condition = self._notation.claim(at(binder, index), inner)
            return Call(Words("first"), (Builder("()", (inner.letters[index],), ranges, condition),))
        return Bound("Σ" if isinstance(binder, SumOver) else "Π", ranges, self.of(at(binder, index), inner))


def _factors(formula: Formula) -> tuple[Formula, ...]:
    return formula.operands if isinstance(formula, Infix) and set(formula.operators) == {"·"} else (formula,)
