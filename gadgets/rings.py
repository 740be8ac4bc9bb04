"""Triples that make a set's occurrences act as one."""

from gadgets.gadget import Gadget

RINGS = Gadget(
    "rings",
    "The occurrences in one set form a ring on the second and third sides. A matching pairs them all straight across "
    "(the set is chosen) or all with their neighbours (it is not).",
)
FILLERS = Gadget(
    "fillers",
    "An element with d occurrences has one selector and d − 1 fillers on the first side, so exactly one of its "
    "occurrences goes straight across.",
)
