"""Values that stand for many values at once.

A checker runs problems and rules on these in place of numbers, sets and graphs. Asking one for a plain value
(`if`, iteration, `len`) makes the checker explore every answer; `gadgets.logic` avoids that.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any


class Unknown:
    """A number or truth value supplied by a checker. These methods are what `gadgets.logic` needs of it."""

    __slots__ = ()

    def negated(self) -> Any:
        raise NotImplementedError

    def choose(self, then: Any, otherwise: Any) -> Any:
        raise NotImplementedError

    def pick(self, options: Sequence[Any]) -> Any:
        raise NotImplementedError

    @staticmethod
    def conjunction(conditions: Sequence[Any]) -> Any:
        raise NotImplementedError

    @staticmethod
    def disjunction(conditions: Sequence[Any]) -> Any:
        raise NotImplementedError

    @staticmethod
    def weighted_sum(conditions: Sequence[Any], weights: Sequence[Any]) -> Any:
        raise NotImplementedError


class UnknownCollection:
    """Acts as the plain collection would, by settling its whole contents whenever plain Python looks inside."""

    def settled(self) -> Any:
        raise NotImplementedError

    def __getattr__(self, name: str) -> Any:
        return getattr(self.settled(), name)

    def __hash__(self) -> int:
        return hash(self.settled())


def _delegate(name: str) -> Callable[..., Any]:
    def method(self: UnknownCollection, *arguments: Any) -> Any:
        plain = [a.settled() if isinstance(a, UnknownCollection) else a for a in arguments]
        special = getattr(self.settled(), name, None)
        return NotImplemented if special is None else special(*plain)

    return method


_OPERATORS = ("and", "or", "sub", "xor", "rand", "ror", "rsub", "rxor", "eq", "ne", "le", "lt", "ge", "gt")
for _name in (*_OPERATORS, "iter", "repr", "str", "format", "reduce_ex"):
    setattr(UnknownCollection, f"__{_name}__", _delegate(f"__{_name}__"))


class UnknownSet(UnknownCollection):
    """A frozenset whose possible members are known, each with the condition under which it belongs."""

    def __init__(self, conditions: Mapping[Any, Any]) -> None:
        self.conditions = conditions

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return frozenset

    def settled(self) -> frozenset[Any]:
        return frozenset([member for member, belongs in self.conditions.items() if belongs])

    def __contains__(self, member: Any) -> bool:
        if isinstance(member, Unknown):
            return any(member == other and belongs for other, belongs in self.conditions.items())
        return bool(self.conditions.get(member, False))

    def __len__(self) -> int:
        return int(sum(self.conditions.values()))

    def __bool__(self) -> bool:
        return bool(sum(self.conditions.values()) > 0)


class UnknownGraph(UnknownCollection):
    """A networkx graph whose vertices are known, with a condition for each possible edge."""

    def __init__(self, vertices: Sequence[Hashable], conditions: Mapping[tuple[Any, Any], Any]) -> None:
        self.vertices = tuple(vertices)
        self.conditions = conditions
        self._settled: dict[tuple[Any, ...], Any] = {}

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        import networkx

        return networkx.Graph

    def settled(self) -> Any:
        # Every call asks again, since one graph is shared by all the branches of a solution map.
        edges = tuple(edge for edge, present in self.conditions.items() if present)
        if edges not in self._settled:
            self._settled[edges] = frozen_graph(self.vertices, edges)
        return self._settled[edges]

    def has_edge(self, u: Hashable, v: Hashable) -> Any:
        return self.conditions.get((u, v), self.conditions.get((v, u), False))

    def number_of_nodes(self) -> int:
        return len(self.vertices)

    def __len__(self) -> int:
        return len(self.vertices)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.vertices)

    def __contains__(self, vertex: Any) -> bool:
        return vertex in self.vertices

    def __getitem__(self, vertex: Hashable) -> Any:
        return self.settled()[vertex]


def frozen_graph(vertices: Sequence[Hashable], edges: Sequence[tuple[Any, Any]]) -> Any:
    import networkx

    graph: Any = networkx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    return networkx.freeze(graph)


def holds_unknowns(value: Any) -> bool:
    """Whether a value, or anything in nested tuples, is unknown."""
    if type(value) is not tuple:
        return isinstance(value, Unknown | UnknownCollection)
    return set(map(type, value)) != {int} and any(map(holds_unknowns, value))
