"""Making an instance from fields that hold unknowns: what each kind of field does, on terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from reductions.errors import InvalidInstance
from reductions.problems import (
    Bipartite,
    Clauses,
    Count,
    DiGraph,
    Graph,
    Index,
    Indices,
    Integer,
    ListOf,
    Number,
    Parameter,
    Problem,
    Ranking,
    Rational,
    SubsetOf,
    VertexOf,
    VerticesOf,
)
from reductions.problems.allocation_fields import DecisionValues, KOrBudget, SortedUtilities
from reductions.problems.fields import Field
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.problem import demands_on, every_size, values_of
from verify.symbolic.fixed_size.guards import current
from verify.symbolic.fixed_size.values.boundary import mark_unknown, settled
from verify.symbolic.fixed_size.values.changeable import unaliased
from verify.symbolic.fixed_size.values.graphs import Network, as_network
from verify.symbolic.fixed_size.values.iteration import in_order, present
from verify.symbolic.fixed_size.values.kinds import Compound, Entry, entries, truth
from verify.symbolic.fixed_size.values.merging import OneOf, by_cases, either
from verify.symbolic.fixed_size.values.numbers import (
    WHOLE_NUMBERS,
    SymbolicInt,
    at_most,
    number_term,
    same_number,
    wrap,
)
from verify.symbolic.fixed_size.values.operators import contains, item_of, kind_of
from verify.symbolic.fixed_size.values.positions import counted
from verify.symbolic.fixed_size.values.ratios import as_ratio, is_rational
from verify.symbolic.fixed_size.values.sequences import Items, sequence
from verify.symbolic.fixed_size.values.sets import Members
from verify.symbolic.fixed_size.values.tables import Table
from verify.symbolic.smt import Bool, Int, terms

_WHY = "an unknown is given to a field that needs its value"


class _NeedsPlainValues(Exception):
    """Only the field's own code knows what to make of this, such as fractions that must be scaled."""


def _is_plain(value: Any) -> bool:
    value = unaliased(value)
    if isinstance(value, Items):
        return value.is_dense and not value.is_loose and all(map(_is_plain, value.values))
    if isinstance(value, Members):
        return value.twin is not None
    if isinstance(value, tuple | list):
        return all(map(_is_plain, value))
    return not isinstance(value, Compound | SymbolicInt)


def initialise(instance: Problem, /, **given: Any) -> None:
    """`Problem.__init__`."""
    run = current()
    given = {name: _in_hand(value) for name, value in given.items()}
    if set(given) <= set(instance.fields) and not all(map(_is_plain, given.values())):
        table = Table()
        table.update(given)
        prepared = run.call(instance.prepare, (table,), {})
        try:
            _Parser().fill(instance, {name: item_of(prepared, name) for name in present(prepared)})
        except _NeedsPlainValues:
            vars(instance).clear()
        else:
            for text, test in demands_on(type(instance), values_of(instance)).items():
                run.fail_if(terms.negation(truth(run.call(test, (instance,), {}))), InvalidInstance, text)
            run.call(instance.validate, (), {})
            return
    Problem.__init__(instance, **{name: settled(value, _WHY) for name, value in given.items()})


def _in_hand(value: Any) -> Any:
    """A generator can be read only once, and may be needed twice."""
    value = value.chosen() if isinstance(value, OneOf) and value.cases and not is_rational(value) else value
    return (
        Items(entries(value)) if hasattr(kind_of(value) if not isinstance(value, OneOf) else int, "__next__") else value
    )


def _is_number(value: Any) -> bool:
    return all(
        type(case) in WHOLE_NUMBERS for _, case in (value.cases if isinstance(value, OneOf) else [(True, value)])
    )


