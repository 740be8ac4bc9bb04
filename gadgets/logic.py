"""Branch-free forms of `if`, `all`, `any`, `in` and friends.

On plain values each does what its Python counterpart does. On unknowns it builds one term where the counterpart
would split the run in two, so a symbolic proof stays on one path and reaches larger shapes.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar, cast

from gadgets.unknown import Unknown, UnknownGraph, UnknownSet, frozen_graph

Value = TypeVar("Value", bound=int)
Member = TypeVar("Member", bound=Hashable)


def is_unknown(value: object) -> bool:
    return isinstance(value, Unknown)


def not_(condition: Any) -> bool:
    return cast(bool, condition.negated()) if isinstance(condition, Unknown) else not condition


def all_of(conditions: Iterable[Any]) -> bool:
    undecided = []
    for condition in conditions:
        if isinstance(condition, Unknown):
            undecided.append(condition)
        elif not condition:
            return False
    return cast(bool, undecided[0].conjunction(undecided)) if undecided else True


def any_of(conditions: Iterable[Any]) -> bool:
    undecided = []
    for condition in conditions:
        if isinstance(condition, Unknown):
            undecided.append(condition)
        elif condition:
            return True
    return cast(bool, undecided[0].disjunction(undecided)) if undecided else False


def both(first: Any, second: Any) -> bool:
    return all_of((first, second))


def either(first: Any, second: Any) -> bool:
    return any_of((first, second))


def implies(premise: Any, conclusion: Any) -> bool:
    return any_of((not_(premise), conclusion))


def if_else(condition: Any, then: Value, otherwise: Value) -> Value:
    """`then if condition else otherwise`, for numbers and truth values."""
    if isinstance(condition, Unknown):
        return cast(Value, condition.choose(then, otherwise))
    return then if condition else otherwise


def pick(options: Sequence[Value], index: int) -> Value:
    """`options[index]`, for numbers and truth values."""
    return cast(Value, index.pick(options)) if isinstance(index, Unknown) else options[index]


def weighted_sum(conditions: Sequence[Any], weights: Sequence[int]) -> int:
    """The sum of the weights whose conditions are true."""
    for condition in conditions:
        if isinstance(condition, Unknown):
            return cast(int, condition.weighted_sum(conditions, weights))
    return sum(weight for condition, weight in zip(conditions, weights) if condition)


def count(conditions: Iterable[Any]) -> int:
    listed = list(conditions)
    return weighted_sum(listed, [1] * len(listed))


def maximum(numbers: Iterable[int]) -> int:
    """The largest of some non-negative numbers, or 0 if there are none."""
    largest = 0
    for number in numbers:
        largest = if_else(number >= largest, number, largest)
    return largest


def subset(conditions: Mapping[Member, Any]) -> frozenset[Member]:
    """The keys whose conditions are true: `subset({j: j % 2 == 0 for j in range(5)})`."""
    if any(isinstance(condition, Unknown) for condition in conditions.values()):
        return cast(frozenset[Member], UnknownSet(conditions))
    return frozenset([member for member, belongs in conditions.items() if belongs])


def has(collection: Collection[Any], member: Any) -> bool:
    """`member in collection`."""
    if isinstance(collection, UnknownSet):
        if isinstance(member, Unknown):
            return any_of(both(member == other, belongs) for other, belongs in collection.conditions.items())
        return cast(bool, collection.conditions.get(member, False))
    if isinstance(member, Unknown) or isinstance(collection, tuple | list):
        return any_of(other == member for other in collection)
    return member in collection


def size(members: Collection[Any]) -> int:
    """`len(members)`."""
    return count(members.conditions.values()) if isinstance(members, UnknownSet) else len(members)


def total(numbers: Sequence[int], indices: Collection[int]) -> int:
    """`sum(numbers[i] for i in indices)`."""
    if isinstance(indices, UnknownSet):
        return weighted_sum(list(indices.conditions.values()), [numbers[i] for i in indices.conditions])
    return sum([numbers[i] for i in indices])


def possible_members(members: Collection[Member]) -> list[tuple[Member, bool]]:
    """What may belong to a set, each with the condition under which it does."""
    if isinstance(members, UnknownSet):
        return list(members.conditions.items())
    return [(member, True) for member in members]


def possible_edges(graph: Any) -> list[tuple[Any, Any, bool]]:
    """What may be an edge of a graph: its two ends and the condition under which it is present."""
    if isinstance(graph, UnknownGraph):
        return [(u, v, present) for (u, v), present in graph.conditions.items()]
    return [(u, v, True) for u, v in graph.edges]


def graph_of(vertices: Iterable[Hashable], edges: Mapping[tuple[Any, Any], Any]) -> Any:
    """The networkx graph on `vertices` with those pairs as edges whose conditions are true."""
    listed = list(vertices)
    if not any(isinstance(present, Unknown) for present in edges.values()):
        return frozen_graph(listed, [edge for edge, present in edges.items() if present])
    known = set(listed)
    conditions: dict[tuple[Any, Any], Any] = {}
    for (u, v), present in edges.items():
        if u == v or u not in known or v not in known or (v, u) in conditions:
            # A loop, a new vertex or a pair given twice is networkx's business.
            return frozen_graph(listed, [edge for edge, present in edges.items() if present])
        if isinstance(present, Unknown) or present:
            conditions[u, v] = all_of([present])
    return UnknownGraph(list(dict.fromkeys(listed)), conditions)
