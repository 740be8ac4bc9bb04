from typing import NamedTuple


class Gadget(NamedTuple):
    """A named piece of a construction, and the lemma that it guarantees."""

    name: str
    lemma: str
