"""The steps of a `Parser` on values of unknown size. Each condition becomes an obligation.

ListOf(Number(), "items") on [x - 1 for x in numbers]   gives   obligation: for all i < n: 0 <= numbers(i) - 1
                                                                sizes: items = n
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NoReturn

from reductions.problems import Graph, ListOf, Number, Problem
from reductions.problems.fields import Field
from reductions.problems.graph_fields import SIDE, WEIGHT
from reductions.problems.parser import IN_RANGE, Fault, PairFault, Parse, Parser, SizeFault, wrong_size
from reductions.problems.problem import SizesSoFar
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values import graphs
from verify.symbolic.all_sizes.values.blocks import each, every, extreme, some
from verify.symbolic.all_sizes.values.cases import by_cases, merged
from verify.symbolic.all_sizes.values.containers import keys_of, number
from verify.symbolic.all_sizes.values.equality import is_member, require_hashable
from verify.symbolic.all_sizes.values.iteration import contents, is_mapping, items, size
from verify.symbolic.all_sizes.values.kinds import (
    Either,
    ItemBlock,
    Pair,
    SymbolicDict,
    SymbolicFraction,
    SymbolicGraph,
    SymbolicSequence,
    UnreadValue,
    Value,
    free_in,
    opened,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import item_at, length, numbered, remember_layout, span
from verify.symbolic.all_sizes.values.quotients import as_quotient
from verify.symbolic.all_sizes.values.stores import current
from verify.symbolic.logic import Bool, Int, terms

Listed = SymbolicSequence | SymbolicGraph


def _may_be_text(value: Value) -> bool:
    return any(map(_may_be_text, (value.then, value.otherwise))) if isinstance(value, Either) else kind_of(value) is str


def _iterable(value: Value) -> Value:
    if _may_be_text(value) or is_mapping(value):
        now().refuse("a field is given something other than a list")
    return value


def _remember_layouts(field: ListOf[Any], found: SymbolicSequence) -> None:
    """A `range` as long as this list, or as its rows of numbers, is to be laid out like it. Proofs rely on that."""
    row = found
    while isinstance(field.item, ListOf) and row.blocks:
        field, row = field.item, contents(row.blocks[0].value)
    if type(field.item) is Number and row is not found:
        remember_layout(SymbolicSequence(tuple, tuple(b._replace(value=None) for b in row.blocks)), overrules=True)
    remember_layout(found, overrules=True)


def _key_of(attribute: ItemBlock[Pair]) -> tuple[Value, ...]:
    """Its name, and the vertex or the two ends that have it."""
    key, _ = attribute.value
    assert isinstance(key, tuple)
    return key


class AllSizesParser(Parser[Int, Listed]):
    sizes: SizesSoFar[Int | UnreadValue]

    def __init__(self, problem: type[Problem]) -> None:
        reader = now()
        self.sizes = SizesSoFar(problem)
        self._indices, self._key, self._guard, self._once = reader.indices, reader.key, reader.guard, reader.once
        """The loops and conditions around the instance, as opposed to those inside its fields."""
        self._given: dict[str, list[ItemBlock[Int]]] = defaultdict(list)
        """The sizes that this field gives each dimension. A list of lists gives one for each of its items."""

    def field(self, field: Field[Any], value: Value) -> Value:
        """Parse one of the problem's fields. They must come in their order."""
        self.sizes.field = field.name
        return by_cases(value, partial(self._one_case, field))

    def _one_case(self, field: Field[Any], value: Value) -> Value:
        if value is None:
            return None if field.optional else now().fail(f"the instance is given `{field.name}`")
        if now().guard != self._guard:
            now().refuse(f"`{field.name}` is one of several things, inside a loop")
        parsed: Value = self.parse_for(field)(value)
        for dimension, given in self._given.items():
            self._agree(dimension, given)
        self._given.clear()
        if type(field) is ListOf:
            _remember_layouts(field, contents(parsed))
        return parsed

    def _agree(self, dimension: str, given: Sequence[ItemBlock[Int]]) -> None:
        if dimension not in self.sizes:
            if (is_given := now().settled(some(given))) is False:
                return
            if is_given is not True and not now().can_prove(is_given):
                now().refuse(f"whether `{self.sizes.field}` is empty depends on a loop around the instance")
            fixed = [block.value for block in given if free_in(block.value).isdisjoint(block.indices)]
            # Whichever size is taken, all are shown to equal it.
            self.sizes[dimension] = fixed[0] if fixed else number(merged(extreme(given, is_last=False)))
        wanted = number(self.sizes[dimension])
        self._require(every(given, lambda block: terms.equal(block.value, wanted)), f"the {dimension} agree in number")

    def _require(self, claim: Bool, demand: str) -> None:
        now().require(claim, f"`{self.sizes.field}` is well formed: {demand}")

    def whole(self, value: Value) -> Int:
        return number(value)

    def within(self, value: Value, least: Int, stop: Int, fault: Fault) -> Int:
        whole = number(value)
        self._require(terms.conjunction([terms.at_most(least, whole), terms.below(whole, stop)]), IN_RANGE)
        return whole

    def fraction(self, value: Value, signed: bool) -> SymbolicFraction:
        found = as_quotient(value)
        self._require(signed or terms.at_most(0, found.top), "no number is negative")
        return found

    def vertex(self, value: Value) -> Value:
        require_hashable(value)
        return value

    def plus(self, left: Int, right: Int) -> Int:
        return terms.add(left, right)

    def minus(self, left: Int, right: Int) -> Int:
        return terms.subtract(left, right)

    def parse_for(self, field: Field[Any]) -> Parse:
        def parse(value: Value) -> Value:
            if field.has_own_parse():
                now().refuse(f"a field of the kind {type(field).__name__} is not read")
            parsed: Value = field.parse_with(value, self)
            return parsed

        return parse

    def listed(self, value: Value) -> SymbolicSequence:
        """It drops the empty blocks that `each` would, so that the list's length is the same term before and after."""
        blocks = items(_iterable(value)).blocks
        guards = (now().simplified(opened(block._replace(value=None)).guard) for block in blocks)
        return SymbolicSequence(tuple, tuple(block for block, guard in zip(blocks, guards) if guard is not False))

    def each(self, value: Value, parse: Parse) -> SymbolicSequence:
        return SymbolicSequence(tuple, each(items(_iterable(value)).blocks, parse))

    def set_of(self, value: Value, parse: Parse, is_sorted: bool = False) -> SymbolicSequence:
        return SymbolicSequence(frozenset, each(contents(_iterable(value)).blocks, parse))

    def length(self, items: Listed) -> Int:
        return size(items)

    def first(self, lists: Listed) -> SymbolicSequence:
        if now().settled(some(blocks := contents(lists).blocks)) is False:
            return SymbolicSequence(tuple, ())
        return contents(merged(extreme(blocks, is_last=False)))

    def side_by_side(self, items: Listed, others: Listed, check: Callable[[Int, Value, Value], None]) -> None:
        each(numbered(contents(items)), lambda pair: check(pair[0], pair[1], item_at(contents(others), pair[0])))

    def unpacked(self, items: Listed, length: int) -> tuple[Value, ...]:
        return tuple(item_at(contents(items), place) for place in range(length))

    def size(self, dimension: str) -> Int:
        if dimension not in self.sizes and dimension in self._given:
            return number(self._given[dimension][-1].value)
        try:
            return number(self.sizes[dimension])
        except KeyError:
            now().refuse(f"no field before `{self.sizes.field}` gives the number of {dimension}")

    def has_size(self, dimension: str, size: Int, fault: SizeFault = wrong_size) -> None:
        reader = now()
        guard, once = reader.guard[len(self._guard) :], reader.once[len(self._once) :]
        indices, key = reader.indices[len(self._indices) :], reader.key[len(self._key) :]
        self._given[dimension].append(ItemBlock(indices, terms.conjunction(guard), size, key, terms.conjunction(once)))

    def has_longest(self, dimension: str, lists: Listed, least: int = 0) -> None:
        """It is left unread, which is sound if no other value gives the dimension."""
        why = f"the size `{dimension}` is not read"
        if dimension in self.sizes or now().key != self._key:
            now().refuse(why)
        self.sizes[dimension] = UnreadValue(why)

    def require_at_most(self, left: Int, right: Int, demand: str, fault: PairFault) -> None:
        self._require(terms.at_most(left, right), demand)

    def require_equal(self, left: Int, right: Int, demand: str, fault: PairFault) -> None:
        self._require(terms.equal(left, right), demand)

    def require_absent(self, number: int, numbers: Listed, demand: str, fault: Fault) -> None:
        self.each(numbers, lambda other: self._require(terms.negation(terms.equal(other, number)), demand))

    def require_sorted(self, numbers: Listed, fault: str) -> None:
        found = contents(numbers)
        steps = each(
            span(terms.subtract(length(found), 1)).blocks,
            lambda place: terms.at_most(number(item_at(found, place)), number(item_at(found, terms.add(place, 1)))),
        )
        self._require(every(steps, lambda block: block.value), "it is sorted")

    def require_all_places(self, numbers: Listed, fault: Fault) -> None:
        found = contents(numbers)
        self._require(every(span(length(found)).blocks, lambda b: is_member(b.value, found.blocks)), "none is left out")

    def graph(self, value: Value, field: Graph) -> SymbolicGraph:
        graph = current(value)
        if not isinstance(graph, SymbolicGraph) or graph.has_arcs != field.is_directed:
            now().refuse("this is not read as the graph that the field asks for")
        return graph

    def require_no_loops(self, graph: Listed, fault: Callable[[Value], str]) -> None:
        assert isinstance(graph, SymbolicGraph)
        graphs.require_no_loop(graph)

    def frozen_graph(self, graph: Listed, field: Graph) -> SymbolicGraph:
        assert isinstance(graph, SymbolicGraph)
        remember_layout(graph.vertices, overrules=True)
        weights = self._weights(graph, field.weight) if field.weight else ()
        data = SymbolicDict(dict, (*weights, *(self._sides(graph) if field.has_sides else ())))
        return replace(graph, links=SymbolicSequence(list, graph.links.blocks), has_sorted_edges=True, data=data)

    def _weights(self, graph: SymbolicGraph, kind: Field[Any]) -> Sequence[ItemBlock[Pair]]:
        given = [block for block in graph.data.assigned if len(_key_of(block)) == 3]
        if not given:
            ways = (1,) if graph.has_arcs else (1, -1)
            given = [b.with_value(((WEIGHT, *b.value[::way]), 1)) for b in graph.links.blocks for way in ways]
        keys = keys_of(SymbolicDict(dict, weights := tuple(block for block in given if _key_of(block)[0] == WEIGHT)))
        self._require(
            every(graph.links.blocks, lambda b: is_member((WEIGHT, *b.value), keys)), "each edge has a weight"
        )
        return each(weights, lambda pair: (pair[0], self.parse_for(kind)(pair[1])))

    def _sides(self, graph: SymbolicGraph) -> Sequence[ItemBlock[Pair]]:
        sides = tuple(block for block in graph.data.assigned if _key_of(block)[0] == SIDE and len(_key_of(block)) == 2)
        keys = keys_of(SymbolicDict(dict, sides))
        self._require(
            every(graph.vertices.blocks, lambda b: is_member((SIDE, b.value), keys)), "each vertex has a side"
        )
        return each(sides, lambda pair: (pair[0], self.within(pair[1], 0, 2, str)))

    def plain_sizes(self, what: str) -> NoReturn:
        now().refuse(f"{what} is not read")
