"""Spaces of any size: any solution in one, made of unknown functions, and the check that a value is one.

Any solution x in `Subsets(range(n))` is {i for i < n if x(i)}. Any in `Choices([3] * n)` is [x(i) for i < n], where x
is at most 2. A map's result is put in the same form, with the obligation that it lies in the space.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from reductions.problems import (
    Amounts,
    Choices,
    EdgeSets,
    Groups,
    Orders,
    Subsets,
    Together,
)
from reductions.problems.spaces import Space
from verify.symbolic.all_sizes.library.registry import models
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.attributes import attribute, frozen
from verify.symbolic.all_sizes.values.blocks import each, exact, kept
from verify.symbolic.all_sizes.values.cases import by_cases
from verify.symbolic.all_sizes.values.containers import DICTS, number
from verify.symbolic.all_sizes.values.equality import SETS, is_subset, require_hashable, spelling
from verify.symbolic.all_sizes.values.iteration import contents, is_mapping, item_of, items, size, unpacked
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    ItemBlock,
    PendingIterator,
    Record,
    SymbolicGraph,
    SymbolicSequence,
    Value,
    opened,
    record,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import item_at, length, numbered, span
from verify.symbolic.all_sizes.values.repeats import distinct, firsts
from verify.symbolic.logic import Bool, Function, Int, Role, Term, terms


@models(Subsets)
def _subsets(items: Value, dimension: Value = "", *, at_most: Value = None) -> Record:
    size(items)
    return record(Subsets, {"items": frozen(items), "at_most": at_most})


@models(Choices)
def _choices(options: Value, dimension: Value = "", choice: Value = "", *, slots: Value = None) -> Record:
    if kind_of(options) not in (list, tuple):
        now().refuse("these options are not read")
    radices = SymbolicSequence(tuple, each(items(options).blocks, number))
    return record(Choices, {"radices": radices, "slots": frozen(slots)})


@models(Amounts)
def _amounts(most: Value, dimension: Value = "") -> Record:
    if kind_of(most) not in (list, tuple):
        now().refuse("these bounds are not read")
    return _choices(SymbolicSequence(tuple, each(items(most).blocks, lambda bound: terms.add(number(bound), 1))))


@models(EdgeSets)
def _edge_sets(graph: Value, dimension: Value = "") -> Record:
    if not isinstance(graph, SymbolicGraph):
        now().refuse("the edges of a graph that is being built are not read as a space")
    return record(EdgeSets, {"items": items(BoundMethod(graph, "edges")), "graph": graph})


def _each_once(given: Value) -> SymbolicSequence:
    blocks = items(frozen(SymbolicSequence(list, items(given).blocks))).blocks
    for block in blocks:
        require_hashable(block.value)
    return SymbolicSequence(list, firsts(blocks))


@models(Orders)
def _orders(items: Value, dimension: Value = "") -> Record:
    return record(Orders, {"items": _each_once(items)})


@models(Groups)
def _groups(items: Value, count: Value, dimension: Value = "", *, interchangeable: Value = False) -> Record:
    if interchangeable is not False:
        now().refuse("interchangeable groups are not read")
    now().require(terms.at_most(0, number(count)), "the number of groups is not negative")
    return record(Groups, {"items": _each_once(items), "count": number(count), "interchangeable": False})


@models(Together)
def _together(*spaces: Value) -> Record:
    return record(Together, {"spaces": tuple(map(_as_space, spaces))})


def _as_space(value: Value) -> Record:
    if not isinstance(value, Record) or value.cls not in (Subsets, Choices, EdgeSets, Orders, Groups, Together):
        now().refuse("this kind of space is not read")
    return value


def _spaces_in(together: Record) -> list[Record]:
    return [_as_space(block.value) for block in contents(together.attributes["spaces"]).blocks]


def space_of(instance: Record) -> Record:
    return _as_space(by_cases(now().call(attribute(instance, "space"), (), {}), lambda case: case))


def require_within_cap(space: Record, solution: Value) -> None:
    """Solvers skip the subsets that are larger than `at_most`, so the constraints must rule those out."""

    def is_within(cap: Value) -> Bool:
        return cap is None or terms.at_most(size(solution), terms.maximum(number(cap), 0))

    if space.cls is Together:
        for place, own in enumerate(_spaces_in(space)):
            require_within_cap(own, item_of(solution, place))
    elif (cap := space.attributes.get("at_most")) is not None:
        now().require(by_cases(cap, is_within), "no solution is larger than the `at_most` of its space")


class SolutionPart(NamedTuple):
    """One unknown function of a solution."""

    name: str
    places: Sequence[ItemBlock]
    """The items that may be chosen or grouped; or the slots, each as its position and its number of options."""
    of_plain: Callable[[Any, Any], Any]
    """From a plain space and solution: a set of items, a dict from items, or a tuple by position."""
    slots: Value = None
    """What the slots or the grouped items are called, if anything. It is only shown to people."""


def parts_of_solution(space: Record, name: str) -> list[SolutionPart]:
    def within(place: int, part: SolutionPart) -> SolutionPart:
        return part._replace(of_plain=lambda plain, solution: part.of_plain(plain.spaces[place], solution[place]))

    if space.cls is Together:
        spaces = enumerate(_spaces_in(space))
        return [within(place, part) for place, own in spaces for part in parts_of_solution(own, f"{name}{place}")]
    if space.cls is Choices:
        radices, names = numbered(contents(space.attributes["radices"])), space.attributes["slots"]
        return [SolutionPart(name, radices, lambda _, solution: solution, names)]
    if space.cls is Orders:
        count = length(contents(space.attributes["items"]))
        slots = [block.with_value((block.value, count)) for block in span(count).blocks]
        places = SolutionPart(f"{name}-place", slots, lambda plain, order: tuple(map(order.index, plain.items)))
        return [SolutionPart(name, slots, lambda plain, order: tuple(plain.digits(order))), places]
    members = distinct(contents(space.attributes["items"]).blocks)
    if space.cls is Groups:
        names = SymbolicSequence(list, tuple(members))
        return [SolutionPart(name, members, lambda plain, groups: dict(zip(plain.items, plain.digits(groups))), names)]
    return [SolutionPart(name, members, lambda _, solution: solution)]


def addresses(places: Sequence[ItemBlock]) -> list[tuple[str, tuple[Int, ...]]]:
    """For each block, the last part of the name of a solution's function, and its arguments.

    Items that may repeat are known by their values, so that it does not matter which mention is the first.
    """
    by_index = [(str(number), block.indices) for number, block in enumerate(places)]
    if all(block.once is True for block in places):
        return list(by_index)
    if len(spelt := [found for block in places if (found := spelling(block.value))]) < len(places):
        return list(by_index)
    repeated = {pattern for block, (pattern, _) in zip(places, spelt) if block.once is not True}
    return [by_value if by_value[0] in repeated else own for by_value, own in zip(spelt, by_index)]


def any_solution(space: Record, parts: Iterator[SolutionPart]) -> Value:
    if space.cls is Together:
        return tuple(any_solution(own, parts) for own in _spaces_in(space))
    if space.cls is Orders:
        return _any_order(contents(space.attributes["items"]), _any_choices(next(parts)), _any_choices(next(parts)))
    if space.cls is Groups:
        return _any_groups(next(parts), number(space.attributes["count"]))
    return _any_choices(next(parts)) if space.cls is Choices else _any_subset(next(parts))


def _addressed(part: SolutionPart) -> Iterator[tuple[ItemBlock, str, tuple[Int, ...]]]:
    places = [opened(block) for block in part.places]
    for block, (place, arguments) in zip(places, addresses(places)):
        yield exact(block) if place.isdigit() else block, f"solution:{part.name}.{place}", arguments


def _any_subset(part: SolutionPart) -> SymbolicSequence:
    found = (
        kept(block, terms.apply(Function(name, Role.SOLUTION, is_truth=True), *arguments))
        for block, name, arguments in _addressed(part)
    )
    return SymbolicSequence(frozenset, tuple(found), (f"solution:{part.name}",))


def _any_choice(block: ItemBlock, name: str, arguments: tuple[Int, ...], radix: Int) -> Term:
    is_fixed = not terms.free_in(radix) and terms.is_natural(radix, 1)
    high = radix - 1 if is_fixed and isinstance(radix, int) else None
    stop, is_index = radix if is_fixed and high is None else None, not isinstance(radix, int)
    choice = terms.apply(Function(name, Role.SOLUTION, low=0, high=high, stop=stop, is_index=is_index), *arguments)
    with now().inside(block.guard, block.indices):
        now().assume(terms.below(choice, radix))
    return choice


def _any_choices(part: SolutionPart) -> SymbolicSequence[Int]:
    def chosen(slot: ItemBlock, place: str) -> ItemBlock[Int]:
        _, radix = unpacked(slot.value, 2)
        return slot.with_value(_any_choice(slot, f"solution:{part.name}.{place}", slot.indices, number(radix)))

    slots = [opened(block) for block in part.places]
    return SymbolicSequence(tuple, tuple(chosen(slot, place) for slot, (place, _) in zip(slots, addresses(slots))))


def _any_order(
    members: SymbolicSequence, indices: SymbolicSequence[Int], places: SymbolicSequence[Int]
) -> SymbolicSequence:
    """`indices` has an item's index for each place, and `places` undoes that."""

    def assume_undone(other: SymbolicSequence[Int], pair: tuple[Int, Int]) -> None:
        now().assume(terms.equal(number(item_at(other, pair[1])), pair[0]))

    each(numbered(indices), partial(assume_undone, places))
    each(numbered(places), partial(assume_undone, indices))
    return SymbolicSequence(tuple, each(indices.blocks, partial(item_at, members)))


