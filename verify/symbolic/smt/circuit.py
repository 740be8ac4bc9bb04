"""Turning linear constraints into CNF, with coefficients of any size.

`Sum(circuit, [(2, a), (3, b), (4, c)]).at_least(5)` adds clauses to the circuit, and returns a literal that is true
exactly when 2a + 3b + 4c ≥ 5.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import combinations, pairwise, product

from verify.symbolic.smt.constraints import Constraints, Terms

_UNARY_VALUES = 160


class Circuit:
    """A growing CNF. Every gate's literal is equivalent to what it stands for."""

    def __init__(self, program: Constraints, on_growth: Callable[[int], None] = lambda clauses: None) -> None:
        """`on_growth` is told of new clauses now and then, and may raise to stop the work."""
        self._on_growth, self._reported = on_growth, 0
        self.variables = program.with_helpers
        self.clauses: list[list[int]] = []
        self.true = self.fresh()
        self.clauses.append([self.true])
        self.take_in(program)

    def take_in(self, program: Constraints) -> None:
        """Add constraints whose variables are the circuit's own."""
        self.clauses += [clause or [-self.true] for clause in program.clauses]
        for group in program.groups:
            self._require([(1, variable) for variable in group], 1, 1)
        for row in program.rows:
            self._require(*row)
        caps = {tuple(terms): least for _, terms, least in sorted(program.comparisons, key=lambda entry: entry.least)}
        sums = {terms: Sum(self, list(terms), cap) for terms, cap in caps.items()}
        for gate, terms, least in program.comparisons:
            reached = sums[tuple(terms)].at_least(least)
            self.clauses += [[-gate, reached], [gate, -reached]]

    def _require(self, terms: Terms, low: int | None, high: int | None) -> None:
        if high == 1 and low in (None, 1) and len(terms) <= 8 and all(coefficient == 1 for coefficient, _ in terms):
            self.clauses += [[variable for _, variable in terms] or [-self.true]] if low else []
            self.clauses += [[-a, -b] for (_, a), (_, b) in combinations(terms, 2)]
            return
        total = Sum(self, terms, cap=max(low or 0, 0 if high is None else high + 1))
        self.clauses += [[total.at_least(low)]] if low is not None else []
        self.clauses += [[-total.at_least(high + 1)]] if high is not None else []

    def fresh(self) -> int:
        self.variables += 1
        if not self.variables % 256:
            self.report()
        return self.variables

    def report(self) -> None:
        before, self._reported = self._reported, len(self.clauses)
        self._on_growth(self._reported - before)

    def all_of(self, literals: Iterable[int]) -> int:
        parts = [literal for literal in dict.fromkeys(literals) if literal != self.true]
        if -self.true in parts:
            return -self.true
        if len(parts) < 2:
            return parts[0] if parts else self.true
        gate = self.fresh()
        self.clauses += [[-gate, part] for part in parts] + [[gate, *(-part for part in parts)]]
        return gate

    def any_of(self, literals: Iterable[int]) -> int:
        return -self.all_of(-literal for literal in literals)

    def add_bits(self, bits: Sequence[int]) -> tuple[int, int]:
        """The sum bit and the carry of two or three bits."""
        odd = self.fresh()
        for signs in product((1, -1), repeat=len(bits)):
            self.clauses.append([*(-s * bit for s, bit in zip(signs, bits)), odd if signs.count(1) % 2 else -odd])
        carry = self.fresh()
        self.clauses += [[-a, -b, carry] for a, b in combinations(bits, 2)]
        self.clauses += [[*others, -carry] for others in combinations(bits, len(bits) - 1)]
        return odd, carry


Unary = tuple[list[int], list[int]]
"""The positive values that a sum can take, in order, and for each the literal for "at least this"."""


