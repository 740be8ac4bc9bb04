"""Terms without unbounded numbers, as clauses and linear constraints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import product

from verify.symbolic.smt.constraints import Comparison, Constraints, Row, Terms
from verify.symbolic.terms import Bool, Int, Term, in_order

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
        if isinstance(part, Term) and part.op == "and":
            waiting += reversed(part.args)
        elif part is not True:
            found[part] = None
    return list(found)


def _is_direct(term: Bool) -> bool:
    """Whether it is a clause or a row by itself, and needs no variable."""
    return isinstance(term, Term) and (term.op in ("le", "eq") or (term.op == "not" and term.args.op in ("le", "and")))


def _inside(term: Bool) -> tuple[Term, ...]:
    assert isinstance(term, Term)
    return term.args.children if term.op == "not" else term.children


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
        for node in in_order(roots, self._defined):
            self._define(node)
            self._defined.add(node)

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

    def _linear(self, node: Term, sign: int = 1) -> Form:
        """The sum in a `sum`, or what a comparison compares with 0."""
        parts, constant = node.args
        return self._sum([(sign * constant, {0: 1}), *((factor, self._forms[atom]) for atom, factor in parts)])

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
            self.program.comparisons.append(Comparison(gate, terms, least))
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

    def _define(self, node: Term) -> None:
        match node.op:
            case "bool":
                self._literals[node] = self.variables[node] = self._fresh()
            case "not":
                self._literals[node] = -self.literal(node.args)
            case "and":
                self._literals[node] = self._all_of(list(map(self.literal, node.args)))
            case "le":
                self._literals[node] = self._at_most(self._linear(node, -1), 0)
            case "eq":
                gap = self._linear(node, -1)
                self._literals[node] = self._all_of([self._at_most(gap, 0), -self._at_most(gap, -1)])
            case "sum":
                self._forms[node] = self._linear(node)
            case "case":
                least = node.args[0][0]
                rises = [(value - least, self._of(self.literal(condition))) for value, condition in node.args[1:]]
                self._forms[node] = self._sum([(least, {0: 1}), *rises])
            case "ite":
                literal, sides = self.literal(node.args[0]), [self._compact(side) for side in node.args[1:]]
                self._forms[node] = self._sum(
                    [(1, self._only_if(literal, sides[0])), (1, self._only_if(-literal, sides[1]))]
                )
            case "mul":
                self._forms[node] = self._times(*map(self._compact, node.args))
            case "div":
                self._forms[node] = self._quotient(node)

    def _quotient(self, node: Term) -> Form:
        dividend, divisor = node.args
        if isinstance(divisor, Term) or node.low is None or node.high is None:
            raise NotTranslated("it divides by a number that depends on the solution")
        quotient = self._bits(node.low, node.high)
        self._between(self._sum([(1, self.form(dividend)), (-divisor, quotient)]), 0, divisor - 1)
        return quotient

    def _require(self, term: Bool) -> None:
        if not isinstance(term, Term):
            self.program.clauses.append([])
        elif not _is_direct(term):
            self.program.clauses.append([self.literal(term)])
        elif term.op != "not":
            self._between(self._linear(term, -1), 0 if term.op == "eq" else None, 0)
        elif term.args.op == "le":
            self._between(self._linear(term.args, -1), 1, None)
        else:
            self.program.clauses.append([-self.literal(part) for part in term.args.args])
