"""What holds, and what the indices are called, at one place in a formula or an argument."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from verify.proof_writing.document.formulas import Symbol
from verify.symbolic.logic import Function, terms
from verify.symbolic.terms import Bool, Int, Term

INDEX_LETTERS = "ijpqrsu"


def point(name: str | int) -> Term:
    """An unknown number that stands for an index, since z3 is given no formula with a free one."""
    return terms.apply(Function(f"point:{name}", low=0))


@dataclass(frozen=True)
class IndexScope:
    letters: Mapping[Term, Symbol] = field(default_factory=dict)
    known: tuple[Bool, ...] = ()
    """Formulas are simplified on the assumption that these hold."""

    def knowing(self, *claims: Bool) -> IndexScope:
        return replace(self, known=(*self.known, *(claim for claim in claims if claim is not True)))

    def naming(self, number: Term) -> IndexScope:
        """With an unused letter for this number."""
        names = (Symbol(letter + "′" * primes) for primes in count() for letter in INDEX_LETTERS)
        unused = next(name for name in names if name not in self.letters.values())
        return replace(self, letters={**self.letters, number: unused})

    def with_index(self, stop: Int | None) -> tuple[IndexScope, Term]:
        """The scope inside a quantifier or a sum, and its index."""
        index = point(len(self.letters))
        return self.naming(index).knowing(stop is None or terms.within(index, stop)), index
