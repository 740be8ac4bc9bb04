"""What a Lean proof says about named items: their numbers, which names are items, and their order.

For the vertices (i, j) with i < m and j < 3, the number of one is `(vertices_names s).number [0, i, j]`.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from verify.lean.tables import FunctionTable, ItemLayout
from verify.lean.theory import Hints, Theory, same
from verify.symbolic.logic import terms
from verify.symbolic.terms import IndexVariable, Int


class NamedItem(NamedTuple):
    """The item of a family that some indices name."""

    layout: ItemLayout
    family: int
    indices: tuple[IndexVariable, ...]

    @property
    def general(self) -> NamedItem:
        """The same family, with the indices that its layout has."""
        return self._replace(indices=self.layout.families[self.family].indices)


class NamedItems:
    def __init__(self, theory: Theory, definitions: Mapping[ItemLayout | FunctionTable, str]) -> None:
        self._theory, self._definitions = theory, definitions
        self._rivals: dict[NamedItem, NamedItem] = {}

    def names(self, layout: ItemLayout) -> str:
        return f"({self._definitions[layout]} w.s)"

    def name(self, item: NamedItem) -> str:
        return f"[{', '.join([str(item.family), *map(self._theory.index, item.indices)])}]"

    def _defined(self, item: NamedItem, kind: str, value: str) -> str:
        name = self._theory.define("f", item.general.indices, kind, value)
        return f"({' '.join([name, 'w', *map(self._theory.index, item.indices)])})"

    def _about(self, item: NamedItem, hint: str) -> str:
        return self._theory.at(hint, dict(zip(item.general.indices, map(self._theory.index, item.indices))))

    def number(self, item: NamedItem) -> str:
        return self._defined(item, "Int", f"{self.names(item.layout)}.number {self.name(item.general)}")

    def point(self, argument: Int | NamedItem) -> str:
        return self.number(argument) if isinstance(argument, NamedItem) else self._theory.text(argument)

    def _condition(self, item: NamedItem, hints: Hints) -> str:
        block, theory = item.layout.families[item.family], self._theory
        text = theory.as_defined(block.condition, hints)
        for index in reversed(block.indices):
            text = f"(below {theory.index(index)} {theory.as_defined(index.length, hints)} && {text})"
        return text

    def is_item(self, item: NamedItem) -> str:
        return self._defined(item, "Bool", self._condition(item, []))

    def meaning_of_is_item(self, item: NamedItem) -> Hints:
        statement = same(self.is_item(item.general), self._condition(item, hints := Hints()), True)
        lemma = self._theory.lemma(statement, "exact Iff.rfl", has_ranges=False)
        return [self._about(item, hint) for hint in (lemma, *hints)]

    def membership(self, item: NamedItem) -> str:
        """A hint that an item's name is among the names. It takes the proof of `is_item`."""
        own, loops = item.general, "in_loop h fun h => " * len(item.indices)
        statement = f"{self.is_item(own)} = true → {self.name(own)} ∈ {self.names(item.layout)}.list"
        proof = f"intro h; exact in_family {item.family} rfl <| {loops}in_item h"
        return self._about(item, self._theory.lemma(statement, proof, has_ranges=False))

    def order(self, early: NamedItem, late: NamedItem) -> str:
        """A hint that one item's number is the smaller just if its name is."""
        index, first = self._theory.index, early.general
        second = self._rivals.setdefault(
            late.general, late._replace(indices=tuple(terms.index(None) for _ in late.indices))
        )
        pairs = [(str(early.family), str(late.family)), *zip(map(index, first.indices), map(index, second.indices))]
        text = "False"
        for left, right in reversed(pairs if early.family == late.family else pairs[:1]):
            text = f"(({left} : Int) < {right} ∨ ({left} : Int) = {right} ∧ {text})"
        given = f"{self.is_item(first)} = true → {self.is_item(second)} = true"
        statement = f"{given} → ({self.number(first)} < {self.number(second)} ↔ {text})"
        ordered = f"number_order ({self.membership(first)} a) ({self.membership(second)} b)"
        hint = self._theory.lemma(statement, f"intro a b; refine ({ordered}).trans ?_; simp [before]", has_ranges=False)
        return self._theory.at(
            hint, dict(zip((*first.indices, *second.indices), map(index, (*early.indices, *late.indices))))
        )
