"""Exact comparison of products whose exponents may be too large to multiply out."""

import math
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal, localcontext

Powers = Iterable[tuple[int, int]]
_DIRECT_BITS = 100_000


def compare_products(left: Powers, right: Powers) -> int:
    """The sign of left − right, each given as (positive base, exponent) pairs."""
    net: Counter[int] = Counter()
    for sign, powers in ((1, left), (-1, right)):
        for base, exponent in powers:
            net[base] += sign * exponent
    ratio = {base: exponent for base, exponent in net.items() if exponent and base != 1}
    longest = max((base.bit_length() for base in ratio), default=0)
    if sum(abs(e) * base.bit_length() for base, e in ratio.items()) <= max(_DIRECT_BITS, 8 * longest):
        above = math.prod(base**e for base, e in ratio.items() if e > 0)
        below = math.prod(base**-e for base, e in ratio.items() if e < 0)
        return (above > below) - (above < below)
    digits = 40
    while not (sign := _sign_of_logarithm(ratio, digits)):
        if digits == 40 and _is_one(ratio):
            return 0
        digits *= 2
    return sign


def _sign_of_logarithm(ratio: dict[int, int], digits: int) -> int:
    """The sign of the ratio's logarithm, or 0 where rounding to `digits` places could hide it."""
    # Decimal's ln is correctly rounded, so each scaled logarithm is off by less than 2.
    estimate = 0
    for base, exponent in ratio.items():
        with localcontext(prec=digits + 20):
            estimate += exponent * int(Decimal(base).ln().scaleb(digits))
    error = 2 * sum(map(abs, ratio.values()))
    return (estimate > error) - (estimate < -error)


def _is_one(ratio: dict[int, int]) -> bool:
    """Split the bases until they share no factor: then the ratio is 1 only if nothing is left."""
    coprime: dict[int, int] = {}
    waiting = list(ratio.items())
    while waiting:
        base, exponent = waiting.pop()
        if base == 1 or not exponent:
            continue
        other = next((other for other in coprime if math.gcd(base, other) > 1), None)
        if other is None:
            coprime[base] = exponent
        else:
            shared, its = math.gcd(base, other), coprime.pop(other)
            waiting += [(shared, exponent + its), (base // shared, exponent), (other // shared, its)]
    return not coprime