def _any_groups(part: SolutionPart, count: Int) -> SymbolicSequence:
    placed = [b.with_value((b.value, _any_choice(b, name, at, count))) for b, name, at in _addressed(part)]

    def group(own: Int) -> SymbolicSequence:
        blocks = (opened(block) for block in placed)
        return SymbolicSequence(
            frozenset, tuple(kept(b, terms.equal(b.value[1], own)).with_value(b.value[0]) for b in blocks)
        )

    return SymbolicSequence(tuple, each(span(count).blocks, group))


@models(Space.parse)
def standard_form(space: Record, solution: Value, /) -> Value:
    parse = _subset if space.cls is Subsets else _choice if space.cls is Choices else _coded
    return by_cases(solution, partial(parse, space))


def _listed(value: Value, kinds: tuple[type, ...] = (list, tuple, range, PendingIterator, *SETS)) -> SymbolicSequence:
    if by_cases(value, lambda case: kind_of(case) in kinds) is not True:
        now().refuse("the map returns something other than a list where one is needed")
    return SymbolicSequence(list, items(value).blocks)


def _coded(space: Record, solution: Value) -> Value:
    parts = _listed(solution) if space.cls is EdgeSets else _listed(solution, (list, tuple, range, PendingIterator))
    if space.cls in (Groups, EdgeSets):
        parts = SymbolicSequence(list, each(parts.blocks, _listed))
    return frozen(now().call(attribute(space, "standard"), (parts,), {}))


