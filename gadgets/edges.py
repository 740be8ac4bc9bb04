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
NON_EDGES = Gadget("missing edges", "Two vertices with no edge between them share an element, so not both are taken.")
TWO_WAY_ARCS = Gadget("two-way arcs", "An edge becomes a cycle of two arcs, which only its two ends can break.")
SPLIT_VERTICES = Gadget(
    "split vertices", "A vertex becomes an arc, which every cycle through the vertex must use, so cutting it is enough."
)
TOLLS = Gadget("tolls", "An edge to an element costs so much that the budget pays for only one at each element.")
