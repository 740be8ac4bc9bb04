"""Gadgets that stand for the edges of a graph."""

from gadgets.gadget import Gadget

EDGE_ITEMS = Gadget("edges as demands", "Each edge becomes a demand that only its two ends can meet.")
EDGE_VERTICES = Gadget(
    "edge vertices",
    "Each edge gets a new vertex joined to its two ends. Only the ends, or that vertex itself, can dominate it.",
)
COLOUR_SLOTS = Gadget(
    "colour slots", "Each edge has one slot for each colour, and a slot is covered once, so its ends cannot share it."
)
SPARE_SETS = Gadget("spare sets", "A slot that neither end of its edge uses is covered by a set of its own.")
