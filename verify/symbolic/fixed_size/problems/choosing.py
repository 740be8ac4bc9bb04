"""Drawing an instance whose contents are unknowns. A problem draws from a `Chooser`, and this one makes variables.

chooser.number()            v0, a number ≥ 0
chooser.flag()              v1, a truth value
chooser.among([3, 5, 8])    3 if not v2, else 5 if not v3, else 8
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from reductions.problems.chooser import Chooser, OutsideShape
from verify.symbolic.fixed_size.values.numbers import Whole, wrap
from verify.symbolic.smt import Bool, terms
from verify.symbolic.terms import Int, Memo, Term

Made = TypeVar("Made", bound=Int)
_DRAWS = Memo[None, int]()


def draws_so_far() -> int:
    return _DRAWS().get(None, 0)


class SymbolicChooser(Chooser):
    """Hands out variables named `prefix` and a number. With a `bound`, numbers are at most that."""

    def __init__(self, prefix: str, bound: int | None = None) -> None:
        self._prefix, self._bound = prefix, bound
        self.variables: list[Term] = []
        self._groups: list[list[Term]] = []
        """The variables behind each choice among several options."""

    def any_truths(self, rng: random.Random, density: float) -> dict[Term, bool]:
        """Values that make each flag true with some chance, and each option as likely as any other."""
        values = {variable: rng.random() < density for variable in self.variables if variable.is_truth}
        for group in self._groups:
            chosen = rng.randint(0, len(group))
            values |= {variable: place < chosen for place, variable in enumerate(group)}
        return values

    def _fresh(self, make: Callable[[str], Made]) -> Made:
        variable = make(f"{self._prefix}{len(self.variables)}")
        self.variables += [variable] if isinstance(variable, Term) else []
        _DRAWS()[None] = draws_so_far() + 1
        return variable

    def up_to(self, high: int | None) -> Whole:
        return wrap(self._fresh(lambda name: terms.integer(name, 0, high)))

    def number(self) -> Any:
        return self.amount(1)

    def amount(self, terms_added: int) -> Any:
        return self.up_to(None if self._bound is None else self._bound * max(terms_added, 1))

    def flag(self) -> Any:
        return wrap(self._fresh(terms.boolean))

    def among(self, options: Sequence[int]) -> Any:
        if not options:
            raise OutsideShape
        cases: list[tuple[int, Bool]] = []
        none_yet: Bool = True
        for option in options[:-1]:
            passed_over = self._fresh(terms.boolean)
            cases.append((option, terms.conjunction([none_yet, terms.negation(passed_over)])))
            none_yet = terms.conjunction([none_yet, passed_over])
        self._groups.append(self.variables[len(self.variables) - len(cases) :])
        return wrap(terms.table([*cases, (options[-1], none_yet)]))
