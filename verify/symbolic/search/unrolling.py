"""Finding values that make some statements true, among instances up to given sizes.

With the sizes bounded, quantifiers and sums can be written out. For a list `a` of at most 2 numbers,

    any(x > 7 for x in a)    becomes    (0 < size and a(0) > 7) or (1 < size and a(1) > 7)

and z3 gives `size`, `a(0)` and `a(1)`. No proof rests on this: whoever gets an instance from it runs CPython on that.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from reductions.limits import long_integers
from verify.runtime import Deadline, SolverFault
from verify.symbolic.logic.functions import Function
from verify.symbolic.logic.meaning import Table
from verify.symbolic.smt import Z3Process
from verify.symbolic.terms import (
    And,
    Apply,
    Binder,
    Bool,
    Comparison,
    FirstIndex,
    FloorDivision,
    ForAll,
    IfThenElse,
    IndexVariable,
    Int,
    IsZero,
    Maximum,
    Not,
    PolynomialSum,
    ProductOver,
    SumOver,
    Term,
    smtlib,
)

_MOST_VISITS, _MOST_STEPS = 400_000, 4_000_000
_APART = 2
"""So many items at each end of a large dimension may differ from the rest, in the first try."""
_SMALL = 3
"""The least bound on a range that no size bounds, such as the length of a clause."""

Tables = dict[str, Table]
"""For each unknown function's name, its values."""


class NotSettled(Exception):
    """The statements are too long when written out, or z3 gave up on them."""


class _Part(NamedTuple):
    """A formula in SMT-LIB, or a constant. A number lies between `low` and `high`."""

    text: str | int
    low: float = -math.inf
    high: float = math.inf

    def __str__(self) -> str:
        return self.text if isinstance(self.text, str) else smtlib.constant(self.text)


def _constant(value: int) -> _Part:
    return _Part(value, *((value, value) if abs(value) < 2**50 else ()))


def _times(left: float, right: float) -> float:
    return float(left) * float(right) if left and right else 0


def values_that_meet(
    claims: Sequence[Bool], sizes: Mapping[str, range], process: Z3Process, deadline: Deadline
) -> Tables | None:
    """None if no instance with such sizes of its dimensions meets the claims.

    A large instance mostly matters for its size alone. So the first try lets only the first and last few items differ.
    """
    longest = max((size[-1] for size in sizes.values()), default=0)
    if len(alike := range(_APART + 1, longest - _APART)) > _APART:
        with suppress(NotSettled):
            if (tables := _solved(claims, _Unrolled(sizes, alike, deadline), process, deadline)) is not None:
                return tables
    return _solved(claims, _Unrolled(sizes, range(0), deadline), process, deadline)


def _solved(claims: Sequence[Bool], unrolled: _Unrolled, process: Z3Process, deadline: Deadline) -> Tables | None:
    with long_integers():
        for claim in claims:
            unrolled.require(unrolled.part(claim, {}))
    process.forget()
    reply = process.ask("\n".join([*unrolled.lines, f"(set-option :rlimit {_MOST_STEPS})(check-sat)"]), deadline.left)
    if reply.strip() not in ("sat", "unsat", "unknown"):
        raise SolverFault(f"z3 answered {reply[:200]!r}")
    if reply.strip() == "unknown":
        raise NotSettled
    if reply.strip() == "unsat":
        return None
    return unrolled.tables(process.ask(f"(set-option :rlimit 0)(get-value (true {unrolled.asked}))", deadline.left))


