"""Fields for numbers that may be negative, or not whole."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from reductions.problems.chooser import Chooser, Shape
from reductions.problems.fields import Field, Number, smaller_numbers
from reductions.problems.parser import L, N, Parser

DENOMINATOR = "common denominator"
"""While an instance is drawn, its shape holds under this key the denominator of all its fractions."""


class Integer(Number):
    """An integer of any size and either sign."""

    def parse_with(self, value: Any, parser: Parser[N, L]) -> N:
        return parser.whole(value)

    def draw(self, shape: Shape, chooser: Chooser) -> int:
        return chooser.signed(super().draw(shape, chooser))

    def simpler(self, value: int) -> Iterator[int]:
        yield from [-value] * (value < 0)
        yield from (-size if value < 0 else size for size in smaller_numbers(abs(value)))

    def numbers(self, value: int) -> Iterable[int]:
        return (abs(value),)

    def with_numbers(self, value: int, change: Callable[[int], int]) -> int:
        return -change(-value) if value < 0 else change(value)


class Rational(Field[Fraction]):
    """A `Fraction`, which JSON writes as "2/3". It is not negative unless `signed`."""

    has_numbers = has_fractions = True

    def __init__(self, total_of: str | None = None, *, signed: bool = False) -> None:
        self.signed, self.numerator = signed, (Integer if signed else Number)(total_of)

    def parse_with(self, value: Any, parser: Parser[N, L]) -> Any:
        return parser.fraction(value, self.signed)

    def draw(self, shape: Shape, chooser: Chooser) -> Fraction:
        return Fraction(self.numerator.draw(shape, chooser), shape[DENOMINATOR])

    def dump(self, value: Fraction) -> int | str:
        return value.numerator if value.denominator == 1 else str(value)

    def simpler(self, value: Fraction) -> Iterator[Fraction]:
        yield from (value.limit_denominator(most) for most in (1, 2, 3, 5, *smaller_numbers(value.denominator, 1)))
        yield from (Fraction(top, value.denominator) for top in self.numerator.simpler(value.numerator))
        yield from (Fraction(value.numerator, bottom) for bottom in smaller_numbers(value.denominator, 1))

    def numbers(self, value: Fraction) -> Iterable[int]:
        return abs(value.numerator), value.denominator

    def with_numbers(self, value: Fraction, change: Callable[[int], int]) -> Fraction:
        return Fraction(self.numerator.with_numbers(value.numerator, change), change(value.denominator) or 1)
