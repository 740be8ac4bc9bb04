"""A problem's definition, applied to the instance that a rule builds or to the solution that a map returns.

If the target's vertices are (i, j) for i < m and j < 3, the definition's Σ v < |vertices|: [x(v)] becomes
Σ i < m: Σ j < 3: [y(i, j)]. Each step comes with its lemma, so the result may stand in for the definition.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

from verify.lean.items import NamedItem, NamedItems
from verify.lean.rewriting import Rewriter
from verify.lean.syntax import BINDER_NAMES
from verify.lean.tables import ItemLayout
from verify.lean.theory import Hints, Naming, same, unfolded
from verify.symbolic.logic import Function, precedes, terms
from verify.symbolic.logic.binders import with_parts
from verify.symbolic.terms import (
    Apply,
    AtMostZero,
    Binder,
    Bool,
    Comparison,
    FirstIndex,
    ForAll,
    IndexVariable,
    Int,
    ProductOver,
    SumOver,
    Term,
)


class NeedsPositions(Exception):
    """The definition computes with the numbers of a dimension's items, so names will not do."""

    def __init__(self, dimension: str) -> None:
        super().__init__(dimension)
        self.dimension = dimension


Values = Mapping[IndexVariable, Int | NamedItem]


class Meaning(Protocol):
    """What the functions of a definition stand for."""

    def name_of(self, term: Apply) -> str: ...

    def applied(self, term: Apply, arguments: Sequence[Int | NamedItem], hints: Hints) -> Int: ...

    def layout_of(self, size: Function) -> ItemLayout | None: ...


_JOINS = {ForAll: ("&&", "true"), SumOver: ("+", "0"), ProductOver: ("*", "1")}


