"""Turning terms into clauses and linear constraints. Their unknowns must all be truth values.

Each condition gets a literal, and each number a sum over literals. With p, q and r as the variables 1, 2 and 3:

    p or not q                  the clause [1, -2]
    2 * p + 3 * q + r <= 3      Row([(2, 1), (3, 2), (1, 3)], None, 3)
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import product

from verify.symbolic.smt.constraints import Constraints, ReifiedRow, Row, Terms
from verify.symbolic.terms import (
    And,
    Bool,
    BoolVariable,
    CaseTable,
    FloorDivision,
    IfThenElse,
    Int,
    Linear,
    LinearAtMost,
    LinearEquals,
    LinearSum,
    Multiplication,
    Not,
    Term,
    in_order,
)

Form = dict[int, int]
"""A sum: the coefficient of each variable, and under 0 the constant."""
_MOST_LITERALS, _SLACK_BEFORE_BINARY = 3_000_000, 12


class NotTranslated(Exception):
    """The terms have no program of reasonable size."""


def _conjuncts(term: Bool) -> list[Bool]:
    found: dict[Bool, None] = {}
    waiting = [term]
    while waiting:
        part = waiting.pop()
        if isinstance(part, And):
            waiting += reversed(part.operands)
        elif part is not True:
            found[part] = None
    return list(found)


def _is_direct(term: Bool) -> bool:
    """Whether it is a clause or a row by itself, and needs no variable."""
    if isinstance(term, Not):
        return isinstance(term.operand, LinearAtMost | And)
    return isinstance(term, LinearAtMost | LinearEquals)


def _inside(term: Bool) -> tuple[Term, ...]:
    assert isinstance(term, Term)
    return term.operand.parts if isinstance(term, Not) else term.parts


def _positive(form: Form) -> tuple[Terms, int]:
    """The same sum over literals, with positive coefficients, and its constant."""
    terms = [(abs(c), variable if c > 0 else -variable) for variable, c in form.items() if variable and c]
    return terms, form.get(0, 0) + sum(c for variable, c in form.items() if variable and c < 0)


class Translation:
    """Writes into `program`. `fresh` gives a new variable."""

    def __init__(self, program: Constraints, variables: Sequence[Term], fresh: Callable[[], int]) -> None:
        self.program, self._fresh, self.written = program, fresh, 0
        self.variables = {variable: number for number, variable in enumerate(variables, 1)}
        self._literals = dict(self.variables)
        self._forms: dict[Term, Form] = {}
        self._gates: dict[tuple[int, ...], int] = {}
        self._defined = set(variables)

    def require(self, condition: Bool) -> None:
        required = _conjuncts(condition)
        self._define_all([child for term in required for child in (_inside(term) if _is_direct(term) else [term])])
        for term in required:
            self._require(term)

    def sum_for(self, number: Int) -> tuple[Terms, int]:
        """A number as a sum over literals, and a constant."""
        self._define_all([number])
        return _positive(self.form(number))

    def _define_all(self, roots: Sequence[Bool | Int]) -> None:
        for term in in_order(roots, self._defined):
            self._define(term)
            self._defined.add(term)

    def literal(self, term: Term) -> int:
        return self._literals[term]

    def form(self, term: Int) -> Form:
        return self._forms[term] if isinstance(term, Term) else {0: term}

    def _sum(self, parts: list[tuple[int, Form]]) -> Form:
        total: Counter[int] = Counter()
        for factor, form in parts:
            for variable, coefficient in form.items():
                total[variable] += factor * coefficient
            self.written += len(form)
        if self.written > _MOST_LITERALS:
            raise NotTranslated(f"its program would have more than {_MOST_LITERALS:,} terms")
        return {variable: coefficient for variable, coefficient in total.items() if coefficient}

    def _linear(self, term: Linear, sign: int = 1) -> Form:
        """The addends plus the constant; or, with the sign −1, what a comparison compares with 0."""
        addends = [(factor, self._forms[atom]) for atom, factor in term.addends]
        return self._sum([(sign * term.constant, {0: 1}), *addends])

    @staticmethod
    def _of(literal: int) -> Form:
        return {literal: 1} if literal > 0 else {0: 1, -literal: -1}

    def _all_of(self, literals: list[int]) -> int:
        key = tuple(sorted(set(literals)))
        if len(key) > 1 and key not in self._gates:
            self._gates[key] = gate = self._fresh()
            self.program.clauses += [*([-gate, literal] for literal in key), [gate, *(-literal for literal in key)]]
        return self._gates[key] if len(key) > 1 else key[0]

    def _times(self, left: Form, right: Form) -> Form:
        pairs = product(left.items(), right.items())
        return self._sum([(a * b, {self._all_of([u, v]) if u and v else u or v: 1}) for (u, a), (v, b) in pairs])

    def _only_if(self, literal: int, form: Form) -> Form:
        return self._sum([(c, self._of(self._all_of([literal, v]) if v else literal)) for v, c in form.items()])

    def _bits(self, low: int, high: int) -> Form:
        return {0: low} | {self._fresh(): 1 << bit for bit in range((high - low).bit_length())}

    def _compact(self, term: Int) -> Form:
        """A long sum in binary, so that nested maxima and products do not double in length."""
        form = self.form(term)
        if not isinstance(term, Term) or term.low is None or term.high is None:
            return form
        if len(form) > (term.high - term.low).bit_length() + _SLACK_BEFORE_BINARY:
            self._forms[term] = bits = self._bits(term.low, term.high)
            self._between(self._sum([(1, form), (-1, bits)]), 0, 0)
        return self._forms[term]

    def _between(self, form: Form, low: int | None, high: int | None) -> None:
        terms, constant = _positive(form)
        if high is not None and high < constant:
            self.program.clauses.append([])
        else:
            self.program.rows.append(
                Row(terms, None if low is None else max(low - constant, 0), None if high is None else high - constant)
            )

    def _at_most(self, form: Form, most: int) -> int:
        terms, constant = _positive(form)
        gate, least = self._fresh(), most + 1 - constant
        if 0 < least <= sum(coefficient for coefficient, _ in terms):
            self.program.comparisons.append(ReifiedRow(gate, terms, least))
        else:
            self.program.clauses.append([gate if least <= 0 else -gate])
        return -gate

    def from_zero(self, terms: Terms, constant: int) -> tuple[Terms, int]:
        """A utility, which is never negative, as a sum of variables alone."""
        bits = self._bits(0, constant + sum(c for c, _ in terms))
        self._between(
            self._sum([(constant, {0: 1}), (-1, bits), *((c, self._of(literal)) for c, literal in terms)]), 0, 0
        )
        return _positive(bits)

    def _define(self, term: Term) -> None:
        match term:
            case BoolVariable():
                self._literals[term] = self.variables[term] = self._fresh()
            case Not():
                self._literals[term] = -self.literal(term.operand)
            case And():
                self._literals[term] = self._all_of(list(map(self.literal, term.operands)))
            case LinearAtMost():
                self._literals[term] = self._at_most(self._linear(term, -1), 0)
            case LinearEquals():
                gap = self._linear(term, -1)
                self._literals[term] = self._all_of([self._at_most(gap, 0), -self._at_most(gap, -1)])
            case LinearSum():
                self._forms[term] = self._linear(term)
            case CaseTable(rows):
                least = rows[0][0]
                rises = [(value - least, self._of(self.literal(condition))) for value, condition in rows[1:]]
                self._forms[term] = self._sum([(least, {0: 1}), *rises])
            case IfThenElse(condition, then, otherwise):
                literal, sides = self.literal(condition), [self._compact(then), self._compact(otherwise)]
                self._forms[term] = self._sum(
                    [(1, self._only_if(literal, sides[0])), (1, self._only_if(-literal, sides[1]))]
                )
            case Multiplication(left, right):
                self._forms[term] = self._times(self._compact(left), self._compact(right))
            case FloorDivision():
                self._forms[term] = self._quotient(term)

    def _quotient(self, term: FloorDivision) -> Form:
        dividend, divisor = term.dividend, term.divisor
        if isinstance(divisor, Term) or term.low is None or term.high is None:
            raise NotTranslated("it divides by a number that depends on the solution")
        quotient = self._bits(term.low, term.high)
        self._between(self._sum([(1, self.form(dividend)), (-divisor, quotient)]), 0, divisor - 1)
        return quotient

    def _require(self, term: Bool) -> None:
        match term:
            case LinearAtMost():
                self._between(self._linear(term, -1), None, 0)
            case LinearEquals():
                self._between(self._linear(term, -1), 0, 0)
            case Not(LinearAtMost() as comparison):
                self._between(self._linear(comparison, -1), 1, None)
            case Not(And(operands)):
                self.program.clauses.append([-self.literal(part) for part in operands])
            case Term():
                self.program.clauses.append([self.literal(term)])
            case _:
                self.program.clauses.append([])