class Sum:
    """A sum that can be compared with constants up to `cap`: in unary where it takes few values, else in binary."""

    def __init__(self, circuit: Circuit, terms: Terms, cap: int | None = None) -> None:
        self._circuit = circuit
        self._unit = math.gcd(*(coefficient for coefficient, _ in terms)) or 1
        self._terms = [(coefficient // self._unit, literal) for coefficient, literal in terms if coefficient]
        self._whole = sum(coefficient for coefficient, _ in self._terms)
        self._cap = self._whole if cap is None else min(-(-cap // self._unit), self._whole)
        self.largest = self._whole * self._unit
        self._unary: Unary | None = None
        self._literals: dict[int, int] = {}

    def at_least(self, level: int) -> int:
        level = -(-level // self._unit)
        if level not in self._literals:
            self._literals[level] = self._compare(level)
        return self._literals[level]

    def _compare(self, level: int) -> int:
        circuit = self._circuit
        if not 0 < level <= self._whole:
            return circuit.true if level <= 0 else -circuit.true
        if all(coefficient >= level for coefficient, _ in self._terms):
            return circuit.any_of(literal for _, literal in self._terms)
        if all(coefficient > self._whole - level for coefficient, _ in self._terms):
            return circuit.all_of(literal for _, literal in self._terms)
        if self._cap <= _UNARY_VALUES or len(self._terms) <= 6:
            self._unary = self._unary or self._count(self._terms)
            return self._unary[1][bisect_left(self._unary[0], level)]
        reached = circuit.true
        for position, bit in enumerate(self._bits):
            reached = (circuit.all_of if level >> position & 1 else circuit.any_of)([bit, reached])
        return reached

    def _count(self, terms: Terms) -> Unary:
        """A totalizer with weights. Values past the cap are merged into it."""
        if len(terms) == 1:
            return [min(terms[0][0], self._cap)], [terms[0][1]]
        circuit, middle, cap = self._circuit, len(terms) // 2, self._cap
        left, right = self._steps(terms[:middle]), self._steps(terms[middle:])
        values = sorted({a + b for a, _, _ in left for b, _, _ in right if 0 < a + b < cap})
        values += [cap] * (left[-1][0] + right[-1][0] >= cap)
        literals = [circuit.fresh() for _ in values]
        reached, passed = dict(zip(values, literals)), dict(zip([0, *values], literals))
        add = circuit.clauses.append
        circuit.clauses += [[-higher, lower] for lower, higher in pairwise(literals)]
        for a, a_reached, a_passed in left:
            for b, b_reached, b_passed in right:
                if total := a + b:
                    add([*a_reached, *b_reached, reached[total if total < cap else cap]])
                if total in passed:
                    add([*a_passed, *b_passed, -passed[total]])
                elif total >= cap:
                    break
        return values, literals

    def _steps(self, terms: Terms) -> list[tuple[int, tuple[int, ...], tuple[int, ...]]]:
        """Each value of a sum, with what a clause needs to say "if it is reached", and "if it is not passed"."""
        values, literals = self._count(terms)
        return list(zip([0, *values], [(), *((-x,) for x in literals)], [*((x,) for x in literals), ()]))

    def times(self, other: Sum) -> Sum:
        """The exact product, by long multiplication."""
        unit, both = self._unit * other._unit, self._circuit.all_of
        pairs = product(enumerate(self._bits), enumerate(other._bits))
        return Sum(self._circuit, [(unit << i + j, both([a, b])) for (i, a), (j, b) in pairs])

    @cached_property
    def _bits(self) -> list[int]:
        columns: dict[int, deque[int]] = defaultdict(deque)
        for coefficient, literal in self._terms:
            for position, digit in enumerate(reversed(f"{coefficient:b}")):
                if digit == "1":
                    columns[position].append(literal)
        bits: list[int] = []
        while columns:
            column = columns.pop(len(bits), deque([-self._circuit.true]))
            while len(column) > 1:
                odd, carry = self._circuit.add_bits([column.popleft() for _ in range(min(3, len(column)))])
                column.append(odd)
                columns[len(bits) + 1].append(carry)
            bits.append(column[0])
        return bits + [-self._circuit.true] * (self._whole.bit_length() - len(bits))
