"""Spaces of any size: any solution in one, made of unknown functions, and the check that a value is one."""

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
from verify.symbolic.all_sizes.problems.unknowns import unknown
from verify.symbolic.all_sizes.reader import now
from verify.symbolic.all_sizes.values.attributes import attribute, frozen
from verify.symbolic.all_sizes.values.blocks import each, exact, kept
from verify.symbolic.all_sizes.values.containers import DICTS, number
from verify.symbolic.all_sizes.values.equality import SETS, is_subset, require_hashable, spelling
from verify.symbolic.all_sizes.values.iteration import contents, is_mapping, item_of, items, size
from verify.symbolic.all_sizes.values.kinds import (
    BoundMethod,
    ItemBlock,
    PendingIterator,
    Record,
    SymbolicGraph,
    SymbolicSequence,
    by_cases,
    opened,
    record,
)
from verify.symbolic.all_sizes.values.operators import kind_of
from verify.symbolic.all_sizes.values.positions import item_at, length, numbered, span
from verify.symbolic.all_sizes.values.repeats import distinct, firsts
from verify.symbolic.logic import Int, Term, terms


@models(Subsets)
def _subsets(items: Any, dimension: Any = "", *, at_most: Any = None) -> Record:
    size(items)
    return record(Subsets, {"items": frozen(items)})


@models(Choices)
def _choices(options: Any, dimension: Any = "", choice: Any = "", *, slots: Any = None) -> Record:
    if kind_of(options) not in (list, tuple):
        now().refuse("these options are not read")
    return record(
        Choices, {"radices": SymbolicSequence(tuple, each(items(options).blocks, number)), "slots": frozen(slots)}
    )


@models(Amounts)
def _amounts(most: Any, dimension: Any = "") -> Any:
    if kind_of(most) not in (list, tuple):
        now().refuse("these bounds are not read")
    return _choices(SymbolicSequence(tuple, each(items(most).blocks, lambda bound: terms.add(number(bound), 1))))


@models(EdgeSets)
def _edge_sets(graph: Any, dimension: Any = "") -> Record:
    if not isinstance(graph, SymbolicGraph):
        now().refuse("the edges of a graph that is being built are not read as a space")
    return record(EdgeSets, {"items": items(BoundMethod(graph, "edges")), "graph": graph})


def _each_once(given: Any) -> SymbolicSequence:
    blocks = items(frozen(SymbolicSequence(list, items(given).blocks))).blocks
    for block in blocks:
        require_hashable(block.value)
    return SymbolicSequence(list, firsts(blocks))


@models(Orders)
def _orders(items: Any, dimension: Any = "") -> Record:
    return record(Orders, {"items": _each_once(items)})


@models(Groups)
def _groups(items: Any, count: Any, dimension: Any = "", *, interchangeable: Any = False) -> Record:
    if interchangeable is not False:
        now().refuse("interchangeable groups are not read")
    now().require(terms.at_most(0, number(count)), "the number of groups is not negative")
    return record(Groups, {"items": _each_once(items), "count": number(count), "interchangeable": False})


@models(Together)
def _together(*spaces: Any) -> Record:
    return record(Together, {"spaces": tuple(map(_as_space, spaces))})


def _as_space(value: Any) -> Record:
    if not isinstance(value, Record) or value.cls not in (Subsets, Choices, EdgeSets, Orders, Groups, Together):
        now().refuse("this kind of space is not read")
    return value


def space_of(instance: Any) -> Record:
    return _as_space(by_cases(now().call(attribute(instance, "space"), (), {}), lambda case: case))


class Unknowns(NamedTuple):
    """One unknown function of a solution."""

    name: str
    places: list[ItemBlock]
    """The items, or the slots, each with its position and number of options."""
    of_plain: Callable[[Any, Any], Any]
    """From a plain space and solution: a set of items, a dict from items, or a tuple by position."""


def unknowns_of(space: Record, name: str) -> list[Unknowns]:
    def within(place: int, of_plain: Callable[[Any, Any], Any], plain: Any, solution: Any) -> Any:
        return of_plain(plain.spaces[place], solution[place])

    if space.cls is Together:
        parts = (
            (n, part) for n, own in enumerate(space.attributes["spaces"]) for part in unknowns_of(own, f"{name}{n}")
        )
        return [part._replace(of_plain=partial(within, place, part.of_plain)) for place, part in parts]
    if space.cls is Choices:
        return [Unknowns(name, numbered(space.attributes["radices"]), lambda _, solution: solution)]
    if space.cls is Orders:
        count = length(space.attributes["items"])
        slots = [block._replace(value=(block.value, count)) for block in span(count).blocks]
        places = Unknowns(f"{name}-place", slots, lambda plain, order: tuple(map(order.index, plain.items)))
        return [Unknowns(name, slots, lambda plain, order: tuple(plain.digits(order))), places]
    members = list(distinct(contents(space.attributes["items"]).blocks))
    if space.cls is Groups:
        return [Unknowns(name, members, lambda plain, groups: dict(zip(plain.items, plain.digits(groups))))]
    return [Unknowns(name, members, lambda _, solution: solution)]


