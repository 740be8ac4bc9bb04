"""The steps of a `Parser` on values of a fixed size that hold unknowns. It collects the conditions for a fault.

ListOf(Number(), "items") on [a] + [b - 1] * flag   gives   faults: a < 0, flag and b - 1 < 0
                                                            sizes: items = 1 + flag
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NoReturn

from reductions.errors import InvalidInstance
from reductions.problems import Graph, Problem, VertexOf
from reductions.problems.allocation_fields import DecisionValues, Multiplicities, SortedUtilities
from reductions.problems.fields import Field
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.parser import Fault, PairFault, Parse, Parser, SizeFault, wrong_size
from reductions.problems.problem import SizesSoFar
from reductions.problems.read_only import ReadOnlyAttributes
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.boundary import settled
from verify.symbolic.fixed_size.values.changeable import unaliased
from verify.symbolic.fixed_size.values.graphs import Network, as_network
from verify.symbolic.fixed_size.values.iteration import in_order, present
from verify.symbolic.fixed_size.values.kinds import Compound, entries, truth
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases, either
from verify.symbolic.fixed_size.values.numbers import (
    WHOLE_NUMBERS,
    SymbolicInt,
    at_most,
    number_term,
    same_number,
    wrap,
)
from verify.symbolic.fixed_size.values.operators import contains, kind_of
from verify.symbolic.fixed_size.values.ratios import Ratio, as_ratio, is_rational
from verify.symbolic.fixed_size.values.sequences import Items, sequence
from verify.symbolic.fixed_size.values.sets import Members
from verify.symbolic.smt import Bool, terms

Whole = int | SymbolicInt
Listed = tuple[Any, ...] | frozenset[Any] | Compound

WHY_SETTLED = "an unknown is given to a field that needs its value"
_SETTLED = (Multiplicities,)
"""Fields that get a path for each value, since their numbers become exponents."""
_OF_SETTLED_LENGTH = (SortedUtilities, DecisionValues)
"""Fields that get a path for each length of their lists, since those are compared place by place."""


class NeedsPlainValues(Exception):
    """Only CPython knows what to make of this instance, as when fractions must be scaled."""


def is_plain(value: Any) -> bool:
    value = unaliased(value)
    if isinstance(value, Items):
        return value.is_dense and not value.is_loose and all(map(is_plain, value.values))
    if isinstance(value, Members):
        return value.twin is not None
    if isinstance(value, tuple | list):
        return all(map(is_plain, value))
    return not isinstance(value, Compound | SymbolicInt)


def _kinds_of(value: Any) -> list[type]:
    return [kind_of(case) for _, case in (value.cases if isinstance(value, OneOf) else [(True, value)])]


def _iterable(value: Any) -> Any:
    if any(not hasattr(kind, "__iter__") or issubclass(kind, str | bytes | dict) for kind in _kinds_of(value)):
        raise NeedsPlainValues
    return value


class _KnownSizes(dict[str, int]):
    """The sizes that are the same on every path. Any other may be set, but to ask for it raises KeyError."""

    def __contains__(self, dimension: Any) -> bool:
        return self[dimension] is not None

    def get(self, dimension: str, default: Any = None) -> int:
        return self[dimension]


class FixedSizeParser(Parser[Whole, Listed]):
    sizes: SizesSoFar[Whole]

    def __init__(self, problem: type[Problem]) -> None:
        self.sizes = SizesSoFar(problem)
        self.faults: list[Bool] = []
        self._where: Bool = True
        """The condition under which the value in hand is part of the instance."""
        self._settles_lengths = False
        self._given: dict[str, list[tuple[Bool, Whole]]] = defaultdict(list)
        """The sizes that this field gives each dimension, each with the condition that it does."""
        self._is_set: dict[str, Bool] = {}
        """Whether an earlier field gave a dimension a size. An empty list gives none for its items."""

    def field(self, field: Field[Any], value: Any) -> Any:
        """Parse one of the problem's fields. They must come in their order."""
        if value is None and not field.optional:
            raise NeedsPlainValues
        self.sizes.field = field.name
        parsed = None if value is None else self.parse_for(field)(value)
        for dimension, given in self._given.items():
            self._agree(dimension, given)
        self._given.clear()
        return parsed

    def _agree(self, dimension: str, given: list[tuple[Bool, Whole]]) -> None:
        if (was_set := self._is_set.get(dimension, False)) is not True:
            first: Whole = 0
            for where, size in reversed([(was_set, self.sizes.get(dimension, 0)), *given]):
                first = either(where, size, first)
            self.sizes[dimension] = first
            self._is_set[dimension] = terms.disjunction([was_set, *(where for where, _ in given)])
        for where, size in given:
            with self._under(where):
                self._require(self._equal(size, self.sizes[dimension]))

    @contextmanager
    def _under(self, condition: Bool) -> Iterator[None]:
        outer, self._where = self._where, terms.conjunction([self._where, condition])
        yield
        self._where = outer

    def _parsed_under(self, condition: Bool, parse: Parse, item: Any) -> Any:
        with self._under(condition):
            return parse(unaliased(item))

    def _require(self, condition: Bool) -> None:
        self.faults.append(terms.conjunction([self._where, terms.negation(condition)]))

    def _at_most(self, left: Whole, right: Whole) -> Bool:
        return at_most(number_term(left), number_term(right), self._where)

    def _equal(self, left: Whole, right: Whole) -> Bool:
        return same_number(number_term(left), number_term(right), self._where)

    def whole(self, value: Any) -> Whole:
        cases = value.cases if isinstance(value, OneOf) else [(True, value)]
        if any(type(case) not in WHOLE_NUMBERS for _, case in cases):
            raise NeedsPlainValues
        number: Whole = wrap(number_term(by_cases(cases, lambda case: case + 0) if isinstance(value, OneOf) else value))
        return number

    def within(self, value: Any, least: Whole, stop: Whole, fault: Fault) -> Whole:
        self._require(self._at_most(least, number := self.whole(value)))
        self._require(terms.negation(self._at_most(stop, number)))
        return number

    def fraction(self, value: Any, signed: bool) -> Ratio:
        if not is_rational(value):
            raise NeedsPlainValues
        ratio = as_ratio(value)
        self._require(signed or at_most(0, ratio.top, self._where))
        return ratio

    def vertex(self, value: Any) -> Any:
        if type(value) in (SymbolicInt, int, str):
            return value
        return self._parsed_plainly(VertexOf(), value)

    def plus(self, left: Whole, right: Whole) -> Whole:
        total: Whole = wrap(terms.combination([(1, number_term(left)), (1, number_term(right))]))
        return total

    def minus(self, left: Whole, right: Whole) -> Whole:
        gap: Whole = wrap(terms.difference(number_term(left), number_term(right)))
        return gap

    def parse_for(self, field: Field[Any]) -> Parse:
        def parse(value: Any) -> Any:
            if field.has_own_parse() or isinstance(field, _SETTLED):
                return self._parsed_plainly(field, value)
            self._settles_lengths = isinstance(field, _OF_SETTLED_LENGTH)
            return field.parse_with(unaliased(value), self)

        return parse

    def _parsed_plainly(self, field: Field[Any], value: Any) -> Any:
        """By CPython, on the value that it has on this path."""
        known = {name: n for name, n in self.sizes.items() if type(n) is int and self._is_set[name] is True}
        sizes = _KnownSizes(known)
        try:
            parsed = field.parse(settled(value, WHY_SETTLED), sizes)
        except (InvalidInstance, KeyError):  # The item may be absent, or the size one of those left out.
            raise NeedsPlainValues from None
        for name, size in sizes.items():
            if size != known.get(name):
                self.has_size(name, size)
        return parsed

    def listed(self, value: Any) -> Listed:
        if self._settles_lengths:
            return tuple(present(_iterable(value)))
        items: Listed = sequence([(condition, item, False) for condition, item in in_order(_iterable(value))], tuple)
        return items

    def each(self, value: Any, parse: Parse) -> Listed:
        found = list(in_order(self.listed(value)))
        items: Listed = sequence([(c, self._parsed_under(c, parse, item), False) for c, item in found], tuple)
        return items

    def set_of(self, value: Any, parse: Parse, is_sorted: bool = False) -> Listed:
        found = value.possible() if isinstance(value, Members) else [(c, m) for c, m, _ in entries(_iterable(value))]
        parsed = [(condition, self._parsed_under(condition, parse, member), True) for condition, member in found]
        if is_sorted and all(condition is True and is_plain(member) for condition, member, _ in parsed):
            return frozenset(sorted({member for _, member, _ in parsed}))
        members = Members.of(parsed)
        members.is_sorted = is_sorted
        return members

    def length(self, items: Listed) -> Whole:
        length: Whole = wrap(items.length()) if isinstance(items, Compound) else len(items)
        return length

    def first(self, lists: Listed) -> Listed:
        return next(iter(present(lists)), ())

    def side_by_side(self, items: Listed, others: Listed, check: Callable[[Whole, Any, Any], None]) -> None:
        for place, (item, other) in enumerate(zip(present(items), present(others))):
            check(place, item, other)

    def size(self, dimension: str) -> Whole:
        if self._is_set.get(dimension) is not True and dimension in self._given:
            return self._given[dimension][-1][1]
        try:
            return self.sizes[dimension]
        except KeyError:
            raise NeedsPlainValues from None

    def has_size(self, dimension: str, size: Whole, fault: SizeFault = wrong_size) -> None:
        self._given[dimension].append((self._where, size))

    def has_longest(self, dimension: str, lists: Listed, least: int = 0) -> None:
        lengths = (either(condition, self.length(items), least) for condition, items in in_order(lists))
        self.has_size(dimension, current().call(max, ((least, *lengths),), {}))

    def require_at_most(self, left: Whole, right: Whole, demand: str, fault: PairFault) -> None:
        self._require(self._at_most(left, right))

    def require_equal(self, left: Whole, right: Whole, demand: str, fault: PairFault) -> None:
        self._require(self._equal(left, right))

    def require_absent(self, number: int, numbers: Listed, demand: str, fault: Fault) -> None:
        self.each(numbers, lambda other: self._require(terms.negation(self._equal(other, number))))

    def require_sorted(self, numbers: Listed, fault: str) -> None:
        for low, high in pairwise(present(numbers)):
            self._require(self._at_most(low, high))

    def require_all_places(self, numbers: Listed, fault: Fault) -> None:
        length = self.length(numbers)
        for place, _ in enumerate(entries(numbers)):
            self._require(terms.disjunction([self._at_most(length, place), contains(numbers, place)]))

    def graph(self, value: Any, field: Graph) -> Network:
        graph = as_network(value)
        if graph is None or graph.has_arcs != field.is_directed:
            raise NeedsPlainValues
        return graph

    def require_no_loops(self, graph: Listed, fault: Callable[[Any], str]) -> None:
        assert isinstance(graph, Network)
        for vertex in graph.near:
            self._require(terms.negation(graph.joined(vertex, vertex)))

    def frozen_graph(self, graph: Listed, field: Graph) -> Network:
        assert isinstance(graph, Network)
        copy = _in_standard_order(graph)
        for vertex in copy.near if field.has_sides else ():
            with self._under(graph.there(vertex)):
                copy.put_data(
                    (vertex,),
                    ReadOnlyAttributes({SIDE: self.within(graph.data_of((vertex,)).get(SIDE, -1), 0, 2, str)}),
                )
        if field.weight:
            for u, v, condition in graph.links():
                with self._under(condition):
                    data = graph.data_of((u, v))
                    self._require(terms.implication(truth(data), contains(data, WEIGHT)))
                    copy.put_data(
                        (u, v), ReadOnlyAttributes({WEIGHT: self.parse_for(field.weight)(data.get(WEIGHT, 1))})
                    )
        copy.is_frozen = True
        return copy

    def plain_sizes(self, what: str) -> NoReturn:
        raise NeedsPlainValues


def _in_standard_order(given: Network) -> Network:
    """A copy without loops or attributes. As in the plain field, neighbours come in the order of the vertices."""
    order = list(in_order(given))
    graph, places = Network(given.has_arcs), defaultdict(list)
    for place, (condition, vertex) in enumerate(order):
        graph.put_vertex(vertex, condition)
        places[vertex].append(place)
    for u in graph.near:
        graph.vertices.slots[u].there = given.there(u)
        for ours, theirs in [(graph.near, given.near), (graph.back, given.back)][: 1 + given.has_arcs]:
            for place in sorted(place for v in theirs[u].slots if v != u for place in places[v]):
                first, v = order[place]
                slot = ours[u].slot(v)
                slot.there = theirs[u].slots[v].there
                if slot.there is not False:
                    ours[u].order.append((terms.conjunction([len(places[v]) == 1 or first, slot.there]), slot))
    return graph
