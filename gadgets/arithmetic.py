"""Gadgets made of numbers."""

from collections.abc import Collection

from gadgets.gadget import Gadget

DIGITS = Gadget(
    "digits",
    "A set is written as a number with one digit for each element. The base exceeds the number of sets, so sums "
    "never carry, and each digit counts how often its element is covered.",
)
COUNTERWEIGHT = Gadget(
    "counterweight",
    "One more number, the gap between the target and the rest, makes the two sides of an even split match them.",
)


def as_digits(members: Collection[int], base: int) -> int:
    return sum(base**element for element in members)


OCCURRENCES = Gadget(
    "occurrences",
    "Each element has a number for each triple that holds it. One is the real one, and the rest are spare.",
)
RELAYS = Gadget(
    "relays",
    "A triple's first two elements meet a left relay, and its third a right one. The relays that are left over pair "
    "up, so all three are real or all spare.",
)
