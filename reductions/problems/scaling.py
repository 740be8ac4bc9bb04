"""Fractions and decimals, scaled exactly to whole numbers."""

import math
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from reductions.errors import InvalidInstance, TooLarge

MAX_SCALE_BITS = 4_096
_FULL_LENGTH, _LARGEST_DENOMINATOR, _CHANCE = 15, 100_000, 1e-7


def fraction_of(value: float, slack: int = 0) -> Fraction:
    """The decimal that a float prints as, or the simple fraction that was rounded to it, as 2/3 to 0.6666666666666666.

    The fraction may be `slack` floats away. It is so simple that hardly any float is that near to one by chance.
    """
    printed = Fraction(str(value))
    if len(Decimal(str(value)).normalize().as_tuple().digits) < _FULL_LENGTH:
        return printed
    step = math.ulp(value)
    most = min(math.isqrt(int(_CHANCE / max(step, _CHANCE**3))), _LARGEST_DENOMINATOR)
    simple = printed.limit_denominator(max(most, 1))
    return simple if most and abs(float(simple) - value) <= slack * step else printed


def exact(value: Any) -> Any:
    """A float stands for its `fraction_of`. What is no finite number is returned as it is."""
    is_text = isinstance(value, str) and re.fullmatch(r"-?\d{1,99}(\.\d{1,99}|/0*[1-9]\d{0,99})", value)
    is_float = isinstance(value, float) or type(value).__name__.startswith("float")
    if is_text or (is_float and math.isfinite(value)):
        return fraction_of(value) if isinstance(value, float) else Fraction(str(value))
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
