"""Lean lemmas about the construction's tables: what a row holds, and that all rows keep to their bounds.

The row "item (0, i) is 2·numbers(i)" gives the lemma that `numbers` at the number of `[0, i]` is `2 * s.numbers i`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from verify.lean.construction import default_of
from verify.lean.items import NamedItem, NamedItems
from verify.lean.problems import bounds_text
from verify.lean.rewriting import Rewriter
from verify.lean.syntax import Unsupported
from verify.lean.tables import FunctionTable, ItemLayout, TableRow
from verify.lean.theory import Hints, same, using
from verify.lean.translating import NeedsPositions
from verify.symbolic.logic import Function, Role, terms
from verify.symbolic.terms import Bool, IndexVariable, Int


class OptionCount(NamedTuple):
    """The number of options of each choice: as its definition prints it, as a term, and hints that the two agree."""

    text: str
    value: Int
    hints: Hints


def is_within_bounds(function: Function, value: Int, radix: OptionCount | None = None) -> Bool:
    low, high = function.low, function.high
    is_small = (
        terms.below(value, terms.maximum(radix.value, 1)) if radix else high is None or terms.at_most(value, high)
    )
    return terms.conjunction([low is None or terms.at_most(low, value), is_small])


class Rows:
    """The rows of one table, which holds the values of `function`."""

    def __init__(
        self,
        table: FunctionTable,
        function: Function,
        rewriter: Rewriter,
        items: NamedItems,
        definitions: Mapping[ItemLayout | FunctionTable, str],
    ) -> None:
        self._table, self._function, self._items = table, function, items
        self._rewriter, self._theory = rewriter, rewriter.theory
        self._by_name = f"{definitions.get(table)} w.s" + " w.x" * (function.role is Role.SOLUTION)

    def _text(self, row: TableRow, hints: Hints) -> str:
        """A row's value, as `Construction` prints it."""
        theory, plain = self._theory, [slot.block.indices[0] for slot in row.slots if slot.layout is None]
        inside = " && ".join(f"below {theory.index(i)} {theory.as_defined(i.length, hints)}" for i in plain)
        value, kind = theory.as_defined(row.value, hints), "Bool" if self._function.is_truth else "Int"
        return f"(if {inside} then {value} else {default_of(self._function)} : {kind})" if inside else value

    def _row_for(self, arguments: Sequence[Int | NamedItem]) -> TableRow:
        for layout, argument in zip(self._table.arguments, arguments):
            if (given := argument.layout if isinstance(argument, NamedItem) else None) is not layout:
                raise NeedsPositions(next(one.dimension for one in (given, layout) if one))
        families = [argument.family if isinstance(argument, NamedItem) else 0 for argument in arguments]
        for row in self._table.rows:
            if [slot.family for slot in row.slots] == families:
                return row
        raise Unsupported("an entry of the target cannot be read off")

    def value_at(self, name: str, arguments: Sequence[Int | NamedItem], hints: Hints) -> Int:
        """`name` is the Lean function that holds the table."""
        function, substitute = self._function, self._rewriter.substitute
        default = False if function.is_truth else function.low or 0
        if not self._table.rows:
            hints.append(
                f"show {name} w {' '.join(map(self._items.point, arguments))} = {default_of(function)} from rfl"
            )
            return default
        row, values, inside = self._row_for(arguments), dict[IndexVariable, Int](), list[Bool]()
        for slot, argument in zip(row.slots, arguments):
            if not isinstance(argument, NamedItem):
                inside.append(terms.within(argument, substitute(slot.block.indices[0].length, values, hints)))
            values |= zip(slot.block.indices, argument.indices if isinstance(argument, NamedItem) else [argument])
        hints += self._theory.each_at(self._hints_for(row, name), self._rewriter.points(values))
        value = substitute(row.value, values, hints)
        if function.is_truth:
            return terms.conjunction([*inside, terms.as_truth(value)])
        return terms.choose(terms.conjunction(inside), value, default)

    def _hints_for(self, row: TableRow, name: str) -> Hints:
        items, is_truth, hints = self._items, self._function.is_truth, Hints()
        arguments = [
            NamedItem(s.layout, s.family, s.block.indices) if s.layout else s.block.indices[0] for s in row.slots
        ]
        named, proof = (
            [one for one in arguments if isinstance(one, NamedItem)],
            "exact Iff.rfl" if is_truth else "exact rfl",
        )

        def spelt(argument: Int | NamedItem) -> str:
            if not isinstance(argument, NamedItem):
                return items.point(argument)
            return "({0}.name ({0}.number {1}))".format(items.names(argument.layout), items.name(argument))

        if named:
            shown = same(f"({self._by_name} {' '.join(map(spelt, arguments))})", "_", is_truth)
            rules = ", ".join({i: f"name_number ({items.membership(i)} h{n})" for n, i in enumerate(named)}.values())
            proof = f"intro {' '.join(f'h{n}' for n in range(len(named)))}; show {shown}; rewrite [{rules}]; {proof}"
        equation = same(f"({' '.join([name, 'w', *map(items.point, arguments)])})", self._text(row, hints), is_truth)
        statement = "".join(f"{items.is_item(item)} = true → " for item in named) + equation
        return [self._theory.lemma(statement, proof, has_ranges=False), *hints]

    def bounded(self, radix: OptionCount | None, prove: Callable[[Bool], Hints]) -> str:
        """A proof that the table keeps to its function's bounds at any arguments. It goes through all names."""
        theory, layouts = self._theory, self._table.arguments
        points = [f"p{place}" for place in range(len(layouts))]

        def bound(value: str) -> str:
            return bounds_text(self._function, value, radix.text if radix else None) or "True"

        def in_row(row: TableRow) -> str:
            claim = terms.implication(row.guard, is_within_bounds(self._function, row.value, radix))
            whole, hints = self._rewriter.everywhere(row.indices, claim)
            text, premises, proofs, names = self._text(row, hints), list[str](), "", dict[IndexVariable, str]()
            for place, slot in enumerate(row.slots):
                for k, index in enumerate(slot.block.indices):
                    names[index] = f"n{place}_{k}" if slot.layout else points[place]
                if slot.layout:
                    for k, index in enumerate(slot.block.indices):
                        own = theory.index(index)
                        premises += [f"0 ≤ {own}", f"{own} < {theory.as_defined(index.length, hints)}"]
                        proofs += f" low{place}_{k} high{place}_{k}"
                    premises.append(f"{theory.as_defined(slot.block.condition, hints)} = true")
                    proofs += f" guard{place}"
            tactics = using([*prove(whole), *hints, *(radix.hints if radix else ())])
            return theory.at(theory.lemma(bound(text), tactics, premises, has_ranges=False), names) + proofs

        def cases(known: list[str], rows: list[TableRow]) -> str:
            if not rows:
                return outside
            if (place := len(known)) == len(points):
                return in_row(rows[0])
            if (layout := layouts[place]) is None:
                return cases([*known, points[place]], rows)
            later = [f"({self._items.names(one)}.name {p})" if one else p for one, p in zip(layouts, points)]
            motive, families = bound(" ".join([self._by_name, *known, "a", *later[place + 1 :]])), ""
            for number, block in enumerate(layout.families):
                ends = [f"{place}_{k}" for k in range(len(block.indices))]
                loops = "".join(f"each_loop fun n{end} low{end} high{end} => " for end in ends)
                name = f"[{', '.join([str(number), *(f'n{end}' for end in ends)])}]"
                inner = cases([*known, name], [row for row in rows if row.slots[place].family == number])
                families += f"(by exact {loops}each_item fun guard{place} => by exact {inner}), "
            each = f"each_name {self._items.names(layout)} (fun a => {motive}) {points[place]}"
            return f"{each} {list(range(len(layout.families)))} rfl rfl ({outside}) ⟨{families}trivial⟩"

        outside = theory.lemma(bound(f"({default_of(self._function)} : Int)"), "ground")
        return f"fun {' '.join(points)} => by exact {cases([], self._table.rows)}"
