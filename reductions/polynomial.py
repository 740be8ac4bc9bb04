"""Size formulas: polynomials in the measures of an instance."""

from __future__ import annotations

import ast
import math
from collections import Counter
from collections.abc import Mapping
from functools import cache
from itertools import product

from reductions.errors import InputError


class Polynomial:
    def __init__(self, terms: Mapping[tuple[str, ...], int]) -> None:
        self.terms = {monomial: factor for monomial, factor in terms.items() if factor}

    @property
    def names(self) -> set[str]:
        return {name for monomial in self.terms for name in monomial}

    def __add__(self, other: Polynomial) -> Polynomial:
        return Polynomial({m: self.terms.get(m, 0) + other.terms.get(m, 0) for m in self.terms | other.terms})

    def __mul__(self, other: Polynomial) -> Polynomial:
        terms: Counter[tuple[str, ...]] = Counter()
        for (left, a), (right, b) in product(self.terms.items(), other.terms.items()):
            terms[tuple(sorted(left + right))] += a * b
        return Polynomial(terms)

    def at(self, measures: Mapping[str, int]) -> int:
        return sum(factor * math.prod(measures[name] for name in monomial) for monomial, factor in self.terms.items())

    def bounded_through(self, bounds: Mapping[str, Polynomial]) -> Polynomial:
        """An upper bound once each name is replaced by an upper bound. Negative terms have to go."""
        whole = Polynomial({})
        for monomial, factor in self.terms.items():
            if factor > 0:
                whole += math.prod((bounds[name] for name in monomial), start=constant(factor))
        return whole

    def __str__(self) -> str:
        shown = []
        for monomial, factor in sorted(self.terms.items(), key=lambda term: (-len(term[0]), term[0])):
            powers = [name if power == 1 else f"{name}**{power}" for name, power in Counter(monomial).items()]
            shown.append("*".join(powers if factor == 1 and powers else [str(factor), *powers]))
        return " + ".join(shown).replace("+ -", "- ") or "0"


def constant(value: int) -> Polynomial:
    return Polynomial({(): value})


@cache
def polynomial(formula: str) -> Polynomial:
    def build(node: ast.expr) -> Polynomial:
        match node:
            case ast.Constant(value=int(value)):
                return constant(value)
            case ast.Name(id=name):
                return Polynomial({(name,): 1})
            case ast.BinOp(left=left, op=ast.Add(), right=right):
                return build(left) + build(right)
            case ast.BinOp(left=left, op=ast.Sub(), right=right):
                return build(left) + constant(-1) * build(right)
            case ast.BinOp(left=left, op=ast.Mult(), right=right):
                return build(left) * build(right)
            case ast.BinOp(left=left, op=ast.Pow(), right=ast.Constant(value=int(power))):
                return math.prod([build(left)] * power, start=constant(1))
        raise SyntaxError

    try:
        return build(ast.parse(str(formula).strip(), mode="eval").body)
    except SyntaxError:
        raise InputError(f"the size formula {formula!r} is no polynomial; use whole numbers, names, + - * **") from None
