"""An instance of any size, and any solution of it, made of unknown functions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import Any

from reductions.problems import (
    Choices,
    Clauses,
    Count,
    Graph,
    Indices,
    ListOf,
    Number,
    Parameter,
    Problem,
    SubsetOf,
    Subsets,
)
from reductions.problems.allocation import Allocation
from reductions.problems.allocation_fields import DecisionValues, KOrBudget, Multiplicities, SortedUtilities
from reductions.problems.fields import Field
from reductions.problems.spaces import Space
from reductions.wording import counted
from verify.families.attributes import attribute, frozen
from verify.families.blocks import each, exact, kept
from verify.families.containers import DICTS, number
from verify.families.context import now
from verify.families.equality import SETS, is_subset, require_hashable, spelling
from verify.families.iteration import contents, is_mapping, item_of, items, size
from verify.families.library import models
from verify.families.operators import kind_of
from verify.families.positions import item_at, length, numbered
from verify.families.problems import instance_record, require_plain_problem
from verify.families.repeats import distinct
from verify.families.values import Block, Network, Record, Seq, Unknown, Vertex, by_cases, opened, record
from verify.logic import Function, Int, Term, terms


def _family(stop: Int, item: Callable[[Term], Any], kind: type = tuple) -> Seq:
    index = terms.index(stop)
    with now().inside(True, (index,)):
        return Seq(kind, (Block((index,), True, item(index), (0, index)),))


def _unknown(name: str, *arguments: Int, **properties: Any) -> Term:
    return terms.apply(Function(name, **properties), *arguments)


class Source:
    """A function is named after its field, and takes the indices of the lists around it."""

    def __init__(self, problem: type[Problem], settings: Collection[str], is_numbered: bool) -> None:
        self._problem, self._is_numbered = problem, is_numbered
        self._sizes: dict[str, Any] = {}
        require_plain_problem(problem)
        self._values: dict[str, Any] = {}
        for name, field in problem.fields.items():
            if field.optional and field.drawn_with is None:
                self._values[name] = Unknown(f"`{name}` is not read")
            else:
                self._values[name] = (
                    self._made(field, name) if not field.optional or field.drawn_with in settings else None
                )
        self.instance = instance_record(problem, self._values, self._sizes)
        now().ruled_out_by = (Exception,)
        now().call(attribute(self.instance, "validate"), (), {})
        now().ruled_out_by = ()

    def _size(self, dimension: str) -> Int:
        least = self._problem.dimensions().get(dimension, (0, None))[0]
        if least and not (dimension == "agents" and issubclass(self._problem, Allocation)):
            now().provisos[f"at least {counted(least, dimension)}"] = None
        return self._sizes.setdefault(dimension, _unknown(f"size.{dimension}", low=least))  # type: ignore[no-any-return]

    def _made(self, field: Field[Any], name: str) -> Any:
        kind, around, reader = type(field), now().indices, now()
        if own := {name if kind in (Count, Parameter, KOrBudget) else "", *_SET_ANEW.get(kind, ())} & set(self._sizes):
            reader.refuse(f"`{name}` and an earlier field may disagree on the number of {min(own)}")
        if kind in (Number, Multiplicities):
            if kind is Number:
                return _unknown(name, *around, low=0)
            return _family(self._size("agents"), lambda agent: _unknown(name, agent, low=1))
        if kind in (Count, Parameter, KOrBudget) and not around:
            return self._size(name)
        if kind is ListOf:
            return _family(self._size(field.dimension), lambda _: self._made(field.item, name))  # type: ignore[attr-defined]
        if kind is SubsetOf or kind is Indices:
            return self._subset(field, name) if kind is SubsetOf else self._indices(field, name)  # type: ignore[arg-type]
        if kind not in _WHOLE_FIELDS or around:
            reader.refuse(f"a field of the kind {kind.__name__} is not read")
        return _WHOLE_FIELDS[kind](self, field, name)

    def _subset(self, field: SubsetOf, name: str) -> Seq:
        index = terms.index(self._size(field.dimension))
        is_in = _unknown(name, *now().indices, index, is_truth=True)
        found = Seq(
            frozenset, (Block((index,), is_in, terms.add(index, field.first), (0, index)),), (name, *now().indices)
        )
        if field.size is not None:
            now().assume(
                terms.equal(length(found), self._size(field.size) if isinstance(field.size, str) else field.size)
            )
        return found

    def _indices(self, field: Indices, name: str) -> tuple[Int, ...]:
        found = tuple(
            _unknown(f"{name}.{place}", *now().indices, low=0, is_index=True) for place in range(field.length)
        )
        now().assume(terms.conjunction(terms.below(index, self._size(field.dimension)) for index in found))
        return found

    def clauses(self, field: Clauses, name: str) -> Seq:
        def literal(clause: Term, place: Term) -> Int:
            variable = _unknown(f"{name}.variable", clause, place, low=0, is_index=True)
            now().assume(terms.below(variable, self._size("variables")))
            is_positive = _unknown(f"{name}.sign", clause, place, is_truth=True)
            return terms.choose(is_positive, terms.add(variable, 1), terms.subtract(-1, variable))

        def clause(index: Term) -> Seq:
            return _family(
                _unknown(f"{name}.length", index, low=0, high=field.widest), lambda place: literal(index, place)
            )

        self._sizes["width"] = Unknown("the width of a formula is not read")
        return _family(self._size("clauses"), clause)

    def graph(self, field: Graph, name: str) -> Network:
        def vertex(index: Term) -> Any:
            return index if self._is_numbered else Vertex(name, index)

        u, v = (terms.index(self._size("vertices")) for _ in range(2))
        is_edge = terms.conjunction(
            [terms.negation(terms.equal(u, v)), _unknown(name, u, v, is_truth=True, is_symmetric=True)]
        )
        links = Seq(list, (Block((u, v), is_edge, (vertex(u), vertex(v)), (0, u, v)),))
        return Network(_family(self._size("vertices"), vertex, list), links, has_sorted_edges=True)

    def sorted_utilities(self, field: Any, name: str) -> Seq:
        weights = self._values["multiplicities"]
        population = self._size("agents") if weights is None else now().call(sum, (weights,), {})
        _family(
            population,
            lambda i: _family(i, lambda j: now().assume(terms.at_most(*(_unknown(name, n, low=0) for n in (j, i))))),
        )
        return _family(population, lambda place: _unknown(name, place, low=0))

    def decision_values(self, field: Any, name: str) -> Seq:
        def issue(agent: Term, index: Term) -> Seq:
            return _family(
                _unknown(f"{name}.width", index, low=1), lambda option: _unknown(name, agent, index, option, low=0)
            )

        self._sizes["alternatives"] = Unknown("the number of alternatives is not read")
        return _family(self._size("agents"), lambda agent: _family(self._size("issues"), lambda j: issue(agent, j)))


_SET_ANEW: dict[type, tuple[str, ...]] = {
    Graph: ("vertices",),
    Clauses: ("clauses", "width"),
    DecisionValues: ("agents", "alternatives"),
}
"""The dimensions that a field sets without checking them."""
_WHOLE_FIELDS: dict[type, Callable[[Source, Any, str], Any]] = {
    **{Clauses: Source.clauses, Graph: Source.graph},
    **{SortedUtilities: Source.sorted_utilities, DecisionValues: Source.decision_values},
}


@models(Subsets)
def _subsets(items: Any, dimension: Any = "", *, at_most: Any = None) -> Record:
    size(items)
    return record(Subsets, {"items": frozen(items)})


@models(Choices)
def _choices(options: Any, dimension: Any = "", choice: Any = "", *, slots: Any = None) -> Record:
    if kind_of(options) not in (list, tuple):
        now().refuse("these options are not read")
    return record(Choices, {"radices": Seq(tuple, each(items(options).blocks, number)), "slots": frozen(slots)})


def space_of(instance: Any) -> Record:
    space = by_cases(now().call(attribute(instance, "space"), (), {}), lambda case: case)
    if not isinstance(space, Record) or space.cls not in (Subsets, Choices):
        now().refuse("this kind of space is not read")
    return space


def places_of(space: Record) -> list[Block]:
    """A block for the items of a subset, or for the slots, each with its position and number of options."""
    if space.cls is Subsets:
        return list(distinct(contents(space.attributes["items"]).blocks))
    return numbered(space.attributes["radices"])


def addresses(places: Sequence[Block]) -> list[tuple[str, tuple[Int, ...]]]:
    """For each block, the last part of the name of a solution's function, and its arguments.

    Items that may repeat are known by their values, so that it does not matter which mention is the first.
    """
    if all(block.once is True for block in places) or None in (spelt := [spelling(block.value) for block in places]):
        return [(str(number), block.indices) for number, block in enumerate(places)]
    found: list[Any] = spelt
    repeated = {pattern for block, (pattern, _) in zip(places, found) if block.once is not True}
    return [found[n] if found[n][0] in repeated else (str(n), block.indices) for n, block in enumerate(places)]


def any_solution(space: Record, places: list[Block], name: str) -> Seq:
    found, places = [], list(map(opened, places))
    for block, (place, arguments) in zip(places, addresses(places)):
        if space.cls is Subsets:
            is_chosen = _unknown(f"solution:{name}.{place}", *arguments, is_truth=True)
            found.append(kept(exact(block) if place.isdigit() else block, is_chosen))
            continue
        radix = block.value[1]
        is_fixed = not terms.free_in(radix) and terms.is_natural(radix, 1)
        ends = {"high": radix - 1} if is_fixed and isinstance(radix, int) else {"stop": radix} if is_fixed else {}
        choice = _unknown(
            f"solution:{name}.{place}", *block.indices, low=0, is_index=not isinstance(radix, int), **ends
        )
        with now().inside(block.guard, block.indices):
            now().assume(terms.below(choice, radix))
        found.append(block._replace(value=choice))
    return Seq(frozenset, tuple(found), (f"solution:{name}",)) if space.cls is Subsets else Seq(tuple, tuple(found))


@models(Space.parse)
def standard_form(space: Record, solution: Any, /) -> Any:
    return by_cases(solution, lambda case: (_subset if space.cls is Subsets else _choice)(space, case))


def _subset(space: Record, solution: Any) -> Seq:
    if solution is None:
        now().fail("the map returns a solution")
    if kind_of(solution) is str or is_mapping(solution):
        now().refuse("the map returns something other than a set or list")
    chosen = Seq(frozenset, contents(solution).blocks)
    for block in chosen.blocks:
        require_hashable(block.value)
    now().require(
        is_subset(chosen, contents(space.attributes["items"])), "each member of the mapped solution is an item"
    )
    return chosen


def _choice(space: Record, solution: Any) -> Seq:
    radices, slots = space.attributes["radices"], space.attributes["slots"]
    if solution is None or kind_of(solution) in (str, *SETS):
        now().fail("the map returns a list")
    if kind_of(solution) in DICTS:
        slots = contents(now().call(range, (length(radices),), {}) if slots is None else slots)
        now().require(is_subset(contents(solution), slots), "each key of the mapped solution is a slot")
        now().require(is_subset(slots, contents(solution)), "the mapped solution has each slot")
        solution = Seq(list, each(slots.blocks, lambda slot: item_of(solution, slot)))
    if is_mapping(solution):
        now().refuse("the map returns a view of a graph")
    given = items(solution)
    now().require(terms.equal(length(given), length(radices)), "the mapped solution has the right length")

    def checked(pair: tuple[Int, Int]) -> Int:
        choice = number(item_at(given, pair[0]))
        now().require(terms.within(choice, pair[1]), "each choice of the mapped solution is in range")
        return choice

    return Seq(tuple, each(numbered(radices), checked))