def _subset(space: Record, solution: Value) -> SymbolicSequence:
    if solution is None:
        now().fail("the map returns a solution")
    if kind_of(solution) is str or is_mapping(solution):
        now().refuse("the map returns something other than a set or list")
    chosen = SymbolicSequence(frozenset, contents(solution).blocks)
    for block in chosen.blocks:
        require_hashable(block.value)
    now().require(
        is_subset(chosen, contents(space.attributes["items"])), "each member of the mapped solution is an item"
    )
    return chosen


def _choice(space: Record, solution: Value) -> SymbolicSequence:
    radices, slots = contents(space.attributes["radices"]), space.attributes["slots"]
    if solution is None or kind_of(solution) in (str, *SETS):
        now().fail("the map returns a list")
    if kind_of(solution) in DICTS:
        slots = contents(now().call(range, (length(radices),), {}) if slots is None else slots)
        now().require(is_subset(contents(solution), slots), "each key of the mapped solution is a slot")
        now().require(is_subset(slots, contents(solution)), "the mapped solution has each slot")
        solution = SymbolicSequence(list, each(slots.blocks, lambda slot: item_of(solution, slot)))
    if is_mapping(solution):
        now().refuse("the map returns a view of a graph")
    given = items(solution)
    now().require(terms.equal(length(given), length(radices)), "the mapped solution has the right length")

    def checked(pair: tuple[Int, Value]) -> Int:
        choice = number(item_at(given, pair[0]))
        now().require(terms.within(choice, number(pair[1])), "each choice of the mapped solution is in range")
        return choice

    return SymbolicSequence(tuple, each(numbered(radices), checked))
