"""Solving a definition that holds a large `exists` or `for_all`, by learning from the witnesses that turn up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from reductions.problems import Problem
from reductions.problems.quantifiers import Test
from reductions.problems.spaces import Solution, Space
from verify.solving.witnesses import Found, recording
from verify.symbolic.fixed_size import Asker, Candidate, Digits, Layout, under
from verify.symbolic.smt import Bool, Model, terms


@dataclass
class Guesses:
    """Cases to try in each quantifier whose space has their form."""

    prefix: str
    rows: Sequence[tuple[Sequence[int], Digits]] = ()
    are_used: bool = False

    def rows_for(self, layout: Layout) -> list[Digits]:
        self.are_used = True
        fitting = (row for radices, row in self.rows if list(radices) == layout.radices)
        return [row for row in fitting if all(terms.is_truth(digit) == layout.is_subset for digit in row)]


class Refinement:
    """At first a quantifier may take either value. Each solution that is wrongly accepted rules its witnesses out."""

    def __init__(self, asker: Asker, instance: Problem, candidate: Candidate) -> None:
        self._asker, self._instance, self._candidate, self._rounds = asker, instance, candidate, count()
        self._is_guessed = False

    def accepted(self, rows: Sequence[tuple[Sequence[int], Digits]] = ()) -> Bool:
        explorer = self._asker.explorer
        explorer.guesses = guesses = Guesses(f"r{next(self._rounds)}", rows)
        try:
            return self._asker.accepted(self._instance, self._candidate)
        finally:
            explorer.guesses, self._is_guessed = None, self._is_guessed or guesses.are_used

    def __call__(self, model: Model) -> Bool | None:
        if not self._is_guessed:
            return None
        found: Found = []
        with recording(found):
            if self._instance.accepts(under(model, self._candidate.solution)):
                return None
        mine = [model.value(digit) for digit in self._candidate.digits]
        rows = [
            (space.radices, row) for space, test, witness in found for row in self._cases(space, test, witness, mine)
        ]
        return terms.conjunction([self.accepted(rows), self._candidate.differs_from(model)])

    def _cases(self, space: Space, test: Test, witness: Solution, mine: list[Any]) -> Iterator[Digits]:
        """Where a witness is a small change to the solution, that change is worth trying on every solution."""
        digits = space.digits(witness)
        yield digits
        if list(space.radices) == list(self._instance.space().radices) and [*map(type, mine)] == [*map(type, digits)]:
            with recording(None):
                for place in [*range(len(mine))] * 2:
                    nearer = [*digits[:place], mine[place], *digits[place + 1 :]]
                    if nearer != digits and space.allows(nearer) and test(space.from_digits(nearer)):
                        digits = nearer
            yield [own if new == old else new for new, old, own in zip(digits, mine, self._candidate.digits)]
