"""Introducing indices at which a claim fails, as in "there are i < n and j < n with …"."""

from __future__ import annotations

from collections.abc import Sequence

from verify.proof_writing.arguments.inferences import Witness
from verify.proof_writing.arguments.ordering import ArgumentStep
from verify.proof_writing.document.formulas import Formula
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.reasoner import leaves_of
from verify.symbolic.logic import terms
from verify.symbolic.terms import Apply, Bool, Comparison, IfThenElse, in_order

_MOST_CONSEQUENCES = 3


def grouped(steps: Sequence[ArgumentStep]) -> list[list[ArgumentStep]]:
    """The steps, each alone, except that a witness joins the one whose conclusion says that it exists."""
    groups: list[list[ArgumentStep]] = []
    for step in steps:
        for group in groups if isinstance(step.inference, Witness) else ():
            before = group[-1].inference
            if isinstance(before, Witness) and step.inference.premise in terms.conjuncts(before.conclusion):
                group.append(step)
                break
        else:
            groups.append([step])
    return groups


def consequences(shown: Bool, found: Sequence[Bool], notation: Notation, scope: IndexScope) -> list[Formula]:
    """Simple things that hold of the new indices, and that a reader would see only by going back to a definition."""
    uses = [term for term in in_order([shown]) if isinstance(term, Apply) and not term.free]
    named = [body for one in notation.conditions.values() for _, body in one.guesses(uses)]
    choices = [t.condition for t in in_order([shown]) if isinstance(t, IfThenElse) and not t.free]
    indices = [leaf for leaf in leaves_of(shown) if isinstance(leaf, Comparison) and _is_on_indices(leaf, scope)]
    said, known = [*scope.known, *terms.conjuncts(notation.claims.shortened(shown, scope))], [*scope.known, *found]
    forced: dict[Bool, bool] = {}
    for one in () if notation.reasoner.follows(known, False) else (*named, *choices, *reversed(indices)):
        for claim in (side for side in (one, terms.negation(one)) if notation.reasoner.follows(known, side)):
            short = notation.claims.shortened(claim, scope)
            is_said = notation.reasoner.follows(said, short) if one in indices else short in said
            if len(leaves_of(short)) == 1 and not is_said:
                forced[short] = one in indices
    for claim, is_on_indices in list(forced.items()):
        if is_on_indices and notation.reasoner.follows([other for other in forced if other is not claim], claim):
            del forced[claim]
    return [notation.claims.as_it_stands(claim, scope) for claim in forced][:_MOST_CONSEQUENCES]


def _is_on_indices(claim: Comparison, scope: IndexScope) -> bool:
    return all(atom in scope.letters for atoms in terms.expanded(claim.number) for atom in atoms)
