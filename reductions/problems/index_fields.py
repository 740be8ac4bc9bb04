"""Fields that hold ordered indices: clauses of literals, tuples of elements, and rankings."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from reductions.limits import brief
from reductions.problems.chooser import Chooser, Shape
from reductions.problems.fields import Bounds, Field, each_simpler, smaller_numbers
from reductions.problems.parser import L, N, Parser

Formula = tuple[tuple[int, ...], ...]


class Clauses(Field[Formula]):
    """Tuples of DIMACS literals, which may repeat. The dimension `width` is the length of the longest."""

    dimension, width = "clauses", "width"
    dimension_attributes = ("dimension", "width")

    def __init__(self, widest: int | None = None) -> None:
        self.widest = widest

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        variables = parser.size("variables")
        least, stop = parser.minus(0, variables), parser.plus(variables, 1)

        def unknown(literal: int) -> str:
            return f"{brief(literal)} names none of the {parser.counted('variables')}, numbered from 1"

        def too_long(length: int, widest: int) -> str:
            return f"has {length} literals, but at most {widest} are allowed"

        def clause(given: Any) -> L:
            literals = parser.wholes(given)
            if self.widest is not None:
                parser.require_at_most(parser.length(literals), self.widest, "no clause is too long", too_long)
            parser.require_within(literals, least, stop, unknown)
            parser.require_absent(0, literals, "no literal is 0", unknown)
            return literals

        clauses = parser.each(value, clause)
        parser.has_length(self.dimension, clauses)
        parser.has_longest(self.width, clauses)
        return clauses

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        literals = [sign * variable for variable in range(1, shape["variables"] + 1) for sign in (1, -1)]
        lengths = chooser.lengths(shape[self.dimension], 0, shape[self.width])
        return [[chooser.among(literals) for _ in range(length)] for length in lengths]

    def dump(self, value: Formula) -> Any:
        return list(map(list, value))

    def dimensions(self) -> Bounds:
        return {self.dimension: (0, None), self.width: (0, self.widest)}

    def own_dimensions(self) -> tuple[str, ...]:
        return self.dimension, self.width

    def entries(self, sizes: Mapping[str, int]) -> int:
        return sizes.get("literals", sizes[self.dimension] * sizes[self.width])

    def without(self, value: Formula, dimension: str, index: int) -> Any:
        if dimension == "variables":
            gone = index + 1
            return [[x - (x > gone) + (x < -gone) for x in clause if abs(x) != gone] for clause in value]
        if dimension == self.width:
            return [clause[:index] + clause[index + 1 :] for clause in value]
        return value[:index] + value[index + 1 :] if dimension == self.dimension else value

    def simpler(self, value: Formula) -> Iterator[Any]:
        yield from each_simpler(value, lambda clause: (clause[:i] + clause[i + 1 :] for i in range(len(clause))))
        for variable in sorted({abs(x) for clause in value for x in clause}):
            for lower in (sign * other for other in range(1, variable) for sign in (1, -1)):
                yield [[lower * (x // variable) if abs(x) == variable else x for x in clause] for clause in value]


def _no_index(dimension: str, parser: Parser[N, L]) -> str:
    return f"an index is not among the {parser.counted(dimension)}, numbered from 0"


class Indices(Field[tuple[int, ...]]):
    """A tuple of `length` indices into a dimension, which may repeat."""

    dimension_attributes = ("dimension",)

    def __init__(self, dimension: str, length: int) -> None:
        self.dimension, self.length = dimension, length

    def parse_with(self, value: Any, parser: Parser[N, L]) -> Any:
        indices = parser.naturals(value)
        demand = f"each tuple has {self.length} indices"
        parser.require_equal(parser.length(indices), self.length, demand, "has length {}, but must have {}".format)
        parser.require_within(indices, 0, parser.size(self.dimension), lambda _: _no_index(self.dimension, parser))
        return parser.unpacked(indices, self.length)

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        return [chooser.among(range(shape[self.dimension])) for _ in range(self.length)]

    def dump(self, value: tuple[int, ...]) -> Any:
        return list(value)

    def entries(self, sizes: Mapping[str, int]) -> int:
        return self.length

    def without(self, value: tuple[int, ...], dimension: str, index: int) -> Any:
        return [max(i - (i >= index), 0) for i in value] if dimension == self.dimension else value

    def simpler(self, value: tuple[int, ...]) -> Iterator[Any]:
        return each_simpler(value, smaller_numbers)


class Index(Field[int]):
    """One index into a dimension."""

    dimension_attributes = ("dimension",)

    def __init__(self, dimension: str) -> None:
        self.dimension, self._single = dimension, Indices(dimension, 1)

    def parse_with(self, value: Any, parser: Parser[N, L]) -> N:
        index = parser.natural(value)
        return parser.within(index, 0, parser.size(self.dimension), lambda _: _no_index(self.dimension, parser))

    def draw(self, shape: Shape, chooser: Chooser) -> int:
        return chooser.among(range(shape[self.dimension]))

    def without(self, value: int, dimension: str, index: int) -> Any:
        return self._single.without((value,), dimension, index)[0]

    def simpler(self, value: int) -> Iterator[int]:
        return smaller_numbers(value)


class Ranking(Field[tuple[int, ...]]):
    """A tuple of all the indices of a dimension, each once, the best first."""

    dimension_attributes = ("dimension",)

    def __init__(self, dimension: str) -> None:
        self.dimension = dimension

    def parse_with(self, value: Any, parser: Parser[N, L]) -> L:
        order = parser.naturals(value)
        parser.has_length(self.dimension, order)
        parser.require_all_places(order, lambda i: f"must hold each of the {self.dimension} once, but {i} is missing")
        return order

    def draw(self, shape: Shape, chooser: Chooser) -> Any:
        return chooser.ranking(shape[self.dimension])

    def dump(self, value: tuple[int, ...]) -> Any:
        return list(value)

    def dimensions(self) -> Bounds:
        return {self.dimension: (0, None)}

    def entries(self, sizes: Mapping[str, int]) -> int:
        return sizes[self.dimension]

    def without(self, value: tuple[int, ...], dimension: str, index: int) -> Any:
        return [i - (i > index) for i in value if i != index] if dimension == self.dimension else value

    def simpler(self, value: tuple[int, ...]) -> Iterator[Any]:
        for place, (first, second) in enumerate(pairwise(value)):
            yield from [(*value[:place], second, first, *value[place + 2 :])] * (first > second)
