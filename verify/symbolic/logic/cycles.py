"""Whether a directed graph has a cycle, as an unknown with evidence for each answer.

`nx.is_directed_acyclic_graph(G)` becomes the unknown `none`. If it is true, `rank(v)` rises along every arc. If it is
false, `on(v)` marks the vertices of a cycle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Literal, NamedTuple

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import Values, substitute
from verify.symbolic.logic.functions import Function, Role
from verify.symbolic.terms import Apply, Bool, IndexVariable, Int

PlainName = tuple[str, tuple[int, ...]]


class VertexName(NamedTuple):
    """A vertex, as a pattern with numbers in it. Two are the same vertex just if both parts are equal."""

    pattern: str
    numbers: tuple[Int, ...]

    def at(self, values: Values) -> VertexName:
        return VertexName(self.pattern, tuple(substitute(number, values) for number in self.numbers))

    def equals(self, other: VertexName) -> Bool:
        is_alike = self.pattern == other.pattern and len(self.numbers) == len(other.numbers)
        return is_alike and terms.conjunction(map(terms.equal, self.numbers, other.numbers))


class Arcs(NamedTuple):
    """An arc for each value of the indices that meets the guard."""

    indices: tuple[IndexVariable, ...]
    guard: Bool
    tail: VertexName
    head: VertexName


@dataclass(frozen=True, eq=False)
class ArcFamilies:
    """A directed graph, and the unknown functions that speak of its cycles."""

    name: str
    families: tuple[Arcs, ...]

    @property
    def is_acyclic(self) -> Apply:
        return terms.apply(Function(f"{self.name}.none", Role.CYCLE_WITNESS, is_truth=True, cycles_of=self))

    def about(self, what: Literal["rank", "on"], vertex: VertexName) -> Apply:
        name = f"{self.name}.{what}.{vertex.pattern}"
        return terms.apply(Function(name, Role.CYCLE_WITNESS, is_truth=what == "on", cycles_of=self), *vertex.numbers)


def witness(function: Function, arcs: Iterable[tuple[PlainName, PlainName]]) -> Callable[..., int]:
    """The values of one of those functions, for a graph with these arcs."""
    sorter = TopologicalSorter[PlainName]()
    for tail, head in arcs:
        sorter.add(head, tail)
    try:
        ranks, cycle = {vertex: rank for rank, vertex in enumerate(sorter.static_order())}, set()
    except CycleError as error:
        ranks, cycle = {}, set(error.args[1])
    _, what, *pattern = function.name.split(".", 2)
    if what == "none":
        return lambda: not cycle
    if what == "rank":
        return lambda *numbers: ranks.get((pattern[0], numbers), 0)
    return lambda *numbers: (pattern[0], numbers) in cycle