def addresses(places: Sequence[ItemBlock]) -> list[tuple[str, tuple[Int, ...]]]:
    """For each block, the last part of the name of a solution's function, and its arguments.

    Items that may repeat are known by their values, so that it does not matter which mention is the first.
    """
    if all(block.once is True for block in places) or None in (spelt := [spelling(block.value) for block in places]):
        return [(str(number), block.indices) for number, block in enumerate(places)]
    found: list[Any] = spelt
    repeated = {pattern for block, (pattern, _) in zip(places, found) if block.once is not True}
    return [found[n] if found[n][0] in repeated else (str(n), block.indices) for n, block in enumerate(places)]


def any_solution(space: Record, parts: Iterator[Unknowns]) -> Any:
    if space.cls is Together:
        return tuple(any_solution(own, parts) for own in space.attributes["spaces"])
    if space.cls is Orders:
        return _any_order(space.attributes["items"], _any_choices(next(parts)), _any_choices(next(parts)))
    if space.cls is Groups:
        return _any_groups(next(parts), space.attributes["count"])
    return _any_choices(next(parts)) if space.cls is Choices else _any_subset(next(parts))


def _addressed(part: Unknowns) -> Iterator[tuple[ItemBlock, str, tuple[Int, ...]]]:
    places = list(map(opened, part.places))
    for block, (place, arguments) in zip(places, addresses(places)):
        yield exact(block) if place.isdigit() else block, f"solution:{part.name}.{place}", arguments


def _any_subset(part: Unknowns) -> SymbolicSequence:
    found = (kept(block, unknown(name, *at, is_truth=True)) for block, name, at in _addressed(part))
    return SymbolicSequence(frozenset, tuple(found), (f"solution:{part.name}",))


def _any_choice(block: ItemBlock, name: str, arguments: tuple[Int, ...], radix: Int) -> Term:
    is_fixed = not terms.free_in(radix) and terms.is_natural(radix, 1)
    ends = {"high": radix - 1} if is_fixed and isinstance(radix, int) else {"stop": radix} if is_fixed else {}
    choice = unknown(name, *arguments, low=0, is_index=not isinstance(radix, int), **ends)
    with now().inside(block.guard, block.indices):
        now().assume(terms.below(choice, radix))
    return choice


def _any_choices(part: Unknowns) -> SymbolicSequence:
    places = list(map(opened, part.places))
    names = (f"solution:{part.name}.{place}" for place, _ in addresses(places))
    return SymbolicSequence(
        tuple, tuple(b._replace(value=_any_choice(b, n, b.indices, b.value[1])) for b, n in zip(places, names))
    )


def _any_order(members: SymbolicSequence, indices: SymbolicSequence, places: SymbolicSequence) -> SymbolicSequence:
    """`indices` has an item's index for each place, and `places` undoes that."""
    for one, other in ((indices, places), (places, indices)):
        each(numbered(one), lambda pair, other=other: now().assume(terms.equal(item_at(other, pair[1]), pair[0])))  # type: ignore[misc]
    return SymbolicSequence(tuple, each(indices.blocks, partial(item_at, members)))


def _any_groups(part: Unknowns, count: Int) -> SymbolicSequence:
    placed = [b._replace(value=(b.value, _any_choice(b, name, at, count))) for b, name, at in _addressed(part)]

    def group(own: Int) -> SymbolicSequence:
        members = (kept(b, terms.equal(b.value[1], own))._replace(value=b.value[0]) for b in map(opened, placed))
        return SymbolicSequence(frozenset, tuple(members))

    return SymbolicSequence(tuple, each(span(count).blocks, group))


@models(Space.parse)
def standard_form(space: Record, solution: Any, /) -> Any:
    parse = _subset if space.cls is Subsets else _choice if space.cls is Choices else _coded
    return by_cases(solution, partial(parse, space))


def _listed(value: Any, kinds: tuple[type, ...] = (list, tuple, range, PendingIterator, *SETS)) -> SymbolicSequence:
    if by_cases(value, lambda case: kind_of(case) in kinds) is not True:
        now().refuse("the map returns something other than a list where one is needed")
    return SymbolicSequence(list, items(value).blocks)


def _coded(space: Record, solution: Any) -> Any:
    parts = _listed(solution) if space.cls is EdgeSets else _listed(solution, (list, tuple, range, PendingIterator))
    if space.cls in (Groups, EdgeSets):
        parts = SymbolicSequence(list, each(parts.blocks, _listed))
    return frozen(now().call(attribute(space, "standard"), (parts,), {}))


def _subset(space: Record, solution: Any) -> SymbolicSequence:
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


def _choice(space: Record, solution: Any) -> SymbolicSequence:
    radices, slots = space.attributes["radices"], space.attributes["slots"]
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

    def checked(pair: tuple[Int, Int]) -> Int:
        choice = number(item_at(given, pair[0]))
        now().require(terms.within(choice, pair[1]), "each choice of the mapped solution is in range")
        return choice

    return SymbolicSequence(tuple, each(numbered(radices), checked))
