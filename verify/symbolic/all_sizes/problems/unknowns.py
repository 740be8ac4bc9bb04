"""An instance of any size, made of unknown functions. A function is named after its field.

    values = ListOf(ListOf(Number(), "goods"), "agents")

becomes [[values(i, j) for j < |goods|] for i < |agents|]. What a field asks beyond bounds on its numbers is assumed.
"""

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
from verify.symbolic.all_sizes.reader import Basis, now
from verify.symbolic.all_sizes.values.attributes import attribute
from verify.symbolic.all_sizes.values.containers import number
from verify.symbolic.all_sizes.values.kinds import (
    ItemBlock,
    Pair,
    Record,
    SourceVertex,
    SymbolicDict,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    UnreadValue,
    Value,
)
from verify.symbolic.all_sizes.values.positions import length
from verify.symbolic.logic import Function, Role, size_name, terms
from verify.symbolic.terms import IndexVariable, Int, Term

DENOMINATOR = Function("denominator:", low=1)
"""All fractions of an instance are written over this one number."""


def unknown_instance(problem: type[Problem], settings: Collection[str], is_numbered: bool) -> Record:
    """Any valid instance that has the optional fields in `settings`. If `is_numbered`, its vertices are 0, 1, …"""
    require_plain_problem(problem)
    with now().restricting(Basis.VALIDITY, (Exception,)):
        instance = _UnknownFields(problem, is_numbered).instance(settings)
        for _, claim in demands_of(instance):
            now().assume(claim)
        now().call(attribute(instance, "validate"), (), {})
    return instance


def _family(stop: Int, item: Callable[[IndexVariable], Value], kind: type = tuple) -> SymbolicSequence:
    index = terms.index(stop)
    with now().inside(True, (index,)):
        return SymbolicSequence(kind, (ItemBlock((index,), True, item(index), (0, index)),))


def _natural(name: str, *arguments: Int, least: int = 0, most: int | None = None) -> Term:
    return terms.apply(Function(name, low=least, high=most), *arguments)


def _flag(name: str, *arguments: Int) -> Term:
    return terms.apply(Function(name, is_truth=True), *arguments)


def _any_index(name: str, *arguments: Int) -> Term:
    return terms.apply(Function(name, low=0, is_index=True), *arguments)


def _any_number(field: Field[Any], name: str, arguments: Sequence[Int], is_symmetric: bool = False) -> Value:
    kind = field.numerator if type(field) is Rational else field
    if type(kind) not in (Number, Integer):
        now().refuse(f"a weight of the kind {type(field).__name__} is not read")
    top = terms.apply(Function(name, low=None if type(kind) is Integer else 0, is_symmetric=is_symmetric), *arguments)
    return top if kind is field else SymbolicFraction(top, terms.apply(DENOMINATOR))


