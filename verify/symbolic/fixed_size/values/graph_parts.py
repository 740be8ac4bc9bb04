"""How a graph with unknowns is stored: its vertices and edges, each there under a condition, in networkx's own order.

After `put_edge(0, 1, p)`, `joined(1, 0)` is p, and `edge_entries()` gives (0, 1) under p. `graphs` adds networkx's
methods to this, and `plain` makes the networkx graph for one path.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

from reductions.problems.read_only import ReadOnlyAttributes, with_read_only_attributes
from verify.symbolic.fixed_size.guards import Unmergeable, current
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.changeable import Alias, Changeable
from verify.symbolic.fixed_size.values.keys import Keys, key_cases
from verify.symbolic.fixed_size.values.kinds import Convert, Entry, decided
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases, when
from verify.symbolic.fixed_size.values.tables import Table
from verify.symbolic.smt import Model, terms
from verify.symbolic.terms import Bool, Int

if TYPE_CHECKING:
    import networkx as nx

Ends = tuple[Hashable, ...]
"""A vertex as (v,), or an edge as (u, v)."""
Attributes: TypeAlias = "Table | dict[str, Any]"


class GraphParts(Changeable):
    """The contents of a Graph or DiGraph. An edge's condition implies those of its ends."""

    def __init__(self, has_arcs: bool = False) -> None:
        import networkx

        super().__init__()
        self.kind, self._error = networkx.DiGraph if has_arcs else networkx.Graph, networkx.NetworkXError
        self.has_arcs, self.vertices = has_arcs, Keys()
        self.near: dict[Hashable, Keys] = {}
        self.back: dict[Hashable, Keys] = {} if has_arcs else self.near
        """For each vertex, those from which an edge leads to it."""
        self.data: dict[Ends, Attributes] = {}
        """The attributes of each vertex or edge that may have any."""
        self._has_views = self._has_lost_parts = self._has_lent_data = False

    def put_vertex(self, vertex: Hashable, condition: Bool, loose: bool = False) -> None:
        if vertex is None:
            raise ValueError("None cannot be a node")
        self.vertices.put(vertex, condition, loose)
        self.near.setdefault(vertex, Keys())
        self.back.setdefault(vertex, Keys())

    def put_data(self, part: Ends, data: Attributes) -> None:
        self.data[part] = self.data[part if self.has_arcs else part[::-1]] = data

    def data_of(self, part: Ends) -> Any:
        if part not in self.data:
            table = Table()
            table.born, table.stamp = self.born, self.stamp
            if self.is_frozen:
                table.run = None  # type: ignore[assignment]
                return table
            self.put_data(part, table)
        return self.data[part]

    def lent_data(self, part: Ends) -> Any:
        """The attributes, for code that may keep or change them."""
        self._has_lent_data = True
        return self.data_of(part)

    def edge_data(self, u: Hashable, v: Hashable) -> Any:
        current().fail_if(terms.negation(self.edge_condition(u, v)), KeyError, "an edge is not in the graph")
        return by_cases([c for c in key_cases((u, v), True) if self.joined(*c[1]) is not False], self.lent_data)

    def _describe(self, part: Ends, condition: Bool, *attributes: Attributes) -> None:
        """Add attributes to a vertex or an edge, where the condition holds."""
        if self._has_lost_parts and self.data:
            raise Unmergeable("a graph with attributes gains parts after it lost some")
        for given in (given for given in attributes if type(given) not in (dict, ReadOnlyAttributes) or given):
            when(condition, partial(self._update_data, part, given))

    def _update_data(self, part: Ends, given: Attributes) -> None:
        self.data_of(part).update(given)

    def put_edge(self, u: Hashable, v: Hashable, condition: Bool, loose: bool = False) -> None:
        self.near[u].put(v, condition, loose)
        self.back[v].put(u, condition, loose)

    def there(self, vertex: Hashable) -> Bool:
        """The condition that a plain vertex is in the graph."""
        slot = self.vertices.slots.get(vertex)
        return slot is not None and slot.there

    def joined(self, u: Hashable, v: Hashable) -> Bool:
        """The condition that an edge leads from one plain vertex to another."""
        slot = self.near[u].slots.get(v) if u in self.near else None
        return slot is not None and slot.there

    def links(self) -> Iterator[tuple[Hashable, Hashable, Bool]]:
        """Each possible edge once, for a use in which their order plays no part."""
        self.reading()
        seen = set()
        for u, near in self.near.items():
            yield from (
                (u, v, slot.there) for v, slot in near.slots.items() if v not in seen and slot.there is not False
            )
            seen |= set() if self.has_arcs else {u}

    def _changing(self, use: str) -> tuple[Bool, bool]:
        if self.is_frozen:
            raise self._error("Frozen graph can't be modified")
        if self._has_views:
            raise Unmergeable("a graph changes after a view of it was taken")
        self._has_lost_parts |= use == "overwrite"
        return self.writing(use)

    def walk(self, keys: Keys) -> Iterator[Entry]:
        self.reading()
        for condition, slot in keys.arrivals():
            yield condition, slot.key, keys.is_loose
            if isinstance(self, Alias):
                raise Unmergeable("a graph is handed over while it is gone through")

    def entries(self) -> Iterator[Entry]:
        return self.walk(self.vertices)

    def edge_entries(self) -> Iterator[Entry]:
        seen: dict[Hashable, Bool] = {}
        for first, u, loose in self.entries():
            if loose and len(self.near) > 1 and not self.has_arcs:  # Even the order of an edge's two ends is not known.
                raise Unmergeable("the result may depend on the order of a set")
            is_only_place = first is self.there(u)
            for condition, v, its_own in self.walk(self.near[u]):
                earlier = v in seen and (seen[v] is self.there(v) or seen[v])
                if (
                    whole := terms.conjunction([is_only_place or first, condition, terms.negation(earlier)])
                ) is not False:
                    yield whole, (u, v), its_own or (loose and self.has_arcs)
            if not self.has_arcs:
                seen[u] = terms.disjunction([seen.get(u, False), first])

    def length(self) -> Int:
        self.reading()
        return self.vertices.length()

    def contains(self, item: Hashable) -> Bool:
        self.reading()
        if not isinstance(item, OneOf) and getattr(getattr(item, "kind", type(item)), "__hash__", None) is None:
            return False
        try:
            return self.has_key(item)
        except TypeError:  # As networkx does, for a tuple with an unhashable part.
            return False

    def has_key(self, item: Hashable) -> Bool:
        """Whether it is a vertex, as the graph's dicts answer: they raise if it is unhashable."""
        self.reading()
        return terms.disjunction(terms.conjunction([c, self.there(vertex)]) for c, vertex in key_cases(item, True))

    def equals(self, other: Any) -> Bool:
        return self is other

    def at(self, vertex: Hashable, error: type[Exception], answer: Callable[[Hashable], Any]) -> Any:
        """`answer(vertex)` for each plain vertex that this may be. It raises `error` where that is not in the graph."""
        current().fail_if(terms.negation(self.has_key(vertex)), error, "a node is not in the graph")
        return by_cases([case for case in key_cases(vertex, True) if case[1] in self.near], answer)

    def edge_condition(self, u: Hashable, v: Hashable) -> Bool:
        """The same as `joined`, for vertices that may hold unknowns."""
        self.reading()
        pairs = (
            (first, second, self.joined(a, b)) for first, a in key_cases(u, True) for second, b in key_cases(v, True)
        )
        return terms.disjunction([terms.conjunction(pair) for pair in pairs])

    def _unlink(self, u: Hashable, v: Hashable, condition: Bool) -> None:
        self.near[u].drop(v, condition)
        self.back[v].drop(u, condition)

    def _made(self, is_there: Callable[[Bool], bool], convert: Convert) -> nx.Graph[Hashable]:
        import networkx

        graph: Any = self.kind()
        for vertex in [slot.key for condition, slot in self.vertices.order if is_there(condition)]:
            graph.add_nodes_from([(vertex, convert(self.data.get((vertex,), {})))])
        made: dict[Hashable, dict[str, Any]] = {}
        tables = [(self.near, graph._adj, 1), *([(self.back, graph._pred, -1)] if self.has_arcs else [])]
        for ours, theirs, way in tables:
            for u, v in ((w, slot.key) for w in graph for there, slot in ours[w].order if is_there(there)):
                if (key := (u, v)[::way] if self.has_arcs else frozenset((u, v))) not in made:
                    made[key] = dict(convert(self.data.get((u, v)[::way], {})))
                theirs[u][v] = made[key]
        result: nx.Graph[Hashable] = networkx.freeze(graph) if self.is_frozen else graph
        return result

    def plain(self, convert: Convert) -> nx.Graph[Hashable]:
        self.reading()
        if self.vertices.is_loose or any(near.is_loose for near in (*self.near.values(), *self.back.values())):
            raise Unmergeable("the result may depend on the order of a set")
        if (self._has_lent_data or self._has_views) and not self.is_frozen:
            raise Unmergeable("a graph is handed over after a view of it or of its attributes was taken")
        graph = self._made(decided, settled)
        # A frozen graph is handed over as a copy, so a change to its attributes would be lost.
        return with_read_only_attributes(graph) if self.is_frozen else graph

    def under(self, model: Model, convert: Convert) -> nx.Graph[Hashable]:
        return self._made(model.holds, convert)
