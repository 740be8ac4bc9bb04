"""Gadgets of the hardness proofs in fair division and committee elections."""

from gadgets.gadget import Gadget

PRIZE = Gadget("prize", "Its owner gives it up for half of the rest, and the other agent would pay just over half.")
TOKENS = Gadget("tokens", "Watchers count tokens, so nobody may hold two, or one together with an end of an edge.")
WATCHERS = Gadget(
    "watchers", "Three agents watch each edge. One of them has neither end, and so envies a bundle that has both."
)
BLOCKERS = Gadget(
    "spare goods", "They satisfy all but one of the triples at a first element. That one needs two goods."
)
SHARED_GOODS = Gadget("shared goods", "A vertex without a prize needs all three of its own, and an edge at least one.")
LONERS = Gadget("fans", "Voters who approve one vertex alone bring every vertex to the same number of approvals.")
BYSTANDERS = Gadget("bystanders", "They set the quota, so that the edges of a clique are just enough to fill it.")
