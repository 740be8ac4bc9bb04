"""From what was read back to Python's own values, on one plain instance. This is how a reading is checked.

`Sample(Partition(numbers=[3, 4])).plain` turns the value [2·numbers(i) for i < |numbers|] into (6, 8).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import networkx as nx

from reductions.problems import Clauses, Graph, Indices, Problem, Ranking, SubsetOf, VertexOf, VerticesOf
from reductions.problems.allocation_fields import DecisionValues, Multiplicities
from reductions.problems.fields import Bounds
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.problem import sizes_of, values_of
from verify.runtime import OutOfTime
from verify.symbolic.all_sizes.problems.spaces import SolutionPart, addresses
from verify.symbolic.all_sizes.values.kinds import (
    Either,
    ItemBlock,
    Record,
    SourceVertex,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    SymbolicText,
    UnreadValue,
)
from verify.symbolic.all_sizes.values.repeats import mentions_of
from verify.symbolic.logic import Function, Point, Role, Table, World, numbers_of, size_name
from verify.symbolic.terms import IndexVariable

_MOST_LEVELS, _PLACES = 150, 7


def _entry(value: Any, default: Any, finish: Callable[[Any], Any], *path: int) -> Any:
    for place in path:
        if not 0 <= place < len(value):
            return default
        value = value[place]
    return finish(value)


def _place_in(member: Any, members: Iterable[Any]) -> int:
    return next((place for place, other in enumerate(members) if other == member), 0)


def _fractions_in(value: Any) -> list[Fraction]:
    parts = [w for _, _, w in value.edges(data=WEIGHT)] if hasattr(value, "edges") else value
    return (
        [f for part in parts for f in _fractions_in(part)]
        if type(parts) in (list, tuple)
        else [value] * (type(value) is Fraction)
    )


def _functions_of(source: Problem, name: str, denominator: int) -> Iterator[tuple[str, Table]]:
    def top(number: Any) -> int:
        return int(number * denominator if type(number) is Fraction else number)

    field: Any = source.fields[name]
    value = getattr(source, name)
    while hasattr(field, "item"):
        field = field.item
    if isinstance(field, SubsetOf):
        yield name, lambda *path: _entry(value, False, lambda members: path[-1] + field.first in members, *path[:-1])
        yield f"order:{name}.0", lambda *path: _entry(value, 0, partial(_place_in, path[-1] + field.first), *path[:-1])
    elif isinstance(field, Indices):
        yield from ((f"{name}.{n}", partial(_entry, value, 0, lambda row, n=n: row[n])) for n in range(field.length))  # type: ignore[misc]
    elif isinstance(field, Ranking):
        yield name, partial(_entry, value, 0, int)
        yield f"{name}.place", lambda *path: _entry(value, 0, partial(_place_in, path[-1]), *path[:-1])
    elif isinstance(field, VerticesOf):
        yield name, partial(_entry, list(getattr(source, field.graph)), False, value.__contains__)
    elif isinstance(field, VertexOf):
        yield name, lambda: _place_in(value, getattr(source, field.graph))
    elif isinstance(field, Clauses):
        yield f"{name}.length", partial(_entry, value, 0, len)
        yield f"{name}.sign", partial(_entry, value, False, lambda literal: literal > 0)
        yield f"{name}.variable", partial(_entry, value, 0, lambda literal: abs(literal) - 1)
    elif isinstance(field, Graph):
        vertices = list(value)
        yield name, partial(_entry, [[value.has_edge(u, v) for v in vertices] for u in vertices], False, bool)
        yield f"{name}.order", lambda at: sorted(vertices).index(vertices[at]) if 0 <= at < len(vertices) else at
        yield f"{name}.side", partial(_entry, vertices, 0, lambda vertex: value.nodes[vertex][SIDE])
        weights = [[value[u].get(v, {}).get(WEIGHT, 0) for v in vertices] for u in vertices]
        yield f"{name}.weight", partial(_entry, weights, 0, top)
    else:
        yield name, partial(_entry, value, int(isinstance(field, Multiplicities)), top)
        if isinstance(field, DecisionValues):
            yield f"{name}.width", partial(_entry, value[0], 1, len)


class _Evaluator:
    """Works out what was read, in a world that gives each unknown function its values."""

    world: World

    def _vertex(self, graph: str, number: int) -> Any:
        return number

    def _points(self, block: ItemBlock, point: Point) -> Iterator[Point]:
        return (at for at in self.world.points(block.indices, point) if self.world.value(block.condition, at))

    def _listed(self, blocks: Sequence[ItemBlock], point: Point, is_ordered: bool = True) -> list[Any]:
        found = [(block, at) for block in blocks for at in self._points(block, point)]
        if is_ordered and len(found) > 1:
            found.sort(key=lambda pair: self.plain(numbers_of(pair[0].key), pair[1]))
        return [self.plain(block.value, at) for block, at in found]

    def plain(self, value: Any, point: Point | None = None) -> Any:
        point = point or {}
        if isinstance(value, Either):
            return self.plain(value.then if self.world.value(value.condition, point) else value.otherwise, point)
        if type(value) is tuple:
            return tuple(self.plain(part, point) for part in value)
        if isinstance(value, SourceVertex):
            return self._vertex(value.graph, self.world.value(value.number, point))
        if isinstance(value, SymbolicText):
            return "".join(str(self.plain(part, point)) for part in value.parts)
        if isinstance(value, SymbolicSequence):
            is_set = value.kind in (set, frozenset)
            return (frozenset if is_set else tuple)(self._listed(value.blocks, point, is_ordered=not is_set))
        if isinstance(value, SymbolicGraph):
            graph: Any = nx.DiGraph() if value.has_arcs else nx.Graph()
            graph.add_nodes_from(self.plain(value.vertices, point))
            graph.add_edges_from(self._listed(value.links.blocks, point, False))
            for (name, *part), held in self._listed(value.data.assigned, point):
                (graph.edges[part] if len(part) == 2 else graph.nodes[part[0]])[name] = held
            return graph
        if isinstance(value, UnreadValue):  # A field, such as names, that no drawn instance has.
            return None
        if isinstance(value, SymbolicFraction):
            return Fraction(*self.plain((value.top, value.bottom), point))
        if isinstance(value, Record) and not issubclass(value.cls, Problem):
            return value.cls(**{name: self.plain(part, point) for name, part in value.attributes.items()})
        if isinstance(value, Record):
            return value.cls(**{name: self.plain(value.attributes[name], point) for name in value.cls.fields})  # type: ignore[attr-defined]
        return self.world.value(value, point)


class Decoder(_Evaluator):
    """For values that a solver gave. What it was not asked about is as small as can be."""

    def __init__(self, tables: Mapping[str, Table], dimensions: Bounds) -> None:
        least = {size_name(name): partial(int, size) for name, (size, _) in dimensions.items()}
        self._tables: dict[str, Table] = {**least, **tables}
        self.world = World(self.table_of)

    def table_of(self, function: Function) -> Table:
        name = function.name
        is_positive = name in ("multiplicities", "denominator:") or name.endswith(".width")
        return self._tables.get(name, lambda *_: int(is_positive))


class Sample(_Evaluator):
    """Values for the unknown functions: those of a plain instance, and of solutions."""

    def __init__(self, source: Problem) -> None:
        self.source = source
        self.met_unknown_order = False
        self._functions: dict[str, Table] = {size_name(n): partial(int, s) for n, s in sizes_of(source).items()}
        denominator = math.lcm(*(f.denominator for f in _fractions_in(list(values_of(source).values()))))
        for name in values_of(source):
            self._functions.update(_functions_of(source, name, denominator))
        self.instances = [source]
        self._vertices: dict[str, list[Any]] = {}
        self._mentions: dict[Any, list[Any]] = {}
        self._functions |= {"levels:": self._levels, "places:": lambda: _PLACES, "denominator:": lambda: denominator}
        self.world = World(self.table_of)

    def _vertex(self, graph: str, number: int) -> Any:
        if graph not in self._vertices:
            self._vertices[graph] = list(getattr(self.source, graph))
        return self._vertices[graph][number]

    def _levels(self) -> int:
        """More than any utility."""
        if (levels := max(sum(instance.numbers_held()) for instance in self.instances) + 1) > _MOST_LEVELS:
            raise OutOfTime("there are too many levels to go through")
        return levels

    def table_of(self, function: Function) -> Table:
        if (name := function.name) in mentions_of():
            return partial(self._first_mention, *mentions_of()[name])
        if function.role is Role.ORDER and name not in self._functions:
            self.met_unknown_order = True
            return lambda *_: 0
        return self._functions[name]

    def _first_mention(
        self, outer: Sequence[IndexVariable], pattern: str, blocks: Sequence[ItemBlock], *arguments: int
    ) -> int:
        if (key := (id(blocks), *arguments[: len(outer)])) not in self._mentions:
            self._mentions[key] = self._listed(blocks, dict(zip(outer, arguments)))
        return _place_in((pattern, arguments[len(outer) :]), self._mentions[key])

    def set_solution(self, part: SolutionPart, solution: Any) -> None:
        name, places = part.name, part.places
        is_subset, tables = isinstance(solution, frozenset), dict[str, dict[Any, Any]]()
        for number, (block, (place, arguments)) in enumerate(zip(places, addresses(places))):
            table, order = (
                tables.setdefault(n, {}) for n in (f"solution:{name}.{place}", f"order:solution:{name}.{number}")
            )
            for point in self._points(block, {}):
                item = self.plain(
                    block.value[0] if type(solution) is tuple and isinstance(block.value, tuple) else block.value, point
                )
                table[self.plain(arguments, point)] = item in solution if is_subset else solution[item]
                order[self.plain(block.indices, point)] = _place_in(item, solution)
        self._functions |= {name: lambda *at, table=table: table.get(at, 0) for name, table in tables.items()}
        self.world = World(self.table_of)
