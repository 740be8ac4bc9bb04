"""Gadgets for cycles and paths through every vertex."""

from gadgets.gadget import Gadget

CROSSINGS = Gadget(
    "edge crossings",
    "A tour that enters an edge's four vertices on one end's side leaves on that side, with or without a detour "
    "through the other.",
).shaped((0, 0), (1, 0), (0, 1.4), (1, 1.4))
SELECTORS = Gadget("selectors", "Each of the k selectors starts a run through all the edges at one vertex.")
ONE_WAY_STREETS = Gadget(
    "one-way streets", "A vertex becomes a path of three. The middle one forces a tour to pass straight through."
)
LOOSE_ENDS = Gadget(
    "loose ends", "One vertex gets a twin, and each of the two a pendant vertex, at which any full path must end."
)
