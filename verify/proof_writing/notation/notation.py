"""The notation of one document: its letters, and the amounts and conditions that it gives names to.

A name is defined when it is first used. The definition waits in `definitions` until the writer puts it on the page.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from verify.proof_writing.document.formulas import Call, Formula, Symbol
from verify.proof_writing.notation.claims import Claims
from verify.proof_writing.notation.numbers import Numbers
from verify.proof_writing.notation.scopes import IndexScope, point
from verify.proof_writing.notation.shorthands import Shorthand
from verify.proof_writing.notation.symbols import AMOUNTS, CONDITIONS, Symbols
from verify.proof_writing.notation.values import Values
from verify.proof_writing.reasoner import Reasoner
from verify.symbolic.all_sizes import Value
from verify.symbolic.logic import Function, Role, substitute, terms
from verify.symbolic.terms import (
    Binder,
    Bool,
    IfThenElse,
    IndexVariable,
    Int,
    Maximum,
    PolynomialSum,
    SumOver,
    Term,
    in_order,
)

_OFTEN, _ANY = 3, "any"
_MEANINGS = {
    Role.ORDER: "gives the order in which Python goes through a set, which may be any",
    Role.NAME_RANK: "gives each vertex its place among the sorted names",
    Role.CYCLE_WITNESS: "is part of the evidence on whether the directed graph has a cycle",
    Role.LARGE_ENOUGH: "is any number that is large enough",
}


class NamedFormula(NamedTuple):
    name: Formula
    meaning: Formula | str
    is_a_condition: bool = False


class Notation:
    def __init__(self, symbols: Symbols, reasoner: Reasoner) -> None:
        self.symbols, self.reasoner = symbols, reasoner
        self.amounts: dict[Term, Symbol | None] = {}
        """The numbers that go by a name, with that name once it is used."""
        self._families: dict[Int, tuple[IndexVariable, Term]] = {}
        """The sums with one index that go by a name, such as an agent's utility, under their form at `_ANY`."""
        self.conditions: dict[Function, Shorthand] = {}
        self.definitions: list[NamedFormula] = []
        self._defined: set[Function | Term] = set()
        self.numbers = Numbers(self)
        self.claims, self.values = Claims(self), Values(self)

    def claim(self, claim: Bool, scope: IndexScope) -> Formula:
        return self.claims.of(claim, scope)

    def value(self, value: Value, scope: IndexScope) -> Formula:
        return self.values.of(value, scope)

    def name_common_sums(self, shown: Iterable[Int]) -> None:
        """Name the sums and maxima in these terms that are factors, or lengths, or that stand in many places.

        A sum with an index gets a name if it stands in a condition, where it would be hard to read.
        """
        uses, everything = Counter[Term](), in_order(shown)
        for term in everything:
            for atoms, _ in term.monomials if isinstance(term, PolynomialSum) else ():
                uses.update(dict.fromkeys(atoms, _OFTEN if len(atoms) > 1 else 1))
            if isinstance(term, Binder) and isinstance(term.length, Term):
                uses[term.length] += _OFTEN
        for atom in (atom for atom, count in uses.items() if count >= _OFTEN):
            is_a_maximum = isinstance(atom, Maximum) and terms.add(atom.left, atom.right) != 0
            if (is_a_maximum or isinstance(atom, SumOver)) and not atom.free:
                self.amounts.setdefault(atom, None)
        counted = in_order(term.condition for term in everything if isinstance(term, IfThenElse))
        for term in (term for term in counted if isinstance(term, SumOver) and len(term.free) == 1):
            (index,) = term.free
            if isinstance(form := substitute(term, {index: point(_ANY)}), SumOver):
                self._families.setdefault(form, (index, term))

    def name_of(self, number: Term, scope: IndexScope) -> Symbol | None:
        if number in self.amounts and self.amounts[number] is None:
            meaning = self.numbers.spelt_out(number, IndexScope())
            wish = "T" if isinstance(number, PolynomialSum) else ""
            self.amounts[number] = name = Symbol(self.symbols.letter(f"amount:{number.id}", AMOUNTS, wish))
            self.definitions.append(NamedFormula(name, meaning))
        return self.amounts.get(number) or self._name_in_a_family(number, scope)

    def _name_in_a_family(self, number: Term, scope: IndexScope) -> Symbol | None:
        for index, family in self._families.values() if isinstance(number, SumOver) else ():
            for value in (value for value in scope.letters if substitute(family, {index: value}) is number):
                letter = self.symbols.letter(f"amount:{family.id}", AMOUNTS, "UW")
                if family not in self._defined:
                    self._defined.add(family)
                    inner, own = IndexScope().with_index(None)
                    meaning = self.numbers.spelt_out(substitute(family, {index: own}), inner)
                    self.definitions.append(NamedFormula(Symbol(letter, (inner.letters[own],)), meaning))
                return Symbol(letter, (scope.letters[value],))
        return None

    def name_condition(self, parameters: Sequence[IndexVariable], body: Bool) -> None:
        """From now on, the condition goes by a name wherever it is found."""
        function = Function(f"condition:{len(self.conditions)}", is_truth=True)
        self.conditions[function] = shorthand = Shorthand(function, tuple(parameters), body)
        self.symbols.shorthands.insert(0, shorthand)

    def named_condition(self, function: Function) -> Symbol:
        name = Symbol(self.symbols.letter(function.name, CONDITIONS))
        if function not in self._defined:
            self._defined.add(function)
            shorthand, whole = self.conditions[function], self.symbols.shorthands
            scope, values = _entered(shorthand.parameters)
            self.symbols.shorthands = whole[whole.index(shorthand) + 1 :]
            meaning = self.claim(substitute(shorthand.body, values), scope)
            self.symbols.shorthands = whole
            arguments = tuple(scope.letters.values())
            self.definitions.append(NamedFormula(Call(name, arguments) if arguments else name, meaning, True))
        return name

    def introduced(self, function: Function) -> str:
        """The function's letter. One that is no part of an instance is explained when it is first used."""
        letter = self.symbols.letter_of(function)
        if function not in self._defined:
            self._defined.add(function)
            if function.position_in:
                ranking, family = function.position_in
                scope, values = _entered(ranking.indices_of(family))
                meaning = self.numbers.of(substitute(ranking.positions[family], values), scope)
                self.definitions.append(NamedFormula(Symbol(letter, tuple(scope.letters.values())), meaning))
            elif function.role in _MEANINGS:
                self.definitions.append(NamedFormula(Symbol(letter), _MEANINGS[function.role]))
        return letter


def _entered(indices: Sequence[IndexVariable]) -> tuple[IndexScope, dict[IndexVariable, Int]]:
    scope, values = IndexScope(), dict[IndexVariable, Int]()
    for index in indices:
        scope, values[index] = scope.with_index(None if index.stop is None else substitute(index.stop, values))
    return scope, values
