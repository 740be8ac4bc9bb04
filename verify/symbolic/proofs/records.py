"""Facts and proofs, as records. The proof that a list of positive numbers has a positive first item is

Proof(given=(∀ i < n: a(i) ≥ 1,  n ≥ 1),  claim=a(0) ≥ 1,  facts=(instance(∀ i < n: a(i) ≥ 1,  0),))
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import TypeVarTuple

from verify.runtime import OwnFault
from verify.symbolic.logic import for_all, over, terms
from verify.symbolic.terms import Bool, IndexVariable

Arguments = TypeVarTuple("Arguments")
FACTS: dict[str, Callable[..., Bool]] = {}
"""For the name of each fact, the function that checks its arguments and states it."""


class BadFact(OwnFault):
    """A fact was given arguments of which it need not be true."""


@dataclass(frozen=True)
class Fact:
    """One of the facts in `facts.py`, about some arguments. Its formula comes from those alone."""

    name: str
    arguments: tuple[Hashable, ...]
    indices: tuple[IndexVariable, ...] = ()
    guard: Bool = True
    """A fact that is used inside loops is stated for all values of their indices that meet the guard."""

    @cached_property
    def formula(self) -> Bool:
        stated = FACTS[self.name](*self.arguments)
        if not self.indices and self.guard is True:
            return stated
        return over(for_all, self.indices, terms.implication(self.guard, stated))

    def everywhere(self, indices: tuple[IndexVariable, ...], guard: Bool) -> Fact:
        return replace(self, indices=indices, guard=guard)


def fact(state: Callable[[*Arguments], Bool]) -> Callable[[*Arguments], Fact]:
    """Turn a function that states something true into one that makes a `Fact`."""
    FACTS[state.__name__] = state

    @wraps(state)
    def make(*arguments: *Arguments) -> Fact:
        return Fact(state.__name__, arguments)

    return make


@dataclass(frozen=True, eq=False)
class Proof:
    """The claim follows from what is given, the facts, and each lemma's "if its assumptions hold, so does its claim".

    It follows by propositional logic and linear arithmetic: each quantifier, sum or product counts as an unknown.
    """

    given: tuple[Bool, ...]
    claim: Bool
    facts: tuple[Fact, ...] = ()
    lemmas: tuple[Proof, ...] = ()
    is_over_reals: bool = False
    """If so, `given` holds comparisons that no real numbers meet, with products multiplied out. The claim is False."""

    def steps(self, seen: set[Proof] | None = None) -> Iterator[Proof]:
        """This proof and all inside it, each once and after its lemmas."""
        seen = set() if seen is None else seen
        if self not in seen:
            seen.add(self)
            for lemma in self.lemmas:
                yield from lemma.steps(seen)
            yield self
