"""Plain Python that is read in place of a function that has no source, or whose source is too hard to read.

`itertools.pairwise(numbers)` is read as `pairwise` below, and gives (numbers(i), numbers(i + 1)) for each i < n − 1.

`stand_ins` lists what each function stands for, and the tests compare the two. Where one does less than the original,
an `assert` says so, and it has to be proved like any other.

A generator function runs nothing at the call, so it may stand only for another one. Python's own iterators check their
arguments at once.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

import networkx as nx

from reductions.problems.welfare import Leximin, Nash

Item = TypeVar("Item")
Result = TypeVar("Result")
Vertex = TypeVar("Vertex", bound=Hashable)

# Welfare


def _require_ordinary(welfare: Nash | Leximin, has_any_sign: bool = False) -> None:
    """The formulas below are for whole utilities, most from 0 up, each with one whole weight of 1 or more."""
    assert all(isinstance(utility, int) for utility in welfare.utilities)
    assert all(isinstance(weight, int) for weight in welfare.weights)
    assert len(welfare.utilities) == len(welfare.weights)
    assert all(weight >= 1 for weight in welfare.weights)
    assert has_any_sign or all(utility >= 0 for utility in welfare.utilities)


def nash_reaches(self: Nash, threshold: int) -> bool:
    _require_ordinary(self)
    return bool(math.prod([u**weight for u, weight in zip(self.utilities, self.weights)]) >= threshold)


def _nash_value(welfare: Nash) -> tuple[int, int]:
    """How many agents have a positive utility, and the product of those utilities."""
    _require_ordinary(welfare)
    pairs = list(zip(welfare.utilities, welfare.weights))
    return sum([weight for u, weight in pairs if u > 0]), math.prod([max(u, 1) ** weight for u, weight in pairs])


def nash_at_least(self: Nash, other: Nash) -> bool:
    return _nash_value(self) >= _nash_value(other)


def _at_or_below(welfare: Leximin, level: int) -> int:
    """How many agents have at most this utility."""
    return sum([weight for u, weight in zip(welfare.utilities, welfare.weights) if u <= level])


def levels() -> range:
    """Never called: the reader takes it for `range(n)` with n unknown, so a proof covers an n above all utilities."""
    raise NotImplementedError


def leximin_at_least(self: Leximin, other: Leximin) -> bool:
    """If more of our agents than theirs are at or below some level, then fewer are at or below a lower one."""
    _require_ordinary(self)
    _require_ordinary(other)
    assert sum(self.weights) == sum(other.weights)
    return _wins_at_a_lower_level(self, other, levels(), levels())


def leximin_reaches(self: Leximin, threshold: Sequence[int]) -> bool:
    """As `leximin_at_least`, against a vector. It is enough to look at the levels that occur in the two."""
    _require_ordinary(self, has_any_sign=True)
    assert sum(self.weights) == len(threshold)
    return _wins_at_a_lower_level(self, type(self)(threshold, [1] * len(threshold)), self.utilities, threshold)


def _wins_at_a_lower_level(ours: Leximin, theirs: Leximin, levels: Sequence[int], lower_levels: Sequence[int]) -> bool:
    return all(
        _at_or_below(ours, level) <= _at_or_below(theirs, level)
        or any(low < level and _at_or_below(ours, low) < _at_or_below(theirs, low) for low in lower_levels)
        for level in levels
    )


# Python's own functions


def pairwise(iterable: Iterable[Item], /) -> Iterator[tuple[Item, Item]]:
    return _pairs(iter(iterable))


def _pairs(iterator: Iterator[Item]) -> Iterator[tuple[Item, Item]]:
    items = list(iterator)
    for i in range(len(items) - 1):
        yield items[i], items[i + 1]


def filter_(function: Callable[[Item], bool] | None, iterable: Iterable[Item], /) -> Iterator[Item]:
    return (item for item in iterable if (item if function is None else function(item)))


def chain(*iterables: Iterable[Item]) -> Iterator[Item]:
    return (item for iterable in iterables for item in iterable)


def chain_from_iterable(iterables: Iterable[Iterable[Item]], /) -> Iterator[Item]:
    return (item for iterable in iterables for item in iterable)


def divmod_(dividend: int, divisor: int, /) -> tuple[int, int]:
    return dividend // divisor, dividend % divisor


def fromkeys(keys: Iterable[Item], value: Result | None = None, /) -> dict[Item, Result | None]:
    return {key: value for key in keys}  # noqa: C420


def union(first: set[Item], others: Iterable[Iterable[Item]], /) -> set[Item]:
    return first.union(item for other in others for item in other)


def difference(first: set[Item], others: Iterable[Iterable[Item]], /) -> set[Item]:
    return first.difference(item for other in others for item in other)


def transposed(rows: Iterable[Iterable[Item]], /) -> Iterator[tuple[Item, ...]]:
    """`zip(*rows)`, for rows of one length."""
    listed = list(rows)
    for row in listed:
        iter(row)
    return _columns(listed)


def _columns(rows: list[Iterable[Item]]) -> Iterator[tuple[Item, ...]]:
    table = [list(row) for row in rows]
    assert all(len(row) == len(table[0]) for row in table)
    yield from [tuple([row[j] for row in table]) for j in range(len(table[0]) if table else 0)]


def accumulate(iterable: Iterable[int], *, initial: int | None = None) -> Iterator[int]:
    return _running_sums(iter(iterable), initial)


def _running_sums(iterator: Iterator[int], initial: int | None) -> Iterator[int]:
    total = 0 if initial is None else initial
    if initial is not None:
        yield initial
    for item in iterator:
        assert isinstance(item, int) and not isinstance(item, bool)
        total += item
        yield total


def islice(iterable: Iterable[Item], stop: int, /) -> Iterator[Item]:
    assert isinstance(stop, int) and stop >= 0
    return (item for place, item in enumerate(iterable) if place < stop)


def starmap(function: Callable[..., Result], iterable: Iterable[Iterable[Item]], /) -> Iterator[Result]:
    return (function(*arguments) for arguments in iterable)


def repeat(item: Item, times: int, /) -> Iterator[Item]:
    return (item for _ in range(times))


def set_default(table: dict[Item, Result | None], key: Item, default: Result | None = None, /) -> Result | None:
    if key not in table:
        table[key] = default
    return table[key]


def reduce(function: Callable[[Result, Item], Result], iterable: Iterable[Item], initial: Result, /) -> Result:
    value = initial
    for item in iterable:
        value = function(value, item)
    return value


def comb(n: int, k: int, /) -> int:
    assert isinstance(n, int) and isinstance(k, int) and n >= 0 and k == 2
    return n * (n - 1) // 2


def concatenated(lists: Iterable[list[Item]], /, start: list[Item]) -> list[Item]:
    """`sum(lists, start)`, for a start that is a list display. The sum of no lists is `start` itself, not a copy."""
    parts = [start, *lists]
    assert all(isinstance(part, list) for part in parts)
    return [item for part in parts for item in part]


def item_with(key: Item, owner: Mapping[Item, Result], /) -> Result:
    return owner[key]


def attribute_with(name: str, owner: Any, /) -> Any:
    return getattr(owner, name)


class NumberDispenser:
    """`itertools.count`. The model of `next` calls `_take`."""

    def __init__(self, start: int = 0) -> None:
        self._upcoming = start + 0

    def _take(self) -> int:
        self._upcoming += 1
        return self._upcoming - 1


# networkx. The parameters have its names, as a caller may use them as keywords.


def neighbors(G: nx.Graph[Vertex], n: Vertex) -> Iterator[Vertex]:
    return G.neighbors(n)


def number_of_nodes(G: nx.Graph[Vertex]) -> int:
    return G.number_of_nodes()


def number_of_edges(G: nx.Graph[Vertex]) -> int:
    return G.number_of_edges()


def create_empty_copy(G: nx.Graph[Vertex]) -> nx.Graph[Vertex]:
    copy: nx.Graph[Vertex] = nx.empty_graph(list(G))
    return copy


def adjacency(G: nx.Graph[Vertex]) -> Iterator[tuple[Vertex, Iterable[Vertex]]]:
    return ((vertex, G[vertex]) for vertex in G)


# networkx promises no order for the next two, so they go through a set, whose order is read as unknown.


def non_neighbors(graph: nx.Graph[Vertex], node: Vertex) -> set[Vertex]:
    return set(graph) - set(graph[node]) - {node}


def non_edges(graph: nx.Graph[Vertex]) -> Iterator[tuple[Vertex, Vertex]]:
    yield from {(u, v) for u, v in itertools.combinations(set(graph), 2) if not graph.has_edge(u, v)}