class _Parser:
    def __init__(self) -> None:
        self.sizes: dict[str, Int] = {}
        self._lengths: dict[str, list[tuple[Bool, Int]]] = defaultdict(list)
        self._faults: list[Bool] = []

    def fill(self, instance: Problem, given: dict[str, Any]) -> None:
        state = vars(instance)
        for name, field in instance.fields.items():
            if given.get(name) is None and not field.optional:
                raise _NeedsPlainValues
            state[name] = None if given.get(name) is None else self._parse(field, given[name], True)
            self._agree_on_lengths()
        current().fail_if(terms.disjunction(self._faults), InvalidInstance, "a field holds what it must not")
        state["_sizes"] = every_size(type(instance), {n: wrap(size) for n, size in self.sizes.items()})
        state.setdefault("sizes", state["_sizes"])
        mark_unknown(instance)

    def _agree_on_lengths(self) -> None:
        for dimension, lengths in self._lengths.items():
            if dimension not in self.sizes:
                size: Any = 0
                for where, length in reversed(lengths):
                    size = either(where, wrap(length), size)
                self.sizes[dimension] = number_term(size)
            for where, length in lengths:
                self._require(where, same_number(length, self.sizes[dimension], where))
        self._lengths.clear()

    def _require(self, where: Bool, condition: Bool) -> None:
        self._faults.append(terms.conjunction([where, terms.negation(condition)]))

    def _parse(self, field: Field[Any], value: Any, where: Bool) -> Any:
        """`where` is the condition under which the value is part of the instance."""
        if parser := _PARSERS.get(type(field)):
            return parser(self, field, unaliased(value), where)
        sizes = {name: size for name, size in self.sizes.items() if isinstance(size, int)}
        parsed = field.parse(settled(value, _WHY), sizes)
        for name, size in sizes.items():
            self._lengths[name].append((where, size))
        return parsed

    def _whole(self, value: Any) -> Int:
        if not _is_number(value):
            raise _NeedsPlainValues
        return number_term(by_cases(value.cases, lambda case: case + 0) if isinstance(value, OneOf) else value)

    def _within(self, value: Any, where: Bool, least: Int, stop: Int | None = None) -> Any:
        number = self._whole(value)
        self._require(where, at_most(least, number, where))
        self._require(where, stop is None or terms.negation(at_most(stop, number, where)))
        return wrap(number)

    def _listed(self, value: Any, in_any_order: bool = False) -> list[Entry]:
        cases = value.cases if isinstance(value, OneOf) else [(True, value)]
        if not all(
            hasattr(kind_of(case), "__iter__") and not issubclass(kind_of(case), str | bytes | dict)
            for _, case in cases
        ):
            raise _NeedsPlainValues
        if in_any_order:
            return [(c, m, False) for c, m in value.possible()] if isinstance(value, Members) else list(entries(value))
        return [(condition, item, False) for condition, item in in_order(value)]

    def _each(self, value: Any, where: Bool, parse: Callable[[Any, Bool], Any]) -> tuple[Any, Int]:
        """The parsed items as a tuple, and their number."""
        found = self._listed(value)
        parsed = [(c, parse(item, terms.conjunction([where, c])), False) for c, item, _ in found]
        return sequence(parsed, tuple), counted([condition for condition, _, _ in found])

    def number(self, field: Any, value: Any, where: Bool) -> Any:
        return self._within(value, where, 0)

    def integer(self, field: Any, value: Any, where: Bool) -> Any:
        return wrap(self._whole(value))

    def rational(self, field: Rational, value: Any, where: Bool) -> Any:
        if not is_rational(value):
            raise _NeedsPlainValues
        ratio = as_ratio(value)
        self._require(where, field.signed or at_most(0, ratio.top, where))
        return ratio

    def index(self, field: Index, value: Any, where: Bool) -> Any:
        return self._within(value, where, 0, self.sizes.get(field.dimension, 0))

    def ranking(self, field: Ranking, value: Any, where: Bool) -> Any:
        order, length = self._each(value, where, lambda index, inner: self._within(index, inner, 0))
        self._lengths[field.dimension].append((where, length))
        for index in range(len(list(entries(order)))):
            self._require(where, terms.disjunction([at_most(length, index), contains(order, index)]))
        return order

    def vertex(self, field: Any, value: Any, where: Bool) -> Any:
        if type(value) in (SymbolicInt, int, str):
            return value
        return field.parse(settled(value, _WHY), {})

    def vertices(self, field: Any, value: Any, where: Bool) -> Any:
        return Members.of((c, self.vertex(VertexOf(), v, where), True) for c, v, _ in self._listed(value, True))

    def size(self, field: Any, value: Any, where: Bool) -> Any:
        number = self._within(value, where, 0)
        self._lengths[field.name].append((where, number_term(number)))
        return number

    def list_of(self, field: ListOf[Any], value: Any, where: Bool) -> Any:
        if field.own_dimensions():
            raise _NeedsPlainValues
        items, length = self._each(value, where, lambda item, inner: self._parse(field.item, item, inner))
        self._lengths[field.dimension].append((where, length))
        return items

    def sorted_utilities(self, field: Any, value: Any, where: Bool) -> Any:
        vector = tuple(self._within(item, where, 0) for item in present(Items(self._listed(value))))
        for low, high in pairwise(map(number_term, vector)):
            self._require(where, at_most(low, high))
        return vector

    def decision_values(self, field: Any, value: Any, where: Bool) -> Any:
        def dense(items: Any) -> list[Any]:
            return present(Items(self._listed(items)))

        rows = tuple(
            tuple(tuple(self._within(v, where, 0) for v in dense(issue)) for issue in dense(row))
            for row in dense(value)
        )
        sizes = {name: size for name, size in self.sizes.items() if isinstance(size, int)}
        field.parse([[[0] * len(issue) for issue in row] for row in rows], sizes)
        self.sizes |= sizes
        return rows

    def subset_of(self, field: SubsetOf, value: Any, where: Bool) -> Any:
        stop = terms.combination([(1, self.sizes.get(field.dimension, 0)), (field.first, 1)])
        found = self._listed(value, in_any_order=True)
        checked = [(c, self._within(m, terms.conjunction([where, c]), field.first, stop), True) for c, m, _ in found]
        if _is_plain([member for _, member, _ in checked]) and all(condition is True for condition, _, _ in checked):
            members: Any = frozenset(sorted({member for _, member, _ in checked}))
        else:
            members = Members.of(checked)
            members.is_sorted = True
        if field.size is not None:
            length = members.length() if isinstance(members, Members) else len(members)
            if isinstance(field.size, str):
                self._lengths[field.size].append((where, length))
            else:
                self._require(where, same_number(length, field.size, where))
        return members

    def indices(self, field: Indices, value: Any, where: Bool) -> Any:
        stop = self.sizes.get(field.dimension, 0)
        items, length = self._each(value, where, lambda index, inner: self._within(index, inner, 0, stop))
        self._require(where, same_number(length, field.length, where))
        return items

    def clauses(self, field: Clauses, value: Any, where: Bool) -> Any:
        variables, width = self.sizes.get("variables", 0), [wrap(0)]

        def literal(item: Any, inner: Bool) -> Any:
            number = self._within(item, inner, terms.difference(0, variables), terms.difference(variables, -1))
            self._require(inner, terms.negation(same_number(number_term(number), 0, inner)))
            return number

        def clause(item: Any, inner: Bool) -> Any:
            literals, length = self._each(item, inner, literal)
            self._require(inner, field.widest is None or at_most(length, field.widest, inner))
            width.append(either(inner, wrap(length), 0))
            return literals

        clauses, count = self._each(value, where, clause)
        self._lengths[field.dimension].append((where, count))
        self._lengths[field.width].append((where, number_term(current().call(max, (tuple(width),), {}))))
        return clauses

    def graph(self, field: Graph, value: Any, where: Bool) -> Any:
        given = as_network(value)
        if given is None or given.has_arcs != field.is_directed:
            raise _NeedsPlainValues
        order = list(in_order(given))
        self._lengths[field.dimension].append((where, given.length()))
        graph, places = Network(given.has_arcs), defaultdict(list)
        for place, (condition, vertex) in enumerate(order):
            graph.put_vertex(vertex, condition)
            places[vertex].append(place)
        for u in graph.near:
            graph.vertices.slots[u].there = given.there(u)
            self._require(where, terms.negation(given.joined(u, u)))
            # As in the plain field, each vertex has its neighbours in the order of the vertices.
            for ours, theirs in [(graph.near, given.near), (graph.back, given.back)][: 1 + given.has_arcs]:
                for place in sorted(place for v in theirs[u].slots if v != u for place in places[v]):
                    first, v = order[place]
                    slot = ours[u].slot(v)
                    slot.there = theirs[u].slots[v].there
                    if slot.there is not False:
                        ours[u].order.append((terms.conjunction([len(places[v]) == 1 or first, slot.there]), slot))
        self._keep_attributes(field, given, graph, where)
        graph.is_frozen = True
        return graph

    def _keep_attributes(self, field: Graph, given: Network, graph: Network, where: Bool) -> None:
        for vertex in graph.near if field.has_sides else ():
            side, there = given.data_of((vertex,)).get(SIDE, -1), terms.conjunction([where, given.there(vertex)])
            graph.put_data((vertex,), {SIDE: self._within(side, there, 0, 2)})
        for u, v, condition in given.links() if field.weight else ():
            assert field.weight
            data, there = given.data_of((u, v)), terms.conjunction([where, condition])
            self._require(there, terms.implication(truth(data), contains(data, WEIGHT)))
            graph.put_data((u, v), {WEIGHT: self._parse(field.weight, data.get(WEIGHT, 1), there)})


_PARSERS: dict[type, Callable[[_Parser, Any, Any, Bool], Any]] = {
    **{Number: _Parser.number, Count: _Parser.size, Parameter: _Parser.size, KOrBudget: _Parser.size},
    **{ListOf: _Parser.list_of, SubsetOf: _Parser.subset_of, Indices: _Parser.indices, Clauses: _Parser.clauses},
    **{Integer: _Parser.integer, Rational: _Parser.rational, Index: _Parser.index, Ranking: _Parser.ranking},
    **dict.fromkeys((Graph, DiGraph, Bipartite), _Parser.graph),
    **{VertexOf: _Parser.vertex, VerticesOf: _Parser.vertices},
    **{SortedUtilities: _Parser.sorted_utilities, DecisionValues: _Parser.decision_values},
}
