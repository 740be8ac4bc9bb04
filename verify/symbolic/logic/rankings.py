"""Positions in a list whose items are given by indices and conditions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from verify.symbolic.logic.binders import substitute
from verify.symbolic.logic.terms import Bool, Function, Int, Term, apply, below, conjunction, equal, index, within
from verify.symbolic.smt import notes


class Shuffle(NamedTuple):
    """In a key, an unknown number that decides the order, as a hash does. The rest of the key tells items apart."""

    number: Int


Key = tuple[Any, ...]
"""Items are in the lexicographic order of their keys. No key is the start of another."""


def numbers_of(key: Key) -> Key:
    return tuple(part.number if isinstance(part, Shuffle) else part for part in key)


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


class Run(NamedTuple):
    """Some items of a list: one for each value of the indices that meets the guard."""

    indices: tuple[Term, ...]
    guard: Bool
    key: Key
    position: Int
    """How many places the items before it take up."""
    width: Int = 1
    """How many places it takes up. That is never negative."""


@dataclass(frozen=True, eq=False)
class Ranking:
    """A list that depends on the `outer` indices. The search sees its positions as functions, with a few facts."""

    name: str
    outer: tuple[Term, ...]
    runs: tuple[Run, ...]
    length: Int

    def position(self, run: int, *arguments: Int) -> Term:
        return apply(Function(f"{self.name}_{run}", low=0, is_index=True, ranking=(self, run)), *arguments)

    def item(self, run: int, arguments: Sequence[Int]) -> tuple[Bool, Key]:
        """Whether the arguments name an item, and its key."""
        values: dict[Term, Int] = {}
        inside = []
        for name, argument in zip((*self.outer, *self.runs[run].indices), arguments):
            inside.append(name.stop is None or within(argument, substitute(name.stop, values)))
            values[name] = argument
        key = tuple(substitute(part, values) for part in self.runs[run].key)
        return conjunction([*inside, substitute(self.runs[run].guard, values)]), key

    def width(self, run: int, arguments: Sequence[Int]) -> Int:
        values = dict(zip((*self.outer, *self.runs[run].indices), arguments))
        return substitute(self.runs[run].width, values)  # type: ignore[no-any-return]

    @property
    def is_a_list(self) -> bool:
        return all(run.width == 1 for run in self.runs)

    def length_at(self, arguments: Sequence[Int]) -> Int:
        return substitute(self.length, dict(zip(self.outer, arguments)))  # type: ignore[no-any-return]


def ranking_of(outer: Sequence[Term], runs: Sequence[Run], length: Int) -> Ranking:
    """Lists that are laid out alike get the same one."""
    shared = _renamed(outer, {})
    named = []
    for run in runs:
        values = _renamed(run.indices, shared)
        key = tuple(substitute(part, values) for part in numbers_of(run.key))
        guard, position = substitute(run.guard, values), substitute(run.position, values)
        named.append(
            Run(tuple(values[name] for name in run.indices), guard, key, position, substitute(run.width, values))
        )
    known, layout = notes("rankings"), (*shared.values(), *(run._replace(key=()) for run in named))
    if layout not in known:
        known[layout] = Ranking(
            f"position:{len(known)}", tuple(shared.values()), tuple(named), substitute(length, shared)
        )
    return known[layout]  # type: ignore[no-any-return]


def _renamed(indices: Sequence[Term], values: dict[Term, Term]) -> dict[Term, Term]:
    values = dict(values)
    for name in indices:
        values[name] = index(substitute(name.stop, values), ("argument", len(values)))
    return values