class _UnknownFields:
    """Each function takes the indices of the lists around its value."""

    def __init__(self, problem: type[Problem], is_numbered: bool) -> None:
        self._problem, self._is_numbered = problem, is_numbered
        self._sizes: dict[str, Int | UnreadValue] = {}
        self._values: dict[str, Value] = {}

    def instance(self, settings: Collection[str]) -> Record:
        for name, field in self._problem.fields.items():
            if field.optional and field.drawn_with is None:
                self._values[name] = UnreadValue(f"`{name}` is not read")
            else:
                is_present = not field.optional or field.drawn_with in settings
                self._values[name] = self._made(field, name) if is_present else None
        return instance_record(self._problem, self._values, self._sizes)

    def _size(self, dimension: str) -> Int:
        least = self._problem.dimensions().get(dimension, (0, None))[0]
        if least and not (dimension == "agents" and issubclass(self._problem, Allocation)):
            now().provisos[f"at least {counted(least, dimension)}"] = None
        size = terms.apply(Function(size_name(dimension), Role.SIZE, low=least))
        return number(self._sizes.setdefault(dimension, size))

    def _made(self, field: Field[Any], name: str) -> Value:
        around, is_a_size = now().indices, type(field) in (Count, Parameter, KOrBudget)
        set_anew = ("agents", "alternatives") if type(field) is DecisionValues else (name,) * is_a_size
        if shared := {*set_anew, *field.own_dimensions()} & set(self._sizes):
            now().refuse(f"`{name}` and an earlier field may disagree on the number of {min(shared)}")
        if type(field) not in _IN_LISTS and (around or type(field) not in _WHOLE_FIELDS):
            now().refuse(f"a field of the kind {type(field).__name__} is not read")
        match field:  # A subclass comes before its base.
            case Number() | Rational():
                return _any_number(field, name, around)
            case Count() | Parameter():
                return self._size(name)
            case SortedUtilities():
                return self._sorted_utilities(name)
            case ListOf():
                return _family(self._size(field.dimension), lambda _: self._made(field.item, name))
            case SubsetOf():
                return self._subset(field, name)
            case Index():
                return self._index(field.dimension, name, *around)
            case Indices():
                found = tuple(_any_index(f"{name}.{place}", *around) for place in range(field.length))
                now().assume(terms.conjunction(terms.below(index, self._size(field.dimension)) for index in found))
                return found
            case Ranking():
                return self._ranking(field, name)
            case Clauses():
                return self._clauses(field, name)
            case Graph():
                return self._graph(field, name)
            case VerticesOf():
                index = terms.index(self._size(field.dimension))
                block = ItemBlock((index,), _flag(name, index), self._vertex(field.graph, index), (0, index))
                return SymbolicSequence(frozenset, (block,))
            case VertexOf():
                return self._vertex(field.graph, self._index(field.dimension, name))
            case Multiplicities():
                return _family(self._size("agents"), lambda agent: _natural(name, *around, agent, least=1))
        return self._decision_values(name)

    def _subset(self, field: SubsetOf, name: str) -> SymbolicSequence:
        index, around = terms.index(self._size(field.dimension)), now().indices
        block = ItemBlock((index,), _flag(name, *around, index), terms.add(index, field.first), (0, index))
        found = SymbolicSequence(frozenset, (block,), (name, *around))
        if field.size is not None:
            size = self._size(field.size) if isinstance(field.size, str) else field.size
            now().assume(terms.equal(length(found), size))
        return found

    def _index(self, dimension: str, name: str, *arguments: Int) -> Int:
        now().assume(terms.below(index := _any_index(name, *arguments), self._size(dimension)))
        return index

    def _ranking(self, field: Ranking, name: str) -> SymbolicSequence:
        """A permutation, as two functions that undo each other."""
        around, count = now().indices, self._size(field.dimension)

        def undone(one: str, other: str, given: Term) -> Int:
            index = self._index(field.dimension, one, *around, given)
            now().assume(terms.equal(_any_index(other, *around, index), given))
            return index

        _family(count, partial(undone, f"{name}.place", name))
        return _family(count, partial(undone, name, f"{name}.place"))

    def _vertex(self, graph: str, index: Int) -> Value:
        return index if self._is_numbered else SourceVertex(graph, index)

    def _clauses(self, field: Clauses, name: str) -> SymbolicSequence:
        def literal(clause: Term, place: Term) -> Int:
            variable = self._index("variables", f"{name}.variable", clause, place)
            is_positive = _flag(f"{name}.sign", clause, place)
            return terms.choose(is_positive, terms.add(variable, 1), terms.subtract(-1, variable))

        def clause(index: Term) -> SymbolicSequence:
            return _family(_natural(f"{name}.length", index, most=field.widest), partial(literal, index))

        self._sizes[field.width] = UnreadValue("the width of a formula is not read")
        return _family(self._size(field.dimension), clause)

    def _graph(self, field: Graph, name: str) -> SymbolicGraph:
        vertex, is_symmetric = partial(self._vertex, name), not field.is_directed
        u, v = (terms.index(self._size(field.dimension)) for _ in range(2))
        now().vertex_counts[name] = u.length
        are_two = terms.negation(terms.equal(u, v))
        is_joined = terms.apply(Function(name, is_truth=True, is_symmetric=is_symmetric), u, v)
        link = ItemBlock((u, v), terms.conjunction([are_two, is_joined]), (vertex(u), vertex(v)), (0, u, v))
        data: list[ItemBlock[Pair]] = []
        if field.weight:
            weight = _any_number(field.weight, f"{name}.weight", (u, v), is_symmetric)
            data.append(link.with_value(((WEIGHT, *link.value), weight)))
        if field.has_sides:
            data.append(ItemBlock((u,), True, ((SIDE, vertex(u)), _natural(f"{name}.side", u, most=1)), (1, u)))
        vertices, links = _family(self._size(field.dimension), vertex, list), SymbolicSequence(list, (link,))
        return SymbolicGraph(vertices, links, True, field.is_directed, SymbolicDict(dict, tuple(data)))

    def _sorted_utilities(self, name: str) -> SymbolicSequence:
        def assume_in_order(later: Term, earlier: Term) -> None:
            now().assume(terms.at_most(_natural(name, earlier), _natural(name, later)))

        weights = self._values["multiplicities"]
        population = self._size("agents") if weights is None else number(now().call(sum, (weights,), {}))
        _family(population, lambda place: _family(place, partial(assume_in_order, place)))
        return _family(population, partial(_natural, name))

    def _decision_values(self, name: str) -> SymbolicSequence:
        def issue(agent: Term, index: Term) -> SymbolicSequence:
            return _family(_natural(f"{name}.width", index, least=1), partial(_natural, name, agent, index))

        self._sizes["alternatives"] = UnreadValue("the number of alternatives is not read")
        return _family(self._size("agents"), lambda agent: _family(self._size("issues"), partial(issue, agent)))


_IN_LISTS = (Number, Integer, Rational, Index, Indices, Ranking, ListOf, SubsetOf, Multiplicities)
_WHOLE_FIELDS = (
    *(Count, Parameter, KOrBudget, Clauses, Graph, DiGraph, Bipartite, VertexOf, VerticesOf),
    *(SortedUtilities, DecisionValues),
)
"""Only these very classes are read, since a subclass may allow other values."""