class Instantiation:
    def __init__(self, rewriter: Rewriter, items: NamedItems, meaning: Meaning) -> None:
        self._rewriter, self._theory, self._items, self._meaning = rewriter, rewriter.theory, items, meaning
        self.naming: Naming = meaning.name_of

    def of(self, term: Int, hints: Hints) -> tuple[str, Int]:
        """A closed term as its definition prints it, and what it comes to. The hints equate the two."""
        return self._theory.as_defined(term, hints, self.naming), self._translated(term, {}, hints)

    def _translated(self, term: Int, values: Values, hints: Hints) -> Int:
        match term:
            case IndexVariable():
                if isinstance(value := values[term], NamedItem):
                    raise NeedsPositions(value.layout.dimension)
                return value
            case Apply(function) if layout := self._meaning.layout_of(function):
                return self._count(term, layout, hints)
            case Apply(_, arguments):
                given = [
                    values[a] if isinstance(a, IndexVariable) else self._translated(a, values, hints) for a in arguments
                ]
                return self._meaning.applied(term, given, hints)
            case Binder():
                return self._binder(term, {index: values[index] for index in term.free}, hints)
            case Comparison() if (compared := self._order(term, values, hints)) is not None:
                return compared
            case Term():
                return with_parts(term, lambda part: self._translated(part, values, hints))
        return term

    def _points(self, values: Values) -> dict[IndexVariable, str]:
        return {
            i: self._items.number(v) if isinstance(v, NamedItem) else self._theory.text(v) for i, v in values.items()
        }

    def _text(self, term: Int, values: Values) -> str:
        return self._theory.at(self._theory.text(term, self.naming), self._points(values))

    def _premises(self, values: Values) -> list[str]:
        return [f"{self._items.is_item(value)} = true" for value in values.values() if isinstance(value, NamedItem)]

    def _order(self, comparison: Comparison, values: Values, hints: Hints) -> Bool | None:
        """A comparison of two named items, as one of their names."""
        factors = terms.expanded(comparison.number)
        constant = factors.pop((), 0)
        sides = {
            factor: values.get(atoms[0]) for atoms, factor in factors.items() if isinstance(atoms[0], IndexVariable)
        }
        left, right, is_an_order = sides.get(1), sides.get(-1), isinstance(comparison, AtMostZero)
        if not (isinstance(left, NamedItem) and isinstance(right, NamedItem) and left.layout is right.layout):
            return None
        if sum(map(len, factors)) != 2 or constant not in (0, int(is_an_order)):
            return None
        hints += [self._items.order(left, right), self._items.order(right, left)]
        keys: list[tuple[Int, ...]] = [(item.family, *item.indices) for item in (left, right)]
        if not is_an_order:
            return terms.conjunction(map(terms.equal, *keys))
        return precedes(*keys) if constant else terms.negation(precedes(*reversed(keys)))

    def _binder(self, binder: Binder, values: Values, hints: Hints) -> Int:
        length, left = binder.length, self._text(binder, values)
        if isinstance(length, Apply) and (layout := self._meaning.layout_of(length.function)):
            if isinstance(binder, FirstIndex):
                raise NeedsPositions(layout.dimension)
            return self._over_names(type(binder), left, binder.index, binder.body, layout, values, hints)
        for_length, for_body = Hints(), Hints()
        index = terms.index(self._translated(length, values, for_length))
        body = self._translated(binder.body, {**values, binder.index: index}, for_body)
        found = self._rewriter.rebound(
            type(binder), left, index, body, for_length, for_body, hints, self._premises(values)
        )
        return self._rewriter.written_out_first(found, hints) if isinstance(found, FirstIndex) else found

    def _count(self, size: Apply, layout: ItemLayout, hints: Hints) -> Int:
        index, count = terms.index(None), self._text(size, {})
        left = self._theory.named("sum", index, count, "1")
        proof = f"exact count_as_sum (names := {self._items.names(layout)}) {unfolded(left)}"
        hints.append(self._theory.lemma(f"{count} = {left}", proof))
        return self._over_names(SumOver, left, index, 1, layout, {}, hints)

    def _over_names(
        self,
        kind: type[Binder],
        left: str,
        index: IndexVariable,
        body: Int,
        layout: ItemLayout,
        values: Values,
        hints: Hints,
    ) -> Int:
        """A binder over named items, as one for each family."""
        sign, whole = _JOINS[kind]
        parts = [self._over_family(kind, index, body, layout, n, values, hints) for n in range(len(layout.families))]
        for text, _ in reversed(parts):
            whole = f"({text} {sign} {whole})"
        lemma = f"{BINDER_NAMES[kind]}_names (ks := {list(range(len(parts)))})"
        split = f"{lemma} {self._items.names(layout)} {unfolded(left)} rfl rfl"
        proof = f"have : {left} = {whole} := (by refine ({split}).trans ?_; by_families <;> rfl); rw [this]"
        hints.append(self._theory.lemma(same(left, whole, kind is ForAll), proof, has_ranges=False))
        results = [result for _, result in parts]
        if kind is ForAll:
            return terms.conjunction(map(terms.as_truth, results))
        return terms.add(*results) if kind is SumOver else terms.multiply(*results)

    def _over_family(
        self,
        kind: type[Binder],
        index: IndexVariable,
        body: Int,
        layout: ItemLayout,
        family: int,
        values: Values,
        hints: Hints,
    ) -> tuple[str, Int]:
        block, theory = layout.families[family], self._theory
        fresh: dict[IndexVariable, IndexVariable] = {}

        def renamed(term: Int, into: Hints) -> tuple[str, Int]:
            linking, letters = Hints(), {old: theory.index(new) for old, new in fresh.items()}
            text = theory.at(theory.as_defined(term, linking), letters)
            into += theory.each_at(linking, letters)
            return text, self._rewriter.substitute(term, fresh, into)

        loops = []
        for old in block.indices:
            length, stop = renamed(old.length, for_length := Hints())
            fresh[old] = terms.index(stop)
            loops.append((fresh[old], length, for_length))
        item = NamedItem(layout, family, tuple(fresh.values()))
        inner, own = {**values, index: item}, self._items.meaning_of_is_item(item)
        own += [hint for _, _, for_length in loops for hint in for_length]
        (condition, guard), found = renamed(block.condition, own), self._translated(body, inner, own)
        result: Int
        if kind is ForAll:
            text, result = (
                f"(!{condition} || {self._text(body, inner)})",
                terms.implication(terms.as_truth(guard), terms.as_truth(found)),
            )
        else:
            neutral = int(kind is ProductOver)
            text = f"(if {condition} = true then {self._text(body, inner)} else {neutral} : Int)"
            result = terms.choose(terms.as_truth(guard), found, neutral)
        for new, length, for_length in reversed(loops):
            text, outer = theory.named(BINDER_NAMES[kind], new, length, text), Hints()
            result = self._rewriter.rebound(kind, text, new, result, for_length, own, outer, self._premises(values))
            own = outer
        hints += own
        return text, result
