"""Finding a named condition again inside a larger claim.

With F(i) for "a(i) ≥ 1 and x(i)", the claim "a(p) ≥ 1 and p < q and x(p)" is folded to "F(p) and p < q". A part is
replaced only if z3 confirms that it says the same.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

from verify.proof_writing.reasoner import Reasoner, leaves_of
from verify.symbolic.logic import Function, substitute, terms
from verify.symbolic.terms import Apply, Bool, IndexVariable, Int, Not, Term, in_order

_MOST_TRIES = 16


@dataclass(frozen=True)
class Shorthand:
    """`function` at the parameters stands for the body."""

    function: Function
    parameters: tuple[IndexVariable, ...]
    body: Bool

    @cached_property
    def _anchors(self) -> list[Apply]:
        """Parts of the body from which the parameters can be read off."""
        uses = [t for t in in_order([self.body]) if isinstance(t, Apply) and t.free <= set(self.parameters)]
        found, missing = [], set[Int](self.parameters)
        for use in sorted(uses, key=lambda use: -len(missing.intersection(use.arguments))):
            if missing.intersection(use.arguments):
                found.append(use)
                missing -= set(use.arguments)
        return found

    def guesses(self, uses: Sequence[Apply]) -> Iterator[tuple[Apply, Bool]]:
        """The shorthand, and what it stands for, at the arguments which these uses of functions suggest."""
        options = [[use for use in uses if use.function == anchor.function] for anchor in self._anchors]
        for chosen in islice(product(*options), _MOST_TRIES):
            pairs = (
                pair for anchor, use in zip(self._anchors, chosen) for pair in zip(anchor.arguments, use.arguments)
            )
            found = dict(pairs)
            if all(parameter in found for parameter in self.parameters):
                values = {parameter: found[parameter] for parameter in self.parameters}
                yield terms.apply(self.function, *values.values()), substitute(self.body, values)


def folded(claim: Bool, shorthands: Sequence[Shorthand], reasoner: Reasoner, known: Sequence[Bool]) -> Bool:
    """The claim with shorthands in place of what they stand for. Those that come first are tried first."""
    uses = [term for term in in_order([claim]) if isinstance(term, Apply) and not term.free]
    guesses = [(name, body, set(leaves_of(body))) for one in shorthands for name, body in one.guesses(uses)]

    def fold(part: Bool, known: Sequence[Bool]) -> Bool:
        if isinstance(part, Not):
            return terms.negation(fold(part.operand, known))
        if not isinstance(part, Term):
            return part
        rest, names = list(terms.literals(part)), list[Bool]()
        for name, body, leaves in guesses:
            own = [operand for operand in rest if leaves.issuperset(leaves_of(operand))]
            if 2 * len(leaves_of(whole := terms.conjunction(own))) <= len(leaves):
                continue
            around = [*known, *(operand for operand in rest if operand not in own and _is_a_guard(operand))]
            same = [terms.equivalence(whole, side) for side in (body, terms.negation(body))]
            is_same, is_opposite = reasoner.which_follow(around, same)
            if is_same or is_opposite:
                names.append(name if is_same else terms.negation(name))
                rest = [operand for operand in rest if operand not in own]
        guards = [operand for operand in rest if _is_a_guard(operand)]
        inner = (fold(operand, [*known, *guards]) if len(leaves_of(operand)) > 1 else operand for operand in rest)
        return terms.conjunction([*names, *inner])

    return fold(claim, known) if guesses else claim


def _is_a_guard(claim: Bool) -> bool:
    return len(leaves_of(claim)) == 1
