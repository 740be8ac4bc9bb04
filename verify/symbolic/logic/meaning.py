"""What a term means: its value in a `World`, which gives each unknown function its values.

With `size.numbers` 2 and `numbers` [3, 4], the term Σ i < size.numbers: numbers(i) has the value 7.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from verify.runtime import OutOfTime
from verify.symbolic.logic import cycles
from verify.symbolic.logic.functions import Function
from verify.symbolic.terms import Apply, Binder, FirstIndex, ForAll, IndexVariable, Int, SumOver, Term, computed

Point = Mapping[IndexVariable, int]
"""A value for each of some indices."""
Table = Callable[..., int]
"""The values of one unknown function."""
_LONGEST_RANGE, _MOST_VALUES = 10_000, 1_000_000


class World:
    def __init__(self, table_of: Callable[[Function], Table]) -> None:
        self._table_of = table_of
        self._known: dict[tuple[Int, ...], int] = {}
        self._witnesses: dict[Function, Table] = {}

    def value(self, term: Int, point: Point | None = None) -> int:
        if not isinstance(term, Term):
            return term
        point = point or {}
        if type(term) is IndexVariable:
            return point[term]
        key: tuple[Int, ...] = (term, *[point[index] for index in term.free])
        if (found := self._known.get(key)) is None:
            if len(self._known) > _MOST_VALUES:
                raise OutOfTime("there are too many values to work out")
            found = self._known[key] = self._computed(term, point)
        return found

    def values_of(self, index: IndexVariable, point: Point) -> range:
        if (stop := self.value(index.length, point)) > _LONGEST_RANGE:
            raise OutOfTime("a range is too long to go through")
        return range(stop)

    def points(self, indices: Sequence[IndexVariable], point: Point) -> Iterator[Point]:
        """Each way to extend a point by values of these indices."""
        if not indices:
            yield point
        else:
            for value in self.values_of(indices[0], point):
                yield from self.points(indices[1:], {**point, indices[0]: value})

    def _computed(self, term: Term, point: Point) -> int:
        if type(term) is Apply:
            return self._applied(term.function, [self.value(argument, point) for argument in term.arguments])
        if not isinstance(term, Binder):
            return computed(term, lambda part: self.value(part, point))
        found = (self.value(term.body, {**point, term.index: at}) for at in self.values_of(term.index, point))
        if isinstance(term, FirstIndex):
            return next((at for at, is_met in enumerate(found) if is_met), 0)
        return all(found) if isinstance(term, ForAll) else sum(found) if isinstance(term, SumOver) else math.prod(found)

    def _applied(self, function: Function, arguments: list[int]) -> int:
        if function.position_in:
            ranking, family = function.position_in
            return max(self.value(ranking.positions[family], dict(zip(ranking.indices_of(family), arguments))), 0)
        if function.cycles_of:
            if function not in self._witnesses:
                self._witnesses[function] = cycles.witness(function, self._arcs(function.cycles_of))
            return self._witnesses[function](*arguments)
        return self._table_of(function)(*arguments)

    def _arcs(self, graph: cycles.ArcFamilies) -> Iterator[tuple[cycles.PlainName, cycles.PlainName]]:
        def plain(name: cycles.VertexName, point: Point) -> cycles.PlainName:
            return name.pattern, tuple(self.value(number, point) for number in name.numbers)

        for arcs in graph.families:
            for point in self.points(arcs.indices, {}):
                if self.value(arcs.guard, point):
                    yield plain(arcs.tail, point), plain(arcs.head, point)
