"""An instance of any size, made of unknown functions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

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
from reductions.problems.allocation import Allocation
from reductions.problems.allocation_fields import DecisionValues, KOrBudget, Multiplicities, SortedUtilities
from reductions.problems.fields import Field
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.wording import counted
from verify.symbolic.all_sizes.problems.instances import demands_of, instance_record, require_plain_problem
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.attributes import attribute
from verify.symbolic.all_sizes.values.kinds import (
    ItemBlock,
    SourceVertex,
    SymbolicDict,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    UnreadValue,
)
from verify.symbolic.all_sizes.values.positions import length
from verify.symbolic.logic import Function, Int, Term, terms


def _family(stop: Int, item: Callable[[Term], Any], kind: type = tuple) -> SymbolicSequence:
    index = terms.index(stop)
    with now().inside(True, (index,)):
        return SymbolicSequence(kind, (ItemBlock((index,), True, item(index), (0, index)),))


def unknown(name: str, *arguments: Int, **properties: Any) -> Term:
    return terms.apply(Function(name, **properties), *arguments)


def _any_number(field: Field[Any], name: str, arguments: Sequence[Int], **properties: Any) -> Any:
    if type(field) is Rational:
        return SymbolicFraction(
            _any_number(field.numerator, name, arguments, **properties), unknown("denominator:", low=1)
        )
    if type(field) not in (Number, Integer):
        now().refuse(f"a weight of the kind {type(field).__name__} is not read")
    return unknown(name, *arguments, **properties, **({} if type(field) is Integer else {"low": 0}))


class Source:
    """A function is named after its field, and takes the indices of the lists around it."""

    def __init__(self, problem: type[Problem], settings: Collection[str], is_numbered: bool) -> None:
        self._problem, self._is_numbered = problem, is_numbered
        self._sizes: dict[str, Any] = {}
        require_plain_problem(problem)
        self._values: dict[str, Any] = {}
        for name, field in problem.fields.items():
            if field.optional and field.drawn_with is None:
                self._values[name] = UnreadValue(f"`{name}` is not read")
            else:
                self._values[name] = (
                    self._made(field, name) if not field.optional or field.drawn_with in settings else None
                )
        self.instance = instance_record(problem, self._values, self._sizes)
        now().ruled_out_by = (Exception,)
        for _, claim in demands_of(self.instance):
            now().assume(claim)
        now().call(attribute(self.instance, "validate"), (), {})
        now().ruled_out_by = ()

    def _size(self, dimension: str) -> Int:
        least = self._problem.dimensions().get(dimension, (0, None))[0]
        if least and not (dimension == "agents" and issubclass(self._problem, Allocation)):
            now().provisos[f"at least {counted(least, dimension)}"] = None
        return self._sizes.setdefault(dimension, unknown(f"size.{dimension}", low=least))  # type: ignore[no-any-return]

    def _made(self, field: Field[Any], name: str) -> Any:
        kind, around, reader = type(field), now().indices, now()
        if own := {
            name if kind in (Count, Parameter, KOrBudget) else "",
            *field.own_dimensions(),
            *_SET_ANEW.get(kind, ()),
        } & set(self._sizes):
            reader.refuse(f"`{name}` and an earlier field may disagree on the number of {min(own)}")
        if kind in (Number, Integer, Rational):
            return _any_number(field, name, around)
        if kind is Multiplicities:
            return _family(self._size("agents"), lambda agent: unknown(name, agent, low=1))
        if kind is Index or kind is Ranking:
            return self._index(field, name, *around) if kind is Index else self._ranking(field, name)
        if kind in (Count, Parameter, KOrBudget) and not around:
            return self._size(name)
        if kind is ListOf:
            return _family(self._size(field.dimension), lambda _: self._made(field.item, name))  # type: ignore[attr-defined]
        if kind is SubsetOf or kind is Indices:
            return self._subset(field, name) if kind is SubsetOf else self._indices(field, name)  # type: ignore[arg-type]
        if kind not in _WHOLE_FIELDS or around:
            reader.refuse(f"a field of the kind {kind.__name__} is not read")
        return _WHOLE_FIELDS[kind](self, field, name)

    def _subset(self, field: SubsetOf, name: str) -> SymbolicSequence:
        index = terms.index(self._size(field.dimension))
        is_in = unknown(name, *now().indices, index, is_truth=True)
        found = SymbolicSequence(
            frozenset, (ItemBlock((index,), is_in, terms.add(index, field.first), (0, index)),), (name, *now().indices)
        )
        if field.size is not None:
            now().assume(
                terms.equal(length(found), self._size(field.size) if isinstance(field.size, str) else field.size)
            )
        return found

    def _indices(self, field: Indices, name: str) -> tuple[Int, ...]:
        found = tuple(unknown(f"{name}.{place}", *now().indices, low=0, is_index=True) for place in range(field.length))
        now().assume(terms.conjunction(terms.below(index, self._size(field.dimension)) for index in found))
        return found

    def _index(self, field: Any, name: str, *arguments: Int) -> Int:
        index = unknown(name, *arguments, low=0, is_index=True)
        now().assume(terms.below(index, self._size(field.dimension)))
        return index

    def _ranking(self, field: Any, name: str) -> SymbolicSequence:
        around, count = now().indices, self._size(field.dimension)

        def undone(one: str, other: str, given: Term) -> Int:
            index = self._index(field, one, *around, given)
            now().assume(terms.equal(unknown(other, *around, index, low=0, is_index=True), given))
            return index

        _family(count, partial(undone, f"{name}.place", name))
        return _family(count, partial(undone, name, f"{name}.place"))

    def _vertex(self, graph: str, index: Int) -> Any:
        return index if self._is_numbered else SourceVertex(graph, index)

    def vertex(self, field: VertexOf, name: str) -> Any:
        return self._vertex(field.graph, self._index(field, name))

    def vertices(self, field: VerticesOf, name: str) -> SymbolicSequence:
        index = terms.index(self._size(field.dimension))
        is_in = unknown(name, index, is_truth=True)
        return SymbolicSequence(frozenset, (ItemBlock((index,), is_in, self._vertex(field.graph, index), (0, index)),))

    def clauses(self, field: Clauses, name: str) -> SymbolicSequence:
        def literal(clause: Term, place: Term) -> Int:
            variable = unknown(f"{name}.variable", clause, place, low=0, is_index=True)
            now().assume(terms.below(variable, self._size("variables")))
            is_positive = unknown(f"{name}.sign", clause, place, is_truth=True)
            return terms.choose(is_positive, terms.add(variable, 1), terms.subtract(-1, variable))

        def clause(index: Term) -> SymbolicSequence:
            return _family(
                unknown(f"{name}.length", index, low=0, high=field.widest), lambda place: literal(index, place)
            )

        self._sizes[field.width] = UnreadValue("the width of a formula is not read")
        return _family(self._size(field.dimension), clause)

    def graph(self, field: Graph, name: str) -> SymbolicGraph:
        vertex, symmetry = partial(self._vertex, name), {"is_symmetric": not field.is_directed}
        u, v = (terms.index(self._size(field.dimension)) for _ in range(2))
        is_edge = terms.conjunction([terms.negation(terms.equal(u, v)), unknown(name, u, v, is_truth=True, **symmetry)])
        link, data = ItemBlock((u, v), is_edge, (vertex(u), vertex(v)), (0, u, v)), []
        if field.weight:
            weight = _any_number(field.weight, f"{name}.weight", (u, v), **symmetry)
            data.append(link._replace(value=((WEIGHT, *link.value), weight)))
        if field.has_sides:
            data.append(ItemBlock((u,), True, ((SIDE, vertex(u)), unknown(f"{name}.side", u, low=0, high=1)), (1, u)))
        vertices = _family(self._size(field.dimension), vertex, list)
        return SymbolicGraph(
            vertices, SymbolicSequence(list, (link,)), True, field.is_directed, SymbolicDict(dict, tuple(data))
        )

    def sorted_utilities(self, field: Any, name: str) -> SymbolicSequence:
        weights = self._values["multiplicities"]
        population = self._size("agents") if weights is None else now().call(sum, (weights,), {})
        _family(
            population,
            lambda i: _family(i, lambda j: now().assume(terms.at_most(*(unknown(name, n, low=0) for n in (j, i))))),
        )
        return _family(population, lambda place: unknown(name, place, low=0))

    def decision_values(self, field: Any, name: str) -> SymbolicSequence:
        def issue(agent: Term, index: Term) -> SymbolicSequence:
            return _family(
                unknown(f"{name}.width", index, low=1), lambda option: unknown(name, agent, index, option, low=0)
            )

        self._sizes["alternatives"] = UnreadValue("the number of alternatives is not read")
        return _family(self._size("agents"), lambda agent: _family(self._size("issues"), lambda j: issue(agent, j)))


_SET_ANEW: dict[type, tuple[str, ...]] = {DecisionValues: ("agents", "alternatives")}
"""The dimensions that a field sets without checking them."""
_WHOLE_FIELDS: dict[type, Callable[[Source, Any, str], Any]] = {
    **{Clauses: Source.clauses, VertexOf: Source.vertex, VerticesOf: Source.vertices},
    **dict.fromkeys((Graph, DiGraph, Bipartite), Source.graph),
    **{SortedUtilities: Source.sorted_utilities, DecisionValues: Source.decision_values},
}
