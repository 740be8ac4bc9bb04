"""Fractions and decimals, scaled exactly to whole numbers."""

import math
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from reductions.errors import InvalidInstance, TooLarge

MAX_SCALE_BITS = 4_096


def exact(value: Any) -> Any:
    """A float stands for the decimal that it prints as. What is no finite number is returned as it is."""
    is_text = isinstance(value, str) and re.fullmatch(r"-?\d{1,99}(\.\d{1,99}|/0*[1-9]\d{0,99})", value)
    is_float = isinstance(value, float) or type(value).__name__.startswith("float")
    if is_text or (is_float and math.isfinite(value)):
        return Fraction(str(value))
    return Fraction(value) if isinstance(value, Decimal) and value.is_finite() else value


def _mapped(data: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(data, list | tuple) or getattr(data, "shape", None):
        return [_mapped(item, change) for item in data]
    return change(data)


def _leaves(data: Any) -> Iterator[Any]:
    if isinstance(data, list):
        for item in data:
            yield from _leaves(item)
    else:
        yield data


def scaled_together(given: dict[str, Any], names: tuple[str, ...]) -> tuple[dict[str, Any], int]:
    """The named fields times their least common denominator, and that factor."""
    fields = {name: _mapped(given[name], exact) for name in names if given.get(name) is not None}
    factor = 1
    for name, data in fields.items():
        for number in _leaves(data):
            if isinstance(number, Fraction):
                if number < 0:
                    raise InvalidInstance(f"must not be negative, but holds {float(number):g}", name)
                factor = math.lcm(factor, number.denominator)
                if factor.bit_length() > MAX_SCALE_BITS:
                    raise TooLarge(f"{name}: the common denominator has more than {MAX_SCALE_BITS:,} bits")

    def whole(number: Any) -> Any:
        if isinstance(number, Fraction):
            return int(number * factor)
        return (
            number * factor if type(number) is int else int(number) * factor if hasattr(number, "__index__") else number
        )

    return {name: _mapped(data, whole) for name, data in fields.items()}, factor
