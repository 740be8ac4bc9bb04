"""Plain Python that is read in place of something longer. The tests compare each with what it stands for."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import networkx as nx


def _require_ordinary(welfare: Any, has_any_sign: bool = False) -> None:
    """The formulas below are for one weight of 1 or more for each utility, and most for utilities from 0 up."""
    assert len(welfare.utilities) == len(welfare.weights)
    assert all(weight >= 1 for weight in welfare.weights)
    assert has_any_sign or all(utility >= 0 for utility in welfare.utilities)


def nash_reaches(self: Any, threshold: int) -> bool:
    _require_ordinary(self)
    return bool(math.prod([u**weight for u, weight in zip(self.utilities, self.weights)]) >= threshold)


def _nash_value(welfare: Any) -> tuple[int, int]:
    _require_ordinary(welfare)
    pairs = list(zip(welfare.utilities, welfare.weights))
    return sum([weight for u, weight in pairs if u > 0]), math.prod([max(u, 1) ** weight for u, weight in pairs])


def nash_at_least(self: Any, other: Any) -> bool:
    return _nash_value(self) >= _nash_value(other)


def _at_or_below(welfare: Any, level: int) -> int:
    return sum([weight for u, weight in zip(welfare.utilities, welfare.weights) if u <= level])


def levels() -> range:
    """It is read as a range of unknown length, so what is proved holds for one that is long enough."""
    raise NotImplementedError


def leximin_at_least(self: Any, other: Any) -> bool:
    """If more of our agents than theirs are at or below some level, then fewer are at or below a lower one."""
    _require_ordinary(self)
    _require_ordinary(other)
    assert sum(self.weights) == sum(other.weights)
    return _is_made_up_for(self, other, levels(), levels())


def leximin_reaches(self: Any, threshold: Any) -> bool:
    """The same, but the counts change only at the levels that occur."""
    _require_ordinary(self, has_any_sign=True)
    assert sum(self.weights) == len(threshold)
    return _is_made_up_for(self, type(self)(threshold, [1] * len(threshold)), self.utilities, threshold)


def _is_made_up_for(ours: Any, theirs: Any, levels: Any, lower_levels: Any) -> bool:
    return all(
        _at_or_below(ours, level) <= _at_or_below(theirs, level)
        or any(low < level and _at_or_below(ours, low) < _at_or_below(theirs, low) for low in lower_levels)
        for level in levels
    )


def pairwise(iterable: Any, /) -> Iterator[Any]:
    items = list(iterable)
    for i in range(len(items) - 1):
        yield items[i], items[i + 1]


def filter_(function: Any, iterable: Any, /) -> Iterator[Any]:
    return (item for item in iterable if (item if function is None else function(item)))


def chain(*iterables: Any) -> Iterator[Any]:
    return (item for iterable in iterables for item in iterable)


def chain_from_iterable(iterables: Any, /) -> Iterator[Any]:
    return (item for iterable in iterables for item in iterable)


def divmod_(dividend: int, divisor: int, /) -> tuple[int, int]:
    return dividend // divisor, dividend % divisor


def fromkeys(keys: Any, value: Any = None, /) -> dict[Any, Any]:
    return {key: value for key in keys}  # noqa: C420


def neighbors(G: Any, n: Any) -> Any:
    return G.neighbors(n)


def union(first: Any, others: Any, /) -> Any:
    return first.union(item for other in others for item in other)


def difference(first: Any, others: Any, /) -> Any:
    return first.difference(item for other in others for item in other)


def transposed(rows: Any, /) -> Iterator[Any]:
    """Only for rows of one length."""
    return _columns(list(rows))


def _columns(rows: Any) -> Iterator[Any]:
    table = [list(row) for row in rows]
    assert all(len(row) == len(table[0]) for row in table)
    yield from [tuple([row[j] for row in table]) for j in range(len(table[0]) if table else 0)]


def accumulate(iterable: Any, *, initial: Any = None) -> Iterator[Any]:
    total = 0 if initial is None else initial
    if initial is not None:
        yield initial
    for item in iterable:
        assert isinstance(item, int) and not isinstance(item, bool)
        total += item
        yield total


def islice(iterable: Any, stop: int, /) -> Iterator[Any]:
    assert stop >= 0
    return (item for place, item in enumerate(iterable) if place < stop)


def starmap(function: Any, iterable: Any, /) -> Iterator[Any]:
    return (function(*arguments) for arguments in iterable)


def repeat(item: Any, times: int, /) -> Iterator[Any]:
    return (item for _ in range(times))


def set_default(table: Any, key: Any, default: Any = None, /) -> Any:
    if key not in table:
        table[key] = default
    return table[key]


def reduce(function: Any, iterable: Any, initial: Any, /) -> Any:
    value = initial
    for item in iterable:
        value = function(value, item)
    return value


def comb(n: int, k: int, /) -> int:
    assert n >= 0 and k == 2
    return n * (n - 1) // 2


def concatenated(lists: Any, /, start: Any) -> Any:
    """Only for a start that is written out, as `sum` of nothing gives that very list."""
    parts = [start, *lists]
    assert all(isinstance(part, list) for part in parts)
    return [item for part in parts for item in part]


def item_with(key: Any, owner: Any, /) -> Any:
    return owner[key]


def attribute_with(name: str, owner: Any, /) -> Any:
    return getattr(owner, name)


class Count:
    def __init__(self, start: int = 0) -> None:
        self._upcoming = start + 0

    def _take(self) -> int:
        self._upcoming += 1
        return self._upcoming - 1


def number_of_nodes(G: Any) -> Any:
    return G.number_of_nodes()


def number_of_edges(G: Any) -> Any:
    return G.number_of_edges()


def create_empty_copy(G: Any) -> Any:
    return nx.empty_graph(list(G))


def adjacency(G: Any) -> Iterator[Any]:
    return ((vertex, G[vertex]) for vertex in G)


# networkx promises no order for the next two, so they go through a set, whose order is read as unknown.


def non_neighbors(graph: Any, node: Any) -> Any:
    return set(graph) - set(graph[node]) - {node}


def non_edges(graph: Any) -> Iterator[Any]:
    yield from {(u, v) for u, v in itertools.combinations(set(graph), 2) if not graph.has_edge(u, v)}