class _Unrolled:
    def __init__(self, sizes: Mapping[str, range], alike: range, deadline: Deadline) -> None:
        """Each unknown function has, at the indices in `alike`, its value at the index just before those."""
        self.lines: list[str] = []
        self._alike = alike
        self._sizes, self._deadline, self._visits = sizes, deadline, 0
        self._longest = max([_SMALL, *(size[-1] for size in sizes.values())])
        self._parts: dict[tuple[Term | _Part, ...], _Part] = {}
        self._names: dict[str, str] = {}
        self._symbols: dict[Function, str] = {}
        self._applications: dict[tuple[Function, tuple[_Part, ...]], _Part] = {}

    def require(self, claim: _Part) -> None:
        if claim.text is not True:
            self.lines.append(f"(assert {claim})")

    def _named(self, body: str, sort: str, low: float = -math.inf, high: float = math.inf) -> _Part:
        if body not in self._names:
            self._names[body] = f"u{len(self.lines)}"
            self.lines.append(f"(define-fun {self._names[body]} () {sort} {body})")
        return _Part(self._names[body], low, high)

    def part(self, term: Int, point: Mapping[IndexVariable, _Part]) -> _Part:
        self._visits += 1
        if self._visits > _MOST_VISITS:
            raise NotSettled
        if not isinstance(term, Term):
            return _constant(term)
        if isinstance(term, IndexVariable):
            return point[term]
        key: tuple[Term | _Part, ...] = (term, *(point[index] for index in term.free))
        if key not in self._parts:
            self._deadline.check()
            self._parts[key] = self._binder(term, point) if isinstance(term, Binder) else self._operation(term, point)
        return self._parts[key]

    def _operation(self, term: Term, point: Mapping[IndexVariable, _Part]) -> _Part:
        def parts(*terms: Int) -> list[_Part]:
            return [self.part(inner, point) for inner in terms]

        match term:
            case Apply(function, arguments):
                return self._application(function, parts(*arguments), point)
            case PolynomialSum(monomials):
                return self._sum([self._product([_constant(factor), *parts(*atoms)]) for atoms, factor in monomials])
            case IfThenElse(test, then, otherwise):
                if isinstance((condition := self.part(test, point)).text, bool):
                    return self.part(then if condition.text else otherwise, point)
                return self._choice(condition, *parts(then, otherwise))
            case And(operands):
                return self._all(parts(*operands))
            case Not(operand):
                return self._negation(*parts(operand))
            case Comparison(number):
                return self._compared("=" if isinstance(term, IsZero) else "<=", *parts(number, 0))
            case Maximum():
                left, right = parts(term.left, term.right)
                chosen = self._choice(self._compared("<=", left, right), right, left)
                return chosen._replace(low=max(left.low, right.low))
            case FloorDivision(dividend, divisor):
                return self._quotient(*parts(dividend, divisor))
        raise TypeError(f"a {type(term).__name__} is not a term for all sizes")

    def _quotient(self, left: _Part, right: _Part) -> _Part:
        if isinstance(left.text, int) and isinstance(right.text, int):
            return _constant(left.text // right.text if right.text > 0 else 0)
        return self._named(f"(ite (> {right} 0) (div {left} {right}) 0)", "Int", min(left.low, 0), max(left.high, 0))

    def _binder(self, term: Binder, point: Mapping[IndexVariable, _Part]) -> _Part:
        index, body, stop = term.index, term.body, self.part(term.length, point)
        if (count := stop.high) == math.inf:
            self.require(self._compared("<=", stop, _constant(count := self._longest + 1)))
        if count > _MOST_VISITS:
            raise NotSettled
        rounds = [
            (self._compared("<=", _constant(at + 1), stop), self.part(body, {**point, index: _constant(at)}))
            for at in range(int(max(count, 0)))
        ]
        if isinstance(term, ForAll):
            return self._all([self._negation(self._all([runs, self._negation(holds)])) for runs, holds in rounds])
        if isinstance(term, FirstIndex):
            found = _constant(0)
            for at, (runs, holds) in reversed(list(enumerate(rounds))):
                found = self._choice(self._all([runs, holds]), _constant(at), found)
            return found
        parts = [self._choice(runs, value, _constant(int(isinstance(term, ProductOver)))) for runs, value in rounds]
        return self._sum(parts) if isinstance(term, SumOver) else self._product(parts)

    def _application(self, function: Function, arguments: list[_Part], point: Mapping[IndexVariable, _Part]) -> _Part:
        if function.position_in:
            ranking, family = function.position_in
            position = self.part(ranking.positions[family], dict(zip(ranking.indices_of(family), arguments)))
            return self._choice(self._compared("<=", position, _constant(0)), _constant(0), position)
        arguments = list(map(self._representative, arguments))
        if function.is_symmetric:
            is_sorted = self._compared("<=", *arguments)
            arguments = [self._choice(is_sorted, *arguments[::way]) for way in (1, -1)]
        if (key := (function, tuple(arguments))) not in self._applications:
            self._applications[key] = self._unknown(function, arguments, point)
        return self._applications[key]

    def _representative(self, index: _Part) -> _Part:
        if not self._alike:
            return index
        first, last = _constant(self._alike[0]), _constant(self._alike[-1])
        is_inside = self._all([self._compared("<=", first, index), self._compared("<=", index, last)])
        return self._choice(is_inside, _constant(self._alike[0] - 1), index)

    def _unknown(self, function: Function, arguments: list[_Part], point: Mapping[IndexVariable, _Part]) -> _Part:
        sort = "Bool" if function.is_truth else "Int"
        if function not in self._symbols:
            self._symbols[function] = f"f{len(self._symbols)}"
            self.lines.append(f"(declare-fun {self._symbols[function]} ({' Int' * len(arguments)}) {sort})")
        size = self._sizes.get(function.dimension or "")
        if size and len(size) == 1:
            return _constant(size[0])
        symbol = self._symbols[function]
        found = self._named(f"({symbol} {' '.join(map(str, arguments))})" if arguments else symbol, sort)
        if function.is_truth:
            return found
        least, most = (size[0], size[-1]) if size else (function.low, function.high)
        if function.stop is not None:
            self.require(self._compared("<=", self._sum([found, _constant(1)]), self.part(function.stop, point)))
        if least is not None:
            self.require(self._compared("<=", _constant(least), found))
        if most is not None:
            self.require(self._compared("<=", found, _constant(most)))
        return found._replace(low=-math.inf if least is None else least, high=math.inf if most is None else most)

    def _negation(self, claim: _Part) -> _Part:
        return _constant(not claim.text) if isinstance(claim.text, bool) else self._named(f"(not {claim})", "Bool")

    def _all(self, claims: list[_Part]) -> _Part:
        if any(claim.text is False for claim in claims):
            return _constant(False)
        open_ = [claim for claim in claims if claim.text is not True] or [_constant(True)]
        return open_[0] if len(open_) == 1 else self._named(f"(and {' '.join(map(str, open_))})", "Bool")

    def _compared(self, relation: str, left: _Part, right: _Part) -> _Part:
        if isinstance(left.text, int) and isinstance(right.text, int):
            return _constant(left.text <= right.text if relation == "<=" else left.text == right.text)
        if left.low > right.high or left.high < right.low or (relation == "<=" and left.high <= right.low):
            return _constant(relation == "<=" and left.high <= right.low)
        return self._named(f"({relation} {left} {right})", "Bool")

    def _choice(self, condition: _Part, then: _Part, otherwise: _Part) -> _Part:
        if isinstance(condition.text, bool) or then == otherwise:
            return then if condition.text else otherwise
        ends = min(then.low, otherwise.low), max(then.high, otherwise.high)
        return self._named(f"(ite {condition} {then} {otherwise})", "Int", *ends)

    def _sum(self, parts: list[_Part]) -> _Part:
        known = _constant(sum(part.text for part in parts if isinstance(part.text, int)))
        parts = [part for part in parts if isinstance(part.text, str)]
        if not parts or (len(parts) == 1 and not known.text):
            return parts[0] if parts else known
        ends = sum(part.low for part in (known, *parts)), sum(part.high for part in (known, *parts))
        return self._named(f"(+ {known} {' '.join(map(str, parts))})", "Int", *ends)

    def _product(self, parts: list[_Part]) -> _Part:
        found = _constant(math.prod(part.text for part in parts if isinstance(part.text, int)))
        for part in (part for part in parts if isinstance(part.text, str)) if found.text else ():
            if found.text == 1:
                found = part
            elif isinstance(found.text, str) and (part.low, part.high) == (0, 1):  # This keeps it linear.
                found = self._choice(self._compared("=", part, _constant(1)), found, _constant(0))
            else:
                ends = [_times(mine, theirs) for mine in found[1:] for theirs in part[1:]]
                found = self._named(f"(* {found} {part})", "Int", min(ends), max(ends))
        return found

    @property
    def asked(self) -> str:
        parts = (part for (_, arguments), value in self._applications.items() for part in (*arguments, value))
        return " ".join(dict.fromkeys(part.text for part in parts if isinstance(part.text, str)))

    def tables(self, reply: str) -> Tables:
        values = smtlib.values_in(reply)

        def value_of(part: _Part) -> int:
            return values[part.text] if isinstance(part.text, str) else part.text

        entries = {
            (function, *map(value_of, arguments)): value_of(part)
            for (function, arguments), part in self._applications.items()
        }

        def table(function: Function) -> Table:
            default = False if function.is_truth else function.low or 0

            def value_at(*indices: int) -> int:
                at = [self._alike[0] - 1 if index in self._alike else index for index in indices]
                return entries.get((function, *(sorted(at) if function.is_symmetric else at)), default)

            return value_at

        return {function.name: table(function) for function in self._symbols}
