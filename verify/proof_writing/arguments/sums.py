"""The two inequalities of a counting step: the one between the terms, and the one between their sums."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from verify.proof_writing.arguments.inferences import Summing
from verify.proof_writing.document.blocks import Display
from verify.proof_writing.document.formulas import Bound, Formula, Level, Range, joined, relation
from verify.proof_writing.notation.notation import Notation
from verify.proof_writing.notation.scopes import IndexScope
from verify.proof_writing.page import LONGEST_FORMULA, Page, Prose
from verify.symbolic.logic import substitute, terms, total
from verify.symbolic.proofs.sums import Summand, summed_at
from verify.symbolic.terms import Bool, Int


def are_opposite(one: Summing, other: Summing) -> bool:
    """Whether the two together say that the terms are equal."""
    return _whole(one.summands) == terms.multiply(-1, _whole(other.summands)) and not (
        one.points or other.points or one.exceptions or other.exceptions
    )


def _whole(summands: Sequence[Summand]) -> Int:
    return terms.add(*(terms.multiply(factor, total(index, body)) for factor, index, body in summands))


def _sides(summing: Summing) -> tuple[list[Summand], list[Summand]]:
    """The summands of the smaller side, and those of the larger."""
    smaller = [one for one in summing.summands if terms.is_natural(terms.multiply(-1, one.factor))]
    larger = [one for one in summing.summands if one not in smaller]
    return [one._replace(factor=terms.multiply(-1, one.factor)) for one in smaller], larger


def _between_terms(summing: Summing, sign: str, notation: Notation, scope: IndexScope) -> Formula:
    length = reduce(terms.maximum, (summand.variable.length for summand in summing.summands))
    inner, index = scope.with_index(length)

    def at_index(summand: Summand) -> Int:
        if summand.variable.length is not length:
            return summed_at([summand], index)
        return terms.multiply(summand.factor, substitute(summand.body, {summand.variable: index}))

    smaller, larger = (notation.numbers.of(terms.add(*map(at_index, side)), inner) for side in _sides(summing))
    shown = relation(smaller, sign, larger)
    if others := [relation(inner.letters[index], "≠", notation.numbers.of(one, scope)) for one in summing.exceptions]:
        shown = joined("→", [joined("∧", others, Level.AND), shown], Level.IMPLICATION)
    return Bound("∀", (Range(inner.letters[index], notation.numbers.of(length, scope)),), shown)


def _between_sums(summing: Summing, sign: str, notation: Notation, scope: IndexScope) -> Formula:
    """The terms at the named points are added to the smaller side."""
    named, (smaller, larger) = [*summing.exceptions, *summing.points], _sides(summing)
    repeats = [terms.disjunction(terms.equal(one, other) for other in named[:n]) for n, one in enumerate(named)]
    extra = (terms.choose(repeat, 0, summed_at(summing.summands, one)) for one, repeat in zip(named, repeats))
    return relation(
        notation.numbers.of(terms.add(_whole(smaller), *extra), scope), sign, notation.numbers.of(_whole(larger), scope)
    )


def tell_summing(
    summing: Summing, grounds: Sequence[Bool], sign: str, page: Page, prose: Prose, scope: IndexScope
) -> None:
    """`grounds` are the claims from which the inequality between the terms follows."""
    sums = _between_sums(summing, sign, page.notation, scope)
    if len(set(sums.parts())) == 1:  # The two sums differ only in how they were read.
        return
    if len(summing.summands) == 1 and _sides(summing)[1] and not summing.exceptions and not grounds:
        prose.say("No term is negative, so ", sums, ".")
    elif summing.premise in grounds:
        prose.say(f"Summing {page.labels.get(summing.premise, 'this')} gives ", sums, ".")
    elif sums.size > LONGEST_FORMULA:
        prose.say("Two sums are compared term by term; they are too long to show.")
    else:
        line = Display([_between_terms(summing, sign, page.notation, scope), ", and so ", sums, "."])
        if (cited := page.cited(grounds)) or not prose.ends_with_a_sum:
            prose.say(f"By {cited}, term by term," if cited else "Term by term,")
        prose.add(line)
        prose.ends_with_a_sum = not cited
