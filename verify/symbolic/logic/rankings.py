"""Lists whose items are given by indices and conditions, and where each item stands.

    [i for i in range(n) if a[i] > 0]

is one family of items, with the index i, the guard a(i) ≥ 1 and the key (i,). Item i stands at Σ j < i: [a(j) ≥ 1].
The search does better if it sees that sum as a function `position(i)`, with a few facts; a `Ranking` defines it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import NamedTuple

from verify.symbolic.logic import terms
from verify.symbolic.logic.binders import Values, any_of, exists, over, substitute, total
from verify.symbolic.logic.functions import Function, PositionIn, Role
from verify.symbolic.logic.terms import below, conjunction, disjunction, equal, negation
from verify.symbolic.terms import Apply, Bool, IndexVariable, Int, Memo


class Shuffle(NamedTuple):
    """In a key, an unknown number that decides the order, as a hash does. The rest of the key tells items apart."""

    number: Int


Key = tuple[Int | Shuffle, ...]
"""Items are in the lexicographic order of their keys. No key is the start of another."""


def numbers_of(key: Key) -> tuple[Int, ...]:
    return tuple([part.number if isinstance(part, Shuffle) else part for part in key])


def ways_to_precede(first: Key, second: Key) -> list[Bool]:
    """Conditions, of which at most one holds, under which one key is before another."""
    ways: list[Bool] = []
    tied: Bool = True
    for left, right in zip(numbers_of(first), numbers_of(second)):
        if left != right:
            ways.append(conjunction([tied, below(left, right)]))
            if (tied := conjunction([tied, equal(left, right)])) is False:
                break
    return [way for way in ways if way is not False]


def precedes(first: Key, second: Key) -> Bool:
    return disjunction(ways_to_precede(first, second))


class ItemFamily(NamedTuple):
    """Some items of a list: one for each value of the indices that meets the guard."""

    indices: tuple[IndexVariable, ...]
    guard: Bool
    key: Key
    width: Int = 1
    """How many places an item takes up."""
    label: tuple[Int, ...] = ()
    """Numbers that stand for an item's value, where that matters."""

    def renamed(self, values: Values | None = None, name: str | None = None) -> ItemFamily:
        """The same items with new indices, after `values` are put in for outer ones."""
        values, indices = dict(values or {}), []
        for old in self.indices:
            indices.append(terms.index(substitute(old.length, values), (name, len(values)) if name else None))
            values[old] = indices[-1]
        return self.at(values)._replace(indices=tuple(indices))

    def at(self, values: Values) -> ItemFamily:
        guard = substitute(self.guard, values)
        key, label = (tuple([substitute(n, values) for n in part]) for part in (numbers_of(self.key), self.label))
        return ItemFamily(self.indices, guard, key, substitute(self.width, values), label)


def some_item(families: Sequence[ItemFamily], test: Callable[[ItemFamily], Bool] = lambda _: True) -> Bool:
    renamed = (family.renamed() for family in families)
    return any_of(over(exists, item.indices, conjunction([item.guard, test(item)])) for item in renamed)


def _places(families: Sequence[ItemFamily], ways: Callable[[ItemFamily], list[Bool]]) -> Int:
    """How many places the items take up that meet one of some conditions, which exclude each other."""
    return terms.add(
        *(
            over(total, item.indices, terms.choose(conjunction([item.guard, way]), item.width, 0))
            for item in (family.renamed() for family in families)
            for way in ways(item)
        )
    )


@dataclass(frozen=True, eq=False)
class Ranking:
    """A list, which may depend on the `outer` indices. Make one with `ranking_of`.

    A position function takes the values of the outer indices, and then those of one family's own.
    """

    name: str
    outer: tuple[IndexVariable, ...]
    families: tuple[ItemFamily, ...]
    positions: tuple[Int, ...]
    """For each family, how many places the items before one of its own take up."""
    length: Int

    def position(self, family: int, *arguments: Int) -> Apply:
        place = PositionIn(self, family)
        function = Function(f"{self.name}_{family}", Role.POSITION, low=0, is_index=True, position_in=place)
        return terms.apply(function, *arguments)

    def indices_of(self, family: int) -> tuple[IndexVariable, ...]:
        return *self.outer, *self.families[family].indices

    def item(self, family: int, arguments: Sequence[Int]) -> tuple[Bool, Key]:
        """Whether the arguments name an item, and its key."""
        values: dict[IndexVariable, Int] = {}
        inside = []
        for index, argument in zip(self.indices_of(family), arguments):
            inside.append(index.stop is None or terms.within(argument, substitute(index.stop, values)))
            values[index] = argument
        key = tuple(substitute(part, values) for part in numbers_of(self.families[family].key))
        return conjunction([*inside, substitute(self.families[family].guard, values)]), key

    def width(self, family: int, arguments: Sequence[Int]) -> Int:
        return substitute(self.families[family].width, dict(zip(self.indices_of(family), arguments)))

    @property
    def is_a_list(self) -> bool:
        """Whether each item takes one place. Otherwise the positions are running sums."""
        return all(family.width == 1 for family in self.families)

    def length_at(self, arguments: Sequence[Int]) -> Int:
        return substitute(self.length, dict(zip(self.outer, arguments)))

    @cached_property
    def has_no_ties(self) -> Bool:
        """That no two items have the same key. It is mostly plain to see, and so just True."""
        ties = []
        for (m, first), (n, second) in combinations_with_replacement(enumerate(self.families), 2):
            one, other = first.renamed(), second.renamed()
            if (is_tie := conjunction(map(equal, numbers_of(one.key), numbers_of(other.key)))) is not False:
                is_same = m == n and conjunction(map(equal, one.indices, other.indices))
                both = conjunction([is_tie, negation(is_same), one.guard, other.guard])
                ties.append(over(exists, one.indices + other.indices, both))
        return negation(disjunction(ties))


_rankings = Memo[tuple[Int | ItemFamily, ...], Ranking]()


def ranking_of(outer: Sequence[IndexVariable], families: Sequence[ItemFamily]) -> Ranking:
    """The ranking of these items. Lists whose items stand at the same positions get the same one."""
    if not all(terms.is_natural(family.width) for family in families):
        raise ValueError("an item may have a negative width")
    shared: dict[IndexVariable, IndexVariable] = {}
    for old in outer:
        shared[old] = terms.index(None if old.stop is None else substitute(old.stop, shared), ("argument", len(shared)))
    longest = max(len(family.key) for family in families)
    padded = (family._replace(key=family.key + (0,) * (longest - len(family.key))) for family in families)
    named = tuple(family.renamed(shared, "argument") for family in padded)

    def position_of(item: ItemFamily) -> Int:
        return _places(named, lambda other: ways_to_precede(other.key, item.key))

    positions, known = tuple(map(position_of, named)), _rankings()
    layout = (*shared.values(), *(family._replace(key=()) for family in named), *positions)
    if layout not in known:
        length = _places(named, lambda _: [True])
        known[layout] = Ranking(f"position:{len(known)}", tuple(shared.values()), named, positions, length)
    return known[layout]
