from typing import NamedTuple


class Gadget(NamedTuple):
    """A named piece of a construction, and its lemma in words. `gadgets.lemmas` ties ours to their lemmas in code."""

    name: str
    lemma: str

    def shaped(self, *places: tuple[float, float]) -> "Gadget":
        """This gadget, with a column and a row for each vertex of one copy, in the labels' order, for pages."""
        shaped = _Shaped(*self)
        shaped.places = places
        return shaped


class _Shaped(Gadget):
    places: tuple[tuple[float, float], ...]
