"""Making an instance: what each kind of field checks, and the form that it gives its value."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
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
from reductions.problems.problem import demands_on, every_size
from reductions.problems.welfare import Leximin, Nash
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import graphs, records
from verify.symbolic.all_sizes.values.attributes import attribute, frozen
from verify.symbolic.all_sizes.values.blocks import each, every, extreme, single, some
from verify.symbolic.all_sizes.values.containers import keys_of, number
from verify.symbolic.all_sizes.values.equality import is_member, require_hashable
from verify.symbolic.all_sizes.values.iteration import contents, is_mapping, items, lifted, size, truth
from verify.symbolic.all_sizes.values.kinds import (
    Either,
    ItemBlock,
    Record,
    SymbolicDict,
    SymbolicGraph,
    SymbolicSequence,
    UnreadValue,
    by_cases,
    free_in,
    merged,
    record,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import item_at, length, numbered, remember_layout, span
from verify.symbolic.all_sizes.values.quotients import as_quotient
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import Bool, Int, terms

_OWN_WAYS = ("__init__", "__new__", "_parse", "prepare", "is_question", "__getattr__", "__getattribute__")


def require_plain_problem(cls: type[Problem]) -> None:
    for base in cls.__mro__:
        if base not in Allocation.__mro__ and (own := [name for name in _OWN_WAYS if name in vars(base)]):
            now().refuse(f"{cls.__name__} has its own `{own[0]}`, which is not read")


def instance_record(cls: type[Problem], values: Mapping[str, Any], sizes: Mapping[str, Any]) -> Record:
    table = SymbolicDict(dict, tuple(single(pair, place) for place, pair in enumerate(every_size(cls, sizes).items())))
    return record(cls, {"sizes": table, **values, "_sizes": table})


def instantiate(cls: type, arguments: tuple[Any, ...], keywords: Mapping[str, Any]) -> Any:
    if cls in (Nash, Leximin) and len(arguments) == 2 and not keywords:
        return record(cls, dict(zip(("utilities", "weights"), frozen(arguments))))
    if not issubclass(cls, Problem):
        return records.make(cls, arguments, keywords, lifted)
    if arguments or not set(keywords) <= set(cls.fields):
        now().refuse(f"making a `{cls.__name__}` is not read")
    require_plain_problem(cls)
    parser, values = _Parser(), {}
    for name, field in cls.fields.items():
        parser.name = name
        values[name] = by_cases(keywords.get(name), lambda value, field=field: parser.field(field, value))  # type: ignore[misc]
    made = instance_record(cls, values, parser.sizes)
    for text, claim in demands_of(made):
        now().require(claim, f"the {cls.__name__} is well formed: {text}")
    now().call(attribute(made, "validate"), (), {})
    return made


def demands_of(instance: Record) -> Iterator[tuple[str, Bool]]:
    problem: Any = instance.cls
    for text, test in demands_on(problem, [n for n in problem.fields if instance.attributes[n] is not None]).items():
        yield text, truth(now().call(test, (instance,), {}))


def _may_be_text(value: Any) -> bool:
    return any(map(_may_be_text, (value.then, value.otherwise))) if isinstance(value, Either) else kind_of(value) is str


def _listed(value: Any) -> SymbolicSequence:
    if _may_be_text(value) or is_mapping(value):
        now().refuse("a field is given something other than a list")
    return items(value)


class _Parser:
    def __init__(self) -> None:
        self.sizes: dict[str, Any] = {}
        self.name = ""
        self._lengths: list[tuple[str, Int]] = []
        self._base = len(now().indices), now().guard

    def field(self, field: Field[Any], value: Any) -> Any:
        if value is None and not field.optional:
            now().fail(f"the instance is given `{self.name}`")
        if value is not None and now().guard != self._base[1]:
            now().refuse(f"`{self.name}` is one of several things, inside a loop")
        return None if value is None else self._parse(field, value)

    def _require(self, claim: Any, what: str) -> None:
        now().require(claim, f"`{self.name}` is well formed: {what}")

    def _parse(self, field: Field[Any], value: Any) -> Any:
        if type(field) not in _PARSERS:
            now().refuse(f"a field of the kind {type(field).__name__} is not read")
        return _PARSERS[type(field)](self, field, value)

    def _agree(self, dimension: str, sequence: SymbolicSequence, measure: Callable[[Any], Int]) -> None:
        """The size of a dimension is that of the first item that has one, and the others must have the same."""
        sizes = each(sequence.blocks, measure)
        if dimension not in self.sizes:
            if len(now().indices) > self._base[0]:
                now().refuse("lists that are nested so deeply are not read")
            if now().settled(some(sizes)) is False:
                return
            fixed = [block.value for block in sizes if free_in(block.value).isdisjoint(block.indices)]
            # Whichever size is taken, all are shown to equal it.
            self.sizes[dimension] = fixed[0] if fixed else merged(extreme(sizes, is_last=False))
        self._require(
            every(sizes, lambda block: terms.equal(block.value, number(self.sizes[dimension]))),
            f"the {dimension} agree in number",
        )

    def _within(self, value: Any, least: Int, stop: Int | None = None) -> Int:
        whole = number(value)
        self._require(
            terms.conjunction([terms.at_most(least, whole), stop is None or terms.below(whole, stop)]),
            "each number is in range",
        )
        return whole

    def _each(self, value: Any, parse: Callable[[Any], Any]) -> SymbolicSequence:
        return SymbolicSequence(tuple, each(_listed(value).blocks, parse))

    def number(self, field: Any, value: Any) -> Int:
        return self._within(value, 0)

    def integer(self, field: Any, value: Any) -> Int:
        return number(value)

    def rational(self, field: Rational, value: Any) -> Any:
        found = as_quotient(value)
        self._require(field.signed or terms.at_most(0, found.top), "no number is negative")
        return found

    def index(self, field: Index, value: Any) -> Int:
        return self._within(value, 0, self.sizes.get(field.dimension, 0))

    def ranking(self, field: Ranking, value: Any) -> SymbolicSequence:
        found = self._each(value, number)
        self._require(every(span(length(found)).blocks, lambda b: is_member(b.value, found.blocks)), "none is left out")
        return found

    def one_ranking(self, field: Ranking, value: Any) -> SymbolicSequence:
        self._agree_inside(field, SymbolicSequence(tuple, (single(found := self.ranking(field, value)),)))
        return found

    def vertex(self, field: Any, value: Any) -> Any:
        require_hashable(value)
        return value

    def vertices(self, field: Any, value: Any) -> SymbolicSequence:
        return SymbolicSequence(frozenset, self._each(value, lambda vertex: self.vertex(field, vertex)).blocks)

    def size(self, field: Any, value: Any) -> Int:
        if len(now().indices) > self._base[0]:
            now().refuse("a list of counts is not read")
        return self._record(field.name, self._within(value, 0))

    def _record(self, dimension: str, size: Int) -> Int:
        """An earlier field may have given the same dimension."""
        earlier = self.sizes.setdefault(dimension, size)
        self._require(terms.equal(number(earlier), size), f"the {dimension} agree in number")
        return size

    def _record_unread(self, dimension: str, what: str) -> None:
        if dimension in self.sizes:
            now().refuse(f"{what} is not read")
        self.sizes[dimension] = UnreadValue(f"{what} is not read")

    def list_of(self, field: ListOf[Any], value: Any) -> SymbolicSequence:
        if field.own_dimensions():
            now().refuse("a list of graphs or formulas is not read")
        found: SymbolicSequence = self._items_of(field, value)
        self._agree_inside(field, SymbolicSequence(tuple, (single(found),)))
        remember_layout(found, overrules=True)
        return found

    def _items_of(self, field: Field[Any], value: Any) -> Any:
        if type(field) is ListOf:
            return self._each(value, lambda item: self._items_of(field.item, item))
        if type(field) is Ranking:
            return self.ranking(field, value)
        return self._members(field, value) if type(field) is SubsetOf else self._parse(field, value)

    def _agree_inside(self, field: Field[Any], values: SymbolicSequence) -> None:
        if type(field) is SubsetOf and field.size is not None:
            if isinstance(field.size, str):
                self._agree(field.size, values, size)
            else:
                self._require(
                    every(each(values.blocks, size), lambda b: terms.equal(b.value, int(field.size or 0))),
                    "each set has its size",
                )
        elif type(field) is Ranking:
            self._agree(field.dimension, values, size)
        elif type(field) is ListOf:
            self._agree(field.dimension, values, size)
            if (
                len(values.blocks)
                and isinstance(row := values.blocks[0].value, SymbolicSequence)
                and type(field.item) is Number
            ):
                remember_layout(
                    SymbolicSequence(tuple, tuple(b._replace(value=None) for b in row.blocks)), overrules=True
                )
            self._agree_inside(field.item, _flattened(values))

    def _members(self, field: SubsetOf, value: Any) -> SymbolicSequence:
        if field.dimension not in self.sizes or _may_be_text(value) or is_mapping(value):
            now().refuse("this set is not read")
        stop = terms.add(self.sizes[field.dimension], field.first)
        return SymbolicSequence(
            frozenset, each(contents(value).blocks, lambda member: self._within(member, field.first, stop))
        )

    def subset_of(self, field: SubsetOf, value: Any) -> SymbolicSequence:
        found = self._members(field, value)
        self._agree_inside(field, SymbolicSequence(tuple, (single(found),)))
        return found

    def indices(self, field: Indices, value: Any) -> Any:
        found = self._each(value, lambda index: self._within(index, 0, self.sizes.get(field.dimension, 0)))
        self._require(terms.equal(length(found), field.length), f"each tuple has {field.length} indices")
        return tuple(item_at(found, place) for place in range(field.length))

    def clauses(self, field: Clauses, value: Any) -> SymbolicSequence:
        stop = terms.add(self.sizes["variables"], 1)

        def literal(item: Any) -> Int:
            whole = self._within(item, terms.subtract(1, stop), stop)
            self._require(terms.negation(terms.equal(whole, 0)), "no literal is 0")
            return whole

        def clause(item: Any) -> SymbolicSequence:
            literals = self._each(item, literal)
            self._require(
                field.widest is None or terms.at_most(length(literals), field.widest), "no clause is too long"
            )
            return literals

        found = self._each(value, clause)
        self._record(field.dimension, length(found))
        self._record_unread(field.width, "the width of a formula")
        return found

    def graph(self, field: Graph, value: Any) -> SymbolicGraph:
        found = current(value)
        if not isinstance(found, SymbolicGraph) or found.has_arcs != field.is_directed:
            now().refuse("this is not read as the graph that the field asks for")
        graphs.require_no_loop(found)
        self._record(field.dimension, length(found.vertices))
        remember_layout(found.vertices, overrules=True)
        data = SymbolicDict(dict, (*self._weights(field, found), *(self._sides(found) if field.has_sides else ())))
        return replace(found, links=SymbolicSequence(list, found.links.blocks), has_sorted_edges=True, data=data)

    def _weights(self, field: Graph, graph: SymbolicGraph) -> Sequence[ItemBlock]:
        if (kind := field.weight) is None:
            return ()
        given = [block for block in graph.data.assigned if len(block.value[0]) == 3]
        if not given:
            ways = (1,) if graph.has_arcs else (1, -1)
            given = [b._replace(value=((WEIGHT, *b.value[::way]), 1)) for b in graph.links.blocks for way in ways]
        keys = keys_of(SymbolicDict(dict, weights := tuple(block for block in given if block.value[0][0] == WEIGHT)))
        self._require(
            every(graph.links.blocks, lambda b: is_member((WEIGHT, *b.value), keys)), "each edge has a weight"
        )
        return each(weights, lambda pair: (pair[0], self._parse(kind, pair[1])))

    def _sides(self, graph: SymbolicGraph) -> Sequence[ItemBlock]:
        sides = tuple(block for block in graph.data.assigned if block.value[0][0] == SIDE and len(block.value[0]) == 2)
        keys = keys_of(SymbolicDict(dict, sides))
        self._require(
            every(graph.vertices.blocks, lambda b: is_member((SIDE, b.value), keys)), "each vertex has a side"
        )
        return each(sides, lambda pair: (pair[0], self._within(pair[1], 0, 2)))

    def multiplicities(self, field: Any, value: Any) -> SymbolicSequence:
        found = self._each(value, lambda count: self._within(count, 1))
        self._agree("agents", SymbolicSequence(tuple, (single(found),)), size)
        return found

    def sorted_utilities(self, field: Any, value: Any) -> SymbolicSequence:
        found = self._each(value, lambda level: self._within(level, 0))
        steps = each(
            span(terms.subtract(length(found), 1)).blocks,
            lambda p: terms.at_most(item_at(found, p), item_at(found, terms.add(p, 1))),
        )
        self._require(every(steps, lambda block: block.value), "it is sorted")
        return found

    def decision_values(self, field: Any, value: Any) -> SymbolicSequence:
        rows = self._each(
            value, lambda row: self._each(row, lambda issue: self._each(issue, lambda v: self._within(v, 0)))
        )
        self._agree("issues", rows, size)
        self._record("agents", length(rows))
        self._record_unread("alternatives", "the number of alternatives")
        if now().settled(some(rows.blocks)) is not False:
            first = merged(extreme(rows.blocks, is_last=False))

            def fits(pair: tuple[Int, Any]) -> None:
                is_as_wide = terms.equal(size(pair[1]), size(item_at(contents(first), pair[0])))
                self._require(
                    terms.conjunction([terms.at_most(1, size(pair[1])), is_as_wide]),
                    "the rows agree on each issue's alternatives",
                )

            each(rows.blocks, lambda row: each(numbered(contents(row)), fits) and None)
        return rows


def _flattened(lists: SymbolicSequence) -> SymbolicSequence:
    inner = each(lists.blocks, contents)
    return SymbolicSequence(
        tuple,
        tuple(
            ItemBlock(a.indices + b.indices, terms.conjunction([a.condition, b.condition]), b.value, a.key + b.key)
            for a in inner
            for b in a.value.blocks
        ),
    )


_PARSERS: dict[type, Callable[[_Parser, Any, Any], Any]] = {
    **{Number: _Parser.number, Count: _Parser.size, Parameter: _Parser.size, KOrBudget: _Parser.size},
    **{ListOf: _Parser.list_of, SubsetOf: _Parser.subset_of, Indices: _Parser.indices, Clauses: _Parser.clauses},
    **{Integer: _Parser.integer, Rational: _Parser.rational, Index: _Parser.index, Ranking: _Parser.one_ranking},
    **dict.fromkeys((Graph, DiGraph, Bipartite), _Parser.graph),
    **{VertexOf: _Parser.vertex, VerticesOf: _Parser.vertices},
    **{SortedUtilities: _Parser.sorted_utilities, DecisionValues: _Parser.decision_values},
    Multiplicities: _Parser.multiplicities,
}
