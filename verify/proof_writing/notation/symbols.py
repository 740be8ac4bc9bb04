"""Which letter stands for each unknown function, and how a use of it is written.

A field gets its initial if that is free, so `values[i][j]` is v with the subscripts i and j. A set is written with ∈,
and a literal of a clause as one signed number.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from verify.proof_writing.document.formulas import Number, Symbol
from verify.proof_writing.notation.shorthands import Shorthand
from verify.symbolic.all_sizes import SolutionPart, Value
from verify.symbolic.all_sizes.values.equality import spelling
from verify.symbolic.all_sizes.values.kinds import ItemBlock, SymbolicGraph, SymbolicSequence, parts_of, substituted
from verify.symbolic.logic import Function, Role, terms
from verify.symbolic.statement import Chosen
from verify.symbolic.terms import Apply, IfThenElse, IndexVariable, Int, Term, in_order

SIZES, FIELDS, AMOUNTS, CONDITIONS, OTHERS = "nmNM", "abcdefghtvw", "STABCDUWKL", "FGHPQR", "ρστπλμ"
"""The letters for each kind of thing, in the order in which they are given out."""
SATISFIES, SAME, OPPOSITE = "satisfies:", Function("same:", is_truth=True), Function("opposite:", is_truth=True)


class Item(NamedTuple):
    """The item that a function of these indices speaks of: whether it is in a set, or what a solution gives it."""

    indices: tuple[Int, ...]
    value: Value

    def at(self, arguments: Sequence[Int]) -> Value:
        values = {old: new for old, new in zip(self.indices, arguments) if isinstance(old, IndexVariable)}
        found: Value = substituted(self.value, values)
        return found


class Literals(NamedTuple):
    """The functions that give the literal at a place of a clause: its sign, and its variable counted from 0."""

    sign: Function
    variable: Function

    def at(self, *place: Int) -> Int:
        variable = terms.apply(self.variable, *place)
        return terms.choose(terms.apply(self.sign, *place), terms.add(variable, 1), terms.subtract(-1, variable))


def _blocks_in(value: Value) -> Iterator[ItemBlock]:
    return (block for part in parts_of(value) if isinstance(part, SymbolicSequence) for block in part.blocks)


def _names_an_item(use: Apply, block: ItemBlock) -> bool:
    """Whether the arguments are just indices, among them all that the block has."""
    return all(isinstance(argument, IndexVariable) for argument in use.arguments) and (
        set(block.indices) <= set(use.arguments)
    )


class Symbols:
    def __init__(self, source: Value, primes: str = "") -> None:
        """With `primes`, each letter gets those, so that the target's letters differ from the source's."""
        self._primes = primes
        self.letters: dict[str, str] = {}
        """By the name of what they stand for."""
        self.members: dict[Function, tuple[Item, int]] = {}
        """For a function that gives a set: the member, and how many of the arguments say which set is meant."""
        self.slots: dict[Function, Item] = {}
        self.vertices: dict[str, Item] = {}
        """The vertices of directed graphs, by the patterns of their names."""
        self.literals: Literals | None = None
        self.shorthands: list[Shorthand] = []
        self._parts: dict[str, set[str]] = {}
        self.meet(source)

    def meet(self, source: Value) -> None:
        """Learn the sets and the literals of an instance."""
        self.meet_vertices(source)
        for block in _blocks_in(source):
            if isinstance(use := block.guard, Apply) and _names_an_item(use, block):
                self.members[use.function] = Item(use.arguments, block.value), len(use.arguments) - len(block.indices)
            if self.literals is None and isinstance(block.value, IfThenElse):
                uses = {t.function.name.rpartition(".")[2]: t for t in in_order([block.value]) if isinstance(t, Apply)}
                if {"sign", "variable"} <= set(uses):
                    self.literals = literals = Literals(uses["sign"].function, uses["variable"].function)
                    places = tuple(terms.index(None, ("place", n)) for n in range(4))
                    one, other = literals.at(*places[:2]), literals.at(*places[2:])
                    self.shorthands.append(Shorthand(OPPOSITE, places, terms.equal(terms.add(one, other), 0)))
                    self.shorthands.append(Shorthand(SAME, places, terms.equal(one, other)))

    def meet_vertices(self, instance: Value) -> None:
        graphs = (part for part in parts_of(instance) if isinstance(part, SymbolicGraph) and part.has_arcs)
        for block in (block for graph in graphs for block in graph.vertices.blocks):
            if (spelt := spelling(block.value)) and spelt[1] == block.indices:
                self.vertices[spelt[0]] = Item(block.indices, block.value)

    def meet_solution(self, chosen: Chosen) -> None:
        uses = {t for part in parts_of(chosen.value) if isinstance(part, Term) for t in in_order([part])}
        own = {use.function for use in uses if isinstance(use, Apply) and use.function.role is Role.SOLUTION}
        self._parts |= {part: {one.name for one in own if _part_of(one) == part} for part in map(_part_of, own)}
        for block in _blocks_in(chosen.value):
            for use in terms.conjuncts(block.guard):
                if isinstance(use, Apply) and use.function.role is Role.SOLUTION and _names_an_item(use, block):
                    self.members[use.function] = Item(use.arguments, block.value), 0
                    self._meet_assignment(use, block)
        for part in chosen.parts:
            for place, item in enumerate(slots_of(part)):
                name = f"solution:{part.name}.{place}"
                self.slots |= {u.function: item for u in uses if isinstance(u, Apply) and u.function.name == name}

    def _meet_assignment(self, use: Apply, block: ItemBlock) -> None:
        """A set of variables satisfies a literal if it holds the variable just when the literal is positive."""
        function = Function(SATISFIES + _part_of(use.function), is_truth=True)
        is_new = all(known.function != function for known in self.shorthands)
        if self.literals and is_new and len(block.indices) == 1 and block.value is terms.add(block.indices[0], 1):
            place = tuple(terms.index(None, ("place", n)) for n in range(2))
            variable = terms.apply(self.literals.variable, *place)
            is_in = terms.conjunction(
                [terms.below(variable, block.indices[0].length), terms.apply(use.function, variable)]
            )
            body = terms.equivalence(terms.apply(self.literals.sign, *place), is_in)
            self.shorthands.append(Shorthand(function, place, body))

    def letter(self, name: str, pool: str, wishes: Iterable[str] = ()) -> str:
        if name not in self.letters:
            spare = (letter + self._primes + "′" * (2 * n) for n in count() for letter in pool)
            taken = set(self.letters.values())
            wanted = [wish + self._primes for wish in wishes if wish + self._primes not in taken]
            self.letters[name] = wanted[0] if wanted else next(letter for letter in spare if letter not in taken)
        return self.letters[name]

    def letter_of(self, function: Function) -> str:
        if function.dimension:
            return self.letter(function.name, SIZES, ["k"] * (function.dimension == "k"))
        if function.role is not Role.FIELD:
            return self.letter(function.name, OTHERS)
        name = function.name.removesuffix(".sign").removesuffix(".variable")
        if function.is_truth and function not in self.members and name == function.name:
            return self.letter(name, "EIJ")
        initial = "w" if name.endswith((".length", ".weight")) else name[0].lower()
        if function in self.members:
            return self.letter(name, AMOUNTS, [initial.upper()] * (initial.upper() in AMOUNTS))
        return self.letter(name, FIELDS, [initial] * (initial in FIELDS))

    def vertex_letter(self, graph: str) -> str:
        return self.letter(f"vertex:{graph}", FIELDS, "v")

    def solution(self, function: Function) -> tuple[Symbol, str | None]:
        """The solution that a function belongs to, and which of its functions this is, if it has several."""
        part = _part_of(function)
        own = function.name.removeprefix(f"solution:{part}.")
        return solution_symbol(part), own if len(self._parts.get(part, ())) > 1 else None


def _part_of(function: Function) -> str:
    return function.name.removeprefix("solution:").partition(".")[0]


def solution_symbol(name: str) -> Symbol:
    """x; or x₀ for the first part of a solution with several; or x′ for the inverse of the order x."""
    number = name[1:].removesuffix("-place")
    return Symbol(name[0] + "′" * name.endswith("-place"), (Number(int(number)),) if number else ())


def slots_of(part: SolutionPart) -> list[Item]:
    """For each block of a solution that gives each item a number, that item. Empty if the items have no names."""
    if not isinstance(part.slots, SymbolicSequence) or len(part.slots.blocks) != len(part.places):
        return []
    pairs = list(zip(part.slots.blocks, part.places))
    if any(len(slot.indices) != len(place.indices) or slot.once is not True for slot, place in pairs):
        return []
    return [Item(slot.indices, slot.value) for slot, _ in pairs]
