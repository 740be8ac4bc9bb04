"""Fields that hold ordered indices: clauses of literals, tuples of elements, and rankings."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from reductions.errors import InvalidInstance
from reductions.limits import brief
from reductions.problems.chooser import Chooser, Shape
from reductions.problems.fields import (
    Bounds,
    Field,
    Sizes,
    each_simpler,
    integer,
    listed,
    natural,
    parse_each,
    record_length,
    record_size,
    smaller_numbers,
)
from reductions.wording import counted

Formula = tuple[tuple[int, ...], ...]


class Clauses(Field[Formula]):
    """Tuples of DIMACS literals, which may repeat. The dimension `width` is the length of the longest."""

    dimension, width = "clauses", "width"
    dimension_attributes = ("dimension", "width")

    def __init__(self, widest: int | None = None) -> None:
        self.widest = widest

    def parse(self, value: Any, sizes: Sizes) -> Formula:
        variables = sizes["variables"]

        def parse_clause(clause: Any) -> tuple[int, ...]:
            literals = tuple([x if type(x) is int else integer(x) for x in listed(clause)])
            if self.widest is not None and len(literals) > self.widest:
                raise InvalidInstance(f"has {len(literals)} literals, but at most {self.widest} are allowed")
            for literal in literals:
                if not -variables <= literal <= variables or literal == 0:
                    raise InvalidInstance(
                        f"{brief(literal)} names none of the {counted(variables, 'variables')}, numbered from 1"
                    )
            return literals

        clauses = parse_each(listed(value), parse_clause)
        record_length(sizes, self.dimension, len(clauses))
        record_size(sizes, self.width, max(map(len, clauses), default=0))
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


class Indices(Field[tuple[int, ...]]):
    """A tuple of `length` indices into a dimension, which may repeat."""

    dimension_attributes = ("dimension",)

    def __init__(self, dimension: str, length: int) -> None:
        self.dimension, self.length = dimension, length

    def parse(self, value: Any, sizes: Sizes) -> tuple[int, ...]:
        indices = parse_each(listed(value), natural)
        if len(indices) != self.length:
            raise InvalidInstance(f"has length {len(indices)}, but must have {self.length}")
        if not all(index < sizes[self.dimension] for index in indices):
            raise InvalidInstance(
                f"an index is not among the {counted(sizes[self.dimension], self.dimension)}, numbered from 0"
            )
        return indices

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

    def parse(self, value: Any, sizes: Sizes) -> int:
        return self._single.parse([natural(value)], sizes)[0]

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

    def parse(self, value: Any, sizes: Sizes) -> tuple[int, ...]:
        order = parse_each(listed(value), natural)
        record_length(sizes, self.dimension, len(order))
        if missing := set(range(len(order))) - set(order):
            raise InvalidInstance(f"must hold each of the {self.dimension} once, but {min(missing)} is missing")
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
