"""From what was read back to Python's own values, on one plain instance. This is how a reading is checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from gadgets.graphs import frozen_graph
from reductions.problems import Clauses, Graph, Indices, Problem, SubsetOf
from reductions.problems.allocation_fields import DecisionValues, Multiplicities
from reductions.problems.problem import sizes_of, values_of
from verify.families.unknowns import addresses
from verify.families.values import Block, Either, Network, Record, Seq, Text, Vertex
from verify.logic import Term, World, numbers_of
from verify.runtime import OutOfTime
from verify.smt import notes

Point = Mapping[Term, int]
_MOST_LEVELS, _PLACES = 150, 7


def _entry(value: Any, default: Any, finish: Callable[[Any], Any], *path: int) -> Any:
    for place in path:
        if not 0 <= place < len(value):
            return default
        value = value[place]
    return finish(value)


def _place_in(member: Any, members: Iterable[Any]) -> int:
    return next((place for place, other in enumerate(members) if other == member), 0)


def _functions_of(name: str, field: Any, value: Any) -> Iterator[tuple[str, Callable[..., Any]]]:
    while hasattr(field, "item"):
        field = field.item
    if isinstance(field, SubsetOf):
        yield name, lambda *path: _entry(value, False, lambda members: path[-1] + field.first in members, *path[:-1])
        yield f"order:{name}.0", lambda *path: _entry(value, 0, partial(_place_in, path[-1] + field.first), *path[:-1])
    elif isinstance(field, Indices):
        yield from ((f"{name}.{n}", partial(_entry, value, 0, lambda row, n=n: row[n])) for n in range(field.length))  # type: ignore[misc]
    elif isinstance(field, Clauses):
        yield f"{name}.length", partial(_entry, value, 0, len)
        yield f"{name}.sign", partial(_entry, value, False, lambda literal: literal > 0)
        yield f"{name}.variable", partial(_entry, value, 0, lambda literal: abs(literal) - 1)
    elif isinstance(field, Graph):
        vertices = list(value)
        yield name, partial(_entry, [[value.has_edge(u, v) for v in vertices] for u in vertices], False, bool)
        yield f"{name}.order", partial(_entry, vertices, 0, lambda vertex: sorted(vertices).index(vertex))
    else:
        yield name, partial(_entry, value, int(isinstance(field, Multiplicities)), int)
        if isinstance(field, DecisionValues):
            yield f"{name}.width", partial(_entry, value[0], 1, len)


class Sample:
    """Values for the unknown functions: those of a plain instance, and of solutions."""

    def __init__(self, source: Problem) -> None:
        self.source = source
        self.met_unknown_order = False
        self._functions: dict[str, Callable[..., Any]] = {
            f"size.{n}": partial(int, s) for n, s in sizes_of(source).items()
        }
        for name, value in values_of(source).items():
            self._functions.update(_functions_of(name, source.fields[name], value))
        self.instances = [source]
        self._mentions: dict[Any, list[Any]] = {}
        self._functions |= {"levels:": self._levels, "places:": lambda: _PLACES}
        self.world = World(self._function)

    def _levels(self) -> int:
        """More than any utility."""
        if (levels := max(sum(instance.numbers_held()) for instance in self.instances) + 1) > _MOST_LEVELS:
            raise OutOfTime("there are too many levels to go through")
        return levels

    def _function(self, name: str) -> Callable[..., Any]:
        if name in notes("mentions"):
            return partial(self._first_mention, *notes("mentions")[name])
        if name.startswith("order:") and name not in self._functions:
            self.met_unknown_order = True
            return lambda *_: 0
        return self._functions[name]

    def _first_mention(self, outer: Sequence[Term], pattern: str, blocks: Sequence[Block], *arguments: int) -> int:
        if (key := (id(blocks), *arguments[: len(outer)])) not in self._mentions:
            self._mentions[key] = self._listed(blocks, dict(zip(outer, arguments)))
        return _place_in((pattern, arguments[len(outer) :]), self._mentions[key])

    def set_solution(self, name: str, places: Sequence[Block], solution: Any) -> None:
        is_subset, tables = isinstance(solution, frozenset), dict[str, dict[Any, Any]]()
        for number, (block, (place, arguments)) in enumerate(zip(places, addresses(places))):
            table, order = (
                tables.setdefault(n, {}) for n in (f"solution:{name}.{place}", f"order:solution:{name}.{number}")
            )
            for point in self._points(block, {}):
                item = self.plain(block.value if is_subset else block.value[0], point)
                table[self.plain(arguments, point)] = item in solution if is_subset else solution[item]
                order[self.plain(block.indices, point)] = _place_in(item, solution)
        self._functions |= {name: lambda *at, table=table: table.get(at, 0) for name, table in tables.items()}
        self.world = World(self._function)

    def _points(self, block: Block, point: Point, depth: int = 0) -> Iterator[Point]:
        if depth < len(block.indices):
            for value in self.world.values_of(block.indices[depth], point):
                yield from self._points(block, {**point, block.indices[depth]: value}, depth + 1)
        elif self.world.value(block.condition, point):
            yield point

    def _listed(self, blocks: Sequence[Block], point: Point, is_ordered: bool = True) -> list[Any]:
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
        if isinstance(value, Vertex):
            return list(getattr(self.source, value.graph))[self.world.value(value.number, point)]
        if isinstance(value, Text):
            return "".join(str(self.plain(part, point)) for part in value.parts)
        if isinstance(value, Seq):
            is_set = value.kind in (set, frozenset)
            return (frozenset if is_set else tuple)(self._listed(value.blocks, point, is_ordered=not is_set))
        if isinstance(value, Network):
            return frozen_graph(self.plain(value.vertices, point), self._listed(value.links.blocks, point, False))
        if isinstance(value, Record) and not issubclass(value.cls, Problem):
            return value.cls(**{name: self.plain(part, point) for name, part in value.attributes.items()})
        if isinstance(value, Record):
            return value.cls(**{name: self.plain(value.attributes[name], point) for name in value.cls.fields})  # type: ignore[attr-defined]
        return self.world.value(value, point)
